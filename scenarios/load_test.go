package scenarios

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

const oneQueue = `version: 1
params: {rate: 0.5, servers: 1, policy: fcfs}
stations:
  cpu: {servers: servers, discipline: policy, service: {dist: exp, mean: 1}}
pools:
  memory: {size: 4}
classes:
  web:
    arrivals: {rate: rate}
    steps:
      - use: cpu
`

// edit returns oneQueue with each old text replaced by the new one after it.
func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(oneQueue) }

func parsed(t testing.TB, text string) *Scenario {
	t.Helper()
	s, err := Parse("m.yaml", []byte(text), nil)
	require.NoError(t, err)
	return s
}

func constant(x float64) network.Draw { return network.Draw{Dist: dist.Constant{Value: x}} }

func TestModelIsWhatTheFileSays(t *testing.T) {
	s := parsed(t, `version: 1
time_unit: ms
params: {users: 2 * half, half: 010, policy: ps}
stations:
  cpu: {servers: inf, speed: 1e3, capacity: 7, discipline: policy, service: {dist: exp, rate: 100/s}}
  disk:
pools:
  memory: {size: 8, admission: easy}
classes:
  a:
    terminals: {count: users, think: 2s}
    priority: -1
    urgency: 1min
    deadline: .inf
    weight: 3
    steps:
      - hold: memory
        units: 2
        steps:
          - repeat: 3
            steps: [{use: disk, service: 5}]
      - choose: [{p: 25%, steps: [{become: b}]}, {p: 3/4}]
      - walk: {start: cpu, routes: {cpu: {rest: 0.5, done: 0.5}, rest: cpu}, nodes: {rest: {delay: 1}}}
  b:
    arrivals: {every: {dist: uniform, min: 1, max: 2}, first: 0}
    steps: [{use: cpu}]
run: {seed: 18446744073709551615, replications: 3, duration: 1h, warmup: 0}
`)
	c := network.Const
	cpu := []network.Step{network.Use{Station: "cpu"}}
	require.Equal(t, &network.Model{
		Stations: []network.Station{
			{Name: "cpu", Servers: c(math.Inf(1)), Speed: c(1000), Capacity: c(7), Discipline: discipline.Rule{Name: "ps"}, Service: network.Draw{Dist: dist.Exponential{Mean: 10}}},
			{Name: "disk"},
		},
		Pools: []network.Pool{{Name: "memory", Size: c(8), Admission: "easy"}},
		Classes: []network.Class{{
			Name: "a", Terminals: &network.Terminals{Count: 20, Think: constant(2000)},
			Priority: c(-1), Urgency: c(60000), Deadline: c(math.Inf(1)), Weight: c(3),
			Steps: []network.Step{
				network.Hold{Pool: "memory", Units: constant(2), Steps: []network.Step{
					network.Repeat{Count: constant(3), Steps: []network.Step{network.Use{Station: "disk", Service: constant(5)}}},
				}},
				network.Choose{Branches: []network.Branch{{P: c(0.25), Steps: []network.Step{network.Become{Class: "b"}}}, {P: c(0.75)}}},
				network.Walk{Start: "cpu", Nodes: []network.Node{
					{Name: "cpu", Steps: cpu, Routes: []network.Route{{To: "rest", P: c(0.5)}, {To: "done", P: c(0.5)}}},
					{Name: "rest", Steps: []network.Step{network.Delay{Time: constant(1)}}, Routes: []network.Route{{To: "cpu", P: c(1)}}},
				}},
			},
		}, {
			Name: "b", Arrivals: &network.Arrivals{Every: network.Draw{Dist: dist.Uniform{Min: 1, Max: 2}}, First: c(0)}, Steps: cpu,
		}},
	}, s.Model)
	require.Equal(t, "m", s.Name)
	require.Equal(t, result.Params{"users": {Number: 20}, "half": {Number: 10}, "policy": {Word: "ps"}}, s.Params)
	require.Equal(t, Run{Seed: math.MaxUint64, Replications: 3, Duration: 3.6e6, WarmUp: result.Of(0)}, s.Run)
}

func service(t *testing.T, text string) network.Draw {
	return parsed(t, edit("{dist: exp, mean: 1}", text)).Model.Stations[0].Service
}

func TestDistributionsHaveTheirMoments(t *testing.T) {
	for text, want := range map[string][2]float64{
		"25ms":                               {0.025, 0},
		"{dist: constant, value: 2}":         {2, 0},
		"{dist: exp, rate: 4}":               {0.25, 1},
		"{dist: exp, mean: 0}":               {0, 0},
		"{dist: uniform, min: 0, max: 4}":    {2, 1. / 3},
		"{dist: erlang, k: 4, mean: 2}":      {2, 0.25},
		"{dist: hyperexp, mean: 2, scv: 4}":  {2, 4},
		"{dist: gamma, scv: 3, mean: 2}":     {2, 3},
		"{dist: lognormal, mean: 2, scv: 3}": {2, 3},
		"{dist: weibull, mean: 2, scv: 3}":   {2, 3},
		"{dist: pareto, mean: 2, scv: 3}":    {2, 3},
		"{dist: pareto, mean: 2, shape: 3}":  {2, 1. / 3},
		"{dist: pareto, min: 2, shape: 3}":   {3, 1. / 3},
		"{dist: geometric, mean: 4}":         {4, 0.75},
		"{dist: geometric, p: 0.25}":         {4, 0.75},
		"{dist: empirical, values: [1, 3]}":  {2, 0.25},

		"{dist: empirical, values: [0, 4], weights: [3, 1]}":     {1, 3},
		"{dist: hyperexp, probs: [0.9, 0.1], means: [0.5, 5.5]}": {1, 5.5},
	} {
		d := service(t, text).Fixed()
		require.InDelta(t, want[0], dist.Mean(d), 1e-9, text)
		require.InDelta(t, want[1], dist.SCV(d), 1e-9, text)
	}
}

func TestDistributionsThatReadTheJob(t *testing.T) {
	d := service(t, "{dist: erlang, k: 2, mean: 3 * job.size}")
	require.Equal(t, dist.Erlang{K: 2, Mean: 1}, d.Dist)
	require.Equal(t, []network.Input{{Kind: network.FieldInput, Name: "size"}}, d.Scale.Formula().Inputs)
	require.Equal(t, 6.0, d.Scale.Formula().Eval([]float64{2}))

	d = service(t, "{dist: exp, rate: job.size}")
	require.Equal(t, dist.Exponential{Mean: 1}, d.Dist)
	require.Equal(t, 0.25, d.Scale.Formula().Eval([]float64{4}))

	d = service(t, "{dist: uniform, max: job.size, min: 1}")
	require.Equal(t, network.Const(1), d.Params[0])
	member, err := d.Family([]float64{1, 5})
	require.NoError(t, err)
	require.Equal(t, dist.Uniform{Min: 1, Max: 5}, member)
}

func TestWithReplacesParameters(t *testing.T) {
	s := parsed(t, edit("servers: 1,", "servers: 4 * rate,"))
	first, err := s.With(map[string]string{"rate": "60/min", "policy": "ps"})
	require.NoError(t, err)
	require.Equal(t, network.Const(4), first.Model.Stations[0].Servers)
	second, err := first.With(map[string]string{"servers": "inf"})
	require.NoError(t, err)
	require.Equal(t, result.Params{"rate": {Number: 1}, "servers": {Number: math.Inf(1)}, "policy": {Word: "ps"}}, second.Params)
	require.Equal(t, map[string]string{"rate": "60/min", "policy": "ps", "servers": "inf"}, second.Changed())
	require.Equal(t, network.Const(2), s.Model.Stations[0].Servers)

	for set, want := range map[[2]string]string{
		{"rat", "1"}:      `m.yaml: there is no parameter "rat"; did you mean "rate"?`,
		{"rate", "fast"}:  "m.yaml: the parameter rate",
		{"rate", ""}:      "m.yaml: the parameter rate",
		{"policy", "2"}:   `m.yaml: the parameter policy takes a word such as fcfs, not "2"`,
		{"policy", "fcf"}: `m.yaml:4: with policy=fcf: there is no discipline "fcf"; did you mean "fcfs"?`,
		{"servers", "0"}:  `m.yaml:4: with servers=0: station "cpu": servers must be`,
	} {
		_, err := s.With(map[string]string{set[0]: set[1]})
		require.ErrorContains(t, err, want)
	}
}

func TestExpectedValuesAndTolerances(t *testing.T) {
	for text, want := range map[string][2]float64{
		"value: 5.160":                      {5.16, 0.0005},
		"value: 50":                         {50, 0.5},
		"value: 4.37e-4":                    {4.37e-4, 5e-7},
		"value: 40.0ms":                     {0.04, 0.00005},
		"value: 120/min":                    {2, 0.5 / 60},
		"value: 12.5%":                      {0.125, 0.0005},
		"value: 3.5 ± 20ms":                 {3.5, 0.02},
		"value: 50, tolerance: 0.02":        {50, 1},
		"value: 50, tolerance: 0":           {50, 0},
		"value: 1 / rate":                   {2, 2e-9},
		"value: rate, params: {rate: 0.25}": {0.25, 0.25e-9},
	} {
		e := parsed(t, oneQueue+"expect: [{metric: wait_mean, "+text+"}]").Expect[0]
		require.InDelta(t, want[0], e.Value, 1e-15, text)
		require.InDelta(t, want[1], e.Tolerance, 1e-15, text)
	}
	s := parsed(t, oneQueue+"expect:\n  - {class: web, resource: cpu, at: 2s, kind: exact, method: mmc, params: {servers: 2}, values: {wait_cdf: 1}}")
	require.Equal(t, []Expect{{
		Class: "web", Resource: "cpu", Metric: "wait_cdf", At: result.Of(2), Method: "mmc", Kind: result.Exact,
		Value: 1, Tolerance: 0.5, Set: map[string]string{"servers": "2"}, Place: "m.yaml:13",
	}}, s.Expect)
}

func TestLoadFindsFilesAndTheirTraces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "farm.yaml")
	require.NoError(t, os.WriteFile(path, []byte(oneQueue+"trace: logs/day.csv\n"), 0o600))
	s, err := Load(path, nil)
	require.NoError(t, err)
	require.Equal(t, "farm", s.Name)
	require.Equal(t, Trace{Path: filepath.Join(filepath.Dir(path), "logs", "day.csv")}, s.Trace)
	require.Equal(t, "arrival,service\n0,1\n", parsed(t, oneQueue+"trace: |\n  arrival,service\n  0,1\n").Trace.Text)

	_, err = Load("central-servr", nil)
	require.ErrorContains(t, err, `did you mean "central-server"?`)
	_, err = Load(filepath.Dir(path), nil)
	require.ErrorContains(t, err, "cannot read the scenario")
}

func TestLocateAddsTheLineOnce(t *testing.T) {
	s := parsed(t, oneQueue)
	cause := &network.ModelError{Part: "pool", Name: "memory", Problem: "deadlock"}
	err := s.Locate(s.Locate(fmt.Errorf("replication 2: %w", cause)))
	require.EqualError(t, err, `m.yaml:6: replication 2: pool "memory": deadlock`)
	require.ErrorIs(t, err, cause)
	require.Equal(t, os.ErrClosed, s.Locate(os.ErrClosed))
	require.NoError(t, s.Locate(nil))
	require.Equal(t, error(cause), (&Scenario{}).Locate(cause))
}

func BenchmarkWith(b *testing.B) {
	s, err := Load("central-server", nil)
	require.NoError(b, err)
	for b.Loop() {
		_, err = s.With(map[string]string{"users": "120"})
	}
	require.NoError(b, err)
}
