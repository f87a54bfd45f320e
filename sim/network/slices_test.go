package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

// byLevels is feedback on one server. A job's place counts up at the tail and down at the head.
func byLevels(quanta []float64, residual bool) twinRule {
	tickets, last := 0.0, float64(len(quanta)-1)
	return func(present []*twinJob, _ int) {
		for _, j := range where(present, isRunning) {
			if j.used++; j.used == quanta[int(j.level)] {
				tickets++
				j.level, j.used, j.place, j.running = min(j.level+1, last), 0, tickets, false
			}
		}
		for _, j := range where(present, func(j *twinJob) bool { return !j.seen }) {
			tickets++
			j.seen, j.level, j.place = true, min(j.priority, last), tickets
		}
		if len(present) == 0 {
			return
		}
		best := least(present, func(j *twinJob) float64 { return j.level*1e6 + j.place })
		for _, j := range present {
			if j.running && j != best && !residual {
				j.used = 0
			}
			j.running = j == best
		}
	}
}

func byTurns() twinRule {
	next := 0
	return func(present []*twinJob, _ int) {
		if len(present) > 0 && !slices.ContainsFunc(present, isRunning) {
			j := least(present, func(j *twinJob) float64 { return float64((j.class - next + 3) % 3) })
			j.running, next = true, (j.class+1)%3
		}
	}
}

func byRatio(present []*twinJob, _ int) {
	if len(present) == 0 {
		return
	}
	best := least(present, func(j *twinJob) float64 {
		if j.left == j.work {
			return -inf
		}
		return -j.waited / (j.work - j.left)
	})
	for _, j := range present {
		j.running = j == best
	}
}

func TestSlicedDisciplinesAgreeWithTheirTwins(t *testing.T) {
	for seed := range uint64(30) {
		for _, c := range []struct {
			rule discipline.Rule
			twin twinRule
		}{
			{discipline.Rule{Name: "round_robin", Quantum: 2}, byLevels([]float64{2}, true)},
			{discipline.Rule{Name: "feedback", Quantum: 1, Levels: 3}, byLevels([]float64{1, 2, 4}, false)},
			{discipline.Rule{Name: "feedback", Slices: []float64{2, 3, 3, 2}, Residual: true}, byLevels([]float64{2, 3, 3, 2}, true)},
			{discipline.Rule{Name: "service_ratio", Quantum: 1}, byRatio},
			{discipline.Rule{Name: "turns"}, byTurns()},
		} {
			trace, twins := randomTrace(rand.New(rand.NewPCG(seed, 0)), 1)
			jobs, _ := replay(t, oneQueue(c.rule, 1), trace)
			require.Equal(t, stepwise(twins, 1, c.twin), ends(jobs), "%v, seed %d", c.rule, seed)
		}
	}
}

func TestWorkedTraceOfFeedback(t *testing.T) {
	trace := list{fields: []string{"priority"}, records: []Record{{0, 12, 0, []float64{1}}, {1, 1, 0, []float64{0}}, {6, 3, 0, []float64{1}}}}
	rule := discipline.Rule{Name: "feedback", Slices: []float64{inf, 2, 4, 8}}
	jobs, _ := replay(t, oneQueue(rule, 1), trace)
	require.Equal(t, []float64{16, 2, 13}, ends(jobs))
	rule.Residual = true
	jobs, _ = replay(t, oneQueue(rule, 1), trace)
	require.Equal(t, []float64{16, 2, 10}, ends(jobs))
}

func TestCommonServiceRatio(t *testing.T) {
	exact := oneQueue(discipline.Rule{Name: "service_ratio"}, 1)
	jobs, _ := replay(t, exact, list{records: []Record{{Arrival: 0, Service: 2}, {Arrival: 1, Service: 1.5}}})
	require.InDeltaSlice(t, []float64{2 + math.Sqrt2, 3.5}, ends(jobs), 1e-12)
	jobs, _ = replay(t, exact, list{records: []Record{{Arrival: 0, Service: 4}, {Arrival: 2, Service: 1}, {Arrival: 2.5, Service: 1}}})
	require.InDeltaSlice(t, []float64{6, 3.822876, 4.350781}, ends(jobs), 5e-7)

	// It is the limit of a short quantum.
	for seed := range uint64(5) {
		r := rand.New(rand.NewPCG(seed, 0))
		trace, _ := randomTrace(r, 1)
		for i := range trace.records {
			trace.records[i].Service *= 0.5 + r.Float64()/2
		}
		jobs, _ = replay(t, exact, trace)
		sliced, _ := replay(t, oneQueue(discipline.Rule{Name: "service_ratio", Quantum: 0.001}, 1), trace)
		require.InDeltaSlice(t, ends(sliced), ends(jobs), 0.05)
	}
}

func TestWeightedSharingAgreesWithItsTwin(t *testing.T) {
	for seed := range uint64(45) {
		r, servers := rand.New(rand.NewPCG(seed, 0)), 1+int(seed%3)
		trace, twins := randomTrace(r, servers)
		for i, j := range twins {
			j.weight = []float64{0.3, 1, 2, 7}[r.IntN(4)]
			trace.records[i].Fields[3] = j.weight
		}
		jobs, _ := replay(t, oneQueue(discipline.Rule{Name: "ps"}, servers), trace)
		require.InDeltaSlice(t, fluid(twins, func(present []*twinJob) []float64 {
			// Raise the water until the servers are used up.
			rates, low, high := make([]float64, len(present)), 0.0, 10.0
			for range 60 {
				level, sum := (low+high)/2, 0.0
				for i, j := range present {
					rates[i] = min(1, level*j.weight)
					sum += rates[i]
				}
				if sum > float64(servers) {
					high = level
				} else {
					low = level
				}
			}
			return rates
		}), ends(jobs), 1e-6)
	}
}

// With exponential service, no discipline that is blind to the work changes the mean response.
func TestConservationLaw(t *testing.T) {
	for _, name := range []string{"lcfs", "lcfs_preemptive", "random", "round_robin", "feedback", "service_ratio"} {
		m := mm1(0.6)
		m.Stations[0].Discipline = discipline.Rule{Name: name}
		if name != "service_ratio" {
			m.Stations[0].Discipline.Quantum = 0.5
		}
		simulate(t, m, 100_000).near(t, 2.5, response)
	}
}

func TestRandomOrderIsFair(t *testing.T) {
	var trace list
	for i := range 4 * 3000 {
		trace.records = append(trace.records, Record{Arrival: float64(i / 4 * 10), Service: 1})
	}
	jobs, _ := replay(t, oneQueue(discipline.Rule{Name: "random"}, 1), trace)
	var counts [4][4]float64
	for i, j := range jobs {
		counts[i%4][int(j.Wait)]++
	}
	for _, row := range counts {
		require.InDeltaSlice(t, []float64{750, 750, 750, 750}, row[:], 4*math.Sqrt(750*0.75))
	}
}

// Asztalos's three jobs, with an overhead of 4.4 ms for each transfer.
func batchOfThree() list {
	return list{fields: []string{"transfers"}, records: []Record{
		{0, 60 + 4.4, 0, []float64{1000}}, {10, 12 + 8.8, 0, []float64{2000}}, {25, 30 + 6.6, 0, []float64{1500}},
	}}
}

func TestFluidPriority(t *testing.T) {
	for window, want := range map[float64][]float64{
		inf: {100.4000, 136.6819, 145.8045}, 20: {142.2600, 105.7977, 118.7927}, 1: {142.1827, 103.0490, 119.3282},
	} {
		m := oneQueue(discipline.Rule{Name: "fluid_priority", Pause: 0.036, Window: window}, 1)
		m.Classes[0].Steps = []Step{Use{Station: "cpu", Bursts: Draw{Scale: Field("transfers")}}}
		jobs, _ := replay(t, m, batchOfThree())
		for i, j := range jobs {
			require.InDelta(t, want[i], j.Response, 5e-5, "window %v", window)
			require.InDelta(t, j.End-j.Arrival, j.Response, 1e-9)
		}
	}
}

func TestFluidPriorityBurstByBurst(t *testing.T) {
	field := func(name string) Input { return Input{FieldInput, name} }
	m := oneQueue(discipline.Rule{Name: "priority_preemptive"}, 1)
	m.Classes[0].Fields = []Assignment{{Name: "mark", Value: fixed(0)}}
	m.Classes[0].Steps = []Step{Repeat{Count: Draw{Scale: Field("transfers")}, Steps: []Step{
		Use{Station: "cpu", Service: Draw{
			Dist: dist.Exponential{Mean: 1}, Scale: formula(func(in []float64) float64 { return in[0] / in[1] }, field("service"), field("transfers")),
		}},
		Delay{exp(0.036)},
	}}}
	m.Controllers = []Controller{{Name: "rank", Every: fixed(20), Set: []Assignment{
		{"priority", true, Draw{Scale: formula(func(in []float64) float64 { return in[0] - in[1] }, field("served"), field("mark"))}},
		{"mark", true, Draw{Scale: Field("served")}},
	}}}
	m.Classes[0].Priority = formula(func(in []float64) float64 { return in[0] * 1e-9 }, field("arrival"))
	var means [3]float64
	const runs = 40
	for i := range runs {
		trace := batchOfThree()
		run, err := Start(m, Options{Replication: i, Source: &trace, Observe: func(o Outcome) { means[o.Record] += o.Response / runs }})
		require.NoError(t, err)
		require.NoError(t, run.Advance(Limit{}))
	}
	// One run has a deviation of about 3.
	require.InDeltaSlice(t, []float64{142.06, 105.46, 118.75}, means[:], 4*3/math.Sqrt(runs))
}
