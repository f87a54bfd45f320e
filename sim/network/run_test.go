package network_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func story(t *testing.T, m *Model, drive func(*Run)) []Outcome {
	t.Helper()
	var jobs []Outcome
	run, err := Start(m, Options{Seed: 3, Observe: func(o Outcome) { jobs = append(jobs, o) }})
	require.NoError(t, err)
	drive(run)
	require.NoError(t, run.Advance(Limit{Jobs: 400}))
	return jobs
}

func TestStretchesDoNotChangeTheCourse(t *testing.T) {
	for _, rule := range discipline.Names() {
		var merged, whole Tally
		want := story(t, centralServer(rule), func(run *Run) {
			require.NoError(t, run.Advance(Limit{Time: 50}))
			whole = *run.Collect()
		})
		require.Equal(t, want, story(t, centralServer(rule), func(run *Run) {
			for i := 1; i <= 50; i++ {
				require.NoError(t, run.Advance(Limit{Time: float64(i), Jobs: run.Completed() + 2}))
				merged.Merge(audited(t, run.Collect()))
				require.NoError(t, run.Advance(Limit{Time: float64(i)}))
			}
			merged.Merge(run.Collect())
		}), rule)
		audited(t, &merged)
		require.InEpsilon(t, whole.Stations[0].All.Busy, merged.Stations[0].All.Busy, 1e-9, rule)
		require.InEpsilon(t, whole.System.All.Waiting, merged.System.All.Waiting, 1e-9, rule)
		require.InEpsilon(t, whole.Pools[0].All.Busy, merged.Pools[0].All.Busy, 1e-9, rule)
	}
}

func TestAChangeElsewhereLeavesTheDrawsAlone(t *testing.T) {
	m := mm1(0.5)
	m.Stations = slices.Insert(m.Stations, 0, Station{Name: "disk", Service: exp(1)})
	m.Classes = slices.Insert(m.Classes, 0, Class{Name: "b", Terminals: &Terminals{Count: 1, Think: exp(9)}, Steps: use("disk")})
	after := slices.DeleteFunc(story(t, m, func(*Run) {}), func(o Outcome) bool { return o.Class == "b" })
	before := story(t, mm1(0.5), func(*Run) {})
	require.Equal(t, ends(before[:len(after)]), ends(after))
}

func TestEventsAllocateNothing(t *testing.T) {
	models := map[string]*Model{"open": mm1(0.9)}
	for _, rule := range discipline.Names() {
		models[rule] = centralServer(rule)
	}
	for name, m := range models {
		run, err := Start(m, Options{})
		require.NoError(t, err)
		require.NoError(t, run.Advance(Limit{Jobs: 2000}))
		// A histogram still widens now and then, which rounds down to none a call.
		require.Zero(t, testing.AllocsPerRun(200, func() { err = run.Advance(Limit{Jobs: run.Completed() + 10}) }), name)
		require.NoError(t, err)
	}
}

func TestTerminalsSubmitTheTraceUntilOneFindsNone(t *testing.T) {
	m := oneQueue(discipline.Rule{}, 1)
	m.Classes[0].Terminals = &Terminals{Count: 2, Think: fixed(1), Traced: true}
	// Service 1-3, 3-6 and from 6; the second terminal comes back at 7.
	jobs, tally := replay(t, m, list{records: []Record{{Service: 2}, {Service: 3}, {Service: 4}}})
	require.Equal(t, []float64{3, 6, 0}, ends(jobs))
	require.Equal(t, 7.0, tally.Duration)
	require.Equal(t, 6.0, tally.Stations[0].All.Busy)
	require.EqualValues(t, 1, tally.System.All.Unfinished)
}

func TestADepartureMakesRoomForAnArrivalOfTheSameInstant(t *testing.T) {
	m := oneQueue(discipline.Rule{}, 1)
	m.Stations[0].Capacity = Const(1)
	jobs, tally := replay(t, m, list{records: []Record{{Arrival: 5, Service: 2}, {Arrival: 7, Service: 2}, {Arrival: 8, Service: 1}}})
	require.Equal(t, []bool{false, false, true}, []bool{jobs[0].Lost, jobs[1].Lost, jobs[2].Lost})
	require.Equal(t, 4.0, tally.Duration)
}

func failure(m *Model, source Source) error {
	run, err := Start(m, Options{Source: source})
	if err != nil {
		return err
	}
	return run.Advance(Limit{Jobs: 1e9})
}

func TestRunsThatCannotEndSaySo(t *testing.T) {
	var overload *OverloadError
	require.ErrorAs(t, failure(mm1(3), nil), &overload)
	require.Equal(t, "cpu", overload.Resource)

	both := func(first, second string) Step {
		return Hold{Pool: first, Steps: []Step{Delay{fixed(1)}, Hold{Pool: second}}}
	}
	m := &Model{
		Pools:   []Pool{{Name: "p", Size: Const(1)}, {Name: "q", Size: Const(1)}},
		Classes: []Class{{Name: "a", Terminals: &Terminals{Count: 1}, Steps: []Step{both("p", "q")}}},
	}
	m.Classes = append(m.Classes, Class{Name: "b", Terminals: &Terminals{Count: 1}, Steps: []Step{both("q", "p")}})
	require.ErrorContains(t, failure(m, nil), "deadlock by time 1: 2 jobs wait for units of p and q")

	m.Classes = append(m.Classes, Class{Name: "bystander", Terminals: &Terminals{Count: 1}, Steps: []Step{Delay{fixed(1)}}})
	run, err := Start(m, Options{})
	require.NoError(t, err)
	require.ErrorContains(t, run.Advance(Limit{Jobs: 10}), "deadlock")

	m.Classes = []Class{{Name: "a", Terminals: &Terminals{Count: 1}, Steps: []Step{Delay{fixed(0)}}}}
	require.ErrorContains(t, failure(m, nil), "loop that takes no time")
}

func TestMistakesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(m *Model){
		`station "cpu": servers must be a whole number`: func(m *Model) { m.Stations[0].Servers = Const(1.5) },
		`speed must be`:          func(m *Model) { m.Stations[0].Speed = Const(math.NaN()) },
		`no discipline "fifo"`:   func(m *Model) { m.Stations[0].Discipline.Name = "fifo" },
		`name is used twice`:     func(m *Model) { m.Pools[0].Name = "cpu" },
		`name is reserved`:       func(m *Model) { m.Classes[0].Name = "all" },
		`no admission "ps"`:      func(m *Model) { m.Pools[0].Admission = "ps" },
		`which is not a station`: func(m *Model) { m.Classes[0].Steps = use("gpu") },
		`is not given`:           func(m *Model) { m.Stations[1].Service = Draw{} },
		`no job ever arrives`:    func(m *Model) { m.Classes[0].Terminals.Count = 0 },
		`there is none`:          func(m *Model) { m.Classes[0].Terminals = nil },
		`reads job.cost`:         func(m *Model) { m.Classes[0].Priority = Field("cost") },
		`more units`:             func(m *Model) { m.Classes[0].Steps = []Step{Hold{Pool: "memory", Units: fixed(4)}} },
		`but the pool has only`:  func(m *Model) { m.Classes[0].Steps = []Step{Hold{Pool: "memory", Units: exp(1)}, work("a", 1)} },
		`add up to 0.5`:          func(m *Model) { m.Classes[0].Steps = []Step{Choose{[]Branch{{P: Const(0.5)}}}} },
		`can never reach done`: func(m *Model) {
			m.Classes[0].Steps = []Step{Walk{"a", []Node{{"a", use("a"), []Route{{"a", Const(1)}}}}}}
		},
		`is -1 at time`: func(m *Model) { m.Stations[0].Service.Scale = formula(func([]float64) float64 { return -1 }) },
	} {
		m := centralServer("fcfs")
		spoil(m)
		require.ErrorContains(t, failure(m, nil), want)
	}
	m := oneQueue(discipline.Rule{}, 1)
	require.ErrorContains(t, failure(m, &list{records: []Record{{Arrival: 2}, {Arrival: 1}}}), "sort the trace")
	require.ErrorContains(t, failure(m, &list{records: []Record{{Service: math.NaN()}}}), "has no value for job 1")
}

// After these jobs a clock that only ran forwards would stand at 1e15, and step by 0.125.
func TestShortTimesKeepTheirPrecision(t *testing.T) {
	m := mm1(0)
	m.Classes[0].Arrivals = &Arrivals{Rate: Const(1e-9), Batch: fixed(2)}
	m.Classes[0].Steps = []Step{work("cpu", 0.7)}
	run, err := Start(m, Options{})
	require.NoError(t, err)
	require.NoError(t, run.Advance(Limit{Jobs: 2_000_000}))
	run.Collect()
	require.NoError(t, run.Advance(Limit{Jobs: 2_001_000}))
	all := run.Collect().System.All
	require.InEpsilon(t, 1e15, run.Now(), 0.01)
	require.InEpsilon(t, 700, all.Service, 1e-12)
	require.InEpsilon(t, 0.7, all.Wait.Max(), 0.01)
}

// The model has one queue, because in a network the least rounding can grow until it changes the order of events.
func TestRewindingTheClockChangesNothingElse(t *testing.T) {
	for _, rule := range []string{"fcfs", "ps", "round_robin", "urgency_preemptive"} {
		var tallies [2]*Tally
		var last [2]Outcome
		for i := range 2 {
			m := mm1(0.6)
			m.Stations[0].Discipline = discipline.Rule{Name: rule, Quantum: 0.5}
			m.Pools = []Pool{{Name: "memory", Size: Const(3)}}
			m.Classes[0].Steps = []Step{Hold{Pool: "memory", Steps: use("cpu")}}
			if i == 1 { // a controller keeps the clock from being rewound
				m.Variables = []Variable{{Name: "x"}}
				m.Controllers = []Controller{{Name: "c", Every: fixed(1e9), Set: []Assignment{{Name: "x", Value: fixed(1)}}}}
			}
			run, err := Start(m, Options{Observe: func(o Outcome) { last[i] = o }})
			require.NoError(t, err)
			require.NoError(t, run.Advance(Limit{Time: 100_000}))
			tallies[i] = audited(t, run.Collect())
		}
		require.Equal(t, last[1].ID, last[0].ID, rule)
		require.InDelta(t, last[1].Start, last[0].Start, 1e-6, rule)
		require.InEpsilon(t, 100_000, tallies[0].Stations[0].Capacity, 1e-12, rule)
		require.InEpsilon(t, tallies[1].System.All.Waiting, tallies[0].System.All.Waiting, 1e-8, rule)
	}
}
