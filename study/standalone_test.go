package study_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

func modelScenario(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("model.yaml", []byte("version: 1\nmodel: "+text), nil)
	require.NoError(t, err)
	return s
}

// These are the corners that the catalogue does not reach.
func TestModelsAgreeWithTheirTheory(t *testing.T) {
	for _, text := range []string{
		"checkpoints\nparams: {short: 0.1, caution: 0.3, long: 0.7, calming: 1, bad_rate: 3, reload_cost: 0}",
		"checkpoints\nparams: {caution: 0, calming: 0}",
		"slotted_channel\nparams: {users: 1}",
		"slotted_channel\nparams: {users: 3, slot: 0.1, rate: 4, order: priority}\ntables: {base: [0, 5, 1], ageing: [2, 0, 1]}",
		"cache\nparams: {sets: 3, ways: 2, line: 10, spacing: 4, addresses: 70, stay: 0.4, writes: 0.5}",
		"cache\nparams: {sets: 2, ways: 5, addresses: 40, replacement: random, io_writes: 0.3, io_write: update}",
		"working_set\nparams: {window: 30, addresses: 100, spacing: page / 2, stay: 0.2}",
		"working_set\nparams: {window: 6, addresses: 5, advance: 0.6}",
		"interleaved_memory\nparams: {modules: 5, addresses: 20, skew: 1, stay: 0.1, advance: 0.5}",
		"interleaved_memory\nparams: {modules: 8, spacing: 2 * word}",
	} {
		table, err := study.Validate(t.Context(), modelScenario(t, text), study.Options{Jobs: 20_000, Family: 10})
		require.NoError(t, err)
		require.False(t, table.Failed(), "%s\n%v", text, table.Checks)
		require.Equal(t, result.Pass, table.Checks[0].Verdict, "%s\n%v", text, table.Checks[0])
	}
}

func TestCuttingAModelIntoBatchesChangesNoFigure(t *testing.T) {
	for text, metric := range map[string]string{
		"checkpoints": "cost", "slotted_channel": "jobs_mean", "cache\nparams: {addresses: 600}": "hit_ratio", "working_set\nparams: {window: 9}": "working_set_mean",
		"interleaved_memory": "bandwidth_mean", "failsafe_routing\nparams: {up: 50, down: 9}\ntables: {links: [[0, 1, 1, 1], [1, 2, 1, 2], [0, 2, 3, 1]]}": "routed_ratio",
	} {
		s := modelScenario(t, text)
		s.Run.WarmUpJobs = result.Of(0)
		replica := s.Standalone.Start(network.Options{Seed: 1})
		require.NoError(t, replica.Advance(network.Limit{Jobs: 4000}))
		whole := tabulate.Rows(replica.Collect(), "", result.Estimate)
		row := mustFind(t, mustRun(t, s, study.Options{Jobs: 4000, Replications: 1}), "all", "system", metric)
		require.InEpsilon(t, mustFind(t, &result.Table{Rows: whole}, "all", "system", metric).Value.Float(), row.Value.Float(), 1e-9, text)
		require.Positive(t, halfWidth(row), text)
	}
}

func TestSlicesOfAnAddressTrace(t *testing.T) {
	// The first 3000 references are to one line, and the others never repeat.
	var trace strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&trace, "0 %x\n", 64*max(i-2999, 0))
	}
	s := modelScenario(t, "cache\nparams: {warm_start: 1000}")
	s.Trace = scenarios.Trace{Path: "t", Text: trace.String()}
	table := mustRun(t, s, study.Options{})
	require.Equal(t, 2000.0, mustFind(t, table, "all", "system", "hits").Value.Float())
	require.Greater(t, mustFind(t, table, "all", "system", "miss_trend").Value.Float(), 1.96)
	end, hits := 1000.0, 0.0
	for _, row := range table.Rows {
		if row.From.Defined() {
			require.Equal(t, end, row.From.Float())
			end, hits = row.Until.Float(), hits+row.Value.Float()*(row.Until.Float()-end)
		}
	}
	require.Equal(t, []float64{100_000, 2000}, []float64{end, hits})
}

func TestCacheAgainstCachegrind(t *testing.T) {
	if _, err := exec.LookPath("valgrind"); err != nil {
		t.Skip("valgrind is not installed")
	}
	dir := t.TempDir()
	valgrind := func(args ...string) string {
		out, err := exec.CommandContext(t.Context(), "valgrind", append(args, "true")...).CombinedOutput()
		require.NoError(t, err, "%s", out)
		return string(out)
	}
	path := filepath.Join(dir, "true.lackey")
	valgrind("--tool=lackey", "--trace-mem=yes", "--log-file="+path)
	report := valgrind("--tool=cachegrind", "--cache-sim=yes", "--I1=4096,2,64", "--D1=4096,2,64", "--LL=1048576,8,64", "--cachegrind-out-file="+filepath.Join(dir, "out"))
	for stream, letter := range map[string]string{"instructions": "I", "data": "D"} {
		s := modelScenario(t, "cache\nparams: {sets: 32, ways: 2, stream: "+stream+"}")
		table, err := study.Replay(t.Context(), study.ReplayInput{Paths: []string{path}, Scenario: s}, study.Options{})
		require.NoError(t, err)
		for metric, label := range map[string]string{"references": ` +refs`, "misses": `1 +misses`} {
			var want float64
			_, err := fmt.Sscan(strings.ReplaceAll(regexp.MustCompile(letter + label + `: +([\d,]+)`).FindStringSubmatch(report)[1], ",", ""), &want)
			require.NoError(t, err)
			// These are two runs, and a few addresses depend on random bytes that the system gives each.
			require.InDelta(t, want, mustFind(t, table, "all", "system", metric).Value.Float(), 10, "%s of %s", metric, stream)
		}
	}
}
