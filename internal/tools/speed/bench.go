package main

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/lindley-sim/lindley/sim/result"
)

//go:embed models
var models embed.FS

const module = "github.com/lindley-sim/lindley"

// A bench is a folder with the programs under test and their inputs. After its
// first error it does nothing more.
type bench struct {
	dir   string
	scale float64
	err   error
}

func (b *bench) build() {
	const here = module + "/internal/tools/speed/"
	b.err = os.CopyFS(b.dir, models)
	// Built alone, the command is optimised with its default.pgo as a user's is.
	for _, packages := range [][]string{{module + "/cmd/lindley"}, {here + "baseline", here + "yardstick", here + "empty"}} {
		out, err := exec.Command("go", append([]string{"build", "-o", b.dir}, packages...)...).CombinedOutput()
		if err != nil && b.err == nil {
			b.err = fmt.Errorf("go build: %w\n%s", err, out)
		}
	}
}

// A timing is one run of a program. Times are in seconds.
type timing struct {
	cpu, wall float64
	output    []byte
}

func (b *bench) run(threads int, program string, args ...string) timing {
	if b.err != nil {
		return timing{}
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(filepath.Join(b.dir, program), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.dir, &stdout, &stderr
	cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(threads))
	start := time.Now()
	if err := cmd.Run(); err != nil {
		b.err = fmt.Errorf("%s %v: %w\n%s", program, args, err, &stderr)
		return timing{}
	}
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return timing{cpu.Seconds(), time.Since(start).Seconds(), stdout.Bytes()}
}

func (b *bench) count(n float64) string { return strconv.Itoa(max(1, int(n*b.scale))) }

// A tally is what the baseline and the yardstick print.
type tally struct{ Count, Seconds float64 }

func (b *bench) tally(t timing) (report tally) {
	if b.err == nil {
		b.err = json.Unmarshal(t.output, &report)
	}
	return report
}

// baselineCost returns the CPU time that the baseline takes for each thing it counts.
func (b *bench) baselineCost(args ...string) float64 {
	t := b.run(1, "baseline", args...)
	return t.cpu / b.tally(t).Count
}

// ownCost returns the time for each thing counted as a program gives it, which leaves out its set-up.
func (b *bench) ownCost(program string, args ...string) float64 {
	report := b.tally(b.run(1, program, args...))
	return report.Seconds / report.Count
}

// visitCost returns the CPU time of `lindley run` for each visit to a station
// that it reports. Start-up, the pilot run and the warm-up are charged too.
func (b *bench) visitCost(model string, jobs float64, settings ...string) float64 {
	args := []string{"run", model, "--jobs", b.count(jobs), "--replications", "1", "--workers", "1", "--format", "json"}
	for _, s := range settings {
		args = append(args, "--set", s)
	}
	t := b.run(1, "lindley", args...)
	var table result.Table
	if b.err == nil {
		b.err = json.Unmarshal(t.output, &table)
	}
	visits := 0.0
	for _, row := range table.Rows {
		if row.Metric == "completions" && row.Class == result.All && row.Resource != result.System && row.Resource != "memory" {
			visits += row.Value.Float()
		}
	}
	return t.cpu / visits
}
