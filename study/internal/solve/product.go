package solve

import (
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

// A net is a system reduced to the demands at its queues. Whatever never makes
// a job wait counts as thinking.
type net struct {
	queues   []*centre
	index    map[*centre]int
	stations []analytic.Station
	chains   []analytic.Chain
}

func (s *system) net() *net {
	n := &net{queues: s.queues(), index: map[*centre]int{}}
	for i, k := range n.queues {
		n.index[k], n.stations = i, append(n.stations, analytic.Station{Servers: k.servers})
	}
	for _, c := range s.chains {
		reduced := analytic.Chain{Jobs: c.jobs, Demands: make([]float64, len(n.queues))}
		if !c.open() {
			reduced.Think = dist.Mean(c.think)
		}
		for _, t := range c.sites {
			switch {
			case !t.counted():
			case t.queued():
				reduced.Demands[n.index[t.centre]] += t.visits * t.mean
			default:
				reduced.Think += t.visits * t.mean
			}
		}
		n.chains = append(n.chains, reduced)
	}
	return n
}

// waits shares out the time that a job of each chain spends at each queue
// among its visits, in proportion to their service.
func (n *net) waits(residence [][]float64) waits {
	return func(t *site) float64 {
		if t.mean == 0 {
			return 0
		}
		r, k := t.chain.index, n.index[t.centre]
		return t.mean * max(0, residence[r][k]/n.chains[r].Demands[k]-1)
	}
}

// productForm fails unless the steady state depends on the demands alone
// (Baskett, Chandy, Muntz and Palacios, 1975).
func (s *system) productForm() error {
	for _, k := range s.queues() {
		if k.symmetric() {
			continue
		}
		if err := first(k.serves(k.blind() || k.rule == lastFirst), k.memoryless()); err != nil {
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

// drifts reports whether the jobs of a closed chain forget how they started.
func (c *chain) drifts() bool {
	return continuous(c.think) || slices.ContainsFunc(c.sites, func(t *site) bool { return !t.hold() && continuous(t.time) })
}
