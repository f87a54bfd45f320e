package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/slurm"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/study"
)

// clusterFlags hand the points of a sweep to Slurm.
type clusterFlags struct {
	executor string
	array    slurm.Array
	dryRun   bool
}

func clusterFlagNames() []string { return []string{"shards", "sbatch", "retries", "detach", "dry-run"} }

func (f *clusterFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.array.Retries = 2
	addChoice(cmd, flags, &f.executor, "executor", "local (default), or slurm for a job array", "local", "slurm")
	flags.Var(countValue(&f.array.Shards, maxPoints), "shards", "tasks in the array (default 100, within the site's limit)")
	flags.Var(&value{kind: "OPTIONS", set: func(text string) error {
		words, err := slurm.SplitOptions(text)
		f.array.Options = append(f.array.Options, words...)
		return err
	}}, "sbatch", "pass these options on to sbatch; may be repeated")
	flags.Var(&value{kind: "N", set: func(text string) (err error) {
		if f.array.Retries, err = strconv.Atoi(text); err != nil || f.array.Retries < 0 || f.array.Retries > 100 {
			return errors.New("give a whole number from 0 to 100")
		}
		return nil
	}}, "retries", "how often failed shards are submitted again (default 2)")
	flags.BoolVar(&f.array.Detach, "detach", false, "submit and return; the same command picks the job up later")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the batch script, and submit nothing")
}

var errDryRun = errors.New("nothing was to be submitted")

// leftToCluster reports whether a sweep ended, as was asked, without a result.
func leftToCluster(err error) bool {
	return errors.Is(err, errDryRun) || errors.Is(err, slurm.ErrDetached)
}

// attach makes the sweep delegate its points, if the executor is Slurm.
func (f *clusterFlags) attach(a *app, cmd *cobra.Command, in *study.SweepInput, stated []string) error {
	switch name := firstGiven(cmd, clusterFlagNames()...); {
	case f.executor == "" && name != "":
		return usagef("--%s goes with --executor slurm", name)
	case f.executor != "slurm" && f.dryRun:
		return usagef("--dry-run goes with --executor slurm")
	case f.executor != "slurm":
		return nil
	case in.Dir == "":
		return usagef("--executor slurm needs --dir, a folder that every node can reach")
	case in.Shards > 0:
		return usagef("--executor slurm deals out the shards itself, so leave out --shard; --shards gives their number")
	case cmd.Flags().Arg(0) == "-" || in.Replay != nil && slices.Contains(in.Replay.Paths, "-"):
		return usagef("the nodes cannot read this standard input; save it to a file that they can reach")
	}
	program, noProgram := os.Executable()
	here, nowhere := os.Getwd()
	if err := errors.Join(noProgram, nowhere); err != nil {
		return fmt.Errorf("cannot tell the nodes what to run: %w", err)
	}
	array := &f.array
	array.Command = slices.Concat([]string{program}, shardArguments(cmd, a.args), shardArguments(cmd, stated))
	array.WorkDir, array.Dir = here, in.Dir
	array.Say = func(text string) {
		a.progress.clear()
		fmt.Fprintln(os.Stderr, safetext.Line(text))
	}
	if a.progress != nil {
		array.Progress = a.progress.show
	}
	if in.Delegate = array.Run; f.dryRun {
		in.Dir = ""
		in.Delegate = func(ctx context.Context, points int, _ func() []int) error {
			if err := writeDocument("", []byte(array.Script(ctx, points))); err != nil {
				return err
			}
			return errDryRun
		}
	}
	return nil
}

// shardArguments returns the arguments that a shard needs too.
func shardArguments(cmd *cobra.Command, args []string) []string {
	own := append(clusterFlagNames(), "executor", "experiment", "report", "format", "metric")
	var kept []string
	for i := 0; i < len(args); i++ {
		name, _, joined := strings.Cut(strings.TrimPrefix(args[i], "--"), "=")
		flag, first := cmd.Flags().Lookup(name), i
		isFlag := flag != nil && strings.HasPrefix(args[i], "--")
		if isFlag && !joined && flag.NoOptDefVal == "" && i+1 < len(args) {
			i++
		}
		if args[first] != "--" && (!isFlag || !slices.Contains(own, name)) {
			kept = append(kept, args[first:i+1]...)
		}
	}
	return kept
}
