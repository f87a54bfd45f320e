package solve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxBirthDeath limits the states of a chain that moves by one job at a time.
const maxBirthDeath = 1_000_000

// aroundOneQueue returns the only chain, which is closed, and the only queue.
func (s *system) aroundOneQueue() (*chain, *centre, error) {
	c, err := s.single()
	if err != nil {
		return nil, nil, err
	}
	if c.jobs > maxBirthDeath {
		return nil, nil, fmt.Errorf("there are more than %d terminals", maxBirthDeath)
	}
	k, err := s.onlyQueue()
	return c, k, err
}

// finiteSource solves terminals around one queue in product form.
func finiteSource(s *system, out *sheet) error {
	c, k, err := s.aroundOneQueue()
	if err = cmp.Or(err, s.productForm()); err != nil {
		return err
	}
	n := s.net()
	think, demand := n.chains[0].Think, n.chains[0].Demands[0]
	if think == 0 || demand == 0 {
		return fmt.Errorf("jobs spend all their time, or none, at %v", k)
	}
	o := analytic.FiniteSource(c.jobs, think, demand, int(k.servers))
	s.addMeans(out, result.Exact, []float64{o.Throughput}, n.waits([][]float64{{o.Response}}))
	out.addPMF(result.Exact, place{result.All, k.name}, "jobs_pmf", o.Jobs)
	out.addPMF(result.Exact, place{result.All, k.name}, "jobs_seen_pmf", analytic.FiniteSource(c.jobs-1, think, demand, int(k.servers)).Jobs)
	return nil
}

// finiteSourceMG1 solves terminals around one server with any service.
func finiteSourceMG1(s *system, out *sheet) error {
	c, k, err := s.aroundOneQueue()
	if err != nil {
		return err
	}
	if err := cmp.Or(k.serves(k.blind()), k.oneServer()); err != nil {
		return err
	}
	service := blendOf(k.sites)
	switch {
	case !exponential(c.think):
		return fmt.Errorf("the think time of class %q is not exponential", c.name)
	case !k.once(s.model.Classes[c.class].Steps):
		return fmt.Errorf("a job of class %q is more than one visit to %v", c.name, k)
	case float64(c.jobs)*effort(service) > 5*maxBirthDeath:
		return s.tooLarge(analytic.ErrTooLarge)
	}
	throughput, response := analytic.FiniteSourceMG1(c.jobs, dist.Mean(c.think), service)
	s.addMeans(out, result.Exact, []float64{throughput}, same(max(0, response-dist.Mean(service))))
	return nil
}

// once reports whether some steps are always just one visit to the centre.
func (k *centre) once(steps []network.Step) bool {
	if len(steps) != 1 {
		return false
	}
	switch s := steps[0].(type) {
	case network.Use:
		return s.Station == k.name
	case network.Hold:
		return s.Pool == k.name
	case network.Choose:
		return !slices.ContainsFunc(s.Branches, func(b network.Branch) bool { return !k.once(b.Steps) })
	}
	return false
}
