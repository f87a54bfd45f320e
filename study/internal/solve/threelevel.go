package solve

import (
	"errors"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// threeLevel solves like executors, each a class of terminals with room for one
// job, that share nothing but a file processor.
func threeLevel(s *system, out *sheet) error {
	at := slices.IndexFunc(s.stated.Stations, func(st network.Station) bool {
		_, ok := st.Device.(device.FileProcessor)
		return ok
	})
	if at < 0 || len(s.stated.Pools) == 0 || s.closed() != nil {
		return errOtherShape
	}
	files := &s.stated.Stations[at]
	f, _ := files.Device.(device.FileProcessor)
	var e analytic.Executors
	for i, c := range s.chains {
		own, ok := s.executor(c, files.Name)
		if !ok || f.Cache > 0 {
			return errOtherShape
		}
		if i > 0 && !slices.EqualFunc(figures(e), figures(own), near) {
			return errors.New("the executors are not all alike")
		}
		e = own
	}
	if e.Count = len(s.chains); e.Count*e.Terminals > maxBirthDeath || e.Count*e.Count*f.Arms > 50*maxBirthDeath {
		return s.tooLarge(analytic.ErrTooLarge)
	}
	speed := files.Speed.Or(1)
	e.Arms, e.Accesses, e.Seek = f.Arms, max(1, f.Accesses), func(requests float64) float64 { return f.Seek(requests) / speed }
	e.Channel, e.CPU = s.named[files.Name+".channel"].sites[0].mean, s.named[files.Name+".cpu"].sites[0].mean

	response, request := analytic.ThreeLevel(e)
	each := float64(e.Terminals) / (e.Think + response)
	out.add(result.Approximation, whole(), "response_mean", response)
	out.add(result.Approximation, whole(), "throughput", each*float64(e.Count))
	for _, c := range s.chains {
		out.add(result.Approximation, place{c.name, result.System}, "response_mean", response)
		out.add(result.Approximation, place{c.name, result.System}, "throughput", each)
	}
	out.add(result.Approximation, place{result.All, files.Name}, "response_mean", request-e.Bus)
	return nil
}

func figures(e analytic.Executors) []float64 {
	return []float64{float64(e.Terminals), e.Think, e.Swap, e.Quantum, e.Compute, e.RemoteGap, e.Bus}
}

// executor describes a chain that holds a pool of its own around all its steps.
// The solver reads only the sum of its local times, so they all count as
// computing, and its delays count as the bus.
func (s *system) executor(c *chain, files string) (e analytic.Executors, ok bool) {
	steps := s.model.Classes[c.class].Steps
	hold, ok := steps[0].(network.Hold)
	if !ok || len(steps) != 1 || c.sites[0].centre.fits(c.sites[0].claim()) != 1 {
		return e, false
	}
	e = analytic.Executors{Terminals: c.jobs, Think: dist.Mean(c.think), Quantum: hold.Quantum.Or(inf), LocalGap: inf}
	requests := 0.0
	for i, t := range c.sites {
		switch k := t.centre; {
		case k == nil:
			e.Bus += t.visits * t.mean
		case strings.HasPrefix(k.name, files+".arm"):
			requests += t.visits
		case strings.HasPrefix(k.name, files+"."):
		case i > 0 && t.hold(), k.pace != nil, slices.ContainsFunc(k.sites, func(other *site) bool { return other.chain != c }):
			return e, false
		case i > 0:
			e.Compute += t.visits * t.mean
		}
	}
	for _, step := range hold.Entry {
		swap, ok := step.(network.Use)
		if !ok || s.named[swap.Station].timeOf(swap) == nil {
			return e, false
		}
		e.Swap += dist.Mean(s.named[swap.Station].timeOf(swap))
	}
	e.RemoteGap, e.Bus = e.Compute/requests, e.Bus/requests
	return e, requests > 0 && e.Compute > 0 && e.Think > 0
}
