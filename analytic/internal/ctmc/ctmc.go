// Package ctmc finds the steady state of a continuous-time Markov chain.
package ctmc

import (
	"context"
	"errors"
)

// An Edge is a rate above 0 from one state to another.
type Edge struct {
	From, To int32
	Rate     float64
}

// Elimination is preferred up to this many products for each edge, which is
// about what iterating costs. If iterating fails it may take far more.
const (
	cheapWork = 2000
	mostWork  = 2e10
	mostCells = 5e7
)

// Stationary returns the long-run share of each state.
func Stationary(ctx context.Context, states int, edges []Edge) ([]float64, error) {
	all := newMatrix(states, edges)
	kept, err := all.recurrent()
	if err != nil {
		return nil, err
	}
	m := all.reordered(kept)
	b := m.band()
	if b.work > cheapWork*float64(len(m.from))/4 {
		order := m.levelOrder()
		other := m.reordered(order)
		if narrower := other.band(); narrower.work < b.work {
			for i, state := range order {
				order[i] = kept[state]
			}
			m, b, kept = other, narrower, order
		}
	}
	x, err := m.solve(ctx, b)
	if err != nil {
		return nil, err
	}
	shares := make([]float64, states)
	for i, state := range kept {
		shares[state] = x[i]
	}
	return shares, nil
}

func (m *matrix) solve(ctx context.Context, b *band) ([]float64, error) {
	if b.work > cheapWork*float64(len(m.from)) || b.cells > mostCells {
		x, err := m.iterate(ctx)
		if !errors.Is(err, errUnsettled) || b.work > mostWork || b.cells > mostCells {
			return x, err
		}
	}
	return b.eliminate(ctx, m)
}
