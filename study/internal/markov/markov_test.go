package markov_test

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/study/internal/markov"
)

func model(t testing.TB, format string, args ...any) *network.Model {
	t.Helper()
	s, err := scenarios.Parse("test.yaml", fmt.Appendf(nil, "version: 1\n"+format, args...), nil)
	require.NoError(t, err)
	return s.Model
}

type solved struct {
	*markov.Solution
	t testing.TB
}

func solve(t testing.TB, format string, args ...any) solved {
	t.Helper()
	s, err := markov.Solve(t.Context(), model(t, format, args...))
	require.NoError(t, err)
	require.True(t, s.Exact)
	return solved{s, t}
}

// value finds "class resource metric", or returns NaN.
func (s solved) value(name string) float64 {
	for _, f := range s.Figures {
		if f.Class+" "+f.Resource+" "+f.Metric == name {
			return f.Value
		}
	}
	return math.NaN()
}

// is checks a figure to the digits given.
func (s solved) is(name, figure string) {
	s.t.Helper()
	rounds(s.t, figure, s.value(name))
}

func rounds(t testing.TB, figure string, value float64) {
	t.Helper()
	want, err := strconv.ParseFloat(figure, 64)
	require.NoError(t, err)
	mantissa, exponent, _ := strings.Cut(figure, "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	require.InDelta(t, want, value, 0.5*math.Pow10(power-len(decimals)))
}

// Stewart, "A direct numerical method for queueing networks" (1979).
func TestStewartsQueue(t *testing.T) {
	for _, c := range []struct {
		servers, stages, states           int
		empty, full, flow, jobs, response string
	}{
		{2, 1, 11, "0.0647706", "4.37795e-4", "1.70853", "3.16587", "1.85298"},
		{2, 3, 58, "0.0527144", "5.69041e-5", "1.74620", "3.01520", "1.72672"},
		{3, 4, 175, "0.0936590", "1.64142e-6", "1.95054", "2.19783", "1.12678"},
	} {
		for _, source := range []string{`arrivals: {rate: '0.25 * (10 - jobs("q"))'}`, "terminals: {count: 10, think: {dist: exp, mean: 4}}"} {
			s := solve(t, "stations: {q: {servers: %d, service: {dist: erlang, k: %d, mean: 1}}}\nclasses: {c: {%s, steps: [{use: q}]}}", c.servers, c.stages, source)
			require.Equal(t, c.states, s.States)
			rounds(t, c.empty, s.Counts[1].OverTime[0])
			rounds(t, c.full, s.Counts[1].OverTime[10])
			s.is("all system throughput", c.flow)
			s.is("all q jobs_mean", c.jobs)
			s.is("c system response_mean", c.response)
		}
	}
}

const centralServer = `
stations:
  cpu:  {service: {dist: exp, rate: 100}}
  drum: {service: {dist: exp, rate: %v}}
  disk: {service: {dist: exp, rate: %v}}
pools: {memory: {size: 4}}
classes:
  user:
    terminals: {count: 100, think: {dist: exp, mean: 13}}
    steps:
      - hold: memory
        steps: [{walk: {start: cpu, routes: {cpu: {done: 0.1, drum: %v, disk: %v}, drum: {cpu: 1}, disk: {cpu: 1}}}}]
`

// Allen's fourth example, and the directory assistance of Arthurs and Stuck.
func TestMemoryLimits(t *testing.T) {
	for _, c := range []struct {
		args           []any
		flow, response string
	}{
		{[]any{25, 40, 0.2, 0.7}, "5.16534", "6.35982"},
		{[]any{31.25, 50, 0.2, 0.7}, "6.12576", "3.32450"},
		{[]any{40, 40, 0.45, 0.45}, "6.10486", "3.38040"},
	} {
		s := solve(t, centralServer, c.args...)
		s.is("all system throughput", c.flow)
		s.is("all system response_mean", c.response)
	}
	for slots, want := range map[int][2]string{12: {"0.521996", "2.98869"}, 2: {"0.513043", "3.38984"}, 1: {"0.474310", "5.29989"}} {
		s := solve(t, `
stations: {cpu: {service: {dist: exp, mean: 1.07/27}}, disk: {service: {dist: exp, mean: 0.025}}}
pools: {memory: {size: %d}}
classes:
  c:
    terminals: {count: 12, think: {dist: exp, mean: 20}}
    steps: [{hold: memory, steps: [{walk: {start: cpu, routes: {cpu: {done: 1/27, disk: 26/27}, disk: {cpu: 1}}}}]}]`, slots)
		s.is("all system throughput", want[0])
		s.is("all system response_mean", want[1])
	}
}

// Bard's first table, in which the classes differ in their service at each queue.
func TestClassDependentFCFS(t *testing.T) {
	class := func(visits, means [3]int) string {
		total, branches := visits[0]+visits[1]+visits[2], ""
		for k := range 3 {
			branches += fmt.Sprintf("{p: %d/%d, steps: [{use: q%d, service: {dist: exp, mean: %d}}]},", visits[k], total, k, means[k])
		}
		return "{terminals: {count: 5}, steps: [{choose: [" + branches + "]}]}"
	}
	s := solve(t, "stations: {q0: {}, q1: {}, q2: {}}\nclasses: {a: %s, b: %s}", class([3]int{18, 5, 10}, [3]int{7, 20, 2}), class([3]int{8, 13, 15}, [3]int{11, 8, 3}))
	require.Equal(t, 252*66, s.States)
	rounds(t, "1146.14", 33*s.value("a system response_mean"))
	rounds(t, "1138.18", 36*s.value("b system response_mean"))
}

func TestWeightedSharing(t *testing.T) {
	s := solve(t, `
stations: {cpu: {discipline: ps}}
classes:
  a: {terminals: {count: 10}, weight: 2, steps: [{use: cpu, service: {dist: exp, mean: 1}}]}
  b: {terminals: {count: 10}, steps: [{use: cpu, service: {dist: exp, mean: 4}}]}`)
	s.is("a system response_mean", "15.000000000")
	s.is("b system response_mean", "120.000000000")
}

// The link of Arthurs and Stuck, whose receiver mostly takes no time.
func TestServiceThatTakesNoTime(t *testing.T) {
	s := solve(t, `
stations: {send: {service: {dist: exp, mean: 0.5}}, receive: {}}
classes:
  c:
    terminals: {count: 5}
    steps:
      - use: send
      - choose: [{p: 0.8, steps: [{use: receive, service: 0}]}, {p: 0.2, steps: [{use: receive, service: {dist: exp, mean: 5}}]}]`)
	s.is("all system throughput", "0.803792")
	rounds(t, "0.196208", s.Counts[2].OverTime[0])
	rounds(t, "0.598104", s.Counts[2].OverTime[5])
}

// Lazowska and Addison: servers with one mean and variance, and other utilizations.
func TestPhaseTypeServers(t *testing.T) {
	const low, high = "hyperexp, probs: [0.010964, 0.989036], means: [748.44, 0.49958]", "hyperexp, probs: [0.001202, 0.998798], means: [2253.84, 5.99809]"
	for _, c := range []struct {
		service       string
		jobs, servers int
		mean          float64
		utilization   string
	}{
		{low, 4, 4, 20, "0.65986"}, {high, 4, 4, 20, "0.81966"}, {"exp, mean: 8.7", 4, 4, 20, "0.87254"},
		{low, 2, 1, 5, "0.65927"}, {high, 2, 1, 5, "0.79304"}, {"exp, mean: 8.7", 2, 1, 5, "0.82662"},
		{"hyperexp, probs: [0.9, 0.1], means: [0.5, 5.5]", 2, 1, 1, "0.619048"},
		{"hyperexp, probs: [0.9, 0.1], means: [0.5, 5.5]", 3, 1, 1, "0.675127"},
		{"hyperexp, probs: [0.5, 0.5], means: [1+sqrt(3)/2, 1-sqrt(3)/2]", 2, 1, 1, "0.619048"},
		{"hyperexp, probs: [0.5, 0.5], means: [1+sqrt(3)/2, 1-sqrt(3)/2]", 3, 1, 1, "0.687805"},
	} {
		s := solve(t, `
stations: {server: {service: {dist: %s}}, other: {servers: %d, service: {dist: exp, mean: %v}}}
classes: {c: {terminals: {count: %d}, steps: [{use: server}, {use: other}]}}`, c.service, c.servers, c.mean, c.jobs)
		s.is("all server utilization", c.utilization)
	}
}

func TestQueuesWithoutALimit(t *testing.T) {
	const open = "stations: {q: {%s}}\nclasses: {c: {arrivals: {%s}, steps: [{use: q}]}}"
	near := func(want float64, s solved, name string) {
		t.Helper()
		require.InEpsilon(t, want, s.value(name), 1e-9)
	}
	// Pollaczek and Khinchine: 0.99 × (1 + 1/4) / (2 × 0.01).
	near(61.875, solve(t, open, "service: {dist: erlang, k: 4, mean: 1}", "rate: 0.99"), "all q wait_mean")
	// Pairs at a load of 1/2 find 1.5 jobs, and the second waits for the first.
	near(2, solve(t, open, "service: {dist: exp, mean: 1}", "rate: 0.25, batch: 2"), "all q wait_mean")
	// In E2/M/1 at a load of 1/2, an arrival waits with probability σ = (3 - √5)/2.
	sigma := (3 - math.Sqrt(5)) / 2
	near(sigma/(1-sigma), solve(t, open, "service: {dist: exp, mean: 1}", "every: {dist: erlang, k: 2, mean: 2}"), "all q wait_mean")
	// With patience as long as service, each job leaves at rate 1, as if from its own server.
	near(300, solve(t, "stations: {q: {service: {dist: exp, mean: 1}}}\nclasses: {c: {arrivals: {rate: 300}, patience: {dist: exp, mean: 1}, steps: [{use: q}]}}"), "all q jobs_mean")
	// Room for a million is as good as no limit.
	near(1, solve(t, open, "capacity: 1e6, service: {dist: exp, mean: 1}", "rate: 0.5"), "all q jobs_mean")
	// Flatto and Hahn's pair of queues fed by a fork, by Nelson and Tantawi's formula (12 - ρ)/(8(1 - ρ)).
	forked := solve(t, `
stations: {a: {service: {dist: exp, mean: 1}}, b: {service: {dist: exp, mean: 1}}}
classes: {c: {arrivals: {rate: 0.5}, steps: [{fork: [[{use: a}], [{use: b}]]}]}}`)
	near(2.875, forked, "all system response_mean")
	require.True(t, math.IsNaN(forked.value("all system wait_mean")))
}

func TestGivesNoTimesWhereLostJobsHaveSpentSome(t *testing.T) {
	s := solve(t, `
stations: {a: {capacity: 1, service: {dist: exp, mean: 1}}, b: {capacity: 1, service: {dist: exp, mean: 1}}}
classes: {c: {arrivals: {rate: 1}, steps: [{use: a}, {use: b}]}}`)
	// Half of the jobs get into a, and a quarter of those find b busy.
	s.is("all a loss_ratio", "0.500000000")
	s.is("all system loss_ratio", "0.625000000")
	s.is("all b response_mean", "1.000000000")
	require.True(t, math.IsNaN(s.value("all system response_mean")))
}

type futureStep struct{ network.Use }

func TestRefusals(t *testing.T) {
	const (
		exp    = "{dist: exp, mean: 1}"
		closed = "stations: {q: {service: " + exp + ", %s}}\npools: {a: {size: 1, %s}, b: {size: 1}}\nclasses: {c: {terminals: {count: 3, think: " + exp + "}, %s}}"
		use    = "steps: [{use: q}]"
	)
	future := model(t, closed, "", "", use)
	future.Classes[0].Steps[0] = futureStep{}
	for reason, m := range map[string]*network.Model{
		`class "c" has a step "futurestep"`:              future,
		`station "q" serves by srpt`:                     model(t, closed, "discipline: srpt", "", use),
		`station "q" sets device`:                        model(t, closed, "device: cpu", "", use),
		`speed of station "q" reads more than`:           model(t, closed, "speed: 2 + sin(time)", "", use),
		`speed of station "q" is -1 in some state`:       model(t, closed, `speed: 'jobs("q") < 3 ? 1 : -1'`, "", use),
		`servers of station "q" come and go`:             model(t, closed, "discipline: priority, failures: {up: "+exp+", down: "+exp+"}", "", use),
		`pool "a" admits by easy`:                        model(t, closed, "", "admission: easy", use),
		`pool "a" sets per`:                              model(t, closed, "", "per: class", use),
		`class "c" sets fields`:                          model(t, closed, "", "", "fields: {x: 1}, "+use),
		`class "c" sets quantum`:                         model(t, closed, "", "", "steps: [{hold: a, quantum: 1, "+use+"}]"),
		`service of class "c" at "q" is not exponential`: model(t, closed, "", "", "steps: [{use: q, service: 1}]"),
		`a delay of class "c" is not exponential`:        model(t, closed, "", "", "steps: [{delay: {dist: gamma, mean: 1, scv: 0.3}}]"),
		`patience of class "c" is not exponential`:       model(t, closed, "", "", "patience: 3, "+use),
		`a repeat of class "c" is not one of a few`:      model(t, closed, "", "", "steps: [{repeat: "+exp+", "+use+"}]"),
		`a branch of a fork can be lost`:                 model(t, closed, "capacity: 1", "", "steps: [{fork: [[{use: q}], [{use: q}]]}]"),
		`more than 200000 states`:                        model(t, closed, "", "", "steps: [{repeat: 1e9, "+use+"}]"),
		`no job of class "c" completes`:                  model(t, closed, "", "", "steps: [{hold: a, steps: [{hold: a, "+use+"}]}]"),
		`more than one set of states`: model(t, closed, "", "", `steps: [{choose: [
			{p: 0.5, steps: [{hold: a, steps: [{use: q}, {hold: b, steps: [{use: q}]}]}]},
			{p: 0.5, steps: [{hold: b, steps: [{use: q}, {hold: a, steps: [{use: q}]}]}]}]}]`),
		`too much can happen in one instant`: model(t, "stations: {q: {capacity: 1, service: %s}}\nclasses: {c: {terminals: {count: 2}, %s}}", exp, use),
		`seem to grow without end`:           model(t, "stations: {q: {service: %s}}\nclasses: {c: {arrivals: {rate: 2}, %s}}", exp, use),
		`the chain would have more`:          model(t, fourStations, 400, 40),
	} {
		_, err := markov.Solve(t.Context(), m)
		require.ErrorContains(t, err, reason)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := markov.Solve(ctx, model(t, closed, "", "", use))
	require.ErrorIs(t, err, context.Canceled)
}

const fourStations = `
stations:
  cpu: {service: {dist: exp, rate: 80}}
  d1:  {service: {dist: exp, rate: 20}}
  d2:  {service: {dist: exp, rate: 30}}
  d3:  {service: {dist: exp, rate: 50}}
classes:
  user:
    terminals: {count: %d, think: {dist: exp, mean: 10}}
    steps:
      - hold: memory
        steps: [{walk: {start: cpu, routes: {cpu: {done: 0.08, d1: 0.22, d2: 0.3, d3: 0.4}, d1: {cpu: 1}, d2: {cpu: 1}, d3: {cpu: 1}}}}]
pools: {memory: {size: %d}}
`

// BenchmarkCentralServer has 40 terminals and four stations. The last case is past the limit on states.

// Without thinking, the job that has just been served is the latest arrival again.
func TestAJobThatStaysBuriedLeavesNoMeanWait(t *testing.T) {
	const text = `
stations: {q: {discipline: %s, service: {dist: exp, mean: 1}}}
pools: {p: {size: %d, admission: %s}}
classes: {c: {terminals: {count: 4%s}, steps: [{hold: p, steps: [{use: q}]}]}}`
	for _, c := range []struct {
		discipline string
		size       int
		admission  string
	}{{"lcfs", 3, "fcfs"}, {"lcfs", 4, "fcfs"}, {"lcfs_preemptive", 3, "fcfs"}, {"fcfs", 2, "lcfs"}} {
		_, err := markov.Solve(t.Context(), model(t, text, c.discipline, c.size, c.admission, ""))
		require.ErrorContains(t, err, "stays buried", "%v", c)
		solve(t, text, c.discipline, c.size, c.admission, ", think: {dist: exp, mean: 1}").is("all system throughput", "0.984615")
	}
}
