package solve_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/study/internal/solve"
)

func TestAllensSharedTerminals(t *testing.T) {
	s := solution(t, `
stations: {room: {servers: 2, service: {dist: exp, mean: 30}}}
classes: {engineer: {arrivals: {rate: 1/48}, steps: [{use: room}]}}`)
	s.is("mmc all system wait_mean exact", 3.24675)
	s.is("mmc engineer room wait_p90", 8.67266)
	s.is("mmc all system wait_cdf exact 0", 1-0.1488095)
	s.is("mmc all system utilization", 0.3125)
	s.leftOut("mg1", "2 jobs at once")
	s.leftOut("mean-value-bounds", "is open")
}

func TestKleinrocksSeparateQueues(t *testing.T) {
	s := solution(t, `
stations:
  a: {speed: 0.5, service: {dist: exp, mean: 1}}
  b: {speed: 0.5, service: {dist: erlang, k: 1, mean: 1}}
classes:
  job:
    arrivals: {rate: 0.8}
    steps: [{choose: [{p: 0.5, steps: [{use: a}]}, {p: 0.5, steps: [{use: b}]}]}]`)
	s.is("mmc all system response_mean", 10)
	s.is("mmc all system response_p50", 10*math.Ln2)
	s.is("kingman all system response_mean upper_bound", 12.25)
	s.is("kingman-tail all a wait_cdf lower_bound 10", 1-1/math.E)
}

const threeClasses = `
stations: {cpu: {discipline: RULE, speed: 2}}
classes:
  short: {priority: 1, urgency: 1, arrivals: {rate: 0.3}, steps: [{use: cpu, service: 1}]}
  mixed:
    priority: 2
    urgency: 4
    arrivals: {rate: 0.2}
    steps:
      - delay: {dist: exp, mean: 3}
      - choose:
          - {p: 0.5, steps: [{use: cpu, service: {dist: uniform, min: 1, max: 3}}]}
          - {p: 0.3, steps: [{become: long}, {use: cpu, service: {dist: exp, mean: 0.5}}]}
          - {p: 0.2, steps: [{delay: 1}]}
  long: {priority: 3, urgency: 9, arrivals: {rate: 0.15}, steps: [{use: cpu, service: {dist: erlang, k: 2, mean: 4}}]}`

const threeServers = `
stations: {cpu: {discipline: RULE, servers: 3, service: {dist: exp, mean: 2}}}
classes:
  high: {priority: 1, urgency: 1, arrivals: {rate: 0.6}, steps: [{use: cpu}]}
  low: {priority: 2, arrivals: {rate: 0.4}, steps: [{use: cpu}]}`

func TestOneQueueAgreesWithSimulation(t *testing.T) {
	for rule, methods := range map[string][2]string{
		"fcfs":                {"mg1 kingman kingman-tail", "mmc kingman heavy-traffic"},
		"ps":                  {"processor-sharing", "processor-sharing"},
		"priority":            {"cobham", "cobham"},
		"priority_preemptive": {"cobham", "cobham"},
	} {
		t.Run(rule, func(t *testing.T) {
			simulated(t, strings.Replace(threeClasses, "RULE", rule, 1), strings.Fields(methods[0])...)
			simulated(t, strings.Replace(threeServers, "RULE", rule, 1), strings.Fields(methods[1])...)
		})
	}
}

func TestAPoolCanBeAQueue(t *testing.T) {
	const text = `
pools: {lines: {size: 7}}
classes: {call: {arrivals: {rate: 1}, steps: [{hold: lines, units: 2, steps: [{delay: {dist: exp, mean: 2}}]}]}}`
	s := solution(t, text)
	s.is("mmc all system wait_mean", 8.0/9)
	s.is("mmc all lines utilization", 4.0/7)
	s.is("mmc all system service_mean", 0)
	simulated(t, text, "mmc")
}

func TestRenewalArrivalsGetNoExactWait(t *testing.T) {
	const text = `
stations: {cpu: {service: {dist: exp, mean: 1}}}
classes: {job: {arrivals: {every: {dist: erlang, k: 2, mean: 1.25}}, steps: [{use: cpu}]}}`
	s := solution(t, text)
	s.leftOut("mmc", "not Poisson")
	s.is("allen-cunneen all system wait_mean approximation", 3)
	s.is("flow-balance all cpu utilization exact", 0.8)
	simulated(t, text, "kingman", "kingman-tail", "flow-balance")
}

func TestASecondQueueIsNotFedByPoisson(t *testing.T) {
	s := solution(t, `
stations: {a: {service: 1}, b: {service: 1}}
classes: {job: {arrivals: {rate: 0.5}, steps: [{use: a}, {use: b}]}}`)
	s.is("mg1 all a wait_mean", 0.5)
	for _, row := range s.Rows {
		require.False(t, row.Method == "mg1" && row.Resource != "a", "%v", row)
	}
	solution(t, `
stations: {a: {service: 0.5}}
classes: {job: {arrivals: {rate: 0.5}, steps: [{repeat: 2, steps: [{use: a}]}]}}`).leftOut("mg1", "more than once")
}

func TestRelativeUrgency(t *testing.T) {
	s := solution(t, `
stations: {cpu: {discipline: urgency}}
classes:
  a: {urgency: 15, arrivals: {rate: 0.1875/1}, steps: [{use: cpu, service: 1}]}
  b: {urgency: 25, arrivals: {rate: 0.1875/3}, steps: [{use: cpu, service: 3}]}
  c: {urgency: 35, arrivals: {rate: 0.1875/5}, steps: [{use: cpu, service: 5}]}
  d: {urgency: 45, arrivals: {rate: 0.1875/7}, steps: [{use: cpu, service: 7}]}`)
	require.InDelta(t, 0.01613, s.value("relative-urgency all system miss_ratio approximation"), 5e-6)
	require.InDelta(t, 0.01613, s.value("relative-urgency d cpu miss_ratio"), 5e-6)
	s.leftOut("mg1", "is urgency")
}

func TestAHeavyTailMakesTheWaitInfinite(t *testing.T) {
	s := solution(t, `
stations: {cpu: {service: {dist: pareto, shape: 1.5, mean: 1}}}
classes: {job: {arrivals: {rate: 0.5}, steps: [{use: cpu}]}}`)
	require.True(t, math.IsInf(s.value("mg1 all system wait_mean"), 1))
	s.leftOut("kingman-tail", "heavy tail")
}

func TestOverload(t *testing.T) {
	for model, overloaded := range map[string]bool{
		"stations: {q: {service: 1}}\nclasses: {a: {arrivals: {rate: 1}, steps: [{use: q}]}}":                             true,
		"stations: {q: {service: 1}}\nclasses: {a: {arrivals: {every: 1}, steps: [{use: q}]}}":                            false,
		"stations: {q: {service: 1, capacity: 9}}\nclasses: {a: {arrivals: {rate: 2}, steps: [{use: q}]}}":                false,
		"stations: {q: {service: 1}}\nclasses: {a: {arrivals: {rate: 0.4}, steps: [{repeat: 3, steps: [{use: q}]}]}}":     true,
		"pools: {q: {size: 3}}\nclasses: {a: {arrivals: {rate: 1.2}, steps: [{hold: q, units: 2, steps: [{delay: 1}]}]}}": true,
		"pools: {q: {size: 1, admission: loss}}\nstations: {cpu: {service: 1}}\n" +
			"classes: {a: {arrivals: {rate: 5}, steps: [{hold: q, steps: [{use: cpu}]}]}}": false,
	} {
		s, found := solution(t, model), false
		for _, load := range solve.Loads(parse(t, model).Model) {
			found = found || load.Overloaded
		}
		require.Equal(t, overloaded, found, model)
		for _, row := range s.Rows {
			require.Equal(t, overloaded, math.IsInf(row.Value.Float(), 1), "%s\n%v", model, row)
		}
		if overloaded {
			require.Contains(t, s.Warnings[0], "overloaded")
			require.NotEmpty(t, s.Rows)
		}
	}
}

// Lu and Kumar's network is unstable although both loads are 0.7.
func TestLoadsBelowOneAreNotAlwaysEnough(t *testing.T) {
	s := solution(t, `
stations: {a: {discipline: priority}, b: {discipline: priority}}
classes:
  urgent: {priority: -1}
  job:
    arrivals: {rate: 1}
    steps:
      - {use: a, service: 0.1}
      - become: urgent
      - {use: b, service: 0.6}
      - become: job
      - {use: b, service: 0.1}
      - become: urgent
      - {use: a, service: 0.6}`)
	s.is("flow-balance all system throughput upper_bound", 1)
	for _, row := range s.Rows {
		require.NotEqual(t, "exact", string(row.Kind))
	}
}
