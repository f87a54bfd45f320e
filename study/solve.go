package study

import (
	"context"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
)

// Solve gives the answers of every method of theory that applies to a scenario,
// each marked as exact, a bound or an approximation. The table's notes list the
// other methods, each with the assumption that the model breaks.
//
// Overload is no error: the table warns of it, and what grows without end is infinite.
func Solve(ctx context.Context, s *scenarios.Scenario, options Options) (*result.Table, error) {
	if _, err := subjectOf(s); err != nil {
		return nil, err
	}
	solution, err := solutionOf(ctx, s)
	if err != nil {
		return nil, err
	}
	table := newTable(s.Name, s.TimeUnit, s.Params, options.plan(s).Seed)
	table.Rows, table.Notes, table.Warnings = solution.Rows, solution.Notes, solution.Warnings
	if len(table.Rows) == 0 {
		table.Warnings = append(table.Warnings, "no method of theory applies to this model; simulate it instead")
	}
	return table, nil
}
