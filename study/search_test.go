package study_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

const terminalsText = `
version: 1
params: {users: 10, servers: 1}
stations: {cpu: {servers: servers, service: {dist: exp, mean: 0.5}}}
classes: {web: {terminals: {count: users, think: {dist: exp, mean: 10}}, steps: [{use: cpu}]}}
`

// terminalsResponse is the mean response of that model, by the recursion of mean value analysis.
func terminalsResponse(users int) (response float64) {
	queue := 0.0
	for n := 1; n <= users; n++ {
		response = 0.5 * (1 + queue)
		queue = float64(n) * response / (10 + response)
	}
	return response
}

func mustSearch(t *testing.T, text string, in study.SearchInput) *result.Table {
	t.Helper()
	in.Scenario = mustParse(t, text)
	table, err := study.Search(t.Context(), in, study.Options{})
	require.NoError(t, err)
	requireDistinct(t, table.Rows)
	t.Log(table.Notes[0], table.Notes[1], table.Warnings)
	return table
}

func TestTheSameEdgeByTheoryAndBySimulation(t *testing.T) {
	edge := 1
	for terminalsResponse(edge+1) <= 2 {
		edge++
	}
	for method, simulate := range map[result.Kind]bool{result.Exact: false, result.Estimate: true} {
		table := mustSearch(t, terminalsText, study.SearchInput{Vary: "users=1:500", Goals: []string{"response_mean <= 2000ms"}, Simulate: simulate})
		require.EqualValues(t, edge, table.Params["users"].Number)
		require.Equal(t, result.Pass, table.Checks[0].Verdict)
		require.Contains(t, table.Notes[0], "The largest value")
		require.Equal(t, method, table.Rows[0].Kind)
		require.Empty(t, table.Warnings)
	}
}

func TestSearchByTheory(t *testing.T) {
	for _, c := range []struct {
		text   string
		in     study.SearchInput
		want   float64
		answer string
	}{
		{terminalsText, study.SearchInput{Vary: "servers=1:1000", Goals: []string{"cpu.utilization < 20%"}}, 3, "smallest"},
		{terminalsText, study.SearchInput{Vary: "servers=8,1,4,2", Goals: []string{"utilization[cpu] < 0.2"}}, 4, "smallest"},
		{terminalsText, study.SearchInput{Vary: "users=1:3000", Goals: []string{"web.response_mean < 2 and throughput >= 1.65"}}, 20, "it holds for 20"},
		{terminalsText, study.SearchInput{Vary: "users=1:500", Goals: []string{"response_mean < 0.1"}}, math.NaN(), "holds nowhere"},
		{terminalsText, study.SearchInput{Vary: "users=1:500", Goals: []string{"response_mean < 1h"}}, 500, "holds everywhere"},
		{terminalsText, study.SearchInput{Vary: "users=0:9", Goals: []string{"response_mean <= 0.51"}}, 1, "largest"},
		// In M/M/1 the 95th percentile of the response is ln 20/(1 - rate), and the power is greatest at 0.5.
		{queueText, study.SearchInput{Vary: "rate=0.01:2", Goals: []string{"response_p95 <= 10"}}, math.Floor(1e4-1e3*math.Log(20)) / 1e4, "it fails at 0.7005"},
		{queueText, study.SearchInput{Vary: "rate=0.01:2", Maximize: "throughput / response_mean"}, 0.5, "greatest"},
		{queueText, study.SearchInput{Vary: "rate=0.01:2", Minimize: "4/rate + response_mean", Goals: []string{"jobs_mean <= 1.5"}}, 0.6, "least"},
	} {
		table := mustSearch(t, c.text, c.in)
		name, _, _ := strings.Cut(c.in.Vary, "=")
		require.Equal(t, result.Of(c.want), result.Of(table.Params[name].Number), c.in)
		require.Contains(t, table.Notes[0], c.answer)
		require.NotContains(t, strings.Join(table.Warnings, ""), "monotonic")
	}
}

func TestSearchSaysWhenItTookWholeNumbersOnly(t *testing.T) {
	notes := func(text, vary string) string {
		return strings.Join(mustSearch(t, text, study.SearchInput{Vary: vary, Goals: []string{"response_mean <= 4"}}).Notes, "\n")
	}
	require.Contains(t, notes(queueText, "service=1:3"), "write the range as 1.0:3.0")
	require.Contains(t, notes(queueText, "service=1.0:3.0"), "is service=1.3333")
	require.NotContains(t, notes(terminalsText, "users=1:50"), "whole numbers")
}

func TestSearchBySimulation(t *testing.T) {
	// By the finite-source formulas the cost is 0.85 with one server, 0.72 with two and 0.80 with three.
	table := mustSearch(t, terminalsText, study.SearchInput{Vary: "servers=1:12", Minimize: "0.1*servers + response_mean", Simulate: true})
	require.EqualValues(t, 2, table.Params["servers"].Number)

	// At a rate of 0.5 the mean response is at its limit, and no run can tell on which side.
	in := study.SearchInput{Scenario: mustParse(t, queueText), Vary: "rate=0.1:1.5:0.1", Goals: []string{"response_mean <= 2"}, Simulate: true}
	table, err := study.Search(t.Context(), in, study.Options{Precision: 0.02})
	require.NoError(t, err)
	require.Equal(t, result.Inconclusive, table.Checks[0].Verdict)
	require.Contains(t, table.Warnings[0], "cannot split the range of rate from 0.4 to 0.6")
}

func TestSearchOfAReplay(t *testing.T) {
	const text = `{version: 1, params: {servers: 1}, trace: "arrival,service\n0,9\n2,4\n4,1\n8,8\n",
  stations: {cpu: {servers: servers}}, classes: {jobs: {steps: [{use: cpu}]}}}`
	require.EqualValues(t, 3, mustSearch(t, text, study.SearchInput{Vary: "servers=1:50", Goals: []string{"wait_max < 2"}}).Params["servers"].Number)
}

func TestBadSearches(t *testing.T) {
	for want, in := range map[string]study.SearchInput{
		`did you mean "response_p95"`: {Goals: []string{"respons_p95 < 1"}},
		`did you mean "web"`:          {Goals: []string{"wep.wait_mean < 1"}},
		"one comparison":              {Goals: []string{"wait_mean = 1"}},
		"reads no metric":             {Goals: []string{"users < 3"}},
		"nothing to search for":       {},
		"not both":                    {Minimize: "wait_mean", Maximize: "throughput"},
	} {
		in.Scenario, in.Vary = mustParse(t, terminalsText), "users=1:5"
		_, err := study.Search(t.Context(), in, study.Options{})
		require.ErrorContains(t, err, want)
	}
}

// A store shared by small and large messages loses more of the small ones when it
// grows just enough to let another large one in (Arthurs and Kaufman, 1979).
func TestSearchScansWhatIsNotMonotonic(t *testing.T) {
	const store = `
version: 1
params: {units: 160}
pools: {store: {size: units, admission: loss}}
classes:
  small: {arrivals: {rate: 5}, steps: [{hold: store, units: 1, steps: [{delay: {dist: exp, mean: 1}}]}]}
  large: {arrivals: {rate: 12}, steps: [{hold: store, units: 10, steps: [{delay: {dist: exp, mean: 1}}]}]}
`
	loss := func(units int) float64 { // by the recursion of Kaufman and Roberts
		q, sum := make([]float64, 10+units+1), 1.0
		q[10] = 1
		for j := 1; j <= units; j++ {
			q[10+j] = (5*q[10+j-1] + 120*q[j]) / float64(j)
			sum += q[10+j]
		}
		return q[10+units] / sum
	}
	first := 10
	for loss(first) > 0.002 {
		first++
	}
	require.Greater(t, loss(first+1), 0.002)
	table := mustSearch(t, store, study.SearchInput{Vary: "units=10:400", Goals: []string{"small.loss_ratio <= 0.002"}})
	require.EqualValues(t, first, table.Params["units"].Number)
	require.Contains(t, table.Warnings[0], "not monotonic")
}
