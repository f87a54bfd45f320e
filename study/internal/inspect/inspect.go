// Package inspect says what a trace shows by itself, with no model: its
// operational figures, how its load varies, and the regimes that it falls into.
package inspect

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// A Setup says what to look at. Package study documents its fields.
type Setup struct {
	From, Until string
	Servers     int
	Reading     trace.Options
	Progress    func(stage string, done float64)
}

// An inspection is the work of one call of [Run].
type inspection struct {
	trace   *trace.Trace
	table   *result.Table
	seen    *trace.Observation
	servers float64 // 0 if unknown
	busiest float64 // the greatest mean number in use that a figure had
	timed   bool    // the log says how long jobs stayed
}

// Run inspects a trace, and fills in a table that has its heading.
func Run(ctx context.Context, t *trace.Trace, setup Setup, table *result.Table) error {
	in := &inspection{trace: t, table: table, timed: t.HasService || t.HasResponse}
	table.Notes, table.Warnings = replay.Account(t)
	from, until, err := setup.window(t)
	if err != nil {
		return err
	}
	steps := []func() error{
		func() (err error) { in.seen, err = t.Observe(ctx, from, until); return err },
		func() error { return in.countServers(ctx, setup.Servers) },
		func() error { in.addOperations(); return nil },
		func() error { return in.addWorkload(ctx, until) },
		func() error { return in.addLoad(ctx) },
	}
	for i, step := range steps {
		if err := step(); err != nil {
			return err
		}
		setup.Progress("inspecting", float64(i+1)/float64(len(steps)))
	}
	if setup.From != "" || setup.Until != "" {
		in.note("the window is from %s until %s; means are the time spent in it over its completions, and quantiles are of the jobs that completed in it",
			t.AppendTime(nil, in.seen.From), t.AppendTime(nil, in.seen.Until))
	}
	if in.servers > 0 && in.busiest > 1.01*in.servers {
		in.table.Warnings = append(in.table.Warnings, fmt.Sprintf("for a while %s servers were in use, and not at most %v, so utilization is cut off at 100%%; give the real number with --servers",
			replay.Figure(in.busiest), in.servers))
	}
	if len(in.seen.All.Time) < 2 {
		in.table.Warnings = append(in.table.Warnings, fmt.Sprintf("no job was present in the window; jobs arrive from %s until %s",
			t.AppendTime(nil, 0), t.AppendTime(nil, t.Span)))
	}
	return nil
}

// window returns the times asked for, counted from the trace's origin.
func (s *Setup) window(t *trace.Trace) (from, until float64, err error) {
	from, until = 0, math.Inf(1)
	if s.From != "" {
		if from, err = s.moment(t, "--from", s.From); err != nil {
			return 0, 0, err
		}
	}
	if s.Until != "" {
		if until, err = s.moment(t, "--until", s.Until); err != nil {
			return 0, 0, err
		}
	}
	if !(from < until) {
		return 0, 0, fmt.Errorf("the window from %s until %s is empty; its jobs arrive from %s until %s, and +1h means an hour after the first",
			t.AppendTime(nil, from), t.AppendTime(nil, until), t.AppendTime(nil, 0), t.AppendTime(nil, t.Span))
	}
	return from, until, nil
}

func (s *Setup) moment(t *trace.Trace, flag, text string) (float64, error) {
	text, relative := strings.CutPrefix(strings.TrimSpace(text), "+")
	offset, ok := t.Offset(text, s.Reading)
	if !ok || relative {
		time, err := units.Unit{}.Duration(text)
		if _, unit := units.Split(text); unit == "" && s.Reading.TimeUnit != 0 {
			time *= s.Reading.TimeUnit.Seconds()
		}
		if offset, ok = time, err == nil; !relative {
			offset -= t.Origin
		}
	}
	if !ok || math.IsNaN(offset) || math.IsInf(offset, 0) {
		return 0, fmt.Errorf("%s: %q is no moment; give a time on the log's clock, a date such as 2026-03-01T12:00:00, or +90min for so long after the first arrival", flag, text)
	}
	return offset, nil
}

// countServers finds the number of servers that utilization is a share of.
func (in *inspection) countServers(ctx context.Context, given int) error {
	implied, err := in.trace.ImpliedServers(ctx)
	if err != nil || !in.timed {
		return err
	}
	source := "as the recorded starts imply"
	if implied == 0 {
		implied, source = max(1, len(in.seen.All.Time)-1), "the most jobs present at once; give the real number with --servers"
		in.note("the log records no waits, so each job is taken to start as it arrives")
	}
	in.add(result.All, "servers", float64(implied))
	switch {
	case given > 0:
		implied, source = given, "as given"
	case in.trace.Servers > 0:
		implied, source = in.trace.Servers, "as the log states"
	case !in.trace.HasWait && slices.Contains(in.trace.Fields, "size"):
		in.note("utilization needs the number of servers; give it with --servers")
		return nil
	}
	in.servers = float64(implied)
	in.note("utilization is a share of %s, %s", replay.Count(implied, "server"), source)
	return nil
}

// utilization returns the share of the servers that so many are, or NaN if their number is unknown.
func (in *inspection) utilization(busy float64) float64 {
	if in.busiest = max(in.busiest, busy); in.servers == 0 {
		return math.NaN()
	}
	return min(1, busy/in.servers)
}

// add adds a figure of the whole window, unless it is undefined, and returns its row.
func (in *inspection) add(class, metric string, value float64) *result.Row {
	row := result.Row{Class: class, Resource: result.System, Metric: metric, Value: result.Of(value), Method: replay.Recorded, Kind: result.Measured}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return &row
	}
	in.table.Rows = append(in.table.Rows, row)
	return &in.table.Rows[len(in.table.Rows)-1]
}

// addSlice adds a figure of a part of the window.
func (in *inspection) addSlice(method, metric string, from, until, value float64) {
	row := in.add(result.All, metric, value)
	row.Method, row.From, row.Until = method, result.Of(in.trace.Origin+from), result.Of(in.trace.Origin+until)
}

func (in *inspection) note(format string, args ...any) {
	in.table.Notes = append(in.table.Notes, fmt.Sprintf(format, args...))
}
