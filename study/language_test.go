package study_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// requireKnownValues validates a scenario, and wants none of its known values to fail.
func requireKnownValues(t *testing.T, text string) {
	t.Helper()
	s, err := scenarios.Parse("m.yaml", []byte(text), nil)
	require.NoError(t, err)
	table, err := study.Validate(t.Context(), s, study.Options{Replications: 10, Jobs: 10_000, Family: 20})
	require.NoError(t, err)
	for _, c := range table.Checks {
		require.NotEqual(t, result.Fail, c.Verdict, "%s %s %s: %s", c.Class, c.Resource, c.Metric, c.Reason)
	}
	require.True(t, slices.ContainsFunc(table.Checks, func(c result.Check) bool { return c.Method == "expect" && c.Verdict == result.Pass }))
}

// Each form of the language that the reader has to translate, against a value worked out on paper.
func TestFormsOfTheLanguage(t *testing.T) {
	for name, text := range map[string]string{
		// M/M/2 at load 0.5, as one server whose rate follows the jobs present.
		"a station's rate that reads the state": `
stations: {cpu: {service: {dist: exp, rate: 'min(jobs("cpu"), 2)'}}}
classes: {a: {arrivals: {rate: 1}, steps: [{use: cpu}]}}
expect: [{metric: response_mean, value: 4/3}]`,
		"a step's rate that reads the state": `
stations: {cpu: }
classes: {a: {arrivals: {rate: 1}, steps: [{use: cpu, service: {dist: exp, rate: 'min(jobs("cpu"), 2)'}}]}}
expect: [{metric: response_mean, value: 4/3}]`,
		"a table of speeds": `
stations: {cpu: {speed: {of: jobs("cpu"), table: {1: 1, 2: 2}}, service: {dist: exp, mean: 1}}}
classes: {a: {arrivals: {rate: 1}, steps: [{use: cpu}]}}
expect: [{metric: response_mean, value: 4/3}]`,
		"a daily schedule": `
classes: {a: {arrivals: {rate: {table: {0: 1/h, 8h: 10/h, 20h: 0}, period: 24h}}, steps: [{delay: 1}]}}
expect: [{metric: throughput, value: 128 / 24h, tolerance: 0.002}]`,
		"phases and batches": `
classes: {a: {arrivals: {phases: [{rate: 1, stay: 3}, {rate: 5, stay: 1}], batch: 2}, steps: [{delay: 1}]}}
expect: [{metric: throughput, value: 4.000}]`,
		// Arrivals stop while both members together hold a job: a loss system of one server.
		"the total of a group": `
stations: {disk: {count: 2, service: index}}
classes: {a: {arrivals: {every: {dist: exp, rate: 'jobs("disk") < 1'}}, steps: [{use: disk}]}}
expect: [{metric: throughput, value: 1/2.5}, {resource: disk2, metric: utilization, value: 0.4000}]`,
		"members of groups": `
stations: {cpu: {count: 3, service: {dist: exp, mean: 1}}}
classes: {user: {count: 2, arrivals: {rate: index / 4}, steps: [{use: "cpu[index + 1]"}]}}
expect: [{class: user2, resource: cpu3, metric: response_mean, value: 2.000}, {resource: cpu1, metric: utilization, value: 0.000}]`,
		"a fork": `
stations: {a: {servers: inf, service: {dist: exp, mean: 1}}}
classes: {job: {arrivals: {rate: 1}, steps: [{fork: [[{use: a}], {use: a}], copies: 2}]}}
expect: [{metric: response_mean, value: 25/12}]`,
		"picking in turn": `
stations: {a: {count: 2, service: 1.5}}
classes: {job: {arrivals: {every: 1}, steps: [{use: a, pick: in_turn}]}}
expect: [{metric: response_mean, value: 1.500}]`,
		"fields, a loop and a condition": `
classes:
  a:
    arrivals: {rate: 1}
    fields: {left: {dist: empirical, values: [1, 4]}}
    steps:
      - while: job.left > 0
        steps:
          - {if: job.left % 2, steps: [{delay: 1}], else: [{delay: 3}]}
          - set: {job.left: job.left - 1}
expect: [{metric: response_mean, value: 4.500}]`,
		"a controller": `
params: {rate: 1}
controllers: {toggle: {every: 5, set: {rate: 4 - rate}}}
classes: {a: {arrivals: {rate: rate}, steps: [{delay: 1}]}}
expect: [{metric: throughput, value: 2.000}]`,
		// With equal rates of service and of giving up, the number present is Poisson.
		"patience": `
stations: {a: {service: {dist: exp, mean: 1}}}
classes: {job: {arrivals: {rate: 1}, patience: {dist: exp, mean: 1}, steps: [{use: a}]}}
expect: [{metric: loss_ratio, value: exp(-1)}]`,
		"failures": `
stations: {a: {service: 1, failures: {up: {dist: exp, mean: 9}, down: 1}}}
classes: {job: {terminals: {count: 1}, steps: [{use: a}]}}
expect: [{metric: throughput, value: 0.9000}]`,
		"a disk from its data sheet": `
time_unit: ms
stations:
  bus: {device: bus, bandwidth: 100MB/s}
  disk: {device: disk, cylinders: 100, seek_min: 1, seek_max: 9, rpm: 6000, transfer_rate: 1MiB/s, discipline: look, bus: bus}
classes: {job: {terminals: {count: 1, think: {dist: exp, mean: 1s}}, steps: [{use: disk, size: 1KiB}]}}
expect: [{resource: disk, values: {rotation_mean: 5.000, transfer_mean: 1000/1024}}]`,
		"a cpu": `
stations: {cpu: {device: cpu, cores: 2, speed: 2e9/s, slice: 10ms, switch: 1ms}}
classes: {job: {terminals: {count: 2, think: 1}, steps: [{use: cpu, service: 1e7}]}}
expect: [{metric: response_mean, value: 6.000ms}]`,
	} {
		t.Run(name, func(t *testing.T) { requireKnownValues(t, "version: 1"+text) })
	}
}

// listStarts returns when each task starts under the entry list-scheduling. The
// lines give a task's length, need, and the two tasks that it follows.
func listStarts(t *testing.T, set map[string]string, lines ...string) (starts []float64) {
	s, err := scenarios.Load("list-scheduling", set)
	require.NoError(t, err)
	s.Trace.Text = "task,arrival,service,need,after,also_after\n"
	for i, line := range lines {
		s.Trace.Text += fmt.Sprintf("%d,0,%s\n", i+1, line)
	}
	var out bytes.Buffer
	_, err = study.Run(t.Context(), s, study.Options{JobsOut: &out})
	require.NoError(t, err)
	records, err := csv.NewReader(&out).ReadAll()
	require.NoError(t, err)
	for _, record := range records[1:] {
		start, err := strconv.ParseFloat(record[slices.Index(records[0], "start")], 64)
		require.NoError(t, err)
		starts = append(starts, start)
	}
	return starts
}

func TestWorkedListSchedules(t *testing.T) {
	unit := strings.Fields("1,3,0,0 1,3,0,0 1,3,0,0 1,7,0,0 1,7,0,0 1,7,0,0")
	require.Equal(t, []float64{0, 0, 0, 1, 2, 3}, listStarts(t, map[string]string{"processors": "3"}, unit...))
	require.Equal(t, []float64{0, 1, 2, 0, 1, 2}, listStarts(t, map[string]string{"processors": "3", "largest_first": "true"}, unit...))
	mixed := strings.Fields("3,4,0,0 2,7,0,0 4,5,0,0 1,2,0,0 2,6,0,0")
	require.Equal(t, []float64{0, 4, 0, 3, 6}, listStarts(t, nil, mixed...))
	require.Equal(t, []float64{2, 0, 4, 0, 2}, listStarts(t, map[string]string{"largest_first": "true"}, mixed...))
	require.Equal(t, []float64{5, 0, 2, 0}, listStarts(t, nil, strings.Fields("1,1,3,4 2,1,0,0 3,1,2,0 1,1,0,0")...))
}

func TestListSchedulesKeepWithinTheirBounds(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		processors := 2 + r.IntN(4)
		var tasks []analytic.Task
		var lines []string
		for range 3 + r.IntN(30) {
			task := analytic.Task{Length: float64(1 + r.IntN(9)), Need: float64(1 + r.IntN(1+int(seed%10)))}
			tasks, lines = append(tasks, task), append(lines, fmt.Sprintf("%v,%v,0,0", task.Length, task.Need))
		}
		length := 0.0
		for i, start := range listStarts(t, map[string]string{"processors": strconv.Itoa(processors)}, lines...) {
			length = math.Max(length, start+tasks[i].Length)
		}
		bounds := analytic.ListLength(tasks, processors, 10)
		require.GreaterOrEqual(t, length, bounds.Low)
		require.LessOrEqual(t, length, bounds.High)
		require.LessOrEqual(t, length, bounds.Low*analytic.ListRatio(float64(processors), 1))
	}
}

func TestReplayOfABatchHasListBounds(t *testing.T) {
	s, err := scenarios.Parse("m.yaml", []byte(`version: 1
stations: {work: {servers: inf}}
pools: {nodes: {size: 10, admission: first_fit}}
classes: {task: {steps: [{hold: nodes, units: job.size, steps: [{use: work}]}]}}
trace: "arrival,service,size\n0,2,4\n0,2,4\n0,2,4\n0,1,2\n"
expect:
  - {metric: response_max, value: 4.000}
  - {method: list-bounds, kind: lower_bound, metric: response_max, value: 26/10}
  - {method: list-bounds, kind: upper_bound, metric: response_max, value: 2 + 18/6}
`), nil)
	require.NoError(t, err)
	table, err := study.Validate(t.Context(), s, study.Options{})
	require.NoError(t, err)
	require.False(t, table.Failed(), table.Checks)
}

// The loads times the responses add up to the same for every way of slicing.
func TestFeedbackDispatcherConservesWork(t *testing.T) {
	for _, residual := range []string{"false", "true"} {
		s, err := scenarios.Load("feedback-dispatcher", map[string]string{"residual": residual})
		require.NoError(t, err)
		table, err := study.Run(t.Context(), s, study.Options{Jobs: 60_000})
		require.NoError(t, err)
		var sum, margin float64
		for class, load := range map[string]float64{"kernel": 0.0245, "short": 0.196, "long": 0.42} {
			row, _ := table.Find(class, result.System, "response_mean")
			sum, margin = sum+load*row.Value.Float(), margin+load*(row.High.Float()-row.Low.Float())
		}
		require.InDelta(t, 73.96, sum, margin)
		require.Less(t, margin, 5.0)
	}
}

// Fredericks's worked trace. What is left of the forty is fill.
func TestWorkedClockedSchedule(t *testing.T) {
	s, err := scenarios.Parse("m.yaml", []byte(`version: 1
stations: {cpu: {discipline: priority_preemptive}}
classes: {task: {steps: [{use: cpu}]}}
trace: |
  class,arrival,service,priority
  A0,0,4,1
  B0,0,3,2
  D0,0,5,3
  A1,10,12,1
  D1,10,2,3
  A2,20,3,1
  B2,20,3,2
  A3,30,4,1
  D3,30,1,3
`), nil)
	require.NoError(t, err)
	table, err := study.Run(t.Context(), s, study.Options{})
	require.NoError(t, err)
	for task, end := range map[string]float64{"A0": 4, "B0": 7, "D0": 30, "A1": 22, "D1": 36, "A2": 25, "B2": 28, "A3": 34, "D3": 37} {
		row, _ := table.Find(task, result.System, "response_mean")
		require.Equal(t, end, row.Value.Float()+10*float64(task[1]-'0'), task)
	}
}
