// Package slurm runs the shards of a sweep as a Slurm job array. Which shards
// are done it learns from their folder, so it needs no accounting on the cluster.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

// defaultShards is the size of the array unless another is asked for.
const defaultShards = 100

// An Array is a sweep to be run on a cluster.
type Array struct {
	// Command computes a shard once --shard is added. It runs in WorkDir.
	Command []string
	WorkDir string
	Dir     string // the folder of the sweep

	Shards  int      // the most to use; 0 for the default
	Options []string // for sbatch
	Retries int      // how often failed shards are submitted again
	Detach  bool

	Say      func(text string)
	Progress func(stage string, done float64)
}

// ErrDetached ends a sweep whose job has been left to run.
var ErrDetached = errors.New("the job is left to run")

// Run has the cluster compute the points that are missing, by their places in the
// sweep, and waits for it. If an earlier call left a job running, it waits for that.
func (a *Array) Run(ctx context.Context, points int, missing func() []int) error {
	last, err := a.lastJob()
	if err != nil {
		return err
	}
	if last.ID != "" && len(missing()) > 0 {
		if err := a.pickUp(ctx, last, points, missing); err != nil {
			return err
		}
	}
	shards := 0
	for try := 0; len(missing()) > 0; try++ {
		if shards == 0 {
			shards = a.size(ctx, points)
		}
		tasks := shardsOf(missing(), shards)
		if try > a.Retries {
			return fmt.Errorf("%d points are still missing after %d submissions, in shards %s; see their logs in %s, and repeat the command to try again",
				len(missing()), try, ranges(tasks), a.logs())
		}
		job, err := a.submit(ctx, tasks, shards)
		if err != nil {
			return err
		}
		again := ""
		if try > 0 {
			again = "again, as they ended unfinished, "
		}
		a.Say(fmt.Sprintf("submitted shards %s of %d %sas Slurm job %s", ranges(tasks), shards, again, job.ID))
		if err := a.wait(ctx, job, points, missing); err != nil {
			return err
		}
	}
	return a.forgetJob()
}

func (a *Array) pickUp(ctx context.Context, j job, points int, missing func() []int) error {
	tasks, err := j.tasksLeft(ctx)
	if err != nil || tasks == 0 {
		return err
	}
	a.Say(fmt.Sprintf("Slurm job %s is still at work: %d of %d points are done", j.ID, points-len(missing()), points))
	return a.wait(ctx, j, points, missing)
}

// The queue is asked less and less often, to spare the controller.
const (
	firstPause, longestPause = 250 * time.Millisecond, 30 * time.Second
	maxSilence               = 10 * time.Minute // of the controller
)

// wait returns when a job has left the queue.
func (a *Array) wait(ctx context.Context, j job, points int, missing func() []int) error {
	if a.Detach {
		a.Say("repeat the command without --detach to wait for the job and print the result")
		return ErrDetached
	}
	var silence time.Duration
	for pause, told := firstPause, 0; ; pause = min(pause*9/8, longestPause) {
		select {
		case <-ctx.Done():
			a.Say(fmt.Sprintf("Slurm job %s goes on; repeat the command to pick it up, or end it with scancel %[1]s", j.ID))
			return ctx.Err()
		case <-time.After(pause):
		}
		tasks, err := j.tasksLeft(ctx)
		if err != nil {
			if silence += pause; silence > maxSilence {
				return fmt.Errorf("%w; job %s may still be running, so repeat the command later to pick it up", err, j.ID)
			}
			continue
		}
		done := points - len(missing())
		if silence = 0; tasks == 0 {
			return nil
		}
		if a.Progress != nil {
			a.Progress(fmt.Sprintf("job %s, %d tasks left", j.ID, tasks), float64(done)/float64(points))
		} else if tenths := 10 * done / points; tenths > told {
			told = tenths
			a.Say(fmt.Sprintf("%d of %d points are done", done, points))
		}
	}
}

// size returns the number of shards, within the site's limit on arrays.
func (a *Array) size(ctx context.Context, points int) int {
	shards := min(defaultShards, points)
	if a.Shards > 0 {
		shards = min(a.Shards, points)
	}
	limit := arrayLimit(ctx)
	if limit > 0 && limit < shards && a.Shards > 0 {
		a.Say(fmt.Sprintf("this site allows %d tasks in an array, so there are %[1]d shards and not %d", limit, a.Shards))
	}
	if limit > 0 {
		return min(shards, limit)
	}
	return shards
}

func (a *Array) logs() string { return filepath.Join(a.Dir, "slurm") }

// shardsOf returns the shards that some points belong to, in order.
func shardsOf(places []int, shards int) []int {
	list := make([]int, len(places))
	for i, place := range places {
		list[i] = place % shards
	}
	slices.Sort(list)
	return slices.Compact(list)
}
