package solve_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAMixedNetworkWithSeveralServers(t *testing.T) {
	const text = `
stations:
  cpu: {servers: SERVERS, discipline: ps}
  disk: {servers: SERVERS, service: {dist: exp, mean: 0.5}}
  stack: {discipline: lcfs_preemptive}
  tape: {servers: inf, service: 1}
classes:
  late: {}
  user:
    terminals: {count: 3, think: {dist: uniform, min: 0, max: 4}}
    steps: [{use: cpu, service: 0.4}, {repeat: 2, steps: [{use: disk}]}, {become: late}, {use: cpu, service: 0.9}, {use: tape}]
  batch:
    terminals: {count: 2}
    steps: [{use: stack, service: {dist: erlang, k: 3, mean: 1}}, {use: cpu, service: {dist: hyperexp, mean: 0.5, scv: 3}}]
  stream:
    arrivals: {rate: 0.3}
    steps: [{use: disk}, {use: cpu, service: 1}, {use: stack, service: 0.3}]`
	simulated(t, strings.ReplaceAll(text, "SERVERS", "1"), "mva", "convolution", "schweitzer", "reiser")
	simulated(t, strings.ReplaceAll(text, "SERVERS", "2"), "convolution")
}

func TestTheClassicTraps(t *testing.T) {
	for service, reason := range map[string]string{
		"{dist: exp, mean: 2}":          "differ in their mean service",
		"{dist: erlang, k: 2, mean: 1}": "not exponential",
		// This has the mean and the variance of an exponential time.
		"{dist: lognormal, mean: 1, scv: 1}": "not exponential",
	} {
		s := solution(t, `
stations: {a: {service: {dist: exp, mean: 1}}, b: {service: {dist: exp, mean: 1}}}
classes:
  x: {terminals: {count: 2}, steps: [{use: a}, {use: b}]}
  y: {terminals: {count: 2}, steps: [{use: a, service: `+service+`}, {use: b}]}`)
		s.leftOut("mva", reason)
		s.leftOut("convolution", reason)
		s.value("homogeneous all system throughput approximation")
	}
}

func TestSpeedsThatDependOnTheQueue(t *testing.T) {
	simulated(t, `
stations:
  arm: {speed: 1 + jobs("arm") / 2, service: {dist: exp, mean: 1}}
  cores: {servers: 2, discipline: ps, speed: "1 / (0.8 + 0.2 * min(jobs('cores'), 4))"}
  crowd: {servers: inf, speed: "min(jobs('crowd'), 3)", service: 1}
classes:
  a: {terminals: {count: 3, think: {dist: exp, mean: 1}}, steps: [{use: arm}, {use: cores, service: 1}, {use: crowd}]}
  b: {arrivals: {rate: 0.4}, steps: [{use: cores, service: 0.5}, {use: arm}]}`, "convolution")
}

func TestAMemoryLimit(t *testing.T) {
	one := strings.Replace(directory, "SLOTS", "1", 1)
	s := solution(t, one)
	s.is("finite-source-mg1 all system throughput exact", 0.474310)
	s.is("finite-source-mg1 all system response_mean", 5.29989)

	two := strings.Replace(directory, "SLOTS", "2", 1)
	require.InEpsilon(t, 3.38984, solution(t, two).value("flow-equivalent all system response_mean approximation"), 0.005)

	const batch = `
stations: {cpu: {service: {dist: exp, mean: 1}}, disk: {service: {dist: exp, mean: 1}}}
pools: {memory: {size: 5}}
classes: {job: {SOURCE, steps: [{hold: memory, units: 2, steps: [{use: cpu}, {use: disk}]}]}}`
	full := strings.Replace(batch, "SOURCE", "terminals: {count: 7}", 1)
	solution(t, full).is("flow-equivalent all system throughput exact", 2.0/3)
	simulated(t, full, "flow-equivalent", "capacity-bound")
	require.Contains(t, solution(t, strings.Replace(batch, "SOURCE", "arrivals: {rate: 0.7}", 1)).Warnings[0], "1.05 times")
	simulated(t, strings.Replace(batch, "SOURCE", "arrivals: {rate: 0.4}", 1), "flow-equivalent")
}

func TestAPoolOfOneIsAServer(t *testing.T) {
	simulated(t, `
stations: {a: {speed: 2, service: {dist: uniform, min: 0, max: 1}}, b: {service: 0.2}}
pools: {lock: {size: 1}}
classes:
  job:
    arrivals: {rate: 0.25}
    steps:
      - hold: lock
        steps:
          - {repeat: 2.5, steps: [{use: a}]}
          - {repeat: {dist: geometric, mean: 2}, steps: [{choose: [{p: 0.3, steps: [{delay: 1}]}, {p: 0.7, steps: [{use: b}]}]}]}
          - walk: {start: a, routes: {a: {a: 0.2, b: 0.5, done: 0.3}, b: {a: 0.6, done: 0.4}}}`, "mg1", "kingman-tail")
}

func TestLosses(t *testing.T) {
	const station = `
stations: {q: {%s}}
classes:
  a: {urgency: 1, arrivals: {rate: 0.9}, steps: [{use: q, service: %s}, {delay: 1}]}
  b: {arrivals: {rate: 0.5}, steps: [{use: q, service: %s}]}`
	const exp = "{dist: exp, mean: 1.5}"
	simulated(t, fmt.Sprintf(station, "servers: 2, capacity: 5", exp, exp), "mmck")
	simulated(t, fmt.Sprintf(station, "discipline: ps, capacity: 4", "0.3", exp), "mmck")
	simulated(t, fmt.Sprintf(station, "capacity: 4", "0.3", exp), "mg1k")
	simulated(t, fmt.Sprintf(station, "servers: 3, capacity: 2", "0.3", exp), "mmck", "erlang-loss", "multirate")
	solution(t, fmt.Sprintf(station, "servers: 2, capacity: 4", "0.3", exp)).leftOut("mmck", "not exponential")

	const store = `
pools: {store: {size: 4, admission: loss}}
classes:
  message:
    arrivals: {rate: 2}
    steps:
      - choose:
          - {p: 0.5, steps: [{hold: store, steps: [{delay: 1}]}]}
          - {p: 0.5, steps: [{hold: store, units: 2, steps: [{delay: {dist: uniform, min: 0, max: 2}}]}]}`
	s := solution(t, store)
	s.is("multirate all system loss_ratio exact", 39.0/137)
	s.is("multirate all store utilization", 70.0/137)
	simulated(t, store, "multirate")
}

func TestOverlapMemoryAndShares(t *testing.T) {
	s := solution(t, `
stations: {a: {discipline: ps}, b: {discipline: ps}}
classes:
  x: {terminals: {count: 100}, steps: [{use: a, service: 5}, {use: b, service: 3}, {fork: [[{use: a, service: 2}], [{use: b, service: 2}]]}]}
  y: {terminals: {count: 50}, steps: [{use: a, service: 1}, {use: b, service: 5}, {fork: [[{use: a, service: 3}], [{use: b, service: 4}]]}]}`)
	s.is("bard-limit x system response_mean approximation", 860)
	s.is("bard-limit y system response_mean", 1075)
	s.leftOut("mva", "fork")
	s.leftOut("mean-value-bounds", "fork")
	s.is("capacity-bound x system throughput upper_bound", 1.0/7)
}

func TestGeneralServiceInTwoMoments(t *testing.T) {
	s := solution(t, `
stations:
  a: {service: {dist: hyperexp, mean: 4, scv: 2}}
  b: {service: {dist: hyperexp, mean: 10, scv: 2}}
  c: {service: {dist: hyperexp, mean: 10, scv: 3}}
classes: {job: {terminals: {count: 4}, steps: [{use: a}, {use: [b, c]}]}}`)
	require.InDelta(t, 0.10371, s.value("allen-network all a throughput approximation"), 5e-6)
	require.InDelta(t, 22.618, s.value("allen-network all c wait_mean"), 5e-4)

	s = solution(t, `
stations: {a: {service: {dist: erlang, k: 2, mean: 0.9}}, b: {service: 0.84}}
classes: {job: {arrivals: {rate: 0.5}, steps: [{walk: {start: a, routes: {a: {b: 0.5, done: 0.5}, b: {a: 0.5, b: 0.5}}}}]}}`)
	require.InDelta(t, 7.6129, s.value("pujolle-soula all a jobs_mean approximation"), 5e-5)
	require.InDelta(t, 3.8276, s.value("pujolle-soula all b jobs_mean"), 5e-5)
}

func TestALargeNetworkSaysWhatItLeftOut(t *testing.T) {
	text := "stations: {a: {discipline: ps}, b: {discipline: ps}}\nclasses:"
	for i := range 12 {
		text += fmt.Sprintf("\n  c%d: {terminals: {count: 500, think: {dist: exp, mean: 900}}, steps: [{use: a, service: %d}, {use: b, service: 3}]}", i, 1+i%4)
	}
	s := solution(t, text)
	s.leftOut("mva", "populations")
	s.leftOut("convolution", "populations")
	require.InEpsilon(t, 1.0/3, s.value("schweitzer all system throughput"), 1e-3)
}
