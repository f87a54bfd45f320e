package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func metric(station int, name string) func(*Tally) (top, bottom float64) {
	return func(t *Tally) (top, bottom float64) {
		metrics := t.Stations[station].Metrics
		m := metrics[slices.IndexFunc(metrics, func(m Metric) bool { return m.Name == name })]
		return m.Top, m.Bottom
	}
}

func total(t *Tally, station int, name string) float64 {
	top, _ := metric(station, name)(t)
	return top
}

func TestCPUSlicesAndSwitches(t *testing.T) {
	// At 100 instructions a unit: switch 0-1, a 1-4, switch, b 5-7, switch, a 8-11 and straight on to 12.
	jobs, tally := play(t, &Model{
		Stations: []Station{{Name: "cpu", Speed: Const(100), Device: device.CPU{Slice: 3, Switch: 1}}},
		Classes:  []Class{once("a", 0, work("cpu", 700)), once("b", 2, work("cpu", 200))},
	}, 20)
	require.Equal(t, []float64{12, 7}, []float64{jobs["a"].End, jobs["b"].End})
	require.Equal(t, []float64{9, 3}, []float64{jobs["a"].Service, jobs["b"].Service})
	require.Equal(t, 3.0, total(tally, 0, "overhead_mean"))
	require.Equal(t, 3.0, total(tally, 0, "switches_mean"))
}

func TestAnInterruptedSwitchIsLost(t *testing.T) {
	low := once("low", 0, work("cpu", 2))
	low.Priority = Const(1)
	jobs, tally := play(t, &Model{
		Stations: []Station{{Name: "cpu", Discipline: discipline.Rule{Name: "priority_preemptive"}, Device: device.CPU{Switch: 1}}},
		Classes:  []Class{low, once("high", 0.5, work("cpu", 2))},
	}, 20)
	require.Equal(t, []float64{6.5, 3.5}, []float64{jobs["low"].End, jobs["high"].End})
	require.Equal(t, 2.5, total(tally, 0, "overhead_mean"))
}

func diskUnderLoad(d device.Disk, rate float64) *Model {
	m := mm1(rate)
	m.Stations[0] = Station{Name: "cpu", Device: d, Service: fixed(4096)}
	return m
}

func TestDiskMatchesItsClosedForms(t *testing.T) {
	// Between two random cylinders of n the distance is 0 with chance 1/n, and has mean (n²-1)/3n.
	const n = 101.0
	linear := 2*(1-1/n) + 18*((n*n-1)/(3*n)-(1-1/n))/(n-2)
	d := device.Disk{Cylinders: n, SeekMin: 2, SeekMax: 20, SeekPower: 1, Rotation: 8, Rate: 4096, Overhead: 0.5}
	for _, d.Bytes = range []float64{0, 1e9} {
		run := simulate(t, diskUnderLoad(d, 0.05), 60_000)
		run.near(t, linear, metric(0, "seek_mean"))
		run.near(t, 4, metric(0, "rotation_mean"))
		run.near(t, 0.05*(linear+4+1+0.5), func(t *Tally) (float64, float64) { return t.Stations[0].All.Busy, t.Duration })
	}
	// The mean square root of the distance between two points of a unit line is 8/15.
	d = device.Disk{Cylinders: 1_000_000, SeekMin: 1, SeekMax: 16}
	simulate(t, diskUnderLoad(d, 0.05), 60_000).near(t, 9, metric(0, "seek_mean"))
}

func TestLookBeatsFCFSUnderLoad(t *testing.T) {
	mean := func(order string) float64 {
		var all Tally
		for _, part := range simulate(t, diskUnderLoad(device.Disk{Cylinders: 1000, SeekMin: 1, SeekMax: 16, Rotation: 2, Order: order}, 0.09), 20_000) {
			all.Merge(part)
		}
		return all.System.All.Response.Mean()
	}
	require.Less(t, mean("look"), 0.7*mean("fcfs"))
}

// nextRequest is the slow twin of the disk orders. It returns the index of a cylinder, and the travel to it.
func nextRequest(order string, cylinders []int, head int, up *bool, last int) (index, travel int) {
	cost := func(c int) int {
		ahead := c >= head && *up || c <= head && !*up
		switch distance := max(c-head, head-c); {
		case order == "fcfs":
			return 0
		case order == "sstf" || ahead:
			return distance
		case order == "clook":
			return 1000 + c
		default:
			return 1000 + distance
		}
	}
	for i, c := range cylinders {
		if cost(c) < cost(cylinders[index]) {
			index = i
		}
	}
	c := cylinders[index]
	travel = max(c-head, head-c)
	if cost(c) >= 1000 && order != "clook" {
		if order == "scan" && *up {
			travel = last - head + last - c
		} else if order == "scan" {
			travel = head + c
		}
		*up = !*up
	}
	return index, travel
}

func TestDiskOrdersAgreeWithTheirTwin(t *testing.T) {
	const last = 29
	for _, order := range []string{"fcfs", "sstf", "scan", "look", "clook"} {
		for seed := range uint64(20) {
			r := rand.New(rand.NewPCG(seed, 0))
			trace := list{fields: []string{"cylinder"}}
			for now := 0.0; len(trace.records) < 80; now += float64(r.IntN(16)) + 0.01 {
				trace.records = append(trace.records, Record{Arrival: now, Fields: []float64{float64(r.IntN(last + 1))}})
			}
			// A seek takes as long as its distance.
			d := device.Disk{Cylinders: last + 1, SeekMin: 1, SeekMax: last, SeekPower: 1, Overhead: 1.003, Order: order}
			m := oneQueue(discipline.Rule{}, 1)
			m.Stations[0] = Station{Name: "cpu", Device: d, Address: Draw{Scale: Field("cylinder")}}
			jobs, _ := replay(t, m, trace)

			var waiting, cylinders []int
			now, head, up := 0.0, 0, true
			for next := 0; next < len(jobs) || len(waiting) > 0; {
				if len(waiting) == 0 {
					now = max(now, trace.records[next].Arrival)
				}
				for ; next < len(jobs) && trace.records[next].Arrival <= now; next++ {
					waiting, cylinders = append(waiting, next), append(cylinders, int(trace.records[next].Fields[0]))
				}
				i, travel := nextRequest(order, cylinders, head, &up, last)
				now, head = now+1.003+float64(travel), cylinders[i]
				require.InDelta(t, now, jobs[waiting[i]].End, 1e-9, "%s, seed %d", order, seed)
				waiting, cylinders = slices.Delete(waiting, i, i+1), slices.Delete(cylinders, i, i+1)
			}
		}
	}
}

func TestTwoDisksOnOneBus(t *testing.T) {
	// A track holds 1000 bytes and passes in 10. A seek to the second cylinder takes 3.
	// a: seek 0-3, its sector comes at 4, overhead 1 and 500 bytes on the bus 4-10.
	// b: no seek, its sector comes at 6. It queues and transfers 10-13, or tries again at 16 and ends at 19.
	for reconnect, want := range map[bool][2]float64{false: {13, 4}, true: {19, 10}} {
		d := device.Disk{Cylinders: 3, Bytes: 3000, SeekMin: 3, SeekMax: 5, Rotation: 10, Rate: 100, Bus: "bus", Reconnect: reconnect}
		m := &Model{
			Stations: []Station{{Name: "a", Device: d}, {Name: "b", Device: d}, {Name: "bus", Device: device.Bus{Bandwidth: 1000, Overhead: 1}}},
			Classes: []Class{
				once("a", 0, Use{Station: "a", Service: fixed(500), Address: fixed(1400)}),
				once("b", 0, Use{Station: "b", Service: fixed(200), Address: fixed(600)}),
			},
		}
		play(t, m, 8) // the books balance in mid-transfer too
		jobs, tally := play(t, m, 30)
		require.InDelta(t, 10, jobs["a"].End, 1e-12)
		require.InDelta(t, want[0], jobs["b"].End, 1e-12)
		require.InDelta(t, want[0], jobs["b"].Response, 1e-12)
		require.InDelta(t, want[1], total(tally, 1, "bus_wait_mean"), 1e-12)
		require.InDelta(t, 6, total(tally, 1, "rotation_mean"), 1e-12)
		require.InDelta(t, 9, tally.Stations[2].All.Busy, 1e-12)
		require.InDelta(t, 7, total(tally, 2, "transfer_mean"), 1e-12)
	}
}

func TestFlashChannelsShareABus(t *testing.T) {
	// Two channels read 0-2, and transfer 2-3 and 3-4. The third request reads 3-5 and transfers 5-6.
	jobs, _ := play(t, &Model{
		Stations: []Station{
			{Name: "ssd", Device: device.Disk{Channels: 2, Overhead: 2, Bus: "bus"}, Service: fixed(8)},
			{Name: "bus", Device: device.Bus{Bandwidth: 8}},
		},
		Classes: []Class{once("a", 0, use("ssd")...), once("b", 0, use("ssd")...), once("c", 0, use("ssd")...), once("d", 7, work("bus", 16))},
	}, 10)
	require.Equal(t, []float64{3, 4, 6, 9}, ends([]Outcome{jobs["a"], jobs["b"], jobs["c"], jobs["d"]}))
}

func m2FileProcessor() device.FileProcessor {
	return device.FileProcessor{Arms: 2, SeekMin: 7, SeekMax: 50, Accesses: 3.5, Channel: dist.Exponential{Mean: 5}, CPU: dist.Exponential{Mean: 2.5}}
}

func TestFileProcessorMatchesItsProductForm(t *testing.T) {
	for requests, want := range map[int]float64{1: 47.5833, 4: 82.2727} {
		run := simulate(t, &Model{
			Stations: []Station{{Name: "fp", Device: m2FileProcessor()}},
			Classes:  []Class{{Name: "a", Terminals: &Terminals{Count: requests}, Steps: use("fp")}},
		}, 40_000)
		run.near(t, want, response)
		run.near(t, 17.5, metric(0, "transfer_mean"))
		require.Equal(t, "fp.channel", run[0].Stations[3].Name)
	}
	cached := m2FileProcessor()
	cached.Cache = 0.6
	simulate(t, &Model{
		Stations: []Station{{Name: "fp", Device: cached}},
		Classes:  []Class{{Name: "a", Terminals: &Terminals{Count: 1}, Steps: use("fp")}},
	}, 40_000).near(t, 0.4*(47.5833-8.75)+8.75, response)
}

func TestWorkedTraceOfAResidenceQuantum(t *testing.T) {
	resident := func(steps ...Step) Step {
		return Hold{Pool: "memory", Quantum: Const(5), Entry: []Step{work("swap", 2)}, Interrupt: []string{"cpu"}, Steps: steps}
	}
	for _, rule := range []string{"fcfs", "ps"} {
		jobs, tally := play(t, &Model{
			Stations: []Station{{Name: "cpu", Discipline: discipline.Rule{Name: rule}}, {Name: "io"}, {Name: "swap"}},
			Pools:    []Pool{{Name: "memory", Size: Const(1)}},
			Classes:  []Class{once("a", 0, resident(work("cpu", 4), work("io", 3), work("cpu", 2))), once("b", 1, resident(work("cpu", 7)))},
		}, 30)
		require.Equal(t, []float64{20, 24}, []float64{jobs["a"].End, jobs["b"].End})
		require.Equal(t, []float64{7, 12}, []float64{jobs["a"].Wait, jobs["b"].Wait})
		require.Equal(t, 13.0, tally.Stations[0].All.Busy)
	}
}

func TestOneExecutorOfM2IsAFiniteSourceQueue(t *testing.T) {
	rate := 1/140.0 + 2/200.0
	back := []Route{{"cpu", Const(1)}}
	run := simulate(t, &Model{
		Stations: []Station{{Name: "cpu", Service: exp(1 / rate)}, {Name: "fp", Device: m2FileProcessor()}},
		Pools:    []Pool{{Name: "memory", Size: Const(1)}},
		Classes: []Class{{Name: "a", Terminals: &Terminals{Count: 10, Think: exp(10000)}, Steps: []Step{
			Hold{Pool: "memory", Entry: []Step{Delay{exp(300)}}, Quantum: Const(math.MaxFloat32), Steps: []Step{Walk{"cpu", []Node{
				{"cpu", use("cpu"), []Route{{Done, Const(1 / 140.0 / rate)}, {"local", Const(0.005 / rate)}, {"remote", Const(0.005 / rate)}}},
				{"local", []Step{Delay{exp(30)}}, back},
				{"remote", []Step{Delay{fixed(6)}, Use{Station: "fp"}}, back},
			}}}},
		}}},
	}, 100_000)
	run.near(t, 753.256, response)
}
