package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/study"
)

func (a *app) validateCommand() *cobra.Command {
	var (
		scenario scenarioFlags
		run      runFlags
		all      bool
	)
	cmd := &cobra.Command{
		Use:   "validate SCENARIO... | --all",
		Short: "Simulate and solve a scenario, and judge one by the other",
		Long: `Simulate and solve a scenario, and judge one by the other and by its expected values.

  pass          they agree
  fail          an exact value, a valid bound or an expected value is contradicted: exit code 1
  differs       an approximation is off
  inconclusive  the run is too short to tell

With several scenarios, or --all for the whole catalogue, each gets one line.`,
		Example: `  lindley validate central-server
  lindley validate model.yaml --set users=50 --precision 0.2%
  lindley validate --all`,
		ValidArgsFunction: completeScenario,
	}
	cmd.Flags().BoolVar(&all, "all", false, "validate every scenario of the catalogue")
	scenario.register(cmd)
	run.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case all && len(args) > 0:
			return usagef("--all takes the whole catalogue, so leave out either it or %q", args[0])
		case all && len(scenario.set) > 0:
			return usagef("--set changes a parameter of one scenario, so it does not go with --all")
		case !all && len(args) == 0:
			return usagef("validate needs --all or %s", aScenario)
		}
		list, err := loadAll(&scenario, args)
		if err != nil {
			return err
		}
		if all || len(list) > 1 {
			return a.validateMany(cmd, list, &run)
		}
		table, err := study.Validate(cmd.Context(), list[0], run.options(a, list[0].TimeUnit))
		if err != nil {
			return err
		}
		return a.show(cmd, answer{table: table, scenario: list[0]})
	}
	return cmd
}

// loadAll loads the named scenarios or, if there are none, the catalogue.
func loadAll(flags *scenarioFlags, names []string) ([]*scenarios.Scenario, error) {
	if len(names) == 0 {
		entries, err := scenarios.List()
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			names = append(names, entry.Name)
		}
	}
	list := make([]*scenarios.Scenario, len(names))
	for i, name := range names {
		var err error
		if list[i], err = flags.load(name); err != nil {
			return nil, err
		}
	}
	return list, nil
}
