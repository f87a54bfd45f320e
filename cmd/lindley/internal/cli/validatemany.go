package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// A validation is the work on one scenario of several.
type validation struct {
	scenario *scenarios.Scenario
	table    *result.Table
	err      error
	done     chan struct{}
}

// validateMany gives a line to each scenario, in order and as soon as it can.
// As data they make one table, in which the parameters tell them apart.
func (a *app) validateMany(cmd *cobra.Command, list []*scenarios.Scenario, run *runFlags) error {
	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	width := 0
	for _, s := range list {
		width = max(width, len(s.Name))
	}
	whole := &result.Table{Scenario: digest.Count(len(list), "scenario", "scenarios"), Version: study.Version}
	screen := newScreen(os.Stdout)
	var broken []error
	lines := digest.Grid{Title: "By scenario", Columns: []digest.Column{{Name: "scenario", Prose: true}, {Name: "outcome"}}}
	for i, v := range a.startValidations(ctx, list, run) {
		a.progress.show("validating", float64(i)/float64(len(list)))
		if <-v.done; ctx.Err() != nil {
			return ctx.Err()
		}
		if v.err != nil {
			broken = append(broken, fmt.Errorf("%s: %w", v.scenario.Name, v.err))
			continue
		}
		merge(whole, v.table)
		lines.Lines = append(lines.Lines, []digest.Cell{{Text: v.scenario.Name}, digest.Outcome(v.table.Checks)})
		if a.format == tableFormat {
			a.progress.clear()
			screen.Entry(v.scenario.Name, width, digest.Outcome(v.table.Checks), digest.Findings(v.table.Checks))
			if _, err := screen.WriteTo(os.Stdout); err != nil {
				return fmt.Errorf("cannot write the result: %w", err)
			}
		}
	}
	outcome := digest.Outcome(whole.Checks)
	screen.Break()
	screen.Verdict("", outcome.Verdict, whole.Scenario+", "+cmp.Or(outcome.Text, "no checks")+".")
	page := &digest.Page{Title: "Validation of " + whole.Scenario, Outcome: outcome, Grids: []digest.Grid{lines}, Findings: digest.Findings(whole.Checks)}
	err := a.show(cmd, answer{table: whole, page: page, screen: screen})
	return cmp.Or(errors.Join(broken...), err)
}

// startValidations runs the scenarios side by side, which keeps the cores
// busier than the replications of one at a time would.
func (a *app) startValidations(ctx context.Context, list []*scenarios.Scenario, run *runFlags) []*validation {
	workers := cmp.Or(run.given.Workers, runtime.GOMAXPROCS(0))
	validations := make([]*validation, len(list))
	for i, s := range list {
		validations[i] = &validation{scenario: s, done: make(chan struct{})}
	}
	var group errgroup.Group
	group.SetLimit(workers)
	go func() {
		for _, v := range validations {
			group.Go(func() error {
				defer close(v.done)
				options := run.options(a, v.scenario.TimeUnit)
				options.Family, options.Workers, options.Progress = len(list), max(1, workers/len(list)), nil
				v.table, v.err = study.Validate(ctx, v.scenario, options)
				return nil
			})
		}
	}()
	return validations
}

func merge(whole, t *result.Table) {
	tag := func(own result.Params) result.Params {
		params := result.Params{"scenario": {Word: t.Scenario}, "time_unit": {Word: t.TimeUnit}}
		maps.Copy(params, own)
		return params
	}
	for _, row := range t.Rows {
		row.Params = tag(row.Params)
		whole.Rows = append(whole.Rows, row)
	}
	for _, check := range t.Checks {
		check.Params = tag(check.Params)
		whole.Checks = append(whole.Checks, check)
	}
	for _, warning := range t.Warnings {
		whole.Warnings = append(whole.Warnings, t.Scenario+": "+warning)
	}
	for _, note := range t.Notes {
		whole.Notes = append(whole.Notes, t.Scenario+": "+note)
	}
	whole.Seed = cmp.Or(whole.Seed, t.Seed)
}
