package cli

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/study"
)

type calibrateFlags struct {
	in           study.CalibrateInput
	out          string
	scenarioName string
	scenario     scenarioFlags
	trace        traceFlags
	run          runFlags
}

func (a *app) calibrateCommand() *cobra.Command {
	var f calibrateFlags
	cmd := &cobra.Command{
		Use:   "calibrate TRACE...",
		Short: "Fit a scenario to a log, and test it on held-out jobs",
		Long: `Fit a scenario to a log, and say how well it predicts jobs that it has not seen.

It finds the classes, the servers, the discipline, the arrival process and the service times. The
first half of the log is fitted and the second predicted; the scenario that is written is fitted to
the whole, and has the parameters servers, load and speed.

A cluster's log also gives its rules, such as limits for each user and hours closed to long jobs.
Counters (iostat, sar or a table of counts) become a closed network, and spans one of services.

With --scenario and --fit it tunes parameters of your own scenario to the recorded times instead.`,
		Example: `  lindley calibrate haproxy.log --out model.yaml
  lindley run model.yaml --set servers=5 --set load=1.2
  lindley calibrate jobs.csv --scenario hybrid-batch --fit overhead,io_time --out tuned.yaml`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.calibrate(cmd, &f, paths) },
	}
	flags := cmd.Flags()
	flags.Var(fileValue(&f.out), "out", "write the fitted scenario here; - prints it in place of the result")
	flags.Var(countValue(&f.in.Servers, maxServers), "servers", "number of servers (default: found from the log)")
	addChoice(cmd, flags, &f.in.Discipline, "discipline", "who is served next (default: found from the log)",
		slices.Concat(discipline.Names(), []string{"easy", "first_fit"})...)
	flags.Var(fileValue(&f.scenarioName), "scenario", "tune this scenario, a file or a catalogue name")
	_ = cmd.RegisterFlagCompletionFunc("scenario", completeScenario)
	flags.StringSliceVar(&f.in.Fit, "fit", nil, "the `NAMES` of the parameters to tune, with commas between them")
	f.scenario.register(cmd)
	f.trace.register(cmd)
	f.run.register(cmd)
	hide(cmd, "replications", "jobs", "duration", "precision")
	return cmd
}

func (a *app) calibrate(cmd *cobra.Command, f *calibrateFlags, paths []string) (err error) {
	in, timeUnit, inputs := f.in, "s", slices.Clone(paths)
	switch {
	case f.scenarioName != "":
		if in.Scenario, err = f.scenario.load(f.scenarioName); err != nil {
			return err
		}
		timeUnit, inputs = in.Scenario.TimeUnit, append(inputs, f.scenarioName, in.Scenario.Trace.Path)
	case len(f.scenario.set) > 0:
		return usagef("--set changes a parameter of a scenario; add --scenario")
	}
	if len(paths) == 0 && (in.Scenario == nil || in.Scenario.Trace.Path == "") {
		return usagef("name the log to fit, or - for standard input")
	}
	var scenario bytes.Buffer
	in.Paths, in.Reading, in.Out = paths, f.trace.options(cmd.Context(), a, timeUnit), &scenario
	table, err := study.Calibrate(cmd.Context(), in, f.run.options(a, timeUnit))
	switch {
	case err != nil:
		return err
	case f.out == "":
		table.Notes = append(table.Notes, "--out FILE writes the scenario")
	default:
		if err := writeDocument(f.out, scenario.Bytes(), inputs...); err != nil {
			return err
		}
	}
	if name := firstGiven(cmd, "replications", "jobs", "duration", "precision"); name != "" {
		table.Warnings = append(table.Warnings, "--"+name+" has no effect, since the log sets the length of every run")
	}
	// A report shows it. A tuned one may not load from here, if it names other files.
	fitted, _ := scenarios.Parse(cmp.Or(f.out, "the fitted model"), scenario.Bytes(), nil)
	return a.show(cmd, answer{table: table, scenario: cmp.Or(fitted, in.Scenario), silent: f.out == "-"})
}
