package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/study"
)

func (a *app) inspectCommand() *cobra.Command {
	var in study.InspectInput
	var reading traceFlags
	var run runFlags
	cmd := &cobra.Command{
		Use:   "inspect TRACE...",
		Short: "Show what a trace says by itself, with no model",
		Long: `Show what a trace says by itself: throughput, utilization, waits and queue lengths for each
class, the apparent number of servers, how bursty and correlated the jobs are, the load over time,
and where the workload changes regime.

A MOMENT is a time on the log's own clock, a date, or +TIME after the first arrival.`,
		Example: `  lindley inspect haproxy.log
  lindley inspect cluster.swf.gz --from +30d --until +60d
  lindley inspect jobs.csv --from 2026-03-01 --until 2026-03-02T12:00 --format csv`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return usagef("name the trace to inspect, or - for standard input")
			}
			in.Paths, in.Reading = paths, reading.options(cmd.Context(), a, "s")
			table, err := study.Inspect(cmd.Context(), in, run.options(a, "s"))
			if err != nil {
				return err
			}
			return a.show(cmd, answer{table: table})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&in.From, "from", "", "the `MOMENT` at which the window starts (default: the first arrival)")
	flags.StringVar(&in.Until, "until", "", "the `MOMENT` at which it ends (default: the last completion)")
	flags.Var(countValue(&in.Servers, maxServers), "servers", "number of servers (default: what the log states or implies)")
	reading.register(cmd)
	run.register(cmd)
	hide(cmd, runFlagNames()...)
	return cmd
}
