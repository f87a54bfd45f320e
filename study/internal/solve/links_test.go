package solve_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
)

func (s solved) uses(method string) bool {
	return slices.ContainsFunc(s.Rows, func(row result.Row) bool { return row.Method == method })
}

func TestFlowGraphVarianceAgainstTheJobsOfARun(t *testing.T) {
	const text = `
stations: {cpu: {speed: 2, service: {dist: uniform, min: 1, max: 5}}, bank: {servers: inf}}
classes:
  a:
    terminals: {count: 1}
    steps:
      - {repeat: 2.25, steps: [{use: cpu}, {delay: 3}]}
      - choose: [{p: 0.3, steps: [{repeat: {dist: geometric, mean: 2}, steps: [{use: bank, service: 2}]}]}, {p: 0.7}]
      - walk: {start: cpu, nodes: {rest: [{delay: {dist: exp, mean: 1}}]}, routes: {cpu: {rest: 0.4, done: 0.6}, rest: cpu}}
`
	s := solution(t, text)
	mean := s.value("flow-graph all system response_mean")
	require.InDelta(t, 2.25*4.5+0.3*4+(1.5+0.4)/0.6, mean, 1e-9)

	var squares []float64
	run, err := network.Start(parse(t, text).Model, network.Options{Seed: 1, Observe: func(o network.Outcome) {
		squares = append(squares, (o.Response-mean)*(o.Response-mean))
	}})
	require.NoError(t, err)
	require.NoError(t, run.Advance(network.Limit{Jobs: 200_000}))
	variance := stats.Mean(squares)
	require.InDelta(t, variance.Value, s.value("flow-graph a system response_variance"), variance.HalfWidth(0.999))

	require.False(t, solution(t, strings.Replace(text, "count: 1", "count: 2", 1)).uses("flow-graph"), "two jobs can meet at the processor")
}

func TestTwoWindowsKeepsToItsShape(t *testing.T) {
	const text = `
stations: {a: {speed: 2, service: {dist: exp, mean: 1}}, b: {service: {dist: exp, mean: 1}}}
classes:
  c:
    terminals: {count: 1, think: 0.125}
    steps: [{delay: 0.125}, {fork: [[{repeat: 3, steps: [{use: a}]}], [{repeat: 2, steps: [{use: b}]}]]}]
`
	solution(t, text).is("two-windows all a throughput exact", 1.136842)
	simulated(t, text, "two-windows")
	for from, to := range map[string]string{
		"count: 1": "count: 2", "use: b": "use: a", "repeat: 3": "repeat: 2.5", "b: {service: {dist: exp, mean: 1}": "b: {service: 1", "{fork": "{copies: 2, fork",
	} {
		require.False(t, solution(t, strings.Replace(text, from, to, 1)).uses("two-windows"), to)
	}
}
