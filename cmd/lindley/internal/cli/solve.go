package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/study"
)

func (a *app) solveCommand() *cobra.Command {
	var (
		scenario scenarioFlags
		run      runFlags
	)
	cmd := &cobra.Command{
		Use:   "solve SCENARIO",
		Short: "Answer from theory alone, by every method that applies",
		Long: `Answer from queueing theory alone, by every method whose assumptions the scenario meets.

Each value is marked as exact (=), a bound (≤, ≥) or an approximation (≈). The notes list the
methods that were left out, and why.`,
		Example: `  lindley solve central-server
  lindley solve model.yaml --set servers=4 --format json`,
		Args:              oneArgument(aScenario),
		ValidArgsFunction: completeScenario,
	}
	scenario.register(cmd)
	// Theory has no use for these, but a script may give the same flags to run, solve and validate.
	run.register(cmd)
	hide(cmd, runFlagNames()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := scenario.load(args[0])
		if err != nil {
			return err
		}
		table, err := study.Solve(cmd.Context(), s, run.options(a, s.TimeUnit))
		if err != nil {
			return err
		}
		return a.show(cmd, answer{table: table, scenario: s})
	}
	return cmd
}
