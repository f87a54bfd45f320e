// Package tune fits parameters of a scenario to the times that a log recorded,
// and tests them on the half of the log that they were not fitted to.
package tune

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// A yardstick measures a model against some of a log's jobs, the first n.
type yardstick interface {
	// cost says how far the model is from them.
	cost(m *network.Model, n int) (float64, error)
	// sensitivity says how the fit to all jobs depends on the parameters, at the best point.
	sensitivity(x []float64) (*sensitivity, error)
	// test judges the point that was fitted to the first half by the second.
	test(x []float64) (rows []result.Row, checks []result.Check, causes []string, err error)
	// jobs returns how many it takes, and describe words how.
	jobs() int
	describe() string
}

// A tuning is the work of one call of [Run].
type tuning struct {
	ctx      context.Context // the searches that call back have no place for it
	scenario *scenarios.Scenario
	knobs    []knob
	trace    *trace.Trace
	log      *replay.Stretch
	table    *result.Table
}

// Check says what is wrong with the request, if anything, before a log is read.
func Check(s *scenarios.Scenario, names []string) error {
	_, err := knobsOf(s, names)
	return err
}

// Run fills in a table that has its heading and its seed, and returns the tuned scenario.
func Run(ctx context.Context, t *trace.Trace, s *scenarios.Scenario, names []string, progress func(string, float64), table *result.Table) (text string, err error) {
	u := &tuning{ctx: ctx, scenario: s, trace: t, table: table}
	read, warnings := replay.Account(t)
	table.Warnings = warnings
	if u.knobs, err = knobsOf(s, names); err != nil {
		return "", err
	}
	y, err := u.yardstick()
	if err != nil {
		return "", err
	}
	first := u.search(y, y.jobs()/2, make([]float64, len(names)), true)
	progress("tuning", 0.6)
	rows, checks, causes, err := y.test(first)
	if err != nil {
		return "", err
	}
	whole := u.search(y, y.jobs(), first, false)
	progress("tuning", 0.9)
	sense, err := y.sensitivity(whole)
	if err != nil {
		return "", err
	}
	fitted := u.rows(whole, sense)
	conclusion := calibrate.Conclude(table, slices.DeleteFunc(slices.Clone(checks), isDiagnosis), causes)
	table.Rows, table.Checks = slices.Concat(rows, fitted), checks
	table.Notes = slices.Concat([]string{conclusion}, read, []string{y.describe(), "the parameters are then tuned to both halves"})
	return u.write(fitted, calibrate.TestComments(conclusion, checks))
}

// yardstick compares job by job where the scenario replays the log without
// chance, and otherwise by the figures of all jobs together.
func (u *tuning) yardstick() (_ yardstick, err error) {
	t, m := u.trace, u.scenario.Model
	if !t.HasResponse && (!t.HasWait || !t.HasService) {
		return nil, fmt.Errorf("%s records no waits or responses to tune to; name one with --column response=COLUMN", t.Name)
	}
	if u.log, err = (replay.Feed{Trace: t}).Stretch(u.ctx, 0, calibrate.MaxJobs); err != nil {
		return nil, err
	}
	recorded := 0
	for _, job := range u.log.Jobs[:len(u.log.Jobs)/2] {
		if job.Response > 0 {
			recorded++
		}
	}
	if recorded < calibrate.MinJobs/4 {
		return nil, fmt.Errorf("%s has %s with a recorded time in its first half, and a fit needs at least %d there",
			t.Name, replay.Count(recorded, "job"), calibrate.MinJobs/4)
	}
	traced := slices.ContainsFunc(m.Classes, func(c network.Class) bool { return c.Traced() })
	if traced && !slices.ContainsFunc(m.Classes, func(c network.Class) bool { return c.Terminals != nil && c.Terminals.Traced }) {
		y := &byJob{tuning: u, n: min(len(u.log.Jobs), maxReplayed)}
		one, err := y.responses(m, y.n, 0)
		if err != nil {
			return nil, u.scenario.Locate(err)
		}
		if other, err := y.responses(m, y.n, 1); err == nil && slices.Equal(one, other) {
			return y, nil
		}
	}
	y := newByFigures(u, traced)
	_, err = y.cost(m, y.jobs())
	return y, u.scenario.Locate(err)
}

// model returns the scenario's at a point.
func (u *tuning) model(x []float64) (*network.Model, error) {
	set := map[string]string{}
	for i, k := range u.knobs {
		set[k.name] = exactly(k.value(x[i]))
	}
	s, err := u.scenario.With(set)
	if err != nil {
		return nil, err
	}
	return s.Model, nil
}

// search fits the first n jobs. Where the scenario cannot run, the cost is infinite.
func (u *tuning) search(y yardstick, n int, start []float64, far bool) []float64 {
	known := map[string]float64{} // whole numbers make many points the same
	s := search{knobs: u.knobs, cost: func(x []float64) float64 {
		values := make([]float64, len(x))
		for i, k := range u.knobs {
			values[i] = k.value(x[i])
		}
		id := fmt.Sprint(values)
		if _, ok := known[id]; !ok {
			known[id] = math.Inf(1)
			if m, err := u.model(x); err == nil && u.ctx.Err() == nil {
				if cost, err := y.cost(m, n); err == nil && cost >= 0 {
					known[id] = cost
				}
			}
		}
		return known[id]
	}}
	return s.run(start, far)
}

// slopes returns how some figures change with each parameter that is no whole
// number. At the edge of what the scenario takes, it looks to one side only.
func (u *tuning) slopes(x []float64, figures func(*network.Model) ([]float64, error)) (at []float64, slopes [][]float64, err error) {
	const step = 0.03
	evaluate := func(x []float64) ([]float64, error) {
		m, err := u.model(x)
		if err != nil {
			return nil, err
		}
		return figures(m)
	}
	if at, err = evaluate(x); err != nil {
		return nil, nil, u.scenario.Locate(err)
	}
	for i, k := range u.knobs {
		if k.whole {
			continue
		}
		slope, width := make([]float64, len(at)), 0.0
		for _, side := range []float64{1, -1} {
			if there, err := evaluate(moved(x, i, x[i]+side*step)); err == nil {
				width += step
				for j := range slope {
					slope[j] += side * (there[j] - at[j])
				}
			}
		}
		for j := range slope {
			slope[j] /= max(width, step)
		}
		slopes = append(slopes, slope)
	}
	return at, slopes, u.ctx.Err()
}
