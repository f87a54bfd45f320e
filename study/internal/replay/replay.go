// Package replay sends the jobs of a trace through a queue or a scenario, and
// sets the outcome beside what the real system recorded and what theory says.
package replay

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// A Setup is what a trace is replayed through, and how.
type Setup struct {
	Scenario *scenarios.Scenario // or else the Queue
	Queue    Queue
	Load     float64 // 1 unless given

	// Brief leaves out the shuffled replays that name the cause of a miss.
	Brief bool

	Replications int // matter only if the model draws random numbers
	Workers      int
	JobsOut      io.Writer
	Progress     func(stage string, done float64)
}

// Check says what is wrong with the setup, if anything, before a trace is read.
func (s *Setup) Check() error {
	if !(s.Load >= 0) || math.IsInf(s.Load, 1) {
		return fmt.Errorf("--load must be a finite number above 0, not %v", s.Load)
	}
	if s.Load != 0 && s.Load != 1 && s.isClosed() {
		return errors.New("--load changes the rate of arrivals, which terminals set for themselves; change their number or their think time instead")
	}
	switch {
	case s.Scenario == nil:
		return s.Queue.Check()
	case s.Queue != Queue{}:
		return errors.New("--servers, --discipline, --quantum, --speed, --terminals, --think and --memory shape the queue of a replay without a scenario; change a scenario with --set")
	case s.Scenario.Model == nil:
		return fmt.Errorf("%s is no network of queues, so it cannot take a trace; run it instead", s.Scenario.Name)
	}
	return s.Scenario.Locate(s.Scenario.Model.Check())
}

// isClosed reports whether terminals submit the measured jobs.
func (s *Setup) isClosed() bool {
	if s.Scenario == nil || s.Scenario.Model == nil {
		return s.Queue.Terminals > 0
	}
	return slices.ContainsFunc(s.Scenario.Model.Classes, func(c network.Class) bool { return c.Terminals != nil && c.Terminals.Traced })
}

func (s *Setup) load() float64 {
	if s.Load == 0 {
		return 1
	}
	return s.Load
}

// A playback is a replay in the making.
type playback struct {
	Setup
	table  *result.Table
	feed   Feed
	survey *survey
	model  *network.Model
	queue  *Queue // with nothing left open; nil if the model is more than one queue
	closed bool

	logged   int      // the servers of the real system; 0 if unknown
	changes  []string // how the replay is known to differ from the real system
	recorded *network.Tally

	// The window leaves out the end of a closed replay, when terminals have run
	// out of jobs. In an open one it is the whole sample.
	sample, window *tabulate.Sample
}

// Run replays a trace, and fills in a table that has its heading and its seed.
// The setup must pass Check.
func Run(ctx context.Context, t *trace.Trace, setup Setup, table *result.Table) error {
	p := &playback{Setup: setup, table: table, feed: Feed{Trace: t, Load: setup.Load}, closed: setup.isClosed()}
	if p.Progress == nil {
		p.Progress = func(string, float64) {}
	}
	notes, warnings := Account(t)
	table.Notes, table.Warnings = append(table.Notes, notes...), append(table.Warnings, warnings...)
	if err := p.setUp(ctx); err != nil {
		return err
	}
	if err := p.play(ctx); err != nil {
		if p.Scenario != nil {
			return p.Scenario.Locate(err)
		}
		return fmt.Errorf("%s: %w", t.Name, err)
	}
	p.addReplayed()
	p.addRecorded()
	p.addDistributions()
	p.addCapacityBound()
	if err := p.addListBounds(); err != nil {
		return err
	}
	switch {
	case p.closed:
		p.addClosedBounds()
	case p.queue != nil:
		if err := p.addFormulas(ctx); err != nil {
			return err
		}
	}
	table.Checks = append(table.Checks, judge.Audit(p.model, p.window.Total())...)
	return nil
}

func (p *playback) setUp(ctx context.Context) error {
	t := p.feed.Trace
	if math.IsInf(t.Span/p.load(), 1) {
		return fmt.Errorf("--load %v stretches the trace beyond any time that can be counted; raise it", p.Load)
	}
	if p.load() != 1 {
		p.changes = append(p.changes, Figure(p.Load)+" times the load")
	}
	if i := slices.Index(t.Classes, result.All); i >= 0 {
		p.note("the class %q is shown as %q, since that name stands for all classes together", result.All, p.feed.Classes()[i])
	}
	if p.Scenario == nil {
		return p.setUpQueue(ctx)
	}
	p.model, p.queue, p.logged = p.Scenario.Model, queueOf(p.Scenario.Model), t.Servers
	p.survey = newSurvey(p.feed, surveyPlan{bins: p.queue != nil && p.queue.Servers == 1})
	if err := p.survey.take(ctx, p.feed); err != nil {
		return err
	}
	p.survey.sized, p.survey.work = false, p.survey.services[1] // a size means only what the scenario makes of it
	return nil
}

func (p *playback) note(format string, args ...any) {
	p.table.Notes = append(p.table.Notes, fmt.Sprintf(format, args...))
}

func (p *playback) warn(format string, args ...any) {
	p.table.Warnings = append(p.table.Warnings, fmt.Sprintf(format, args...))
}
