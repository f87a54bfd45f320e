package network_test

import (
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/stats"
)

var inf = math.Inf(1)

func exp(mean float64) Draw { return Draw{Dist: dist.Exponential{Mean: mean}} }

func fixed(x float64) Draw { return Draw{Scale: Const(x)} }

func use(station string) []Step { return []Step{Use{Station: station}} }

func work(station string, time float64) Step { return Use{Station: station, Service: fixed(time)} }

// once is a class with one job, which arrives at the time given.
func once(name string, at float64, steps ...Step) Class {
	return Class{Name: name, Arrivals: &Arrivals{Every: fixed(1e12), First: Const(at)}, Steps: steps}
}

func formula(f func(in []float64) float64, inputs ...Input) Number {
	return Computed(Formula{Text: "f", Inputs: inputs, Eval: f})
}

func mm1(load float64) *Model {
	return &Model{
		Stations: []Station{{Name: "cpu", Service: exp(1)}},
		Classes:  []Class{{Name: "a", Arrivals: &Arrivals{Rate: Const(load)}, Steps: use("cpu")}},
	}
}

// centralServer has a throughput of 3.419243 and a response of 1.698494 under
// any discipline that does not look at the work.
func centralServer(rule string) *Model {
	back := []Route{{"cpu", Const(1)}}
	m := &Model{
		Stations: []Station{
			{Name: "cpu", Service: exp(1.0 / 80)}, {Name: "a", Service: exp(1.0 / 20)},
			{Name: "b", Service: exp(1.0 / 30)}, {Name: "c", Service: exp(1.0 / 50)},
		},
		Pools: []Pool{{Name: "memory", Size: Const(3)}},
		Classes: []Class{{Name: "users", Terminals: &Terminals{Count: 40, Think: exp(10)}, Steps: []Step{
			Hold{Pool: "memory", Steps: []Step{Walk{Start: "cpu", Nodes: []Node{
				{"cpu", use("cpu"), []Route{{Done, Const(0.08)}, {"a", Const(0.22)}, {"b", Const(0.3)}, {"c", Const(0.4)}}},
				{"a", use("a"), back}, {"b", use("b"), back}, {"c", use("c"), back},
			}}}},
		}}},
	}
	for i := range m.Stations {
		m.Stations[i].Discipline = discipline.Rule{Name: rule, Quantum: 0.01, Pause: 0.01, Window: 0.1}
	}
	return m
}

// list is a Source in memory.
type list struct {
	classes, fields []string
	records         []Record
}

func (l *list) Classes() []string { return l.classes }
func (l *list) Fields() []string  { return l.fields }

func (l *list) Read(r *Record) error {
	if len(l.records) == 0 {
		return io.EOF
	}
	*r, l.records = l.records[0], l.records[1:]
	return nil
}

func oneQueue(rule discipline.Rule, servers int) *Model {
	return &Model{
		Stations: []Station{{Name: "cpu", Servers: Const(float64(servers)), Discipline: rule}},
		Classes:  []Class{{Name: "jobs", Steps: use("cpu")}},
	}
}

// replay runs a trace to its end, and returns the jobs in its order.
func replay(t *testing.T, m *Model, trace list) ([]Outcome, *Tally) {
	t.Helper()
	jobs := make([]Outcome, len(trace.records))
	run, err := Start(m, Options{Source: &trace, Observe: func(o Outcome) { jobs[o.Record] = o }})
	require.NoError(t, err)
	require.NoError(t, run.Advance(Limit{}))
	require.True(t, run.Ended())
	return jobs, audited(t, run.Collect())
}

// play runs a model for a time, and returns the last job of each class.
func play(t *testing.T, m *Model, until float64) (map[string]Outcome, *Tally) {
	t.Helper()
	jobs := map[string]Outcome{}
	run, err := Start(m, Options{Observe: func(o Outcome) { jobs[o.Class] = o }})
	require.NoError(t, err)
	require.NoError(t, run.Advance(Limit{Time: until}))
	return jobs, audited(t, run.Collect())
}

// batches is a run after its warm-up, in stretches.
type batches []*Tally

func simulate(t *testing.T, m *Model, jobs int64) batches {
	t.Helper()
	const count = 20
	run, err := Start(m, Options{Seed: 1})
	require.NoError(t, err)
	var all batches
	for i := range int64(count + 1) {
		require.NoError(t, run.Advance(Limit{Jobs: (i + 1) * jobs / count}))
		all = append(all, audited(t, run.Collect()))
	}
	return all[1:]
}

// near requires the exact value to lie in a 99.99% interval that is narrow enough to mean something.
func (b batches) near(t *testing.T, exact float64, ratio func(*Tally) (top, bottom float64)) {
	t.Helper()
	top, bottom := make([]float64, len(b)), make([]float64, len(b))
	for i, tally := range b {
		top[i], bottom[i] = ratio(tally)
	}
	e := stats.Ratio(top, bottom)
	require.InDelta(t, exact, e.Value, e.HalfWidth(0.9999)+1e-12)
	require.Less(t, e.StdErr, 0.02*exact)
}

func throughput(t *Tally) (top, bottom float64) { return float64(t.System.All.Completions), t.Duration }

func response(t *Tally) (top, bottom float64) {
	return t.System.All.Response.Sum(), float64(t.System.All.Completions)
}

func loss(t *Tally) (top, bottom float64) {
	return float64(t.System.All.Lost), float64(t.System.All.Lost + t.System.All.Completions)
}

func waitOf(class int) func(*Tally) (top, bottom float64) {
	return func(t *Tally) (top, bottom float64) {
		c := t.System.ByClass[class]
		return c.Wait.Sum(), float64(c.Completions)
	}
}

// audited requires of every place that no job and no time is lost or made.
func audited(t *testing.T, tally *Tally) *Tally {
	t.Helper()
	for i, u := range append(append([]Usage{tally.System}, tally.Stations...), tally.Pools...) {
		all, slack := &u.All, 1e-9*(1+u.JobTime)
		require.Equal(t, u.Arrivals+all.Inherited, all.Completions+all.Lost+all.Unfinished, u.Name)
		require.Equal(t, all.Completions, all.Wait.Count(), u.Name)
		require.InDelta(t, u.JobTime, all.Present, slack, u.Name)
		if i > 0 {
			require.LessOrEqual(t, all.Busy, u.Capacity+slack, u.Name)
		}
		if i > 0 && i <= len(tally.Stations) {
			require.LessOrEqual(t, all.Waiting+all.Busy, all.Present+slack, u.Name)
		}
	}
	return tally
}
