package solve

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

// reach returns the most jobs, or units, that can ever be asked of the centre at once.
func (k *centre) reach() float64 {
	total := 0.0
	for i := 0; i < len(k.sites); {
		c, most := k.sites[i].chain, 0.0
		for ; i < len(k.sites) && k.sites[i].chain == c; i++ {
			most = max(most, k.sites[i].claim())
		}
		if c.open() || most > 0 && slices.ContainsFunc(c.sites, isForked) {
			most = inf
		}
		total += most * float64(max(c.jobs, 1))
	}
	for h := k.sites[0].within; h != nil && k.station != nil && !slices.ContainsFunc(k.sites, isForked); h = h.within {
		total = min(total, h.centre.admits(k.sites))
	}
	return total
}

// claim returns the most of a site's centre that one job there takes up.
func (t *site) claim() float64 {
	if !t.hold() {
		return 1
	}
	total := 0.0
	for h := t; h != nil; h = h.within {
		if h.centre != t.centre {
			continue
		}
		units, ok := constant(h.units)
		if !ok {
			return inf
		}
		total += units
	}
	return total
}

// admits returns how many jobs the pool lets be at some sites at once.
func (k *centre) admits(sites []*site) float64 {
	least := inf
	for _, t := range sites {
		h := t.within.gate(k)
		if h == nil {
			return inf
		}
		units, _ := constant(h.units)
		least = min(least, units)
	}
	return k.fits(least)
}

func (k *centre) fits(units float64) float64 { return math.Floor(k.size * (1 + 1e-12) / units) }

// evenUnits returns the units that every hold of a pool asks for, if they are all alike.
func (k *centre) evenUnits() (float64, bool) {
	first := k.sites[0].claim()
	for _, t := range k.sites {
		if units, ok := constant(t.units); !ok || units != first || t.claim() != first {
			return 0, false
		}
	}
	return first, first > 0
}

// likeStation treats a pool as so many servers, if all jobs ask alike and none
// waits while it holds its units.
func (s *system) likeStation(k *centre) bool {
	units, ok := k.evenUnits()
	if !ok {
		return false
	}
	k.servers = k.fits(units)
	times := make([]dist.Distribution, len(k.sites))
	for i, h := range k.sites {
		if times[i] = s.timeHeld(h); times[i] == nil {
			return false
		}
	}
	for i, h := range k.sites {
		h.time, h.mean = times[i], dist.Mean(times[i])
	}
	return true
}

// inside returns the sites within a hold, at any depth.
func (t *site) inside() []*site {
	rest := t.chain.sites[slices.Index(t.chain.sites, t)+1:]
	for i, other := range rest {
		h := other.within
		for h != nil && h != t {
			h = h.within
		}
		if h == nil {
			return rest[:i]
		}
	}
	return rest
}

func isForked(t *site) bool { return t.forked }
