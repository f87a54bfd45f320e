package study

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/jobsout"
	"github.com/lindley-sim/lindley/study/internal/judge"
	"github.com/lindley-sim/lindley/study/internal/replicate"
	"github.com/lindley-sim/lindley/study/internal/solve"
)

// Run simulates a scenario. The table has every metric for each class and
// resource, with its 95% interval, and the checks by which a run audits itself.
//
// Overload is no error: the table warns of it, and leaves out what grows without
// end. A scenario with a trace is run as by [Replay].
func Run(ctx context.Context, s *scenarios.Scenario, options Options) (*result.Table, error) {
	if traced(s) {
		return runTraced(ctx, s, options)
	}
	outcome, err := simulate(ctx, s, options)
	if err != nil {
		return nil, err
	}
	return tableOf(s, options, outcome, false), nil
}

func traced(s *scenarios.Scenario) bool { return s != nil && s.Trace != scenarios.Trace{} }

func runTraced(ctx context.Context, s *scenarios.Scenario, options Options) (*result.Table, error) {
	plan := options.plan(s)
	if err := plan.Check(); err != nil {
		return nil, err
	}
	table, err := Replay(ctx, ReplayInput{Scenario: s}, options)
	if err == nil && (plan.Jobs > 0 || plan.Duration > 0 || plan.Precision > 0 || plan.WarmUp.Float() > 0 || plan.WarmUpJobs.Float() > 0) {
		table.Warnings = append(table.Warnings, "the scenario has a trace, which is run from its first job to its last, so jobs, duration, precision and warm-up do not apply")
	}
	return table, err
}

func tableOf(s *scenarios.Scenario, options Options, outcome *replicate.Outcome, levels bool) *result.Table {
	table := newTable(s.Name, s.TimeUnit, s.Params, options.plan(s).Seed)
	table.Rows, table.Notes, table.Warnings = outcome.Rows(levels), outcome.Notes, outcome.Warnings
	table.Rows = append(table.Rows, measuredTheory(s, outcome)...)
	table.Checks = judge.Audit(s.Model, outcome.Sample.Total())
	return table
}

// measuredTheory returns what theory can say only from the demands that a run has met.
func measuredTheory(s *scenarios.Scenario, outcome *replicate.Outcome) []result.Row {
	if s.Model == nil || outcome.Overloaded {
		return nil
	}
	return solve.Measured(s.Model, outcome.Sample.Total())
}

// plan settles how much of a scenario to simulate.
func (o *Options) plan(s *scenarios.Scenario) replicate.Plan {
	run, stated := s.Run, &s.Run.Seed
	if run.Seed == 0 && s.Text() == "" {
		stated = nil // only a file can state a seed of 0
	}
	if o.Jobs != 0 || o.Duration != 0 || o.Precision != 0 {
		run.Jobs, run.Duration, run.Precision = o.Jobs, o.Duration, o.Precision
	}
	plan := replicate.Plan{
		Seed: o.seed(stated), Replications: cmp.Or(o.Replications, run.Replications),
		Jobs: run.Jobs, Duration: run.Duration, Precision: run.Precision, WarmUp: run.WarmUp, WarmUpJobs: run.WarmUpJobs,
		Workers: o.Workers,
	}
	if o.Progress != nil {
		plan.Progress = o.reporter()
	}
	return plan
}

func simulate(ctx context.Context, s *scenarios.Scenario, options Options) (*replicate.Outcome, error) {
	return simulatePlan(ctx, s, options.plan(s), options)
}

// simulatePlan runs a scenario by a plan. Of the options it reads only JobsOut.
func simulatePlan(ctx context.Context, s *scenarios.Scenario, plan replicate.Plan, options Options) (*replicate.Outcome, error) {
	subject, err := subjectOf(s)
	if err != nil {
		return nil, err
	}
	var jobs *jobsout.Writer
	if options.JobsOut != nil && s.Standalone != nil && !slices.Contains(s.Standalone.Metrics(), "completions") {
		return nil, errors.New("the model of " + s.Name + " has no jobs to write out")
	}
	if options.JobsOut != nil {
		jobs = jobsout.New(options.JobsOut, nil)
		plan.Observe = jobs.Observe
	}
	outcome, err := replicate.Run(ctx, subject, plan)
	if jobs != nil {
		err = cmp.Or(err, jobs.Close())
	}
	if err != nil {
		return nil, s.Locate(err)
	}
	if jobs != nil {
		outcome.Notes = append(outcome.Notes, "the jobs written out are those of the first replication, from time 0, so its warm-up is among them")
	}
	return outcome, nil
}

// subjectOf returns what is to be replicated of a scenario.
func subjectOf(s *scenarios.Scenario) (replicate.Subject, error) {
	if s != nil && s.Standalone != nil {
		return standaloneSubject(s.Standalone), nil
	}
	if s == nil || s.Model == nil {
		return replicate.Subject{}, errors.New("the scenario has no model")
	}
	if err := s.Model.Check(); err != nil {
		return replicate.Subject{}, s.Locate(err)
	}
	subject := replicate.Subject{
		Model: s.Model, Overloads: map[string]float64{},
		Start: func(options network.Options) (standalone.Replica, error) { return network.Start(s.Model, options) },
	}
	for _, load := range solve.Loads(s.Model) {
		if load.Overloaded {
			subject.Overloads[load.Resource] = load.Value
		}
	}
	return subject, nil
}
