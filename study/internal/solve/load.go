package solve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Load is the share of a resource's capacity that the open classes ask for.
type Load struct {
	Resource   string
	Value      float64
	Overloaded bool // the jobs that wait for it are certain to grow without end
}

// Loads returns the load on each station and pool that open classes use, or
// nothing if that cannot be told from the model. Each is a least value: a pool's
// leaves out the waits of those who hold it, and where jobs can be lost, only
// visits that nothing can prevent are counted.
func Loads(m *network.Model) []Load {
	if !slices.ContainsFunc(m.Classes, func(c network.Class) bool { return c.Arrivals != nil }) {
		return nil
	}
	return analyse(context.Background(), m).loads()
}

func (s *system) loads() []Load {
	if s.ranged() {
		s = analyseAs(s.ctx, s.stated, atBest)
	}
	if s.only(traitFormulas(lossy, pooled, forked, endless)...) != nil {
		return nil
	}
	var loads []Load
	for _, k := range s.centres {
		load := s.load(k)
		if !(load > 0) {
			continue
		}
		full := load > 1 && !near(load, 1) || near(load, 1) && k.irregular()
		loads = append(loads, Load{k.name, load, full && k.capacity == inf && k.rule != loss})
	}
	return loads
}

func (s *system) load(k *centre) float64 {
	if g, err := s.gated(k); err == nil && g.hold.chain.open() && s.only(pooled) == nil && s.productForm() == nil {
		if full, err := analytic.Convolution(g.stations, []analytic.Chain{{Jobs: g.memory, Demands: g.chain.Demands}}); err == nil {
			return g.chain.Rate / full.Throughput[0]
		}
	}
	work, losses := 0.0, s.has(lossy)
	for _, t := range k.sites {
		if !t.chain.open() || losses && (t.past == queues || t.time == nil) {
			continue
		}
		if !t.hold() {
			work += t.chain.rate * t.visits * t.mean
			continue
		}
		units := dist.Mean(t.units)
		if even, ok := k.evenUnits(); ok && k.fits(even) > 0 {
			units = k.size / k.fits(even) // what is left over is of no use
		}
		for _, inner := range t.inside() {
			if !inner.hold() && !inner.forked {
				work += t.chain.rate * inner.visits * inner.mean * units
			}
		}
	}
	return work / k.size
}

// irregular reports whether the work that comes to the centre is sure to
// fluctuate, so that even a load of exactly 1 is too much.
func (k *centre) irregular() bool {
	return slices.ContainsFunc(k.sites, func(t *site) bool {
		return t.chain.open() && (dist.SCV(t.chain.gap) > 1e-12 || t.time != nil && dist.SCV(t.time) > 1e-12 || !near(t.visits, math.Round(t.visits)))
	})
}

func (s *system) overloads() []Load {
	return slices.DeleteFunc(s.loads(), func(l Load) bool { return !l.Overloaded })
}

// overloaded says what grows without end. No other method has a steady state to describe.
func (s *system) overloaded(over []Load) Solution {
	if s.ranged() {
		s = analyseAs(s.ctx, s.stated, atBest)
	}
	out := &sheet{method: "overload"}
	places := []place{whole()}
	if len(s.chains) == 1 {
		places = append(places, place{s.chains[0].name, result.System})
	}
	// With more queues, one may shield another from its load.
	if queues := s.queues(); len(queues) == 1 {
		places = append(places, place{result.All, queues[0].name})
	}
	for _, p := range places {
		for _, metric := range []string{"response_mean", "wait_mean", "jobs_mean", "queue_mean"} {
			// The few jobs of a starved class that finish may leave the mean of all finite.
			if len(s.chains) == 1 || metric == "jobs_mean" || metric == "queue_mean" || !s.favours() {
				out.add(result.Exact, p, metric, inf)
			}
		}
	}
	solution := Solution{Rows: out.rows, Notes: []string{"left out every steady-state method: the model is overloaded"}}
	for _, l := range over {
		solution.Warnings = append(solution.Warnings, fmt.Sprintf(
			"the model is overloaded: %v is asked for %.4g times its capacity, so the queue grows without end; lower the arrival rate or add capacity",
			s.named[l.Resource], l.Value))
	}
	return solution
}

// favours reports whether some queue may keep a class waiting for ever.
func (s *system) favours() bool {
	return slices.ContainsFunc(s.queues(), func(k *centre) bool { return k.rule != fcfs && k.rule != sharing })
}
