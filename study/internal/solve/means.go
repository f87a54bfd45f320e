package solve

import (
	"maps"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// A usage is the mean traffic at one place. The times are multiplied by the
// flow, and so are numbers of jobs. What is not known is NaN.
type usage struct {
	place
	size    float64 // of the centre; +Inf for the system
	flow    float64
	waiting float64
	serving float64
	delayed float64
	busy    float64 // servers or units
	pool    bool
}

func (u *usage) include(other usage) {
	u.flow += other.flow
	u.waiting += other.waiting
	u.serving += other.serving
	u.delayed += other.delayed
	u.busy += other.busy
}

// A waits gives the mean wait of one visit to a site where jobs can queue, or NaN.
type waits func(*site) float64

func unknownWaits(*site) float64 { return math.NaN() }

func (w waits) at(t *site) float64 {
	if !t.queued() {
		return 0
	}
	return w(t)
}

// usages works out every mean from the throughput of each chain and the waits.
func (s *system) usages(rates []float64, wait waits) []usage {
	held := map[*site]float64{} // per job of the chain
	list := []usage{{place: whole(), size: inf}}
	for _, c := range s.chains {
		u := usage{place: place{c.name, result.System}, size: inf, flow: rates[c.index]}
		for _, t := range c.sites {
			waited, spent := t.visits*wait.at(t), t.visits*t.mean
			u.waiting += u.flow * waited
			switch {
			case t.hold():
				spent = 0
			case t.centre == nil:
				u.delayed += u.flow * spent
			default:
				u.serving += u.flow * spent
			}
			for h := t.within; h != nil; h = h.within {
				held[h] += waited + spent
			}
		}
		list[0].include(u)
		list = append(list, u)
	}
	for _, k := range s.centres {
		list = append(list, s.usagesAt(k, rates, wait, held)...)
	}
	return list
}

func (s *system) usagesAt(k *centre, rates []float64, wait waits, held map[*site]float64) []usage {
	all := usage{place: place{result.All, k.name}, size: k.size, pool: k.station == nil}
	empty, byClass := all, map[int]usage{}
	for _, t := range k.sites {
		rate := rates[t.chain.index]
		visit := usage{flow: rate * t.visits, waiting: rate * t.visits * wait.at(t), serving: rate * t.visits * t.mean}
		if visit.busy = visit.serving; t.hold() {
			visit.serving = rate * held[t]
			visit.busy = visit.serving * dist.Mean(t.units)
		}
		u, ok := byClass[t.class]
		if !ok {
			u = empty
			u.class = s.model.Classes[t.class].Name
		}
		u.include(visit)
		all.include(visit)
		byClass[t.class] = u
	}
	list := []usage{all}
	for _, class := range slices.Sorted(maps.Keys(byClass)) {
		list = append(list, byClass[class])
	}
	return list
}

// addMeans adds every mean that follows from the throughputs and the waits.
func (s *system) addMeans(out *sheet, kind result.Kind, rates []float64, wait waits) {
	for _, u := range s.usages(rates, wait) {
		u.addFlow(out, kind)
		u.addTimes(out, kind)
		if kind == result.Exact || u.pool {
			out.add(kind, u.place, "service_mean", u.serving/u.flow)
		}
	}
}

// addWaits adds only the means that grow with the waits, for a method that
// bounds or approximates those and takes the throughputs as given.
func (s *system) addWaits(out *sheet, kind result.Kind, rates []float64, wait waits) {
	for _, u := range s.usages(rates, wait) {
		if k := s.named[u.resource]; k == nil || k.queued {
			u.addTimes(out, kind)
		}
	}
}

// addFlows adds only the means that grow with the throughputs.
func (s *system) addFlows(out *sheet, kind result.Kind, rates []float64) {
	for _, u := range s.usages(rates, unknownWaits) {
		u.addFlow(out, kind)
	}
}

// addThroughputs adds the flow of every class at every place.
func (s *system) addThroughputs(out *sheet, kind result.Kind, rates []float64) {
	for _, u := range s.usages(rates, unknownWaits) {
		out.add(kind, u.place, "throughput", u.flow)
	}
}

func (u usage) addFlow(out *sheet, kind result.Kind) {
	out.add(kind, u.place, "throughput", u.flow)
	if u.size < inf {
		out.add(kind, u.place, "utilization", min(1, u.busy/u.size))
	}
}

func (u usage) addTimes(out *sheet, kind result.Kind) {
	present := u.waiting + u.serving + u.delayed
	out.add(kind, u.place, "response_mean", present/u.flow)
	out.add(kind, u.place, "wait_mean", u.waiting/u.flow)
	out.add(kind, u.place, "jobs_mean", present)
	out.add(kind, u.place, "queue_mean", u.waiting)
}
