package solve

import (
	"sort"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// pair returns the rates of two stations of fixed speed that one stream picks from, in its order.
func (b *bank) pair() (rates [2]float64, ok bool) {
	if !b.unlimited(2) || len(b.streams) != 1 {
		return rates, false
	}
	for i, k := range b.streams[0].to {
		rates[i] = b.stations[k].Speed.Or(1) * b.service[k]
	}
	return rates, !undefined(rates[:]...)
}

// unequalServers solves one queue, for a pool of two units, before two stations.
func unequalServers(s *system, out *sheet) error {
	b := s.bank()
	rates, ok := b.pair()
	if !ok || b.pool == nil || b.pool.Size.Or(0) != 2 || s.named[b.pool.Name].rule != fcfs {
		return errOtherShape
	}
	t, preference := b.streams[0], 0.5
	switch first, second := b.stations[t.to[0]].Speed.Or(1), b.stations[t.to[1]].Speed.Or(1); {
	case t.rule == "in_order", t.rule == "fastest_first" && first > second:
		preference = 1
	case t.rule == "fastest_first" && first < second:
		preference = 0
	case t.rule != "fastest_first" && t.rule != "idle_first" && t.rule != "shortest_queue":
		return errOtherShape
	}
	jobs, busy := analytic.UnequalServers(t.rate, rates, preference)
	if jobs == inf {
		b.addOverload(out)
		return nil
	}
	serving := busy[0] + busy[1]
	b.addSystem(out, result.Exact, usage{place: whole(), size: inf, flow: t.rate, waiting: jobs - serving, serving: serving})
	usage{place: place{result.All, b.pool.Name}, size: 2, flow: t.rate, waiting: jobs - serving, serving: serving, busy: serving}.addMeans(out, result.Exact)
	for i, k := range t.to {
		usage{place: place{result.All, b.stations[k].Name}, size: 1, flow: busy[i] * rates[i], serving: busy[i], busy: busy[i]}.addMeans(out, result.Exact)
	}
	return nil
}

// threshold solves one queue whose speed changes once as it grows.
func threshold(s *system, out *sheet) error {
	b := s.bank()
	if !b.unlimited(1) || len(b.streams) != 1 || b.pool != nil || b.stations[0].Speed.Formula() == nil {
		return errOtherShape
	}
	between := func(low, high float64) float64 { return b.steady(0, []float64{low}, []float64{high}) }
	last := sort.Search(maxBirthDeath, func(n int) bool { return undefined(between(1, float64(n+1))) })
	below, beyond := between(1, 1), between(float64(last+1), countless)
	if undefined(below, beyond) {
		return errOtherShape
	}
	rate := b.streams[0].rate
	jobs, empty := analytic.Threshold(rate, below, last, beyond)
	if jobs == inf {
		b.addOverload(out)
		return nil
	}
	u := usage{place: whole(), size: inf, flow: rate, waiting: jobs - (1 - empty), serving: 1 - empty, busy: 1 - empty}
	b.addSystem(out, result.Exact, u)
	u.place, u.size = place{result.All, b.stations[0].Name}, 1
	u.addMeans(out, result.Exact)
	return nil
}

// shorterQueue solves two queues of which each job joins the shorter.
func shorterQueue(s *system, out *sheet) error {
	b := s.bank()
	rates, ok := b.pair()
	if !ok || b.pool != nil {
		return errOtherShape
	}
	// With two stations these rules differ only at a tie.
	t := b.streams[0]
	preference, ok := map[string]float64{"shortest_queue": 0.5, "idle_first": 0.5, "in_order": 1}[t.rule]
	if !ok {
		return errOtherShape
	}
	if t.rate >= rates[0]+rates[1] {
		b.addOverload(out)
		return nil
	}
	if t.to[0] != 0 {
		rates, preference = [2]float64{rates[1], rates[0]}, 1-preference
	}
	joint, err := analytic.ShorterQueue(s.ctx, t.rate, rates, preference)
	if err == nil {
		b.addJoint(out, joint)
	}
	return err
}

// coupledProcessors solves two queues, each served at another speed while the other is empty.
func coupledProcessors(s *system, out *sheet) error {
	b := s.bank()
	if !b.unlimited(2) || b.pool != nil || len(b.streams) != 2 || len(b.streams[0].to)+len(b.streams[1].to) != 2 {
		return errOtherShape
	}
	var c analytic.Coupled
	for _, t := range b.streams {
		k, low, high := t.to[0], []float64{1, 1}, []float64{countless, countless}
		c.Rates[k], c.Both[k] = t.rate, b.steady(k, low, high)
		low[1-k], high[1-k] = 0, 0
		c.Alone[k] = b.steady(k, low, high)
	}
	switch {
	case undefined(c.Both[0], c.Both[1], c.Alone[0], c.Alone[1]) || c.Both == c.Alone:
		return errOtherShape
	case !c.Stable():
		b.addOverload(out)
		return nil
	}
	joint, err := c.Solve(s.ctx)
	if err != nil {
		return err
	}
	b.addJoint(out, joint)
	for _, t := range b.streams {
		q := joint.Queues[t.to[0]]
		out.addPresence(result.Exact, place{t.class, result.System}, q.Throughput, q.Throughput*q.Response)
	}
	return nil
}

func (b *bank) addJoint(out *sheet, joint analytic.Joint) {
	b.addQueues(out, result.Exact, joint.Queues)
	out.addPMF(result.Exact, whole(), "jobs_pmf", joint.Total)
	full := 0.0
	for _, q := range joint.Queues {
		full += q.Jobs[len(q.Jobs)-1]
	}
	out.remark("cuts the queues off at %d and %d jobs, which they reach %.2g of the time; both are busy %.6g of the time",
		len(joint.Queues[0].Jobs)-1, len(joint.Queues[1].Jobs)-1, full, joint.AllBusy)
}
