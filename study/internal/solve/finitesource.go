package solve

import (
	"errors"
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxBirthDeath limits the states of a chain that moves by one job at a time.
const maxBirthDeath = 1_000_000

// finiteSource solves terminals around one queue.
func finiteSource(s *system, out *sheet) error {
	c, err := s.single()
	if err != nil {
		return err
	}
	n := s.net()
	switch {
	case len(n.queues) == 0:
		return errNoQueue
	case len(n.queues) > 1:
		return errors.New("jobs can wait in more than one place")
	case c.jobs > maxBirthDeath:
		return fmt.Errorf("there are more than %d terminals", maxBirthDeath)
	}
	k, think, demand := n.queues[0], n.chains[0].Think, n.chains[0].Demands[0]
	if think == 0 || demand == 0 {
		return fmt.Errorf("jobs spend all their time, or none, at %v", k)
	}
	if err := s.productForm(); err != nil {
		return err
	}
	o := analytic.FiniteSource(c.jobs, think, demand, int(k.servers))
	s.addMeans(out, result.Exact, []float64{o.Throughput}, n.waits([][]float64{{o.Response}}))
	out.addPMF(result.Exact, place{result.All, k.name}, "jobs_pmf", o.Jobs)
	out.addPMF(result.Exact, place{result.All, k.name}, "jobs_seen_pmf", analytic.FiniteSource(c.jobs-1, think, demand, int(k.servers)).Jobs)
	return nil
}
