package cli

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/render"
	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxFailures bounds the failed checks that are kept for standard error.
const maxFailures = 100

// A sweepOutput takes the points of a sweep as they come, so that only a line
// of each stays in memory, and only if people are to read it.
type sweepOutput struct {
	*app
	stream   render.Stream // nil for a table
	summary  *digest.Sweep // nil for data alone
	failures []result.Check
	// unknown has the error for each figure asked for that no point has had yet.
	unknown map[int]error
	begun   bool
}

// newSweepOutput shows the given figures to people or, with none, the usual ones.
func (a *app) newSweepOutput(figures []figure.Name, paired bool) *sweepOutput {
	out := &sweepOutput{app: a, stream: a.stream(), unknown: map[int]error{}}
	if out.stream == nil || a.report != "" {
		out.summary = &digest.Sweep{Figures: slices.Clip(figures), Paired: paired}
	}
	return out
}

func (o *sweepOutput) add(point *result.Table) error {
	for _, check := range point.Checks {
		if check.Verdict == result.Fail && len(o.failures) < maxFailures {
			o.failures = append(o.failures, check)
		}
	}
	if o.summary != nil {
		if err := o.lookForFigures(point.Rows); err != nil {
			return err
		}
		o.summary.Add(point.Rows, point.Checks)
	}
	if o.stream == nil {
		return nil
	}
	if isTerminal(os.Stdout) {
		o.progress.clear()
	}
	if err := o.stream.Add(point); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}

// lookForFigures stops at once for a slip of the pen. Any other figure may yet come at a later point.
func (o *sweepOutput) lookForFigures(rows []result.Row) error {
	for i, name := range o.summary.Figures {
		switch {
		case len(rows) == 0 || o.begun && o.unknown[i] == nil:
		case name.Rows(rows) != nil:
			delete(o.unknown, i)
		case !o.begun:
			o.unknown[i] = name.Missing(rows)
			if !digest.IsUsual(name.Metric) && slices.ContainsFunc(rows, func(row result.Row) bool {
				_, near := suggest.Nearest(name.Metric, []string{row.Metric})
				return near && row.Metric != name.Metric && digest.IsUsual(row.Metric)
			}) {
				return o.unknown[i]
			}
		}
	}
	o.begun = o.begun || len(rows) > 0
	return nil
}

// finish ends the output, given the table that has the warnings and notes.
func (o *sweepOutput) finish(cmd *cobra.Command, table *result.Table, s *scenarios.Scenario) error {
	ans := answer{table: table, scenario: s, sweep: o.summary, stream: o.stream, failures: o.failures}
	if o.summary != nil {
		ans.page = o.summary.Page(table)
	}
	err := o.show(cmd, ans)
	for _, i := range slices.Sorted(maps.Keys(o.unknown)) {
		return o.unknown[i]
	}
	return err
}
