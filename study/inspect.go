package study

import (
	"context"
	"errors"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/inspect"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// InspectInput is a trace and the part of it to look at.
type InspectInput struct {
	// Paths are read as one log. With none, the trace is the built-in one.
	Paths []string
	// Reading says how to read it. Times come out in seconds, whatever its Unit.
	Reading trace.Options

	// From and Until bound the window, which is otherwise from the first arrival
	// to the last completion. Each is a time on the log's clock, a date, or a
	// time after the first arrival such as "+90min".
	From, Until string
	// Servers is what utilization is a share of. Unless given, it is the number
	// that the log states, or else the one that it implies.
	Servers int
}

// Inspect says what a trace shows by itself: Buzen and Denning's operational
// figures for each class, how far their assumptions hold, how gaps and services
// vary, the load over time, and where the regime changes. Every row is measured.
func Inspect(ctx context.Context, in InspectInput, options Options) (*result.Table, error) {
	if in.Servers < 0 {
		return nil, errors.New("--servers must be 1 or more")
	}
	in.Reading.Unit, in.Reading.ServiceOptional = 0, true
	t, err := replay.Load(ctx, nil, in.Paths, in.Reading)
	if err != nil {
		return nil, err
	}
	defer t.Close()

	table := newTable(t.Name, "", nil, options.seed(nil))
	setup := inspect.Setup{From: in.From, Until: in.Until, Servers: in.Servers, Reading: in.Reading, Progress: options.reporter()}
	if err := inspect.Run(ctx, t, setup, table); err != nil {
		return nil, err
	}
	return table, nil
}
