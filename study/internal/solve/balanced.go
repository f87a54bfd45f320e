package solve

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// balancedBounds gives tighter bounds where the network has product form.
func balancedBounds(s *system, out *sheet) error {
	c, err := s.single()
	if err = cmp.Or(err, s.productForm(), s.singleServers()); err != nil {
		return err
	}
	n := s.net()
	if !slices.ContainsFunc(n.chains[0].Demands, func(d float64) bool { return d > 0 }) {
		return errNoQueue
	}
	throughput, response := analytic.BalancedBounds(n.chains[0])
	s.addFlows(out, result.LowerBound, []float64{throughput.Low})
	s.addFlows(out, result.UpperBound, []float64{throughput.High})
	delays := n.chains[0].Think - dist.Mean(c.think)
	for _, class := range []string{result.All, c.name} {
		out.add(result.LowerBound, place{class, result.System}, "response_mean", response.Low+delays)
		out.add(result.UpperBound, place{class, result.System}, "response_mean", response.High+delays)
	}
	return nil
}
