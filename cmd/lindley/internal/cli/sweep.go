package cli

import (
	"errors"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/study"
)

const maxPoints = 1_000_000

type sweepFlags struct {
	given      study.SweepInput
	metrics    []figure.Name
	experiment string
	about      subjectFlags
	cluster    clusterFlags
}

func (a *app) sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep [SCENARIO] --vary NAME=VALUES...",
		Short: "Try a scenario or a replay over a grid of parameters",
		Long: `Try a scenario, a replay or theory alone at every point of an experiment. A point has the figures
that it would have on its own, however the work is split, and all share their random numbers.

  1,2,4  fcfs,ps   a list           10:100:10     a range with its step
  1:8              whole numbers    1:64:x2       a range with its factor
  10ms:50ms:10ms   times            1:1000:log7   7 values on a logarithmic scale

A replay varies load and, without a scenario, servers, discipline, speed and the like.

With --dir each finished point is kept: the same command resumes, a wider grid reuses what is
there, and several processes may share the folder. --dir alone prints what a folder holds.`,
		Example: `  lindley sweep central-server --vary users=20:140:20 --vary slots=2,4
  lindley sweep central-server --vary slots=2:6 --baseline slots=4 --metric response_mean
  lindley sweep central-server --vary users=10:200:10 --mode solve --format csv
  lindley sweep --trace jobs.csv --vary servers=4:8 --vary discipline=fcfs,sjf
  lindley sweep model.yaml --vary rate=0.1:0.9 --vary size=1:1000:log --sample 200 --dir out
  lindley sweep model.yaml --vary users=1:5000 --dir out --executor slurm --sbatch=--time=1:00:00`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.sweep(cmd, &f, args) },
	}
	f.register(cmd)
	f.cluster.register(cmd)
	f.about.register(cmd)
	return cmd
}

func (f *sweepFlags) register(cmd *cobra.Command) {
	flags, in := cmd.Flags(), &f.given
	flags.Var(listValue(&in.Vary, "NAME=VALUES"), "vary", "a parameter and its values; the last given changes fastest")
	flags.Var(countValue(&in.Sample, maxPoints), "sample", "take a Latin hypercube of this size, not the full grid")
	flags.Var(fileValue(&in.Points), "points", "take the points from the rows of this CSV file")
	flags.Var(fileValue(&f.experiment), "experiment", "read the scenario and any of these flags from a YAML file")
	addChoice(cmd, flags, &in.Mode, "mode", "run (default), solve for theory alone, or validate for both", "run", "solve", "validate")
	flags.Var(settingsValue(&in.Baseline), "baseline", "add paired differences from the points with this value")
	flags.Var(&value{kind: "NAME", set: f.addMetrics}, "metric", "what the table shows, as in wait_p95,cpu.utilization")
	dir := fileValue(&in.Dir)
	dir.kind = "FOLDER"
	flags.Var(dir, "dir", "keep each finished point in this folder")
	flags.Var(&value{kind: "I/N", set: f.setShard}, "shard", "compute only share I of N, counted from 0")
}

// addMetrics takes a list of names, in which a comma within brackets parts nothing.
func (f *sweepFlags) addMetrics(text string) error {
	pending := ""
	for part := range strings.SplitSeq(text, ",") {
		if pending += part; strings.Count(pending, "[") > strings.Count(pending, "]") {
			pending += ","
			continue
		}
		name, err := figure.Parse(pending)
		if err != nil {
			return err
		}
		f.metrics, pending = append(f.metrics, name), ""
	}
	if pending != "" {
		return errors.New("a bracket is not closed")
	}
	return nil
}

func (f *sweepFlags) setShard(text string) error {
	share, whole, _ := strings.Cut(text, "/")
	i, badShare := strconv.Atoi(share)
	n, badWhole := strconv.Atoi(whole)
	if badShare != nil || badWhole != nil || i < 0 || i >= n {
		return errors.New("write it as I/N with I from 0 to N-1, such as 0/3")
	}
	f.given.Shard, f.given.Shards = i, n
	return nil
}

// named returns the parameters that have been set or varied so far.
func (f *sweepFlags) named() map[string]bool {
	names := map[string]bool{}
	for name := range f.about.scenario.set {
		names[name] = true
	}
	for _, text := range f.given.Vary {
		name, _, _ := strings.Cut(text, "=")
		names[strings.TrimSpace(name)] = true
	}
	return names
}

func (a *app) sweep(cmd *cobra.Command, f *sweepFlags, args []string) (err error) {
	var stated []string // the experiment's file, as arguments
	if f.experiment != "" {
		if args, stated, err = readExperiment(cmd, f.experiment, args, f.named()); err != nil {
			return err
		}
	}
	in, s := f.given, subject{}
	switch designed := len(in.Vary) > 0 || in.Points != ""; {
	case designed:
		if s, err = f.about.load(a, cmd, args); err != nil {
			return err
		}
	case in.Dir == "" || len(args)+len(f.about.traces) > 0:
		return usagef("sweep needs --vary or --points to say what to vary, as in --vary users=10:100:10")
	case firstGiven(cmd, "baseline", "shard", "executor", "mode", "sample") != "":
		return usagef("--dir alone prints what a folder holds; for more, repeat the command of the sweep")
	}
	in.Scenario, in.Replay = s.scenario, s.replay
	if err := f.cluster.attach(a, cmd, &in, stated); err != nil {
		return err
	}
	// A sweep keeps little, so by default the collector would run at every point.
	if os.Getenv("GOGC") == "" {
		defer debug.SetGCPercent(debug.SetGCPercent(400))
	}
	out := a.newSweepOutput(f.metrics, len(in.Baseline) > 0)
	in.Each = out.add
	table, err := study.Sweep(cmd.Context(), in, s.options)
	if leftToCluster(err) {
		return nil
	} else if err != nil {
		return err
	}
	return out.finish(cmd, table, s.scenario)
}
