package analytic

import (
	"context"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/analytic/internal/ctmc"
)

// A MarkovChain is a continuous-time chain on the states 0, 1, 2, …, given by
// the rates between them. The zero MarkovChain has the one state 0.
type MarkovChain struct {
	last  int
	edges []ctmc.Edge
	err   error
}

// Add adds to the rate from one state to another.
func (c *MarkovChain) Add(from, to int, rate float64) {
	if min(from, to) < 0 || max(from, to) >= math.MaxInt32 || !(rate >= 0 && rate < inf) {
		c.err = fmt.Errorf("a chain cannot go from state %d to state %d at rate %v", from, to, rate)
		return
	}
	if c.last = max(c.last, from, to); rate > 0 && from != to {
		c.edges = append(c.edges, ctmc.Edge{From: int32(from), To: int32(to), Rate: rate})
	}
}

// Stationary returns the share of the time that the chain spends in each state
// in the long run. That is 0 for a state that it leaves for good, and an error if
// it depends on where the chain starts.
//
// The method is Stewart's elimination on a band ("A direct numerical method for
// queueing networks", 1979), without subtraction, which gets even the smallest
// shares right to nearly every digit. Where the band is too wide it iterates on
// the sparse matrix, to a total error near 1e-11, and fails if that does not settle.
func (c *MarkovChain) Stationary(ctx context.Context) ([]float64, error) {
	if c.err != nil {
		return nil, c.err
	}
	return ctmc.Stationary(ctx, c.last+1, c.edges)
}
