package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

var brief = study.Options{Jobs: 200, Replications: 3}

func mustSweep(t *testing.T, in study.SweepInput, options study.Options) *result.Table {
	t.Helper()
	table, err := study.Sweep(t.Context(), in, options)
	require.NoError(t, err)
	requireDistinct(t, table.Rows)
	return table
}

// at returns the rows of one point, without their parameters.
func at(table *result.Table, name, value string) []result.Row {
	var rows []result.Row
	for _, row := range table.Rows {
		if row.Params[name].String() == value {
			row.Params = nil
			rows = append(rows, row)
		}
	}
	return rows
}

func pointFiles(t *testing.T, dir string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(dir, "points", "*", "*"))
	require.NoError(t, err)
	return files
}

func TestAPointIsWhatItWouldBeOnItsOwn(t *testing.T) {
	s := mustParse(t, queueText)
	table := mustSweep(t, study.SweepInput{Scenario: s, Vary: []string{"rate=0.1:0.3:0.1,1.5,-1,0.30"}}, brief)
	for _, rate := range []string{"0.1", "0.3", "1.5"} {
		alone, err := s.With(map[string]string{"rate": rate})
		require.NoError(t, err)
		require.Equal(t, mustRun(t, alone, brief).Rows, at(table, "rate", rate))
	}
	require.Equal(t, result.Params{"service": {Number: 1}}, table.Params)
	var marks []string
	for _, check := range table.Checks {
		marks = append(marks, check.Params["rate"].String()+" "+check.Metric)
	}
	require.Equal(t, []string{"1.5 overloaded", "-1 invalid"}, marks)
	require.Contains(t, strings.Join(table.Warnings, "\n"), "rate=-1: invalid: model.yaml:5")
}

func TestRowsDoNotDependOnHowTheWorkIsSplit(t *testing.T) {
	in := study.SweepInput{Scenario: mustParse(t, queueText), Vary: []string{"rate=0.2,0.4,0.6,2", "service=0.5,1"}, Baseline: map[string]string{"service": "1"}}
	one := brief
	one.Workers = 1
	want := mustSweep(t, in, one)
	same := func(note string) *result.Table {
		t.Helper()
		got := mustSweep(t, in, brief)
		require.Equal(t, want.Rows, got.Rows)
		require.Equal(t, want.Checks, got.Checks)
		require.Contains(t, got.Notes[0], note)
		return got
	}
	same("8 points")

	in.Dir = t.TempDir()
	for _, shard := range []int{2, 0, 1} {
		part := in
		part.Shard, part.Shards = shard, 3
		mustSweep(t, part, brief)
	}
	same("0 computed, 8 reused")

	files := pointFiles(t, in.Dir)
	whole, err := os.ReadFile(files[1])
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(files[0], whole, 0o666))
	require.NoError(t, os.WriteFile(files[1], whole[:len(whole)/2], 0o666))
	require.NoError(t, os.WriteFile(files[2], nil, 0o666))
	require.NoError(t, os.Remove(files[3]))
	warnings := strings.Join(same("4 computed, 4 reused").Warnings, "\n")
	for _, file := range files[:3] {
		require.Contains(t, warnings, file+" is damaged")
	}

	in.Dir = t.TempDir()
	stopped, stop := in, errors.New("stop")
	stopped.Each = func(*result.Table) error { return stop }
	_, err = study.Sweep(t.Context(), stopped, one)
	require.ErrorIs(t, err, stop)
	same("6 computed, 2 reused")

	in.Dir = t.TempDir()
	var group sync.WaitGroup
	tables, errs := make([]*result.Table, 3), make([]error, 3)
	for i := range tables {
		group.Go(func() { tables[i], errs[i] = study.Sweep(t.Context(), in, brief) })
	}
	group.Wait()
	for i, table := range tables {
		require.NoError(t, errs[i])
		require.Equal(t, want.Rows, table.Rows)
	}

	stored := mustSweep(t, study.SweepInput{Dir: in.Dir}, study.Options{})
	require.Equal(t, slices.DeleteFunc(want.Rows, func(row result.Row) bool { return row.Kind == result.Difference }), stored.Rows)
}

func TestAFolderMixesNothing(t *testing.T) {
	in := study.SweepInput{Scenario: mustParse(t, queueText), Vary: []string{"rate=0.2,0.4"}, Dir: t.TempDir()}
	mustSweep(t, in, brief)
	wider := in
	wider.Vary = []string{"service=1,2", "rate=0.1,200ms,0.40"}
	require.Contains(t, mustSweep(t, wider, brief).Notes[0], "4 computed, 2 reused")

	refused := func(in study.SweepInput, options study.Options, cause string) {
		t.Helper()
		_, err := study.Sweep(t.Context(), in, options)
		require.ErrorContains(t, err, cause)
		require.Len(t, pointFiles(t, in.Dir), 6)
	}
	other := brief
	other.Seed = new(uint64(2))
	refused(in, other, "the seed was 1 and is now 2")
	refused(in, study.Options{Jobs: 300, Replications: 3}, "run length was replications 3, jobs 200")
	changed := in
	changed.Scenario = mustParse(t, strings.Replace(queueText, "dist: exp", "dist: erlang, k: 2", 1))
	refused(changed, brief, "the scenario has changed")

	manifest := filepath.Join(in.Dir, "manifest.json")
	text, err := os.ReadFile(manifest)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(manifest, []byte(strings.Replace(string(text), study.Version, "0.0.1", 1)), 0o666))
	old := mustSweep(t, in, brief)
	require.Equal(t, "0.0.1", old.Version)
	require.Contains(t, old.Warnings[0], "the engine has changed")
	changed = in
	changed.Vary = []string{"rate=0.7"}
	refused(changed, brief, "the engine has changed")

	require.NoError(t, os.WriteFile(manifest, text[:20], 0o666))
	refused(in, brief, "manifest.json is damaged")
	require.NoError(t, os.Remove(manifest))
	require.Contains(t, mustSweep(t, in, brief).Notes[0], "0 computed, 2 reused")

	changed = in
	changed.Scenario, err = in.Scenario.With(map[string]string{"service": "0.5"})
	require.NoError(t, err)
	table := mustSweep(t, changed, brief)
	require.Contains(t, table.Notes[0], "2 computed, 0 reused")
	require.Contains(t, table.Warnings[0], "service was 1 and is now 0.5")
}

// Jobs of 3 s come every 2 s, and at twice the load every second.
func TestASweepPutsALogInPlaceOfDrawnJobs(t *testing.T) {
	s := mustParse(t, `{version: 1, params: {load: 1}, stations: {cpu: {}},
  classes: {jobs: {arrivals: {rate: 0.1 * load}, steps: [{set: {job.service: 1}}, {use: cpu}]}}}`)
	log := filepath.Join(t.TempDir(), "jobs.csv")
	require.NoError(t, os.WriteFile(log, []byte("arrival,service\n0,3\n2,3\n4,3\n"), 0o666))
	in := study.SweepInput{Scenario: s, Replay: &study.ReplayInput{Paths: []string{log}}, Vary: []string{"load=1,2"}}
	table := mustSweep(t, in, study.Options{})
	for load, want := range map[string]float64{"1": 1, "2": 2} {
		require.InDelta(t, want, mustFind(t, &result.Table{Rows: at(table, "load", load)}, "all", "system", "wait_mean").Value.Float(), 1e-9)
	}
	in.Replay.Load = 2
	_, err := study.Sweep(t.Context(), in, study.Options{})
	require.ErrorContains(t, err, "a parameter load of its own")
}

// With shared random numbers, a service 2% longer shows at once in the difference,
// though the two intervals overlap almost wholly.
func TestPairedDifferences(t *testing.T) {
	s := mustParse(t, queueText+"run: {warmup_jobs: 50}")
	in := study.SweepInput{Scenario: s, Vary: []string{"service=1.02"}, Baseline: map[string]string{"service": "1"}}
	const seeds = 40
	exact := func(service float64) float64 { return 1 / (1/service - 0.5) }
	covered := 0
	for seed := range uint64(seeds) {
		table := mustSweep(t, in, study.Options{Seed: &seed, Jobs: 2000})
		own := mustFind(t, table, "all", "system", "response_mean")
		table.Rows = slices.DeleteFunc(table.Rows, func(row result.Row) bool { return row.Kind != result.Difference })
		gap := mustFind(t, table, "all", "system", "response_mean")
		require.Less(t, halfWidth(gap), halfWidth(own)/5)
		if math.Abs(gap.Value.Float()-(exact(1.02)-exact(1))) <= halfWidth(gap) {
			covered++
		}
	}
	require.GreaterOrEqual(t, covered, 34) // 38 are expected, with a standard deviation of 1.4
}

func TestSweepOfTheory(t *testing.T) {
	in := study.SweepInput{Scenario: mustParse(t, queueText), Vary: []string{"rate=0.5,0.75,1"}, Mode: "solve"}
	table := mustSweep(t, in, study.Options{})
	for rate, want := range map[string]float64{"0.5": 2, "0.75": 4, "1": math.Inf(1)} {
		row := mustFind(t, &result.Table{Rows: at(table, "rate", rate)}, "all", "system", "response_mean")
		require.True(t, row.Value.Float() == want || math.Abs(row.Value.Float()-want) < 1e-12, row)
	}

	// Allen and Cunneen's formula is good at high load and poor at low.
	in = study.SweepInput{Mode: "validate", Vary: []string{"rate=0.3,0.85"}, Scenario: mustParse(t,
		strings.Replace(queueText, "{rate: rate}", "{every: {dist: erlang, k: 2, mean: 1/rate}}", 1))}
	verdicts := map[string]result.Verdict{}
	for _, c := range mustSweep(t, in, study.Options{Jobs: 40_000}).Checks {
		if c.Method == "allen-cunneen" && c.Metric == "wait_mean" {
			verdicts[c.Params["rate"].String()] = c.Verdict
		}
	}
	require.Equal(t, result.Differs, verdicts["0.3"])
	require.Contains(t, []result.Verdict{result.Pass, result.Inconclusive}, verdicts["0.85"])
}

func TestSweepOfAReplay(t *testing.T) {
	path := filepath.Join(t.TempDir(), "jobs.csv")
	require.NoError(t, os.WriteFile(path, []byte("arrival,service\n0,9\n2,4\n4,1\n8,8\n"), 0o666))
	in := study.SweepInput{Replay: &study.ReplayInput{Paths: []string{path}}, Vary: []string{"servers=1,2", "discipline=fcfs,sjf"}, Dir: t.TempDir()}
	var waits []float64
	for _, row := range mustSweep(t, in, study.Options{}).Rows {
		if row.Metric == "wait_mean" && row.Method == "replay" {
			waits = append(waits, row.Value.Float())
		}
	}
	require.Equal(t, []float64{(7 + 9 + 6) / 4.0, (8 + 5 + 6) / 4.0, 2 / 4.0, 2 / 4.0}, waits)

	require.NoError(t, os.WriteFile(path, []byte("arrival,service\n0,9\n2,4\n4,1\n8,7\n"), 0o666))
	_, err := study.Sweep(t.Context(), in, study.Options{})
	require.ErrorContains(t, err, "the trace has changed")
}

func TestDelegateIsToldWhatIsMissing(t *testing.T) {
	in := study.SweepInput{Scenario: mustParse(t, queueText), Vary: []string{"rate=0.1,-1,0.3,0.4"}, Dir: t.TempDir()}
	shard := in
	shard.Shards = 2
	in.Delegate = func(_ context.Context, points int, missing func() []int) error {
		require.Equal(t, 4, points)
		require.Equal(t, []int{0, 2, 3}, missing())
		mustSweep(t, shard, brief)
		require.Equal(t, []int{3}, missing())
		return nil
	}
	require.Contains(t, mustSweep(t, in, brief).Notes[0], "1 computed, 2 reused")
}

func TestBadSweeps(t *testing.T) {
	for want, in := range map[string]study.SweepInput{
		"the grid has 1000000000000 points (1000000 x 1000000)": {Vary: []string{"rate=1:1e6", "service=1:1e6"}},
		`did you mean "rate"`: {Vary: []string{"rat=1"}},
		"varied twice":        {Vary: []string{"rate=1", "rate=2"}},
		"nothing is varied":   {},
		"no point of the":     {Vary: []string{"rate=-1,-2"}},
		"the baseline":        {Vary: []string{"rate=1"}, Baseline: map[string]string{"x": "1"}},
		"no shard 3 of 3":     {Vary: []string{"rate=1"}, Shard: 3, Shards: 3},
		"the mode must":       {Vary: []string{"rate=1"}, Mode: "guess"},
	} {
		in.Scenario = mustParse(t, queueText)
		_, err := study.Sweep(t.Context(), in, brief)
		require.ErrorContains(t, err, want)
	}
}

func ExampleSweep() {
	s, _ := scenarios.Load("shared-terminals", nil)
	table, _ := study.Sweep(context.Background(), study.SweepInput{Scenario: s, Vary: []string{"servers=1:2"}, Mode: "solve"}, study.Options{})
	for _, row := range table.Rows {
		if row.Class == "all" && row.Resource == "system" && row.Metric == "wait_mean" && row.Method == "mmc" {
			fmt.Printf("%v: %.2f\n", row.Params["servers"], row.Value.Float())
		}
	}
	// Output:
	// 1: 50.00
	// 2: 3.25
}

// The folder under testdata was made by version 0.1.0, and must never be made again.
func TestAFolderOfTheFirstReleaseOpensWhole(t *testing.T) {
	table := mustSweep(t, study.SweepInput{Dir: filepath.Join("testdata", "sweep-0.1.0")}, study.Options{})
	require.Equal(t, "0.1.0", table.Version)
	require.Equal(t, "3 points, read from "+filepath.Join("testdata", "sweep-0.1.0"), table.Notes[0])
	require.Len(t, table.Rows, 246)
	row := mustFind(t, &result.Table{Rows: at(table, "rate", "0.5")}, "all", "system", "response_mean")
	require.Equal(t, []float64{2.1112317721263447, 1.9251261865641123, 2.297337357688577}, []float64{row.Value.Float(), row.Low.Float(), row.High.Float()})
	require.Equal(t, "overloaded", table.Checks[0].Metric)
}
