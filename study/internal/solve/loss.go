package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// turnsAway returns the only centre that is ever short of room, if Poisson
// arrivals come straight to it and it loses some.
func (s *system) turnsAway() (*centre, error) {
	if !s.has(lossy) {
		return nil, errNoLoss
	}
	k, err := s.onlyQueue()
	if err = cmp.Or(s.opened(), err); err != nil {
		return nil, err
	}
	for _, t := range k.sites {
		if !t.chain.poisson() {
			return nil, fmt.Errorf("the arrivals at %v are not Poisson", k)
		}
		if t.past != nothing {
			return nil, fmt.Errorf("jobs of class %q take other steps before %v", t.chain.name, k)
		}
	}
	return k, nil
}

var errNoLoss = errors.New("no job is ever lost")

// gate returns the site at a centre that a job must get past to come to t, if any.
func (t *site) gate(k *centre) *site {
	for t != nil && t.centre != k {
		t = t.within
	}
	return t
}

// addLosses adds the losses at a centre, and the means of the jobs that get in.
func (s *system) addLosses(out *sheet, k *centre, lost func(*site) float64, wait waits) error {
	byChain, rates := make([]float64, len(s.chains)), s.openRates()
	for _, t := range k.sites {
		byChain[t.chain.index] += t.visits * lost(t)
	}
	for _, c := range s.chains {
		// Whatever else a job does must not depend on which way it came in.
		elsewhere := slices.ContainsFunc(c.sites, func(t *site) bool { return t.gate(k) == nil })
		if elsewhere && slices.ContainsFunc(c.sites, func(t *site) bool { return t.centre == k && !near(lost(t), byChain[c.index]) }) {
			return fmt.Errorf("jobs of class %q differ in their chance of being lost, and go on to other steps", c.name)
		}
	}
	offered := s.usages(rates, wait)
	for r := range rates {
		rates[r] *= 1 - byChain[r]
	}
	s.altered(func(t *site) (float64, float64) {
		if g := t.gate(k); g != nil && byChain[t.chain.index] < 1 {
			return t.visits * (1 - lost(g)) / (1 - byChain[t.chain.index]), t.mean
		}
		return t.visits, t.mean
	}, func() { s.addMeans(out, result.Exact, rates, wait) })

	refused := map[place]float64{}
	for _, t := range k.sites {
		for _, p := range []place{whole(), {t.chain.name, result.System}, {result.All, k.name}, {s.model.Classes[t.class].Name, k.name}} {
			refused[p] += t.chain.rate * t.visits * lost(t)
		}
	}
	for _, u := range offered {
		if u.resource == k.name || u.resource == result.System {
			out.add(result.Exact, u.place, "loss_ratio", refused[u.place]/u.flow)
		}
	}
	return nil
}
