package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// A store is a centre without room to wait, in whole units.
type store struct {
	*centre
	units    int
	requests []analytic.Request // one for each site
}

func (s *system) store() (*store, error) {
	k, err := s.turnsAway()
	if err != nil {
		return nil, err
	}
	if k.station != nil && k.capacity > k.servers {
		return nil, fmt.Errorf("%v has room to wait", k)
	}
	sizes, loads := make([]float64, len(k.sites)), make([]float64, len(k.sites))
	for i, t := range k.sites {
		sizes[i], loads[i] = t.claim(), t.chain.rate*t.visits*t.mean
		if t.hold() {
			loads[i] = 0
			for _, inner := range t.inside() {
				if !inner.hold() {
					loads[i] += t.chain.rate * inner.visits * inner.mean
				}
			}
		}
	}
	const maxSteps = 2e7
	for scale := 1.0; scale <= 1000; scale *= 10 {
		size := math.Floor(min(k.size, k.capacity) * scale * (1 + 1e-12))
		if size*float64(len(sizes)+4) > maxSteps {
			return nil, fmt.Errorf("%v has too many units", k)
		}
		if !slices.ContainsFunc(sizes, func(x float64) bool { return x == 0 || x == inf || !near(x*scale, math.Round(x*scale)) }) {
			st := &store{centre: k, units: int(size)}
			for i, x := range sizes {
				st.requests = append(st.requests, analytic.Request{Load: loads[i], Units: int(math.Round(min(x*scale, size+1)))})
			}
			return st, nil
		}
	}
	return nil, fmt.Errorf("the units of %v that a job takes are not a fixed, round number", k)
}

// even returns the load, and the jobs that fit, if all take as many units.
func (st *store) even() (load float64, jobs int, ok bool) {
	for _, r := range st.requests {
		if load += r.Load; r.Units != st.requests[0].Units {
			return 0, 0, false
		}
	}
	return load, st.units / st.requests[0].Units, true
}

// erlangLoss solves like jobs that are lost unless they can start at once.
func erlangLoss(s *system, out *sheet) error {
	st, err := s.store()
	if err != nil {
		return err
	}
	load, jobs, ok := st.even()
	if !ok {
		return fmt.Errorf("jobs differ in the units of %v that they take", st.centre)
	}
	return s.addLosses(out, st.centre, same(analytic.ErlangB(jobs, load)), same(0))
}

// multirate solves jobs of several sizes that are lost unless they fit.
func multirate(s *system, out *sheet) error {
	st, err := s.store()
	if err != nil {
		return err
	}
	lost := map[*site]float64{}
	for i, share := range analytic.Multirate(st.units, st.requests) {
		lost[st.sites[i]] = share
	}
	return s.addLosses(out, st.centre, func(t *site) float64 { return lost[t] }, same(0))
}

// multirateErlang returns the method for the first or the second of Arthurs and Kaufman's approximations.
func multirateErlang(byVariance bool) func(*system, *sheet) error {
	return func(s *system, out *sheet) error {
		st, err := s.store()
		if err != nil {
			return errOtherShape
		}
		if _, _, even := st.even(); even {
			return errOtherShape
		}
		lost, other := analytic.MultirateErlang(st.units, st.requests)
		if byVariance {
			lost = other
		}
		out.add(result.Approximation, place{result.All, st.name}, "loss_ratio", lost)
		out.add(result.Approximation, whole(), "loss_ratio", lost*flow(st.sites)/totalRate(s.chains))
		return nil
	}
}
