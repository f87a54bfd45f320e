package solve_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/study/internal/solve"
)

const directory = `
stations: {cpu: {service: {dist: exp, mean: 1.07/27}}, disk: {service: {dist: exp, mean: 0.025}}}
pools: {memory: {size: SLOTS}}
classes:
  call:
    terminals: {count: 12, think: {dist: exp, mean: 20}}
    steps:
      - hold: memory
        steps: [{walk: {start: cpu, routes: {cpu: {done: 1/27, disk: 26/27}, disk: {cpu: 1}}}}]`

func TestDirectoryAssistance(t *testing.T) {
	for _, slots := range []string{"1", "2", "12"} {
		s := solution(t, strings.Replace(directory, "SLOTS", slots, 1))
		s.is("mean-value-bounds all system throughput lower_bound", 0.295276)
		s.is("mean-value-bounds all system throughput upper_bound", 0.552486)
		s.is("mean-value-bounds call system response_mean lower_bound", 1.72)
		s.is("mean-value-bounds call system response_mean upper_bound", 20.64)
		s.is("mean-value-bounds all disk throughput upper_bound", 0.552486*26)
	}
	solution(t, strings.Replace(directory, "SLOTS", "2", 1)).leftOut("balanced-bounds", `wait for pool "memory"`)
}

func TestTheBoundsNeedOneUnitAroundAllSteps(t *testing.T) {
	const head = "stations: {cpu: {service: 1}, small: {service: 1, capacity: 9}}\npools: {m: {size: 2}, n: {size: 3}}\nclasses:\n  a:\n    terminals: {count: 5}\n    steps: "
	for steps, reason := range map[string]string{
		"[{hold: m, steps: [{use: cpu}]}]":                                "",
		"[{hold: m, steps: [{use: cpu, service: jobs('cpu')}]}]":          "",
		"[{hold: m, units: 2, steps: [{use: cpu}]}]":                      "one unit",
		"[{use: cpu}, {hold: m, steps: [{use: cpu}]}]":                    "around all its steps",
		"[{hold: n, steps: [{hold: m, steps: [{use: small}]}]}]":          "one pool",
		"[{use: cpu}]\n  b: {arrivals: {rate: 0.1}, steps: [{use: cpu}]}": "is open",
	} {
		limit, err := solve.Memory(parse(t, head+steps).Model)
		if reason == "" {
			require.NoError(t, err, steps)
			require.Equal(t, 2, limit)
		} else {
			require.ErrorContains(t, err, reason, steps)
		}
	}
}

func TestTerminalsAroundOneProcessor(t *testing.T) {
	const text = `
stations: {cpu: {discipline: RULE, service: {dist: uniform, min: 0, max: 0.4}}}
classes: {user: {terminals: {count: 20, think: 2}, steps: [{use: cpu}, {delay: 1}]}}`
	shared := strings.Replace(text, "RULE", "ps", 1)
	s := solution(t, shared)
	s.is("finite-source all system throughput exact", 4.772034)
	s.is("finite-source all system response_mean", 1+1.191085)
	s.is("finite-source all cpu jobs_pmf exact 0", 0.045593216)
	simulated(t, shared, "finite-source", "balanced-bounds", "mean-value-bounds")
	solution(t, strings.Replace(text, "RULE", "fcfs", 1)).leftOut("finite-source", "not exponential")
	solution(t, strings.Replace(shared, "{dist: uniform, min: 0, max: 0.4}", "0.2", 1)).leftOut("finite-source", "keep in step")
}

func TestBoundsForSeveralClasses(t *testing.T) {
	simulated(t, `
stations: {cpu: {servers: 2, discipline: priority_preemptive}, disk: {service: {dist: uniform, min: 0, max: 1}}}
pools: {memory: {size: 3}}
classes:
  a: {terminals: {count: 4, think: 3}, steps: [{hold: memory, steps: [{use: cpu, service: 1}, {use: disk}]}]}
  b: {priority: 1, terminals: {count: 2}, steps: [{hold: memory, steps: [{use: cpu, service: {dist: exp, mean: 2}}, {delay: 1}]}]}`,
		"mean-value-bounds")
}
