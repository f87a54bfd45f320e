package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
)

// A process is the command, started in the background.
type process struct {
	*exec.Cmd
	out, complaints bytes.Buffer
}

func startSweep(t *testing.T, jobs string, more ...string) *process {
	t.Helper()
	args := []string{"sweep", "shared-terminals", "--vary", "gap=40:95:5", "--baseline", "gap=40", "--jobs", jobs, "--workers", "1", "--format", "json"}
	p := &process{Cmd: exec.CommandContext(t.Context(), "lindley", slices.Concat(args, more)...)}
	p.Stdout, p.Stderr = &p.out, &p.complaints
	require.NoError(t, p.Start())
	return p
}

func (p *process) table(t *testing.T) (table result.Table) {
	t.Helper()
	require.NoError(t, p.Wait(), p.complaints.String())
	require.NoError(t, json.Unmarshal(p.out.Bytes(), &table))
	return table
}

func computed(t *testing.T, table result.Table) (n int) {
	t.Helper()
	_, err := fmt.Sscanf(table.Notes[0], "12 points: %d computed", &n)
	require.NoError(t, err)
	return n
}

func stored(dir string) int {
	files, _ := filepath.Glob(filepath.Join(dir, "points", "*", "*"))
	return len(files)
}

func TestASweepSurvivesBeingKilledAndShared(t *testing.T) {
	const jobs = "1000"
	want := startSweep(t, jobs).table(t)

	dir := t.TempDir()
	killed := startSweep(t, jobs, "--dir", dir)
	require.Eventually(t, func() bool { return stored(dir) > 0 }, time.Minute, time.Millisecond)
	_ = killed.Process.Kill() // on an idle machine it may have finished
	_ = killed.Wait()
	kept := stored(dir)
	resumed := startSweep(t, jobs, "--dir", dir).table(t)
	require.Equal(t, want.Rows, resumed.Rows)
	require.Equal(t, 12-kept, computed(t, resumed))

	dir = t.TempDir()
	total := 0
	for _, p := range []*process{startSweep(t, jobs, "--dir", dir), startSweep(t, jobs, "--dir", dir), startSweep(t, jobs, "--dir", dir)} {
		table := p.table(t)
		require.Equal(t, want.Rows, table.Rows)
		total += computed(t, table)
	}
	if runtime.GOOS != "windows" {
		require.Equal(t, 12, total)
	}
}

func TestSlurmArrayWithATaskCancelled(t *testing.T) {
	if os.Getenv("LINDLEY_SLURM") == "" {
		t.Skip("it needs a cluster of its own: run it under internal/tools/with-slurm")
	}
	const jobs = "20000"
	want := startSweep(t, jobs).table(t)

	// The tasks are held until one of them has been cancelled.
	dir := filepath.Join(t.TempDir(), "it's 100% a $folder")
	detached := startSweep(t, jobs, "--dir", dir, "--executor", "slurm", "--shards", "9", "--sbatch", "--hold --time=5", "--detach")
	require.NoError(t, detached.Wait(), detached.complaints.String())
	said := detached.complaints.String()
	require.Contains(t, said, "this site allows 4 tasks in an array")
	_, job, _ := strings.Cut(said, "shards 0-3 of 4 as Slurm job ")
	job = strings.Fields(job)[0]
	require.NoError(t, exec.Command("scancel", job+"_2").Run())

	waiting := startSweep(t, jobs, "--dir", dir, "--executor", "slurm")
	require.NoError(t, exec.Command("scontrol", "release", job+"_[0,1,3]").Run())
	table := waiting.table(t)
	require.Contains(t, waiting.complaints.String(), "Slurm job "+job+" is still at work")
	require.Contains(t, waiting.complaints.String(), "submitted shards 2 of 4")
	require.Equal(t, want.Rows, table.Rows)
	require.Zero(t, computed(t, table))
	logs, err := os.ReadDir(filepath.Join(dir, "slurm"))
	require.NoError(t, err)
	require.Len(t, logs, 1+4) // the script, and a log for each task that ran
}
