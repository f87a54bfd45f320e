package study

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/replicate"
	"github.com/lindley-sim/lindley/study/internal/solve"
	"github.com/lindley-sim/lindley/study/internal/sweep"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// Validate simulates and solves a scenario, and judges each by the other and by
// the scenario's expected values. On a correct model the chance that any check
// fails is 0.2%.
//
// Values that are expected at other parameters are checked in side cases, whose
// rows follow the main ones and carry those parameters.
func Validate(ctx context.Context, s *scenarios.Scenario, options Options) (*result.Table, error) {
	if _, err := subjectOf(s); err != nil {
		return nil, err
	}
	own, sides := sortExpected(s.Expect)
	simulated := 1
	for _, side := range sides {
		if traced(s) || slices.ContainsFunc(side, judge.Simulated) {
			simulated++
		}
	}
	chance := judge.FalseAlarms / float64(max(options.Family, 1)*simulated)
	table, err := validateCase(ctx, s, options, own, chance)
	if err != nil {
		return nil, err
	}
	options.JobsOut = nil
	for _, side := range sides {
		if err := validateSide(ctx, table, s, options, side, chance); err != nil {
			return nil, err
		}
	}
	remindOfChanges(table, s)
	return table, nil
}

// sortExpected parts the values expected of a scenario itself from those of each side case.
func sortExpected(all []scenarios.Expect) (own []scenarios.Expect, sides [][]scenarios.Expect) {
	for _, e := range all {
		i := slices.IndexFunc(sides, func(side []scenarios.Expect) bool { return maps.Equal(side[0].Set, e.Set) })
		switch {
		case len(e.Set) == 0:
			own = append(own, e)
		case i < 0:
			sides = append(sides, []scenarios.Expect{e})
		default:
			sides[i] = append(sides[i], e)
		}
	}
	return own, sides
}

func validateCase(ctx context.Context, s *scenarios.Scenario, options Options, expect []scenarios.Expect, chance float64) (*result.Table, error) {
	if traced(s) {
		return validateTraced(ctx, s, options, expect, chance)
	}
	outcome, err := simulate(ctx, s, options)
	if err != nil {
		return nil, err
	}
	table := tableOf(s, options, outcome, true)
	return table, judgeOutcome(ctx, table, s, outcome, expect, chance)
}

// judgeOutcome adds theory and the verdicts to the table of a run.
func judgeOutcome(ctx context.Context, table *result.Table, s *scenarios.Scenario, outcome *replicate.Outcome, expect []scenarios.Expect, chance float64) error {
	solution, err := solutionOf(ctx, s)
	if err != nil {
		return err
	}
	measured := measuredTheory(s, outcome)
	// Bounds from a run's own demands hold for that run, and may miss the steady state by its noise.
	if slices.ContainsFunc(solution.Rows, isExactThroughput) {
		needless := func(row result.Row) bool { return row.Method == solve.MeasuredMethod }
		measured, table.Rows = slices.DeleteFunc(measured, needless), slices.DeleteFunc(table.Rows, needless)
	}
	trial := judge.Trial{Sample: outcome.Sample, Theory: slices.Concat(solution.Rows, measured), Expect: expect, Chance: chance}
	if outcome.Overloaded {
		trial.Unbounded = outcome.Unbounded
	} else {
		table.Warnings = append(table.Warnings, solution.Warnings...)
	}
	rows, checks := trial.Judge()
	if len(checks) == 0 && !outcome.Overloaded {
		table.Warnings = append(table.Warnings, "no method of theory applies and no value is expected, so the run was checked only against itself")
	}
	table.Rows = distinct(slices.Concat(table.Rows, solution.Rows, rows))
	table.Checks = append(checks, table.Checks...)
	table.Notes = append(table.Notes, solution.Notes...)
	return nil
}

func isExactThroughput(row result.Row) bool {
	return row.Kind == result.Exact && row.Class == result.All && row.Resource == result.System && row.Metric == "throughput"
}

// solutionOf returns all that theory says of a scenario.
func solutionOf(ctx context.Context, s *scenarios.Scenario) (solve.Solution, error) {
	switch {
	case s.Standalone == nil:
		return solve.Model(ctx, s.Model)
	case traced(s):
		return solve.Solution{Notes: []string{"left out every method: the references come from a trace"}}, nil
	}
	own := s.Standalone.Solve(ctx)
	return solve.Solution{Rows: own.Rows, Notes: own.Notes}, ctx.Err()
}

// validateTraced adds the expected values to the checks that a replay brings with it.
func validateTraced(ctx context.Context, s *scenarios.Scenario, options Options, expect []scenarios.Expect, chance float64) (*result.Table, error) {
	table, err := runTraced(ctx, s, options)
	if err != nil {
		return nil, err
	}
	trial := judge.Trial{Others: table.Rows, Replications: options.plan(s).Replications, Expect: expect, Chance: chance}
	trial.Unsure = slices.Contains(table.Notes, replay.NoIntervals)
	rows, checks := trial.Judge()
	table.Rows, table.Checks = distinct(append(table.Rows, rows...)), append(checks, table.Checks...)
	return table, nil
}

// validateSide adds a side case to a table. Only the rows of what is expected are kept.
func validateSide(ctx context.Context, table *result.Table, s *scenarios.Scenario, options Options, expect []scenarios.Expect, chance float64) error {
	name := "with " + sweep.Settings(expect[0].Set)
	variant, err := s.With(expect[0].Set)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	side := new(result.Table)
	if traced(s) || slices.ContainsFunc(expect, judge.Simulated) {
		side, err = validateCase(ctx, variant, options, expect, chance)
	} else {
		var solution solve.Solution
		solution, err = solutionOf(ctx, variant)
		trial := judge.Trial{Theory: solution.Rows, Expect: expect}
		side.Rows, side.Checks = trial.Judge()
		side.Rows = distinct(slices.Concat(solution.Rows, side.Rows))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	params := result.Params{}
	for key := range expect[0].Set {
		params[key] = variant.Params[key]
	}
	kept := map[tabulate.Key]bool{}
	for _, check := range side.Checks {
		if check.Params = params; check.Method == judge.Expected || check.Verdict == result.Fail {
			table.Checks = append(table.Checks, check)
			kept[tabulate.Key{Class: check.Class, Resource: check.Resource, Metric: check.Metric}] = true
		}
	}
	for _, row := range side.Rows {
		if row.Params = params; kept[tabulate.Key{Class: row.Class, Resource: row.Resource, Metric: row.Metric}] {
			table.Rows = append(table.Rows, row)
		}
	}
	for _, warning := range side.Warnings {
		table.Warnings = append(table.Warnings, name+": "+warning)
	}
	return nil
}

// distinct drops each row that differs from an earlier one in its figures alone.
func distinct(rows []result.Row) []result.Row {
	type identity struct {
		tabulate.Key
		method      string
		kind        result.Kind
		from, until result.Number
	}
	seen := make(map[identity]bool, len(rows))
	return slices.DeleteFunc(rows, func(row result.Row) bool {
		id := identity{tabulate.KeyOf(row), row.Method, row.Kind, row.From, row.Until}
		again := seen[id]
		seen[id] = true
		return again
	})
}

// remindOfChanges points to the likeliest cause of a failed expected value.
func remindOfChanges(table *result.Table, s *scenarios.Scenario) {
	failed := slices.ContainsFunc(table.Checks, func(c result.Check) bool { return c.Method == judge.Expected && c.Verdict == result.Fail })
	if changed := s.Changed(); failed && len(changed) > 0 {
		table.Warnings = append(table.Warnings, "the expected values were written for the scenario's own parameters, and this run has "+sweep.Settings(changed))
	}
}
