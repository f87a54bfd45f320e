// Package markov solves a model whose times are made of exponential phases, by
// listing its states.
//
// It is a second account of the engine's rules, and shares none of its code. It
// refuses whatever part of a model it has not been taught.
package markov

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/sim/network"
)

// A Solution is the steady state of a model.
type Solution struct {
	Figures []Figure
	Counts  []Counts
	States  int

	// Queues without a limit are cut off at Limit open jobs in all, or else it is 0.
	Limit   int
	AtLimit float64 // the share of the time that there are so many
	Exact   bool    // the cut changes no figure by more than about 1e-10
}

// A Figure is one mean.
type Figure struct {
	Class, Resource, Metric string
	Value                   float64
}

// Counts are the distributions of the number of jobs at a place.
type Counts struct {
	Resource       string
	OverTime, Seen []float64
}

// Solve returns the steady state of a model that passes Check. Any error but
// that of the context says, as a clause, why there is no chain for it.
func Solve(ctx context.Context, m *network.Model) (*Solution, error) {
	n, err := compile(m)
	if err != nil {
		return nil, err
	}
	var c *cut
	if !n.unbounded {
		c, err = n.cutAt(ctx, math.MaxInt)
	}
	// The room for open jobs may be far more than they ever take.
	if n.unbounded || errors.Is(err, errTooLarge) && n.open() {
		c, err = n.widen(ctx)
	}
	if err != nil {
		return nil, err
	}
	accounts, err := c.measure(ctx, c.shares)
	if err != nil {
		return nil, err
	}
	s := &Solution{States: len(c.shares), AtLimit: c.atLimit, Exact: c.harm() <= exactHarm}
	if c.atLimit > 0 {
		s.Limit = c.limit
	}
	s.Figures, s.Counts = n.report(accounts)
	return s, nil
}

func (n *net) open() bool {
	for _, s := range n.sources {
		if s.op == opSource && !s.closed {
			return true
		}
	}
	return false
}

// A cut is the solved chain of a net with a limit on its open jobs.
type cut struct {
	*explorer
	shares  []float64
	atLimit float64
}

func (n *net) cutAt(ctx context.Context, limit int) (*cut, error) {
	c := &cut{explorer: newExplorer(n, limit)}
	chain, err := c.explore(ctx)
	if err != nil {
		return nil, err
	}
	if c.shares, err = chain.Stationary(ctx); err != nil {
		return nil, err
	}
	for i, share := range c.shares {
		if c.state = append(c.state[:0], c.states.state(i)...); c.openJobs() >= limit {
			c.atLimit += share
		}
	}
	return c, nil
}

// harm is about how many jobs the cut takes from the mean number present.
func (c *cut) harm() float64 { return c.atLimit * float64(c.limit) }

const (
	exactHarm = 1e-10
	roughHarm = 1e-3
	fineHarm  = 1e-13 // for a chain so small that more digits cost little
	fewStates = maxStates / 20
	// An answer that cannot be exact is worth no more states than this.
	roughStates = maxStates / 8
)

func (c *cut) goal() float64 {
	if len(c.shares) < fewStates {
		return fineHarm
	}
	return exactHarm
}

// widen raises the limit until the cut does no harm, or the chain grows too large.
func (n *net) widen(ctx context.Context) (*cut, error) {
	var before, c *cut
	for limit := 4; limit > 0; limit = nextLimit(before, c) {
		wider, err := n.cutAt(ctx, limit)
		if errors.Is(err, errTooLarge) && c != nil {
			break
		}
		if err != nil || wider.harm() <= wider.goal() {
			return wider, err
		}
		before, c = c, wider
	}
	switch {
	case c.harm() <= roughHarm:
		return c, nil
	case c.atLimit > 0.1 && c.limit >= 64:
		return nil, fmt.Errorf("the queues seem to grow without end: cut off at %d jobs, they are full %.0f%% of the time", c.limit, 100*c.atLimit)
	}
	return nil, fmt.Errorf("queues without a limit would need a chain of more than %d states", maxStates)
}

// nextLimit returns the limit to try after two others, or 0 to stop. It takes
// the share at the limit to fall geometrically, and the states to grow as a power.
func nextLimit(before, c *cut) int {
	if before == nil {
		return 2 * c.limit
	}
	limit, states := float64(c.limit), float64(len(c.shares))
	decay := max(0, math.Log(before.atLimit/c.atLimit)/(limit-float64(before.limit)))
	power := max(1, math.Log(states/float64(len(before.shares)))/math.Log(limit/float64(before.limit)))
	needed := func(harm float64) float64 { return limit + math.Log(4*c.harm()/harm)/decay + 1 }
	afforded := func(most float64) float64 { return limit * math.Pow(most/states, 1/power) }

	// Small chains cost little, and say little of the large ones.
	next := min(2*limit, afforded(fewStates))
	switch {
	case needed(exactHarm) <= afforded(0.8*maxStates):
		next = min(needed(c.goal()), max(needed(exactHarm), afforded(2*fewStates)), max(2*limit, afforded(fewStates/4)))
	case c.harm() > roughHarm && needed(roughHarm) <= afforded(roughStates):
		next = min(2*limit, afforded(roughStates))
	case next < 1.25*limit:
		return 0
	}
	if next < limit+1 {
		return 0
	}
	return int(next)
}
