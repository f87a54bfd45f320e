package solve

import (
	"fmt"

	"github.com/lindley-sim/lindley/dist"
)

// unlessVast spares a method that lists states the second that it takes to find
// that there are far too many.
func unlessVast(solve func(*system, *sheet) error) func(*system, *sheet) error {
	const vast = 1e6
	return func(s *system, out *sheet) error {
		if ways := s.placings(); ways > vast && !s.solved && s.only(traitFormulas()...) == nil {
			return fmt.Errorf("the jobs can be spread over the queues in %.2g ways, which are too many states", ways)
		}
		return solve(s, out)
	}
}

// placings returns the number of ways to spread each closed chain over its queues and terminals.
func (s *system) placings() float64 {
	ways := 1.0
	for _, c := range s.chains {
		places := map[*centre]bool{}
		if !c.open() && dist.Mean(c.think) > 0 {
			places[nil] = true
		}
		for _, t := range c.sites {
			if t.queued() && t.mean > 0 {
				places[t.centre] = true
			}
		}
		for i := 1; i < len(places); i++ {
			ways *= float64(c.jobs+i) / float64(i)
		}
	}
	return ways
}
