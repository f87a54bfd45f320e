package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func (a *app) runCommand() *cobra.Command {
	var (
		scenario scenarioFlags
		run      runFlags
		jobs     jobsOut
	)
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Simulate a scenario",
		Long: `Simulate a scenario, which is a file or a name from 'lindley scenarios'.

The warm-up is found automatically. Unless the scenario or a flag sets a length, the run goes on
until throughput and mean response are known to 1%. Intervals are 95%.`,
		Example: `  lindley run central-server
  lindley run central-server --set users=120 --precision 0.5%
  lindley run model.yaml --jobs 1e6 --replications 20 --format csv
  lindley run model.yaml --jobs 1000 --jobs-out jobs.csv`,
		Args:              oneArgument(aScenario),
		ValidArgsFunction: completeScenario,
	}
	scenario.register(cmd)
	run.register(cmd)
	jobs.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := scenario.load(args[0])
		if err != nil {
			return err
		}
		table, err := jobs.around(run.options(a, s.TimeUnit), []string{args[0], s.Trace.Path}, func(o study.Options) (*result.Table, error) {
			return study.Run(cmd.Context(), s, o)
		})
		if err != nil {
			return err
		}
		return a.show(cmd, answer{table: table, scenario: s, silent: jobs.replacesResult()})
	}
	return cmd
}
