package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/replicate"
	"github.com/lindley-sim/lindley/study/internal/search"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// The budget for one value of a search: visits in all, unless a precision is
// given, and replications where their length is set.
const (
	probeVisits       = 15_000_000
	probeReplications = 160
)

// A prober evaluates the values of a search.
type prober struct {
	*bench
	search   *search.Search
	options  Options
	simulate bool
	figures  []figure.Name // that the goals and the objective read
	found    map[string]bool
}

type reader = func(figure.Name) search.Range

// gatherFigures parts the figures of the search from its parameters.
func (p *prober) gatherFigures() error {
	var names []figure.Name
	for _, g := range p.search.Goals {
		names = slices.Concat(names, g.Left.Inputs, g.Right.Inputs)
	}
	if p.search.Objective != nil {
		names = append(names, p.search.Objective.Inputs...)
	}
	p.figures, p.found = slices.DeleteFunc(names, p.isParameter), map[string]bool{}
	if len(p.figures) == 0 {
		return errors.New("the search reads no metric; name one, such as response_mean or throughput")
	}
	return nil
}

// isParameter is false for a parameter that has the name of a metric.
func (p *prober) isParameter(name figure.Name) bool {
	return len(name.Of) == 0 && slices.Contains(p.names(), name.Metric) && !slices.Contains(tabulate.Metrics(), name.Metric)
}

// withParameters lets a reader of figures read a variant's parameters too.
func (p *prober) withParameters(v variant, read reader) reader {
	params := v.params()
	return func(name figure.Name) search.Range {
		if !p.isParameter(name) {
			return read(name)
		}
		if value, ok := params[name.Metric]; ok && value.Word == "" {
			return search.Exactly(value.Number)
		}
		return search.Exactly(math.NaN())
	}
}

func (p *prober) evaluate(ctx context.Context, i int, enough func(reader) bool) (*search.Evaluation, error) {
	options, value := p.options, p.search.Value(i)
	if options.JobsOut = nil; options.Progress != nil {
		options.Progress = func(step Progress) { p.options.Progress(Progress{"trying " + p.search.Name + "=" + value, step.Done}) }
	}
	var e *search.Evaluation
	v, err := p.with(map[string]string{p.search.Name: value})
	switch {
	case err != nil:
	case v.replay != nil:
		e, err = p.byReplay(ctx, v, options, enough)
	default:
		if e, err = p.byTheory(ctx, v, options); e == nil && err == nil {
			e, err = p.bySimulation(ctx, v, options, enough)
		}
	}
	if _, misnamed := errors.AsType[misnamedError](err); misnamed || err != nil && external(ctx, err) {
		return nil, err
	} else if err != nil {
		return &search.Evaluation{Invalid: err.Error(), Exact: true}, nil
	}
	e.Table.Params = v.params()
	return e, nil
}

// A misnamedError says that the search reads a figure that there is none of.
type misnamedError struct{ error }

// byTheory returns nil unless every figure has an exact value.
func (p *prober) byTheory(ctx context.Context, v variant, options Options) (*search.Evaluation, error) {
	if p.simulate {
		return nil, nil
	}
	table, err := Solve(ctx, v.scenario, options)
	if err != nil {
		return nil, err
	}
	values := map[string]float64{}
	for _, name := range p.figures {
		row, ok := answering(name, table.Rows)
		if stem, _, _ := strings.Cut(name.Metric, "_"); !ok && (stem == "wait" || stem == "response") {
			// In overload theory gives only the mean, and the quantiles grow with it.
			subject, _ := subjectOf(v.scenario)
			row, _ = answering(figure.Name{Metric: stem + "_mean", Of: name.Of}, table.Rows)
			ok = len(subject.Overloads) > 0 && math.IsInf(row.Value.Float(), 1) && len(v.scenario.Model.Classes) == 1 &&
				slices.Contains(tabulate.Metrics(), name.Metric)
		}
		if !ok {
			return nil, nil
		}
		values[name.String()] = row.Value.Float()
	}
	table.Rows = slices.DeleteFunc(table.Rows, func(row result.Row) bool { return row.At.Defined() })
	read := func(name figure.Name) search.Range { return search.Exactly(values[name.String()]) }
	return &search.Evaluation{Read: p.withParameters(v, read), Exact: true, Table: table}, nil
}

// bySimulation lengthens the replications until it knows enough or, if their
// length is set, doubles their number.
func (p *prober) bySimulation(ctx context.Context, v variant, options Options, enough func(reader) bool) (*search.Evaluation, error) {
	plan := options.plan(v.scenario)
	if options.Jobs == 0 {
		plan.Jobs = 0 // the scenario's suits one answer, and not a search
	}
	plan.Precision = cmp.Or(options.Precision, 1e-6)
	plan.Enough = func(sample *tabulate.Sample) bool {
		misnamed := slices.ContainsFunc(p.figures, func(name figure.Name) bool { return !measures(sample, name) })
		return misnamed || options.Precision == 0 && replicate.Visits(sample.Total()) > probeVisits ||
			enough(p.withParameters(v, p.ranges(&replicate.Outcome{Sample: sample})))
	}
	for {
		outcome, err := simulatePlan(ctx, v.scenario, plan, options)
		if err != nil {
			return nil, err
		}
		e := &search.Evaluation{
			Read: p.withParameters(v, p.ranges(outcome)), Exact: !outcome.Sample.Random, Table: tableOf(v.scenario, options, outcome, false),
		}
		if err := p.checkNames(e.Table.Rows, outcome); err != nil {
			return nil, err
		}
		done := outcome.Sample.Replications
		if plan.Jobs == 0 && plan.Duration == 0 || e.Exact || outcome.Overloaded || done >= probeReplications || plan.Enough(outcome.Sample) {
			return e, nil
		}
		plan.Replications = 2 * done
	}
}

// ranges works out the limits of each figure, and keeps no hold of the outcome.
func (p *prober) ranges(outcome *replicate.Outcome) reader {
	ranges := map[string]search.Range{}
	for _, name := range p.figures {
		r := search.Range{Value: math.NaN(), Low: math.Inf(-1), High: math.Inf(1)}
		switch key, e, ok := locate(name, outcome.Sample); {
		case ok && outcome.Unbounded(key):
			r = search.Exactly(math.Inf(1))
		case ok && !outcome.Sample.Random:
			r = search.Exactly(e.Value)
		case ok:
			r.Value = e.Value
			r.Low, r.High = e.Limits(search.Chance)
		}
		ranges[name.String()] = r
	}
	return func(name figure.Name) search.Range { return ranges[name.String()] }
}

func locate(name figure.Name, sample *tabulate.Sample) (tabulate.Key, tabulate.Estimate, bool) {
	for _, place := range name.Places() {
		key := tabulate.Key{Class: place[0], Resource: place[1], Metric: name.Metric}
		if e, ok := sample.Estimate(key); ok {
			return key, e, true
		}
	}
	return tabulate.Key{}, tabulate.Estimate{}, false
}

// measures reports whether a sample has a figure. A class that has had no job
// yet is no mistake, but a miss where there is nothing to miss is one.
func measures(sample *tabulate.Sample, name figure.Name) bool {
	_, _, ok := locate(name, sample)
	return ok && (name.Metric != "miss_ratio" || sample.Total().System.All.Judged > 0)
}

// checkNames refuses a figure that the rows lack, unless another value has had
// it or overload is the cause.
func (p *prober) checkNames(rows []result.Row, outcome *replicate.Outcome) error {
	for _, name := range p.figures {
		ok := p.found[name.String()] || name.Rows(rows) != nil
		if !ok && outcome != nil {
			ok, rows = measures(outcome.Sample, name), outcome.Sample.Rows()
		}
		if !ok {
			return misnamedError{fmt.Errorf("the search cannot read %s: %w", name, name.Missing(rows))}
		}
		p.found[name.String()] = true
	}
	return nil
}

// byReplay replays the trace and, if chance plays a part, repeats it until it knows enough.
func (p *prober) byReplay(ctx context.Context, v variant, options Options, enough func(reader) bool) (*search.Evaluation, error) {
	for options.Replications = max(options.plan(v.scenario).Replications, 10); ; options.Replications *= 2 {
		table, err := p.replayed(ctx, v, options)
		if err == nil {
			err = p.checkNames(table.Rows, nil)
		}
		if err != nil {
			return nil, err
		}
		student := stats.Estimate{StdErr: 1, N: options.Replications}
		stretch := student.HalfWidth(1-search.Chance) / student.HalfWidth(tabulate.Confidence)
		e := &search.Evaluation{Table: table, Exact: !slices.ContainsFunc(p.asked(table.Rows), func(row result.Row) bool { return row.Low.Defined() })}
		e.Read = p.withParameters(v, func(name figure.Name) search.Range {
			row, _ := answering(name, table.Rows)
			r := search.Exactly(row.Value.Float())
			if row.Low.Defined() {
				r.Low, r.High = r.Value-float64(stretch*(r.Value-row.Low.Float())), r.Value+float64(stretch*(row.High.Float()-r.Value))
			}
			return r
		})
		if e.Exact || options.Replications >= probeReplications || enough(e.Read) {
			return e, nil
		}
	}
}
