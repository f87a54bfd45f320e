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

// windowLink solves jobs that go round two servers, of which one is exponential.
// The other then sees Poisson arrivals until it holds them all.
func windowLink(s *system, out *sheet) error {
	c, err := s.single()
	if err != nil {
		return err
	}
	queues, steps := s.queues(), s.model.Classes[c.class].Steps
	inTurn := func(a, b int) bool { return queues[a].once(steps[:1]) && queues[b].once(steps[1:]) }
	if len(queues) != 2 || dist.Mean(c.think) > 0 || !inTurn(0, 1) && !inTurn(1, 0) {
		return errors.New("jobs do more than go round two queues")
	}
	if queues[0].memoryless() != nil {
		slices.Reverse(queues)
	}
	sender, receiver := queues[0], queues[1]
	if err := cmp.Or(s.singleServers(), sender.serves(sender.blind()), receiver.serves(receiver.blind()), sender.memoryless()); err != nil {
		return err
	}
	service := blendOf(receiver.sites)
	if err := roomFor(receiver, float64(c.jobs), service); err != nil {
		return err
	}
	o := analytic.MG1K(1/sender.sites[0].mean, service, c.jobs)
	s.addMeans(out, result.Exact, []float64{o.Throughput}, func(t *site) float64 {
		if t.centre == receiver {
			return max(0, o.Response-dist.Mean(service))
		}
		return max(0, float64(c.jobs)/o.Throughput-o.Response-t.mean)
	})
	out.addPMF(result.Exact, place{result.All, receiver.name}, "jobs_pmf", o.Jobs)
	slices.Reverse(o.Jobs)
	out.addPMF(result.Exact, place{result.All, sender.name}, "jobs_pmf", o.Jobs)
	return nil
}

// roomFor fails if [analytic.MG1K] would take too long.
func roomFor(k *centre, jobs float64, service dist.Distribution) error {
	if jobs*(jobs+400*effort(service)) > 4e8 {
		return fmt.Errorf("with room for %v jobs at %v, it would take more than a second or so", jobs, k)
	}
	return nil
}
