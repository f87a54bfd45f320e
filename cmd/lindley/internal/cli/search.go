package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/study"
)

func (a *app) searchCommand() *cobra.Command {
	var (
		in    study.SearchInput
		vary  []string
		about subjectFlags
	)
	cmd := &cobra.Command{
		Use:   "search [SCENARIO] --vary NAME=FROM:TO --goal GOAL",
		Short: "Find the largest or smallest value at which a goal holds, or the best",
		Long: `Find the largest or smallest value of a parameter at which every goal holds: how many terminals
fit, how few servers do. With --minimize or --maximize, find the best value among those.

An exact solver is used where one applies. Otherwise each value is simulated until it is decided.
A metric that is not monotonic is noticed, and the range is then scanned.

A goal compares expressions of metrics and parameters. A metric is that of the whole system unless
a class or a resource is named: web.response_p95, cpu.utilization, wait_mean[web, cpu].`,
		Example: `  lindley search central-server --vary users=1:500 --goal 'response_p95 <= 5s'
  lindley search shared-terminals --vary servers=1:20 --goal 'wait_p90 <= 10min'
  lindley search shared-terminals --vary servers=1:20 --minimize '10*servers + wait_mean'
  lindley search --trace jobs.csv --vary servers=1:64 --goal 'wait_p99 < 1s'`,
	}
	flags := cmd.Flags()
	flags.Var(listValue(&vary, "NAME=VALUES"), "vary", "the parameter and its range, as in users=1:500")
	flags.Var(listValue(&in.Goals, "GOAL"), "goal", "what must hold, as in 'response_p95 <= 2s'; may be repeated")
	flags.StringVar(&in.Minimize, "minimize", "", "find the least value of this `EXPRESSION`")
	flags.StringVar(&in.Maximize, "maximize", "", "find the greatest value of this `EXPRESSION`")
	flags.BoolVar(&in.Simulate, "simulate", false, "simulate even where an exact solver applies")
	about.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(vary) == 0:
			return usagef("search needs --vary with a parameter and its range, as in --vary users=1:500")
		case len(vary) > 1:
			return usagef("search varies one parameter; fix the others with --set, or use sweep")
		}
		s, err := about.load(a, cmd, args)
		if err != nil {
			return err
		}
		in.Scenario, in.Replay, in.Vary = s.scenario, s.replay, vary[0]
		table, err := study.Search(cmd.Context(), in, s.options)
		if err != nil {
			return err
		}
		if a.format == csvFormat { // which has no place for the answer
			a.progress.clear()
			fmt.Fprintln(os.Stderr, safetext.Line(table.Notes[0]))
		}
		return a.show(cmd, answer{table: table, scenario: s.scenario})
	}
	return cmd
}
