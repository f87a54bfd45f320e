package slurm

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/atomicfile"
)

// A job is an array that has been submitted.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"`
}

func (a *Array) jobFile() string { return filepath.Join(a.logs(), "job.json") }

// lastJob returns the job that was last submitted for the folder, if any.
func (a *Array) lastJob() (j job, err error) {
	data, err := os.ReadFile(a.jobFile())
	if errors.Is(err, fs.ErrNotExist) {
		return j, nil
	}
	if err == nil && json.Unmarshal(data, &j) != nil {
		err = fmt.Errorf("%s is damaged; delete it, and the missing points are submitted afresh", a.jobFile())
	}
	return j, err
}

func (a *Array) forgetJob() error {
	if err := os.Remove(a.jobFile()); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (a *Array) submit(ctx context.Context, tasks []int, shards int) (j job, err error) {
	script := filepath.Join(a.logs(), "array.sh")
	if err := cmp.Or(os.MkdirAll(a.logs(), 0o777), atomicfile.Write(script, []byte(a.script(tasks, shards)))); err != nil {
		return j, err
	}
	if script, err = filepath.Abs(script); err != nil {
		return j, err
	}
	// Ctrl-C must not come between the submission and its record.
	out, err := call(context.WithoutCancel(ctx), "sbatch", append(a.arguments(), script)...)
	if err != nil {
		return j, err
	}
	// A site may print a greeting first.
	out = strings.TrimSpace(out)
	j.ID, j.Cluster, _ = strings.Cut(out[strings.LastIndexAny(out, " \n")+1:], ";")
	if _, err := strconv.ParseUint(j.ID, 10, 64); err != nil {
		return j, fmt.Errorf("sbatch gave no job number, but %q", out)
	}
	data, err := json.Marshal(j)
	if err = cmp.Or(err, atomicfile.Write(a.jobFile(), data)); err != nil {
		return j, fmt.Errorf("job %s was submitted, but: %w", j.ID, err)
	}
	return j, nil
}

// tasksLeft returns how many tasks of a job wait or run.
func (j job) tasksLeft(ctx context.Context) (int, error) {
	args := []string{"--noheader", "--array", "--format=%i", "--jobs=" + j.ID}
	if j.Cluster != "" {
		args = append(args, "--clusters="+j.Cluster)
	}
	out, err := call(ctx, "squeue", args...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return 0, nil // the controller has forgotten it
	}
	tasks := 0
	for line := range strings.Lines(out) {
		if strings.HasPrefix(strings.TrimSpace(line), j.ID) {
			tasks++
		}
	}
	return tasks, err
}

// arrayLimit returns the most tasks that an array may have, or 0 if that is not known.
func arrayLimit(ctx context.Context) int {
	out, _ := call(ctx, "scontrol", "show", "config") // without it, sbatch will say what it refuses
	limit := 0
	for _, key := range [...]string{"MaxArraySize=", "max_array_tasks="} {
		_, rest, _ := strings.Cut(strings.ReplaceAll(out, " ", ""), key)
		n := 0
		if _, err := fmt.Sscanf(rest, "%d", &n); err == nil && n > 0 && (limit == 0 || n < limit) {
			limit = n
		}
	}
	return limit
}

func call(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	// A user's settings for squeue could hide the job.
	for _, setting := range os.Environ() {
		if !strings.HasPrefix(setting, "SQUEUE_") {
			cmd.Env = append(cmd.Env, setting)
		}
	}
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("there is no %s on this machine; run the sweep on a login node of the cluster, or leave out --executor slurm", name)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(out), nil
}
