package solve_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/solve"
)

func TestSomeDevicesArePlainQueues(t *testing.T) {
	const open = "stations: {d: {%s}}\nclasses: {job: {arrivals: {rate: 0.3}, steps: [{use: d}]}}"
	for _, device := range []string{
		"device: bus, speed: 2, bandwidth: 1000, overhead: 1, size: {dist: exp, mean: 3000}",
		"device: disk, channels: 1, overhead: 0.5, transfer_rate: 2000, size: {dist: uniform, min: 0, max: 6000}",
		"device: cpu, speed: 100, switch: 0.5, service: {dist: exp, mean: 150}",
	} {
		simulated(t, fmt.Sprintf(open, device), "mg1")
	}
	const files = `
stations:
  files: {device: file_processor, arms: 2, seek_min: 7, seek_max: 50, accesses: 2, cache: 0.2, channel: {dist: exp, mean: 5}}
classes: {job: {terminals: {count: 4, think: 30}, steps: [{use: files}]}}`
	simulated(t, files, "convolution", "mean-value-bounds")
	s := solution(t, files)
	s.is("convolution all files response_mean", s.value("convolution all system response_mean"))
}

const machine = `
stations:
  cpu: {device: cpu, speed: 100, switch: 0.3, service: {dist: exp, mean: 300}, %s}
  bus: {device: bus, bandwidth: 2000, overhead: 0.2, size: 1000}
  a: {device: disk, cylinders: 200, seek_min: 1, seek_max: 8, rotation: 4, transfer_rate: 3000, size: {dist: exp, mean: 6000}, %s}
  b: {device: disk, cylinders: 50, seek_min: 1, seek_max: 3, rotation: 6, transfer_rate: 1000, size: 2000, %[2]s}
classes:
  urgent: {priority: -1}
  job: {%s, steps: [{use: cpu}, {use: [a, b]}, {become: urgent}, {use: bus}%s]}`

func TestBestAndWorstCasesEncloseTheRun(t *testing.T) {
	jobs := int64(4000)
	if os.Getenv("LINDLEY_LONG") != "" {
		jobs = 40_000
	}
	for _, c := range [][2]string{
		{"discipline: fcfs", "order: fcfs"},
		{"slice: 0.5", "order: scan, bus: bus"},
		{"discipline: priority_preemptive", "bus: bus, reconnect: true, bytes: 1e7"},
		{"discipline: feedback, quantum: 0.2", "order: look, bytes: 1e7"},
	} {
		simulatedFor(t, jobs, fmt.Sprintf(machine, c[0], c[1], "arrivals: {rate: 0.02}", ""), "flow-balance")
		for _, terminals := range []int{1, 9} {
			text := fmt.Sprintf(machine, c[0], c[1], fmt.Sprintf("terminals: {count: %d, think: 2}", terminals), ", {use: cpu}")
			simulatedFor(t, jobs, text, "mean-value-bounds")

			m := parse(t, text).Model
			run, err := network.Start(m, network.Options{Seed: 1})
			require.NoError(t, err)
			require.NoError(t, run.Advance(network.Limit{Jobs: 5000}))
			tally, s := run.Collect(), solution(t, text)
			rows, throughput := solve.Measured(m, tally), float64(tally.System.All.Completions)/tally.Duration
			require.Equal(t, result.LowerBound, rows[0].Kind)
			low, high := rows[0].Value.Float(), rows[1].Value.Float()
			require.True(t, low <= throughput*(1+1e-9) && throughput <= high*(1+1e-9), "%v: %v in %v to %v", c, throughput, low, high)
			if c[1] != "order: fcfs" {
				stated := s.value("mean-value-bounds all system throughput upper_bound") / s.value("mean-value-bounds all system throughput lower_bound")
				require.Less(t, high/low, stated, "%v", c)
			}
		}
	}
}

func TestADiskInOrderOfArrivalHasAKnownDemand(t *testing.T) {
	// With a straight seek curve over 3 cylinders, 4 in 9 seeks take 1 and 2 in 9 take 2.
	s := solution(t, `
stations: {d: {device: disk, cylinders: 3, seek_min: 1, seek_max: 2, rotation: 2}}
classes: {job: {terminals: {count: 1}, steps: [{use: d}]}}`)
	s.is("mean-value-bounds all system response_mean lower_bound", 1+8.0/9)
	s.is("mean-value-bounds all system response_mean upper_bound", 1+8.0/9)
}
