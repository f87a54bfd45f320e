package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

var errEvenService = errors.New("no queue serves classes of different means in order of arrival")

// unevenService reports whether chains differ in their mean service at a queue that serves in order.
func (n *net) unevenService() bool {
	for k, st := range n.stations {
		usual := -1.0
		for _, c := range n.chains {
			if !st.InOrder || c.Visits[k] == 0 {
				continue
			}
			if mean := c.Demands[k] / c.Visits[k]; usual < 0 {
				usual = mean
			} else if !near(mean, usual) {
				return true
			}
		}
	}
	return false
}

// bard corrects mean value analysis for such queues.
func bard(s *system, out *sheet) error {
	if err := cmp.Or(s.closed(), s.evenHanded()); err != nil {
		return err
	}
	n := s.net()
	if !n.unevenService() {
		return errEvenService
	}
	return s.addSteady(out, result.Approximation, n, analytic.Bard)
}

// bardLimit gives the limit for many jobs where there is no product form for such
// queues, or for a memory, for overlap or for weights.
func bardLimit(s *system, out *sheet) error {
	if err := s.closed(); err != nil {
		return err
	}
	memory := s.memoryPool()
	queues := slices.DeleteFunc(s.queues(), func(k *centre) bool { return k == memory })
	n := s.netOf(queues)
	more, err := s.extensions(n, memory)
	if err != nil {
		return err
	}
	if !n.unevenService() && more.Overlap == nil && more.Priorities == nil && (more.Sizes == nil || len(s.chains) == 1) {
		return errors.New("the classes differ neither in service in order of arrival, nor in memory or weight, and no steps overlap")
	}
	steady, err := analytic.BardLimit(n.stations, n.chains, more)
	if err != nil {
		return err
	}
	var all, present float64
	for r, c := range s.chains {
		if steady.Response[r] < slices.Max(append(n.chains[r].Demands, 1e-50)) {
			return fmt.Errorf("class %q uses no saturated queue", c.name)
		}
		response := steady.Response[r] + n.chains[r].Think - dist.Mean(c.think)
		out.add(result.Approximation, place{c.name, result.System}, "throughput", steady.Throughput[r])
		out.add(result.Approximation, place{c.name, result.System}, "response_mean", response)
		all, present = all+steady.Throughput[r], present+steady.Throughput[r]*response
	}
	out.add(result.Approximation, whole(), "throughput", all)
	out.add(result.Approximation, whole(), "response_mean", present/all)
	return nil
}

func (s *system) extensions(n *net, memory *centre) (more analytic.Extensions, err error) {
	if len(n.queues) == 0 {
		return more, errNoMemory
	}
	for _, k := range n.queues {
		// Weights share out the time at a station, and Bard's rule that of a whole
		// cycle. They are the same only if jobs are nowhere else.
		if k.rule == weightedSharing && len(s.centres) == 1 && !slices.ContainsFunc(s.chains, s.becomes) &&
			!slices.ContainsFunc(n.chains, func(c analytic.Chain) bool { return c.Think > 0 }) {
			for _, c := range s.chains {
				more.Priorities = append(more.Priorities, s.model.Classes[c.class].Weight.Or(1))
			}
		} else if err := k.serves(k.blind() || k.symmetric()); err != nil {
			return more, err
		}
		if k.sites[0].time == nil {
			return more, fmt.Errorf("jobs can also have to wait for %v", k)
		}
		if err := k.oneServer(); err != nil {
			return more, err
		}
	}
	if memory != nil {
		if more.Sizes, err = s.sizes(memory); err != nil {
			return more, err
		}
		more.Memory = memory.size
	}
	if s.has(forked) {
		more.Overlap, err = s.overlap(n)
	}
	return more, err
}

// sizes returns the units of a pool that each chain holds, once, around all its queueing.
func (s *system) sizes(k *centre) ([]float64, error) {
	sizes := make([]float64, len(s.chains))
	for r, c := range s.chains {
		holds := 0
		for _, t := range c.sites {
			if t.centre == k && near(t.visits, 1) {
				sizes[r], holds = dist.Mean(t.units), holds+1
			} else if t.centre == k || t.queued() && t.gate(k) == nil {
				holds = len(c.sites) + 1
			}
		}
		if holds != 1 {
			return nil, fmt.Errorf("class %q does not hold %v once, around all its queues", c.name, k)
		}
	}
	return sizes, k.serves(k.rule == fcfs)
}

// overlap moves the demands that are made in a fork out of a net, and returns them.
func (s *system) overlap(n *net) ([][]float64, error) {
	overlap := make([][]float64, len(s.chains))
	for r, c := range s.chains {
		overlap[r] = make([]float64, len(n.queues))
		forks, plain := 0, true
		network.EachStep(s.model.Classes[c.class].Steps, func(step network.Step) {
			if f, ok := step.(network.Fork); ok {
				forks++
				plain = plain && !f.Copies.Given() && !slices.ContainsFunc(f.Branches, func(b []network.Step) bool { return len(b) != 1 })
			}
		})
		for _, t := range c.sites {
			if k, listed := n.index[t.centre]; t.forked {
				if plain = plain && listed && t.centre.rule == sharing && overlap[r][k] == 0; plain {
					overlap[r][k] = t.visits * t.mean
					n.chains[r].Demands[k] = max(0, n.chains[r].Demands[k]-overlap[r][k])
				}
			}
		}
		if forks > 1 || !plain {
			return nil, fmt.Errorf("class %q does not fork just once, into one visit each to stations under ps", c.name)
		}
	}
	return overlap, nil
}
