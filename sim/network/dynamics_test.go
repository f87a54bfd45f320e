package network_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	expression "github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func expr(text string) Number {
	f, err := expression.Compile(text, expression.Scope{Job: true, Time: true, AnyVariable: true, Functions: []string{"jobs", "queue", "busy", "utilization"}})
	if err != nil {
		panic(err)
	}
	inputs := make([]Input, len(f.Inputs))
	for i, in := range f.Inputs {
		inputs[i] = Input{InputKind(in.Kind), in.Name}
	}
	return Computed(Formula{Text: text, Inputs: inputs, Eval: f.Eval, Bounds: f.Bounds})
}

func present(station int) func(*Tally) (top, bottom float64) {
	return func(t *Tally) (top, bottom float64) { return t.Stations[station].All.Present, t.Duration }
}

func TestSpeedChangesInMidService(t *testing.T) {
	for _, rule := range []string{"fcfs", "ps", "round_robin", "srpt"} {
		// 3 units of work by time 3, none until 5, and the other 8 by 9.
		jobs, _ := play(t, &Model{
			Stations: []Station{{Name: "cpu", Speed: expr("time < 3 ? 1 : time < 5 ? 0 : 2"), Discipline: discipline.Rule{Name: rule, Quantum: 2}}},
			Classes:  []Class{once("a", 0, work("cpu", 11))},
		}, 20)
		require.Equal(t, []float64{9, 7, 2}, []float64{jobs["a"].End, jobs["a"].Service, jobs["a"].Wait}, rule)
	}
	jobs, _ := play(t, &Model{
		Stations: []Station{{Name: "cpu", Speed: expr("1 + sin(time)")}},
		Classes:  []Class{once("a", 0, work("cpu", 9-math.Cos(8)))},
	}, 20)
	require.InDelta(t, 8, jobs["a"].End, 1e-4)
}

func TestServersOnASchedule(t *testing.T) {
	// Two servers for 4 of every 10 time units and else one. b is interrupted at 4 and resumes at 6.
	jobs, tally := play(t, &Model{
		Stations: []Station{{Name: "cpu", Servers: expr("time % 10 < 4 ? 2 : 1")}},
		Classes:  []Class{once("a", 0, work("cpu", 6)), once("b", 1, work("cpu", 8)), once("c", 2, work("cpu", 1))},
	}, 100)
	require.Equal(t, []float64{6, 11, 11}, ends([]Outcome{jobs["a"], jobs["b"], jobs["c"]}))
	require.Equal(t, 140.0, tally.Stations[0].Capacity)
	require.Equal(t, 15.0, tally.Stations[0].All.Busy)
}

func TestNoWorkIsLostOrMadeWhenCapacityChanges(t *testing.T) {
	for _, name := range discipline.Names() {
		if name == "fluid_priority" {
			continue // it has one steady server
		}
		m := mm1(0.8)
		m.Stations[0] = Station{
			Name: "cpu", Servers: Const(3), Speed: expr("time % 7 < 2 ? 0 : 2"), Failures: &Failures{exp(3), exp(2)},
			Service: fixed(1.5), Discipline: discipline.Rule{Name: name, Quantum: 0.3},
		}
		run, err := Start(m, Options{Observe: func(o Outcome) {
			require.InDelta(t, 0.75, o.Service, 1e-8, name)
			require.InDelta(t, o.End-o.Arrival, o.Response, 1e-8, name)
		}})
		require.NoError(t, err)
		for i := range 300 {
			require.NoError(t, run.Advance(Limit{Time: 1.7 * float64(i+1)}))
			audited(t, run.Collect())
		}
		require.Greater(t, run.Completed(), int64(300))
	}
}

func TestAServerThatFails(t *testing.T) {
	// White and Christie (1958): arrivals 0.4, service 1, failures 0.1 whether busy or not, repairs 0.5.
	const arrivals, failures, repairs, up = 0.4, 0.1, 0.5, 0.5 / 0.6
	m := mm1(arrivals)
	m.Stations[0].Failures = &Failures{exp(1 / failures), exp(1 / repairs)}
	run := simulate(t, m, 200_000)
	run.near(t, (arrivals+arrivals*(1-up)/(failures+repairs))/(up-arrivals), present(0))
	run.near(t, arrivals/up, func(t *Tally) (float64, float64) { return t.Stations[0].All.Busy, t.Stations[0].Capacity })
}

func TestCoupledProcessors(t *testing.T) {
	run := simulate(t, &Model{
		Stations: []Station{
			{Name: "a", Service: exp(1), Speed: expr(`jobs("b") > 0 ? 1 : 1.5`)},
			{Name: "b", Service: exp(1), Speed: expr(`jobs("a") > 0 ? 1 : 1.2`)},
		},
		Classes: []Class{
			{Name: "a", Arrivals: &Arrivals{Rate: Const(0.5)}, Steps: use("a")},
			{Name: "b", Arrivals: &Arrivals{Rate: Const(0.6)}, Steps: use("b")},
		},
	}, 200_000)
	run.near(t, 0.72684, present(0))
	run.near(t, 1.19297, present(1))
}

func TestArrivalsThatReadTheState(t *testing.T) {
	m := mm1(0)
	m.Classes[0].Arrivals.Rate = expr(`0.25 * (10 - jobs("cpu"))`)
	m.Stations[0].Servers, m.Stations[0].Service = Const(2), Draw{Dist: dist.Erlang{K: 3, Mean: 1}}
	run := simulate(t, m, 100_000)
	run.near(t, 1.74620, throughput)
	run.near(t, 1.72672, response)
}

func TestArrivalsThatVaryInTime(t *testing.T) {
	for text, want := range map[string][2]float64{
		"2 + 2 * sin(2 * pi * time / 10)": {10 + 20/math.Pi, 10 - 20/math.Pi},
		"time % 10 < 0.01 ? 500 : 0.1":    {5.499, 0.5},
	} {
		m := mm1(0)
		m.Classes[0].Arrivals.Rate, m.Classes[0].Steps = expr(text), []Step{Delay{fixed(1)}}
		const periods = 4000
		var halves [2]float64
		run, err := Start(m, Options{Observe: func(o Outcome) { halves[int(o.Arrival/5)%2]++ }})
		require.NoError(t, err)
		require.NoError(t, run.Advance(Limit{Time: 10 * periods}))
		for i, mean := range want {
			require.InDelta(t, periods*mean, halves[i], 4*math.Sqrt(periods*mean), text)
		}
	}
	m := mm1(0)
	m.Classes[0].Arrivals.Rate = expr("time < 5 ? 1 : 0")
	require.NoError(t, failure(m, nil), "a source that dries up ends the run")
}

func TestModulatedAndBatchArrivals(t *testing.T) {
	// An interrupted Poisson process is a renewal process with the transform below,
	// so its queue is G/M/1.
	const rate, off, on = 1.5, 0.5, 0.25
	sigma := 0.0
	for range 1000 {
		s := 1 - sigma
		sigma = rate * (s + on) / ((s+rate+off)*(s+on) - off*on)
	}
	m := mm1(0)
	m.Classes[0].Arrivals = &Arrivals{Phases: []ArrivalPhase{{rate, 1 / off}, {0, 1 / on}}}
	simulate(t, m, 200_000).near(t, 1/(1-sigma), response)

	// Batches of three at load 0.6: the mean response is (3 + 1) / 2 / (1 - 0.6).
	m.Classes[0].Arrivals = &Arrivals{Rate: Const(0.2), Batch: fixed(3)}
	simulate(t, m, 200_000).near(t, 5, response)
}

func TestPeriodicReleasesDoNotDrift(t *testing.T) {
	m := mm1(0)
	m.Classes[0].Arrivals, m.Classes[0].Steps = &Arrivals{Every: fixed(0.1), First: Const(0)}, []Step{Delay{fixed(0)}}
	jobs, _ := play(t, m, 1000.05)
	require.Equal(t, 1000.0, jobs["a"].Arrival)
}

func TestForkTakesTheBranchThatEndsLast(t *testing.T) {
	m := &Model{
		Stations: []Station{{Name: "a"}, {Name: "b", Capacity: Const(2)}},
		Classes: []Class{
			once("other", 0, work("b", 4)),
			once("job", 1, Fork{Branches: [][]Step{
				{work("a", 5)},
				{Delay{fixed(1)}, Fork{Branches: [][]Step{{work("b", 3)}, {}}}},
			}}, work("a", 1)),
			once("lost", 3, Fork{Branches: [][]Step{{work("b", 1)}, {Delay{fixed(2)}}}}),
		},
	}
	play(t, m, 4.5)
	jobs, _ := play(t, m, 20)
	require.Equal(t, Outcome{ID: 1, Record: -1, Class: "job", Arrival: 1, Start: 1, End: 8, Service: 4, Wait: 2, Response: 7}, jobs["job"])
	require.True(t, jobs["lost"].Lost)
	require.Equal(t, 5.0, jobs["lost"].End)
}

func TestForkAndJoinOfExponentials(t *testing.T) {
	m := mm1(0)
	m.Classes[0] = Class{Name: "a", Terminals: &Terminals{Count: 4}, Steps: []Step{Fork{Copies: fixed(4), Branches: [][]Step{{Delay{exp(1)}}}}}}
	simulate(t, m, 40_000).near(t, 25.0/12, response)

	// Flatto and Hahn (1984): two M/M/1 queues at load ρ respond in (12 - ρ)/8 of the time of one.
	m = mm1(0.5)
	m.Stations = append(m.Stations, Station{Name: "disk", Service: exp(1)})
	m.Classes[0].Steps = []Step{Fork{Branches: [][]Step{use("cpu"), use("disk")}}}
	simulate(t, m, 100_000).near(t, 11.5/8*2, response)
}

func TestPickRules(t *testing.T) {
	among := []Use{{Station: "slow"}, {Station: "fast"}}
	for rule, want := range map[string]float64{"idle_first": 1.3846, "fastest_first": 1.3043, "in_order": 1.4483, "shortest_queue": 1.5415} {
		m := mm1(1.5)
		m.Stations = []Station{{Name: "slow", Service: exp(1)}, {Name: "fast", Service: exp(1), Speed: Const(2)}}
		m.Classes[0].Steps = []Step{Pick{among, rule}}
		if rule != "shortest_queue" {
			m.Pools = []Pool{{Name: "queue", Size: Const(2)}}
			m.Classes[0].Steps = []Step{Hold{Pool: "queue", Steps: m.Classes[0].Steps}}
		}
		simulate(t, m, 300_000).near(t, want/1.5, response)
	}
	// At random each queue is M/M/1; in turn it is E2/M/1, whose root at this load is (3 - √5)/2.
	for rule, want := range map[string]float64{"random": 2, "in_turn": 2 / (math.Sqrt(5) - 1)} {
		m := mm1(1)
		m.Stations = []Station{{Name: "slow", Service: exp(1)}, {Name: "fast", Service: exp(1)}}
		m.Classes[0].Steps = []Step{Pick{among, rule}}
		simulate(t, m, 100_000).near(t, want, response)
	}
}

func TestJobsThatGiveUp(t *testing.T) {
	// If patience runs out as fast as service, the number present is Poisson.
	for _, steps := range [][]Step{use("cpu"), {Hold{Pool: "door", Steps: use("cpu")}}} {
		m := mm1(2)
		m.Pools = []Pool{{Name: "door", Size: Const(1)}}
		m.Classes[0].Patience, m.Classes[0].Steps = exp(1), steps
		run := simulate(t, m, 50_000)
		run.near(t, 1-math.Exp(-2), throughput)
		run.near(t, 2, func(t *Tally) (float64, float64) { return t.System.All.Present, t.Duration })
	}
	patient := func(time float64) Step { return Use{Station: "cpu", Service: fixed(2), Patience: fixed(time)} }
	jobs, _ := play(t, &Model{
		Stations: []Station{{Name: "cpu"}},
		Classes:  []Class{once("a", 0, patient(0)), once("b", 1, patient(1)), once("c", 1, patient(2))},
	}, 9)
	require.Equal(t, []float64{2, 4, 3}, ends([]Outcome{jobs["a"], jobs["b"], jobs["c"]}))
	require.True(t, jobs["c"].Lost)
}

func TestAControllerReadsUtilizationAndSetsAVariable(t *testing.T) {
	// Busy for 3 of the first 4 time units, so the speed becomes 4 with 8 units of work left.
	jobs, _ := play(t, &Model{
		Variables:   []Variable{{"speed", 1}},
		Stations:    []Station{{Name: "cpu", Speed: expr("speed")}},
		Controllers: []Controller{{Name: "governor", Every: fixed(4), Set: []Assignment{{"speed", false, Draw{Scale: expr(`1 + 4 * utilization("cpu")`)}}}}},
		Classes:     []Class{once("a", 1, work("cpu", 11))},
	}, 20)
	require.Equal(t, 6.0, jobs["a"].End)
}

func TestPoolsThatShrinkAndPoolsPerOwner(t *testing.T) {
	trace := list{fields: []string{"user"}, records: []Record{{0, 5, 0, []float64{1}}, {0, 5, 0, []float64{1}}, {1, 1, 0, []float64{2}}, {6, 1, 0, []float64{1}}}}
	m := cluster("easy", 0)
	m.Pools[0].Size = expr("time < 2 ? 2 : time < 8 ? 0 : 1")
	jobs, tally := replay(t, m, trace)
	require.Equal(t, []float64{5, 5, 9, 10}, ends(jobs))
	require.Equal(t, 12.0, tally.Pools[0].Capacity)

	m.Pools[0].Size, m.Pools[0].Per = Const(1), "user"
	jobs, _ = replay(t, m, trace)
	require.Equal(t, []float64{5, 10, 2, 11}, ends(jobs))
}

func TestAwaitSchedulesAList(t *testing.T) {
	// Two processors and ten units of a resource, taken at once; tasks that do not fit are passed over.
	m := cluster("fcfs", 10)
	m.Classes[0].Steps = append([]Step{Await{expr(`jobs("run") < 2 and busy("nodes") + job.size <= 10`)}}, m.Classes[0].Steps...)
	jobs, _ := replay(t, m, list{fields: []string{"size"}, records: []Record{
		{0, 3, 0, []float64{4}}, {0, 2, 0, []float64{7}}, {0, 4, 0, []float64{5}}, {0, 1, 0, []float64{2}}, {0, 2, 0, []float64{6}},
	}})
	require.Equal(t, []float64{0, 4, 0, 3, 6}, waits(jobs))
}

func TestTerminalsKeepFieldsAndLoopsTestThem(t *testing.T) {
	set := func(name, value string) Step { return Set{[]Assignment{{name, true, Draw{Scale: expr(value)}}}} }
	m := mm1(0)
	m.Classes[0] = Class{
		Name: "a", Terminals: &Terminals{Count: 1, Think: fixed(10), Keep: []string{"rounds"}},
		Fields: []Assignment{{Name: "rounds", Value: fixed(1)}, {Name: "i", Value: fixed(0)}},
		Steps: []Step{
			Repeat{While: expr("job.i < job.rounds"), Steps: []Step{work("cpu", 1), set("i", "job.i + 1")}},
			set("rounds", "2 * job.rounds"),
		},
	}
	jobs, _ := play(t, m, 40)
	require.Equal(t, []float64{37, 4}, []float64{jobs["a"].End, jobs["a"].Service})
}

func TestBranchesShareOnlyWhatTheForkNames(t *testing.T) {
	count := []Step{Set{[]Assignment{{"n", true, Draw{Scale: expr("job.n + 1")}}}}, Delay{Draw{Scale: expr("job.n")}}}
	for want, shared := range map[float64][]string{1 + 0: nil, 3 + 3: {"n"}} {
		m := mm1(0)
		m.Classes[0] = once("a", 0, Fork{Branches: [][]Step{count}, Copies: fixed(3), Shared: shared}, count[1])
		m.Classes[0].Fields = []Assignment{{Name: "n", Value: fixed(0)}}
		jobs, _ := play(t, m, 10)
		require.Equal(t, want, jobs["a"].End)
	}
}
