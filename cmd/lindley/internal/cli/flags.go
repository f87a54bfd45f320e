package cli

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/study"
)

// Limits on flags, far above real use.
const (
	maxReplications = 1_000_000
	maxJobs         = 1_000_000_000_000_000
	maxWorkers      = 10_000
)

const aScenario = "a scenario: a file, or a name from 'lindley scenarios'"

// scenarioFlags change a scenario as it is loaded.
type scenarioFlags struct {
	set map[string]string
}

func (f *scenarioFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(settingsValue(&f.set), "set", "change a parameter of the scenario; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("set", completeParameter)
}

func (f *scenarioFlags) load(nameOrPath string) (*scenarios.Scenario, error) {
	if nameOrPath != "-" || isTerminal(os.Stdin) {
		return scenarios.Load(nameOrPath, f.set)
	}
	text, err := tree.Read(os.Stdin)
	if err != nil {
		return nil, fmt.Errorf("cannot read the scenario: %w", err)
	}
	return scenarios.Parse("stdin", text, f.set)
}

// completeScenario offers the names of the catalogue, and files if none fits.
func completeScenario(_ *cobra.Command, _ []string, typed string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	entries, _ := scenarios.List()
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(entry.Name, entry.Question))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

// completeParameter offers the parameters of the scenario that has been named.
func completeParameter(cmd *cobra.Command, args []string, _ string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	if flag := cmd.Flags().Lookup("scenario"); flag != nil {
		args = []string{flag.Value.String()}
	}
	if len(args) > 0 {
		if s, err := scenarios.Load(args[0], nil); err == nil {
			for _, name := range slices.Sorted(maps.Keys(s.Params)) {
				names = append(names, cobra.CompletionWithDesc(name+"=", "now "+s.Params[name].String()))
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

// runFlags are the settings of a simulation.
type runFlags struct {
	given    study.Options
	duration string
}

func runFlagNames() []string {
	return []string{"seed", "replications", "jobs", "duration", "precision", "workers"}
}

func (f *runFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&value{kind: "N", set: func(text string) error {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return errors.New("give a whole number of 0 or more")
		}
		f.given.Seed = &seed
		return nil
	}}, "seed", "seed of the random streams (default 1)")
	flags.Var(countValue(&f.given.Replications, maxReplications), "replications", "number of independent runs")
	flags.Var(countValue(&f.given.Jobs, maxJobs), "jobs", "jobs in each replication, after its warm-up")
	duration := timeValue(&f.duration)
	flags.Var(&value{kind: duration.kind, set: func(text string) error {
		if err := duration.Set(text); err != nil || inUnit(text, "s") > 0 {
			return err
		}
		return errors.New("give a time above 0")
	}}, "duration", "simulated time in each replication, in place of --jobs")
	flags.Var(shareValue(&f.given.Precision), "precision", "run until the 95% intervals are this tight (default 0.01)")
	flags.Var(countValue(&f.given.Workers, maxWorkers), "workers", "threads to use, which changes no figure (default: all cores)")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if f.given.Jobs != 0 && f.duration != "" {
			return usagef("--jobs and --duration both set the length of a replication; keep one")
		}
		return nil
	}
}

// options returns the settings for a scenario whose times are in the given unit.
func (f *runFlags) options(a *app, timeUnit string) study.Options {
	options := f.given
	options.Duration = inUnit(f.duration, timeUnit)
	options.Progress = a.progress.study()
	return options
}
