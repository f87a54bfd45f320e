package study_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

const queueText = `
version: 1
params: {rate: 0.5, service: 1}
stations: {cpu: {service: {dist: exp, mean: service}}}
classes: {web: {arrivals: {rate: rate}, steps: [{use: cpu}]}}
`

func mustParse(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("model.yaml", []byte(text), nil)
	require.NoError(t, err)
	return s
}

func mustValidate(t *testing.T, s *scenarios.Scenario, options study.Options) *result.Table {
	t.Helper()
	table, err := study.Validate(t.Context(), s, options)
	require.NoError(t, err)
	requireDistinct(t, table.Rows)
	return table
}

func requireDistinct(t *testing.T, rows []result.Row) {
	t.Helper()
	seen := map[string]bool{}
	for _, row := range rows {
		key := row.Class + " " + row.Resource + " " + row.Metric + " " + row.Method + " " + string(row.Kind) + " " + row.At.String() + " " + row.From.String()
		key += fmt.Sprint(row.Params)
		require.False(t, seen[key], key)
		seen[key] = true
	}
}

func TestExpectedValues(t *testing.T) {
	for _, c := range []struct {
		expect  string
		jobs    int64
		verdict result.Verdict
		reason  string
	}{
		{"{metric: response_mean, value: 2.000}", 0, result.Pass, ""},
		{"{metric: response_mean, value: 2.200}", 0, result.Fail, "below the expected 2.2 (model.yaml:6"},
		{"{metric: response_mean, value: 2.001}", 0, result.Fail, "gives 2, where 2.001"},
		{"{metric: response_mean, value: 2.001, kind: estimate}", 0, result.Pass, "simulated"},
		{"{metric: response_mean, value: 2.2, tolerance: 0.1}", 0, result.Pass, ""},
		{"{metric: response_mean, value: 2.000}", 20, result.Inconclusive, "too short"},
		{"{metric: response_mean, value: 200.0, kind: estimate}", 200, result.Fail, ""},
		{"{metric: response_mean, value: 0.50, kind: estimate, params: {rate: 0.98}}", 500, result.Fail, ""},
		{"{metric: response_mean, value: 50.0, kind: estimate, params: {rate: 0.98}}", 500, result.Inconclusive, ""},
		{"{metric: wait_cdf, at: 1.2, value: 0.7256}", 0, result.Pass, "at 1.2"},
		{"{metric: wait_cdf, at: 1.2, value: 0.7800}", 0, result.Fail, "at 1.2"},
		{"{metric: wait_mean, value: 2.500, method: kingman}", 20, result.Pass, "kingman gives 2.5"},
		{"{metric: wait_mean, value: 2.500, kind: upper_bound}", 20, result.Pass, "kingman gives 2.5"},
		{"{metric: wait_mean, value: 2.600, kind: upper_bound}", 20, result.Fail, "kingman gives 2.5"},
		{"{metric: wait_max, value: 1, method: mmc}", 20, result.Fail, "there is no mmc value"},
		{"{metric: loss_ratio, value: 0}", 0, result.Pass, ""},
		{"{metric: response_mean, value: 4.000, params: {rate: 0.75}, kind: exact}", 20, result.Pass, ""},
		{"{metric: response_mean, value: 2.000, params: {rate: 0.75}}", 0, result.Fail, ""},
		{"{metric: response_mean, value: 2.000, params: {rate: 1.5}}", 1000, result.Fail, "grows without end"},
		{"{metric: response_mean, value: inf, params: {rate: 1.5}}", 1000, result.Pass, ""},
	} {
		if c.jobs == 0 {
			c.jobs = 10_000
		}
		table := mustValidate(t, mustParse(t, queueText+"expect: ["+c.expect+"]"), study.Options{Jobs: c.jobs})
		found := 0
		for _, check := range table.Checks {
			if check.Method == "expect" {
				found++
				require.Equal(t, c.verdict, check.Verdict, "%s: %s", c.expect, check.Reason)
				require.Contains(t, check.Reason, c.reason, c.expect)
			} else {
				require.NotEqual(t, result.Fail, check.Verdict, "%s: %+v", c.expect, check)
			}
		}
		require.Equal(t, 1, found)
	}
}

func TestAShortRunPassesNothingThatItCannotTell(t *testing.T) {
	for _, options := range []study.Options{{Jobs: 10}, {Jobs: 100, Replications: 1}, {Jobs: 1, Replications: 1}, {Jobs: 10_000, Replications: 2}} {
		exact := 0
		for _, check := range mustValidate(t, mm1(0.8), options).Checks {
			if check.Method == "mmc" && check.Metric != "loss_ratio" {
				exact++
				require.Equal(t, result.Inconclusive, check.Verdict, "%+v", check)
			}
		}
		require.Greater(t, exact, 20)
	}
}

func TestAScenarioWithATrace(t *testing.T) {
	const text = `
version: 1
trace: |
  arrival,service
  0,9
  2,4
  4,1
  8,8
stations: {cpu: {}}
classes: {jobs: {steps: [{use: cpu}]}}
`
	table := mustRun(t, mustParse(t, text), study.Options{Jobs: 5})
	require.Equal(t, 5.5, mustFind(t, table, "all", "system", "wait_mean").Value.Float())
	require.Contains(t, table.Warnings[len(table.Warnings)-1], "do not apply")
	require.False(t, mustValidate(t, mustParse(t, text+"expect: [{metric: wait_mean, value: 5.5}]"), study.Options{}).Failed())
	require.True(t, mustValidate(t, mustParse(t, text+"expect: [{metric: wait_mean, value: 5.6}]"), study.Options{}).Failed())
}

// Only the two arrivals at time 0 find less than the exact 1, and they do so in every replication.
func TestTheStartOfARunContradictsNoCertainty(t *testing.T) {
	table := mustValidate(t, mustParse(t, `
version: 1
stations: {cpu: {discipline: ps, servers: 2, service: {dist: exp, mean: 1}}}
classes: {loop: {terminals: {count: 2}, steps: [{walk: {start: cpu, routes: {cpu: {cpu: 0.03, done: 0.97}}}}]}}
run: {warmup: 0}`), study.Options{Jobs: 10_000})
	require.False(t, table.Failed(), "%v", table.Checks)
}

func TestMeasuredBoundsGiveWayToAnExactThroughput(t *testing.T) {
	for service, bounded := range map[string]bool{"{dist: exp, mean: 1}": false, "{dist: uniform, min: 0, max: 2}": true} {
		table := mustValidate(t, mustParse(t, `
version: 1
stations: {cpu: {count: 2, service: `+service+`}}
classes: {user: {terminals: {count: 2, think: {dist: exp, mean: 1}}, steps: [{use: cpu, pick: in_order}]}}`), study.Options{Jobs: 1000})
		require.Equal(t, bounded, slices.ContainsFunc(table.Rows, func(row result.Row) bool { return row.Method == "measured-bounds" }), service)
	}
}

func TestTinyRunsOfCorrectModelsDoNotFail(t *testing.T) {
	load := func(name string) *scenarios.Scenario {
		s, err := scenarios.Load(name, nil)
		require.NoError(t, err)
		return s
	}
	for s, seeds := range map[*scenarios.Scenario]uint64{mm1(0.9): 30, load("measured-mainframe"): 8} {
		for seed := range seeds {
			require.False(t, mustValidate(t, s, study.Options{Jobs: 30, Replications: 2, Seed: new(seed)}).Failed(), "%s, seed %d", s.Name, seed)
		}
	}
	require.False(t, mustValidate(t, load("hybrid-batch-bursts"), study.Options{Replications: 1}).Failed())
}
