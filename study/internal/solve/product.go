package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// A net is a system reduced to the demands at its queues. Whatever never makes
// a job wait counts as thinking.
type net struct {
	queues   []*centre
	index    map[*centre]int
	stations []analytic.Station
	chains   []analytic.Chain
}

func (s *system) net() *net { return s.netOf(s.queues()) }

// netOf is like net for a choice of centres, which includes every queue.
func (s *system) netOf(centres []*centre) *net {
	n := &net{queues: centres, index: map[*centre]int{}}
	for i, k := range n.queues {
		n.index[k], n.stations = i, append(n.stations, analytic.Station{Servers: k.servers, InOrder: k.blind()})
	}
	for _, c := range s.chains {
		reduced := analytic.Chain{Jobs: c.jobs, Rate: c.rate, Demands: make([]float64, len(n.queues)), Visits: make([]float64, len(n.queues))}
		if !c.open() {
			reduced.Think = dist.Mean(c.think)
		}
		for _, t := range c.sites {
			switch k, listed := n.index[t.centre]; {
			case !t.counted():
			case listed:
				reduced.Demands[k] += t.visits * t.mean
				reduced.Visits[k] += t.visits
			default:
				reduced.Think += t.visits * t.mean
			}
		}
		n.chains = append(n.chains, reduced)
	}
	return n
}

// waits shares out the time that a job of each chain spends at each queue among
// its visits: evenly in order of arrival, and otherwise in proportion to their service.
func (n *net) waits(residence [][]float64) waits {
	return func(t *site) float64 {
		r, k := t.chain.index, n.index[t.centre]
		c := &n.chains[r]
		waited := max(0, residence[r][k]-c.Demands[k])
		if t.centre.blind() || c.Demands[k] == 0 {
			return waited / c.Visits[k]
		}
		return waited * t.mean / c.Demands[k]
	}
}

// addSteady adds the means of a solved network, or words the solver's error.
func (s *system) addSteady(out *sheet, kind result.Kind, n *net, solve func([]analytic.Station, []analytic.Chain) (analytic.Steady, error)) error {
	steady, err := solve(n.stations, n.chains)
	if err != nil {
		return s.tooLarge(err)
	}
	s.addMeans(out, kind, steady.Throughput, n.waits(steady.Residence))
	return nil
}

func (s *system) tooLarge(err error) error {
	if !errors.Is(err, analytic.ErrTooLarge) {
		return err
	}
	vectors := 1.0
	for _, c := range s.chains {
		vectors *= float64(c.jobs + 1)
	}
	return fmt.Errorf("with %.3g populations to go through at %d queues, it would take more than a second or so", vectors, len(s.queues()))
}

// singleServers fails if some queue has several.
func (s *system) singleServers() error {
	for _, k := range s.queues() {
		if err := k.oneServer(); err != nil {
			return err
		}
	}
	return nil
}

// evenHanded fails unless every queue serves in order, or in some other way that favours no class.
func (s *system) evenHanded() error {
	for _, k := range s.queues() {
		if err := k.serves(k.blind() || k.symmetric()); err != nil {
			return err
		}
	}
	return nil
}

// productForm fails unless the steady state depends on the demands alone
// (Baskett, Chandy, Muntz and Palacios, 1975).
func (s *system) productForm() error {
	for _, k := range s.queues() {
		if err := k.productForm(); err != nil {
			return err
		}
	}
	for _, c := range s.chains {
		if !slices.ContainsFunc(c.sites, (*site).queued) {
			continue
		}
		if c.open() && !c.poisson() {
			return fmt.Errorf("the arrivals of class %q are not Poisson", c.name)
		}
		if !c.open() && !c.drifts() {
			return fmt.Errorf("every time of class %q is one of some fixed values, so its jobs may keep in step", c.name)
		}
	}
	return nil
}

func (k *centre) productForm() error {
	switch {
	case k.sites[0].time == nil, k.rule == sharing: // a method that accepts such a pool sees to it
		return nil
	case k.symmetric():
		// Jobs that go from stack to stack keep their order, unless they can all be elsewhere.
		for _, t := range k.sites {
			if c := t.chain; !c.open() && !c.rests() {
				return fmt.Errorf("%v is %s and class %q never thinks, so a job may stay buried", k, k.rule, c.name)
			}
		}
		return nil
	}
	// A job that comes straight back competes for the server that it has just
	// left, which favours it under any order but that of arrival.
	once := !slices.ContainsFunc(k.sites, func(t *site) bool { return t.past == queues })
	return cmp.Or(k.serves(k.rule == fcfs || once && (k.blind() || k.rule == lastFirst)), k.memoryless())
}

// rests reports whether a closed chain spends time where jobs pass one another freely.
func (c *chain) rests() bool {
	return dist.Mean(c.think) > 0 || slices.ContainsFunc(c.sites, func(t *site) bool {
		return t.within == nil && t.mean > 0 && (!t.queued() || t.centre.rule == sharing)
	})
}

// drifts reports whether the jobs of a closed chain forget how they started.
func (c *chain) drifts() bool {
	return continuous(c.think) || slices.ContainsFunc(c.sites, func(t *site) bool { return !t.hold() && continuous(t.time) })
}
