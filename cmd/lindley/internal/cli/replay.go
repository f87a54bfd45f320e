package cli

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/report"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// Limits on flags, far above real use.
const (
	maxServers   = 1_000_000_000
	maxTerminals = 10_000_000
)

// queueFlags shape the system that a trace is replayed through.
type queueFlags struct {
	given          study.Queue
	load           float64
	think, quantum string
}

func (f *queueFlags) register(cmd *cobra.Command) {
	flags, in := cmd.Flags(), &f.given
	flags.SortFlags = false
	flags.Var(&value{kind: "N", set: func(text string) error {
		var n int
		if strings.EqualFold(text, "inf") {
			in.Servers = math.Inf(1)
			return nil
		}
		if countValue(&n, maxServers).Set(text) != nil {
			return errors.New("give a whole number of 1 or more, or inf")
		}
		in.Servers = float64(n)
		return nil
	}}, "servers", "number of servers (default: what the log states or implies)")
	addChoice(cmd, flags, &in.Discipline, "discipline", "who is served next: fcfs (default), ps, priority, easy, ...",
		slices.Concat(discipline.Names(), []string{"easy", "first_fit"})...)
	flags.Var(timeValue(&f.quantum), "quantum", "time slice of round_robin, feedback and service_ratio")
	flags.Var(factorValue(&in.Speed), "speed", "make the servers this many times as fast")
	flags.Var(factorValue(&f.load), "load", "make jobs arrive this many times as often")
	flags.Var(countValue(&in.Terminals, maxTerminals), "terminals", "close the system: this many terminals submit the jobs in turn")
	flags.Var(timeValue(&f.think), "think", "mean think time at a terminal, in seconds or as in 25ms")
	flags.Var(countValue(&in.Memory, maxTerminals), "memory", "most jobs let into the system at once")
}

func (f *queueFlags) input() study.ReplayInput {
	in := study.ReplayInput{Queue: f.given, Load: f.load}
	in.Queue.Think, in.Queue.Quantum = inUnit(f.think, "s"), inUnit(f.quantum, "s")
	return in
}

type replayFlags struct {
	queue        queueFlags
	scenarioName string
	scenario     scenarioFlags
	trace        traceFlags
	run          runFlags
	jobs         jobsOut
}

func (a *app) replayCommand() *cobra.Command {
	var f replayFlags
	cmd := &cobra.Command{
		Use:   "replay [TRACE...]",
		Short: "Replay a measured trace, beside its recorded waits and theory",
		Long: `Replay a measured trace, and set the outcome beside the recorded waits and beside theory.

The format is told from the content, compressed or not. Several files are read as one log, and -
is standard input. With no TRACE, a measured HAProxy log that comes with Lindley is replayed.

The jobs go through one queue, which the flags shape, or through the system of --scenario.`,
		Example: `  lindley replay
  lindley replay jobs.csv --servers 8 --load 1.5
  lindley replay cluster.swf.gz --discipline easy --jobs-out jobs.csv
  lindley replay export.csv --column arrival=Submit --column service=Elapsed --time-unit ms
  lindley replay jobs.csv --terminals 30 --think 2s --memory 4
  lindley replay jobs.csv --scenario model.yaml
  lindley replay program.lackey --scenario processor-cache`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.replay(cmd, &f, paths) },
	}
	f.queue.register(cmd)
	cmd.Flags().Var(fileValue(&f.scenarioName), "scenario", "replay through this scenario, a file or a catalogue name")
	_ = cmd.RegisterFlagCompletionFunc("scenario", completeScenario)
	f.scenario.register(cmd)
	f.jobs.register(cmd)
	f.trace.register(cmd)
	f.run.register(cmd)
	hide(cmd, "jobs", "duration", "precision")
	return cmd
}

func (a *app) replay(cmd *cobra.Command, f *replayFlags, paths []string) (err error) {
	in, timeUnit, inputs := f.queue.input(), "s", append([]string{f.scenarioName}, paths...)
	switch reading := firstGiven(cmd, traceFlagNames()...); {
	case f.scenarioName != "":
		if in.Scenario, err = f.scenario.load(f.scenarioName); err != nil {
			return err
		}
		timeUnit, inputs = in.Scenario.TimeUnit, append(inputs, in.Scenario.Trace.Path)
	case len(f.scenario.set) > 0:
		return usagef("--set changes a parameter of a scenario; add --scenario, or use a flag such as --servers")
	case len(paths) == 0 && reading != "":
		return usagef("--%s says how to read a trace file; name one, or - for standard input", reading)
	}
	in.Paths, in.Reading = paths, f.trace.options(cmd.Context(), a, timeUnit)
	ans, options := answer{scenario: in.Scenario, replay: &in, silent: f.jobs.replacesResult()}, f.run.options(a, timeUnit)
	if a.report != "" && (in.Scenario == nil || in.Scenario.Model != nil) {
		ans.jobs = new(report.Watch)
		options.JobsOut = ans.jobs
	}
	ans.table, err = f.jobs.around(options, inputs, func(o study.Options) (*result.Table, error) {
		return study.Replay(cmd.Context(), in, o)
	})
	if err != nil {
		return err
	}
	if name := firstGiven(cmd, "jobs", "duration", "precision"); name != "" {
		ans.table.Warnings = append(ans.table.Warnings, "--"+name+" has no effect, since a replay runs every record of the trace to its end")
	}
	return a.show(cmd, ans)
}
