package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/study"
)

// subjectFlags say what a sweep or a search is about: a scenario, a replay, or a
// replay through a scenario.
type subjectFlags struct {
	scenario scenarioFlags
	run      runFlags
	traces   []string
	queue    queueFlags
	trace    traceFlags
}

// A subject is what the flags come to. Scenario and replay may each be nil.
type subject struct {
	scenario *scenarios.Scenario
	replay   *study.ReplayInput
	options  study.Options
}

func (f *subjectFlags) register(cmd *cobra.Command) {
	f.scenario.register(cmd)
	f.run.register(cmd)
	cmd.Flags().Var(listValue(&f.traces, "FILE"), "trace", "replay this trace at each point; may be repeated")
	f.queue.register(cmd)
	f.trace.register(cmd)
	cmd.ValidArgsFunction = completeScenario
	_ = cmd.RegisterFlagCompletionFunc("vary", completeParameter)
}

// load follows replay: with neither a scenario nor a trace, the subject is the built-in log.
func (f *subjectFlags) load(a *app, cmd *cobra.Command, args []string) (s subject, err error) {
	timeUnit, in := "s", f.queue.input()
	switch {
	case len(args) > 1:
		return s, usagef("%s takes one scenario, so %q is one too many; give a trace with --trace", cmd.Name(), args[1])
	case len(args) == 1:
		if s.scenario, err = f.scenario.load(args[0]); err != nil {
			return s, err
		}
		timeUnit = s.scenario.TimeUnit
	case len(f.scenario.set) > 0:
		return s, usagef("--set changes a parameter of a scenario; name one, or use a flag such as --servers")
	}
	s.options = f.run.options(a, timeUnit)
	if s.scenario != nil && in.Queue != (study.Queue{}) {
		return s, usagef("flags such as --servers shape the queue of a replay without a scenario; change a scenario with --set")
	}
	if s.scenario == nil || len(f.traces) > 0 || s.scenario.Trace != (scenarios.Trace{}) {
		in.Paths, in.Reading = f.traces, f.trace.options(cmd.Context(), a, timeUnit)
		s.replay = &in
	} else if name := firstGiven(cmd, append(traceFlagNames(), "load")...); name != "" {
		return s, usagef("--%s is for a trace; give one with --trace", name)
	}
	return s, nil
}

// listValue takes a text that is not empty, any number of times.
func listValue(to *[]string, kind string) *value {
	return &value{kind: kind, set: func(text string) error {
		if *to = append(*to, text); text == "" {
			return usagef("write it as %s", kind)
		}
		return nil
	}}
}
