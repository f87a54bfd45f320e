package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// A gated is a network behind a pool, for one chain and one stay in that pool.
type gated struct {
	hold     *site
	memory   int
	index    map[*centre]int
	stations []analytic.Station // the queues, and last the delays
	chain    analytic.Chain
}

// gated fails unless every other queue is within the one hold of pool k.
func (s *system) gated(k *centre) (*gated, error) {
	if len(s.chains) > 1 {
		return nil, errors.New("more than one class brings jobs")
	}
	h, c := k.sites[0], s.chains[0]
	if !h.hold() || !k.queued || h.time != nil {
		return nil, errNoMemory
	}
	units, even := k.evenUnits()
	if len(k.sites) > 1 || !even || k.fits(units) < 1 {
		return nil, fmt.Errorf("jobs hold %v in more than one way", k)
	}
	if c.open() && (!c.poisson() || h.past == queues) {
		return nil, fmt.Errorf("the arrivals at %v are not Poisson", k)
	}
	g := &gated{hold: h, memory: int(min(k.fits(units), math.MaxInt32)), index: map[*centre]int{}}
	for _, q := range s.queues() {
		if q.station == nil && q.sites[0].time == nil && q != k {
			return nil, fmt.Errorf("jobs can also have to wait for %v", q)
		}
		if q != k {
			g.index[q], g.stations = len(g.stations), append(g.stations, analytic.Station{Servers: q.servers})
		}
	}
	g.stations = append(g.stations, analytic.Station{Servers: inf})
	g.chain = analytic.Chain{Jobs: c.jobs, Rate: c.rate * h.visits, Demands: make([]float64, len(g.stations))}
	if !c.open() {
		g.chain.Think = dist.Mean(c.think) / h.visits
	}
	for _, t := range c.sites {
		switch time, inside := t.visits*t.mean/h.visits, t.gate(k) != nil; {
		case !t.counted():
		case t.queued() && !inside:
			return nil, fmt.Errorf("jobs can wait at %v without holding %v", t.centre, k)
		case t.queued():
			g.chain.Demands[g.index[t.centre]] += time
		case inside:
			g.chain.Demands[len(g.stations)-1] += time
		default:
			g.chain.Think += time
		}
	}
	return g, nil
}

var errNoMemory = errors.New("no pool limits the jobs in a network of queues")

// memoryPool returns the first pool that jobs wait for and then queue within.
func (s *system) memoryPool() *centre {
	for _, k := range s.queues() {
		if k.sites[0].time == nil {
			return k
		}
	}
	return nil
}

// flowEquivalent replaces the network behind a pool by one server.
func flowEquivalent(s *system, out *sheet) error {
	k := s.memoryPool()
	if k == nil {
		return errNoMemory
	}
	g, err := s.gated(k)
	if err = cmp.Or(err, s.evenHanded()); err != nil {
		return err
	}
	steady, err := analytic.FlowEquivalent(g.stations, g.chain, g.memory)
	if err != nil {
		return s.tooLarge(err)
	}
	// With no thinking the pool is always full, and the network within is closed.
	kind := result.Approximation
	if g.chain.Jobs > 0 && g.chain.Think == 0 && k.rule == fcfs && s.productForm() == nil {
		kind = result.Exact
	}
	times, admission := steady.Residence[0], steady.Response[0]
	for _, time := range times {
		admission -= time
	}
	n := s.net()
	residence := make([]float64, len(n.queues))
	for q, i := range n.index {
		residence[i] = times[g.index[q]] * g.hold.visits
	}
	inner := n.waits([][]float64{residence})
	s.addMeans(out, kind, []float64{steady.Throughput[0] / g.hold.visits}, func(t *site) float64 {
		if t == g.hold {
			return max(0, admission)
		}
		return inner(t)
	})
	return nil
}
