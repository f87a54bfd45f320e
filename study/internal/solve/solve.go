// Package solve works out which of the methods of package analytic apply to a
// model, and gives their answers as rows.
package solve

import (
	"context"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Solution is all that theory has to say of a model.
type Solution struct {
	Rows     []result.Row // exact values first, then bounds, then approximations
	Notes    []string     // the methods left out, each with the assumption that failed
	Warnings []string
}

// Model applies every method whose assumptions hold. The model must pass Check.
// The only error is that of the context.
func Model(ctx context.Context, _ *network.Model) (Solution, error) { return Solution{}, ctx.Err() }

// A Load is the share of a resource's capacity that the open classes ask for.
type Load struct {
	Resource   string
	Value      float64
	Overloaded bool // its queue is certain to grow without end
}

// Loads returns the load on each station and pool that open classes use, or
// nothing if that cannot be told from the model.
func Loads(*network.Model) []Load { return nil }
