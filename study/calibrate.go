package study

import (
	"context"
	"errors"
	"io"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/counters"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tune"
	"github.com/lindley-sim/lindley/trace"
)

// CalibrateInput is a log and what is known of the system that wrote it.
type CalibrateInput struct {
	// Paths are read as one log. With none, the trace is the scenario's own, or
	// else the built-in one.
	Paths []string
	// Reading says how to read it. Times come out in the scenario's unit, or in
	// seconds, whatever its Unit.
	Reading trace.Options

	// Servers and Discipline are those of the queue. They are found unless given.
	Servers    int
	Discipline string

	// Scenario, if set, is the model, and Fit names the parameters of it to tune.
	Scenario *scenarios.Scenario
	Fit      []string

	// Out, if set, receives the fitted scenario.
	Out io.Writer
}

// Calibrate fits a model to a log. It fits the first half, and the table sets
// what that predicts of the second beside the record. The scenario that it
// writes, and the table's parameters, are fitted to the whole.
// A cluster's log also gives its rules. Counters become a closed network, and
// spans a network of their services.
func Calibrate(ctx context.Context, in CalibrateInput, options Options) (*result.Table, error) {
	switch {
	case in.Servers < 0:
		return nil, errors.New("--servers must be 1 or more")
	case in.Scenario == nil && len(in.Fit) > 0:
		return nil, errors.New("--fit names parameters of a scenario; give that with --scenario")
	case in.Scenario != nil && (in.Servers > 0 || in.Discipline != ""):
		return nil, errors.New("--servers and --discipline describe the queue that is fitted without a scenario; change a scenario with --set")
	case in.Scenario != nil:
		if err := tune.Check(in.Scenario, in.Fit); err != nil {
			return nil, err
		}
	}
	oneQueue := in.Servers > 0 || in.Discipline != ""
	in.Reading.AcceptCounters = in.Scenario == nil && !oneQueue
	t, err := replay.Load(ctx, in.Scenario, in.Paths, in.Reading)
	if err != nil {
		return nil, err
	}
	defer t.Close()

	table := newTable(t.Name, "", nil, options.seed(nil))
	var text string
	setup := calibrate.Setup{Servers: in.Servers, Discipline: in.Discipline, Workers: options.Workers, Progress: options.reporter()}
	switch s := in.Scenario; {
	case s != nil:
		table = newTable(s.Name, s.TimeUnit, nil, options.plan(s).Seed)
		text, err = tune.Run(ctx, t, s, in.Fit, options.reporter(), table)
	case len(t.Counters) > 0:
		text, err = counters.Run(t, table)
	case calibrate.HasSpans(t) && !oneQueue:
		text, err = calibrate.RunSpans(ctx, t, setup, table)
	default:
		text, err = calibrate.Run(ctx, t, setup, table)
	}
	if err == nil && in.Out != nil {
		_, err = io.WriteString(in.Out, text)
	}
	if err != nil {
		return nil, err
	}
	return table, nil
}
