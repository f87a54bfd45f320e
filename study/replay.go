package study

import (
	"cmp"
	"context"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// ReplayInput is a trace and the system to send it through. The zero value
// replays the built-in log on the queue that it was measured on.
type ReplayInput struct {
	// Paths are read as one log. With none, the trace is the scenario's own, or
	// else the built-in one.
	Paths []string
	// Reading says how to read it. Times come out in the scenario's unit, or in
	// seconds, whatever its Unit.
	Reading trace.Options

	// Scenario, if set, is the system, and Queue must be left at zero.
	Scenario *scenarios.Scenario
	Queue    Queue
	// Load multiplies the rate of arrivals. It is 1 unless given.
	Load float64
}

// A Queue is the system that a trace goes through when there is no scenario.
// A job occupies as many of its servers as the job's size.
type Queue struct {
	// Servers may be +Inf. Unless given, it is the number that the log states,
	// else the one that its recorded starts imply, else 1.
	Servers float64
	// Discipline is that of a station, or "easy" or "first_fit". It is "fcfs" unless given.
	Discipline string
	// Quantum is the time slice, in seconds, of a discipline that has one. It is
	// a tenth of the mean service unless given.
	Quantum float64
	// Speed divides every service time. It is 1 unless given.
	Speed float64

	// Terminals, if given, close the system: they submit the jobs in order, each
	// after an exponential time whose mean is Think, in seconds. Memory, if
	// given, is the most jobs admitted at once.
	Terminals int
	Think     float64
	Memory    int
}

// Replay runs every job of a trace to its end, and judges the outcome by the
// waits that the real system recorded and by the bounds and formulas that apply.
// It has no warm-up, and reads no length from the options.
func Replay(ctx context.Context, in ReplayInput, options Options) (*result.Table, error) {
	in = in.withLoggedJobs()
	s := cmp.Or(in.Scenario, new(scenarios.Scenario))
	if s.Standalone != nil {
		return replayAddresses(ctx, in, options)
	}
	plan := options.plan(s)
	setup := replay.Setup{
		Scenario: in.Scenario, Queue: replay.Queue(in.Queue), Load: in.Load,
		Replications: plan.Replications, Workers: plan.Workers, JobsOut: options.JobsOut, Progress: plan.Progress,
	}
	if err := cmp.Or(setup.Check(), plan.Check()); err != nil {
		return nil, err
	}
	in.Reading.KeepText = options.JobsOut != nil
	t, err := replay.Load(ctx, in.Scenario, in.Paths, in.Reading)
	if err != nil {
		return nil, err
	}
	defer t.Close()

	table := newTable(cmp.Or(s.Name, t.Name), s.TimeUnit, s.Params, plan.Seed)
	if err := replay.Run(ctx, t, setup, table); err != nil {
		return nil, err
	}
	return table, nil
}
