package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/design"
	"github.com/lindley-sim/lindley/study/internal/search"
	"github.com/lindley-sim/lindley/study/internal/sweep"
)

// SearchInput is a question about one parameter of a scenario or a replay.
type SearchInput struct {
	Scenario *scenarios.Scenario
	Replay   *ReplayInput // as in [SweepInput]

	// Vary is NAME=VALUES, as in "users=1:500". A range without a step runs over
	// whole numbers if its ends and the parameter are whole, and else over all.
	Vary string
	// Goals are comparisons such as "response_p95 <= 2s" or "web.wait_mean < 0.1".
	Goals []string
	// Minimize or Maximize, if given, is an expression of metrics and parameters,
	// whose best value is sought among those at which the goals hold.
	Minimize, Maximize string
	// Simulate keeps exact solvers from being used.
	Simulate bool
}

// Limits on the values of a search.
const (
	maxSearchValues = 1e12
	maxSearchWords  = 1000
)

// Search finds the largest or smallest value at which the goals hold, or the
// best value. It uses an exact solver where one applies, and otherwise simulates
// each value for as long as it takes to decide it.
//
// The value is in the table's Params, where it is undefined if there is none,
// and the first note words the answer. The rows at that value come first, and
// then, with their Params, the figures asked about at each value tried.
func Search(ctx context.Context, in SearchInput, options Options) (*result.Table, error) {
	b, err := newBench(in.Scenario, in.Replay)
	if err != nil {
		return nil, err
	}
	defer b.close()
	axis, err := b.axis(in.Vary, true)
	if err != nil {
		return nil, err
	}
	s, err := in.question(b, axis)
	if plan := options.plan(b.base.scenario); cmp.Or(err, plan.Check()) != nil {
		return nil, cmp.Or(err, plan.Check())
	}
	if err := b.load(ctx); err != nil {
		return nil, err
	}
	p := &prober{bench: b, search: s, options: options, simulate: in.Simulate}
	if err := p.gatherFigures(); err != nil {
		return nil, err
	}
	s.Evaluate = p.evaluate
	finding, err := s.Run(ctx)
	if err != nil {
		return nil, err
	}
	table := p.tabulate(finding)
	if value := table.Params[s.Name]; axis.Whole() && finding.Index >= 0 {
		// A count refuses a fraction, and so needs no such note.
		if _, err := b.with(map[string]string{s.Name: result.Of(value.Number + 0.5).String()}); err == nil {
			table.Notes = append(table.Notes, fmt.Sprintf("only whole numbers were tried; for those between, write the range as %s.0:%s.0", s.Value(0), s.Value(s.Size-1)))
		}
	}
	return table, nil
}

func (in *SearchInput) question(b *bench, axis *design.Axis) (_ *search.Search, err error) {
	switch {
	case in.Minimize != "" && in.Maximize != "":
		return nil, errors.New("a search can minimize or maximize, but not both; make one of them a goal")
	case len(in.Goals) == 0 && in.Minimize+in.Maximize == "":
		return nil, errors.New("there is nothing to search for; give --goal, --minimize or --maximize")
	}
	s := &search.Search{Name: axis.Name, Ordered: axis.Ladder(b.unit), Fine: axis.Fine(), Value: axis.Value, Maximize: in.Maximize != ""}
	if err := checkSize(axis, s.Ordered); err != nil {
		return nil, err
	}
	s.Size = int(axis.Len())
	for _, text := range in.Goals {
		goals, err := search.ParseGoals(text, b.unit)
		if err != nil {
			return nil, err
		}
		s.Goals = append(s.Goals, goals...)
	}
	if text := in.Minimize + in.Maximize; text != "" {
		s.Objective, err = search.ParseExpression(text, b.unit)
	}
	return s, err
}

func checkSize(axis *design.Axis, ordered bool) error {
	limit := maxSearchValues
	if !ordered {
		limit = maxSearchWords
	}
	if axis.Len() > limit {
		return fmt.Errorf("%s has %.0f values, and the limit is %.0f; narrow the range", axis.Name, axis.Len(), limit)
	}
	return nil
}

// tabulate turns a finding into a result.
func (p *prober) tabulate(f *search.Finding) *result.Table {
	table, name := p.table(p.options), p.search.Name
	table.Params[name] = result.Param{Number: math.NaN()}
	var others []result.Row
	for k, e := range f.Tried {
		if e.Invalid != "" {
			continue
		}
		if f.Order[k] == f.Index {
			table.Params, table.Rows = e.Table.Params, e.Table.Rows
			for _, warning := range e.Table.Warnings {
				table.Warnings = append(table.Warnings, sweep.Label(result.Params{name: table.Params[name]})+": "+warning)
			}
			table.Checks = slices.DeleteFunc(e.Table.Checks, func(c result.Check) bool { return c.Verdict != result.Fail })
		}
		for _, row := range p.asked(e.Table.Rows) {
			row.Params = result.Params{name: e.Table.Params[name]}
			others = append(others, row)
		}
	}
	check := result.Check{Class: result.All, Resource: result.System, Metric: p.figures[0].Metric, Method: "search", Kind: result.Estimate}
	if len(others) > 0 {
		check.Class, check.Resource, check.Metric, check.Kind = others[0].Class, others[0].Resource, others[0].Metric, others[0].Kind
	}
	if check.Verdict, check.Reason = result.Pass, f.Answer; !f.Sure || f.Index < 0 {
		check.Verdict = result.Inconclusive
	}
	table.Rows, table.Checks = slices.Concat(table.Rows, others), slices.Insert(table.Checks, 0, check)
	table.Warnings = append(f.Warnings, table.Warnings...)
	table.Notes = slices.Insert(table.Notes, 0, f.Answer+".", f.Basis)
	return table
}

// asked returns the row that each figure of the search was read from.
func (p *prober) asked(rows []result.Row) []result.Row {
	var found []result.Row
	for _, name := range p.figures {
		if row, ok := answering(name, rows); ok && !slices.ContainsFunc(found, func(r result.Row) bool {
			return r.Class == row.Class && r.Resource == row.Resource && r.Metric == row.Metric
		}) {
			found = append(found, row)
		}
	}
	return found
}

// answering returns the first estimate or exact value of a figure.
func answering(name figure.Name, rows []result.Row) (result.Row, bool) {
	for _, i := range name.Rows(rows) {
		if rows[i].Kind == result.Estimate || rows[i].Kind == result.Exact {
			return rows[i], true
		}
	}
	return result.Row{}, false
}
