package network_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func waits(jobs []Outcome) []float64 {
	var all []float64
	for _, j := range jobs {
		all = append(all, j.Wait)
	}
	return all
}

func ends(jobs []Outcome) []float64 {
	var all []float64
	for _, j := range jobs {
		all = append(all, j.End)
	}
	return all
}

func TestWorkedTraceOfThreeTypes(t *testing.T) {
	trace := list{classes: []string{"1", "2", "3"}, fields: []string{"priority", "urgency"}, records: []Record{
		{0, 9, 2, []float64{3, 12}}, {2, 4, 1, []float64{2, 6}}, {4, 1, 0, []float64{1, 2}}, {8, 8, 0, []float64{1, 2}},
	}}
	for rule, want := range map[string]struct {
		waits  []float64
		missed int64
	}{
		"fcfs":                {[]float64{0, 7, 9, 6}, 3},
		"priority":            {[]float64{0, 16, 5, 2}, 2},
		"priority_preemptive": {[]float64{13, 1, 0, 0}, 1},
		"urgency":             {[]float64{0, 8, 5, 6}, 3},
		"urgency_preemptive":  {[]float64{13, 13, 2, 2}, 2},
		"ps":                  {[]float64{9.5, 6.5, 2, 6}, 2},
	} {
		jobs, tally := replay(t, oneQueue(discipline.Rule{Name: rule}, 1), trace)
		require.InDeltaSlice(t, want.waits, waits(jobs), 1e-12, rule)
		require.Equal(t, want.missed, tally.System.All.Missed, rule)
	}
}

func TestUrgencyDoesNotPreemptWithinAType(t *testing.T) {
	m := oneQueue(discipline.Rule{Name: "urgency_preemptive"}, 1)
	jobs, _ := replay(t, m, list{fields: []string{"urgency"}, records: []Record{{0, 10, 0, []float64{3}}, {1, 2, 0, []float64{3}}}})
	require.Equal(t, []float64{10, 12}, ends(jobs))
	// Without a class column, another urgency is another type.
	jobs, _ = replay(t, m, list{fields: []string{"urgency"}, records: []Record{{0, 10, 0, []float64{4}}, {1, 2, 0, []float64{3}}}})
	require.Equal(t, []float64{12, 6}, ends(jobs))
}

func TestAWaitEqualToItsUrgencyIsMet(t *testing.T) {
	m := oneQueue(discipline.Rule{Name: "urgency_preemptive"}, 1)
	trace := list{classes: []string{"slow", "quick"}, fields: []string{"urgency"}}
	for i := range 500 {
		at := 1e6 + 10.1*float64(i)
		trace.records = append(trace.records, Record{at, 5, 0, []float64{100}}, Record{at + 0.7, 1, 1, []float64{0.3}})
	}
	_, tally := replay(t, m, trace)
	require.InDelta(t, 0.3, tally.System.ByClass[2].Wait.Mean(), 1e-9)
	require.Zero(t, tally.System.All.Missed)
}

// A twinJob lives in a simulator that steps the clock by 1 and looks at every job each time.
type twinJob struct {
	id, class                           int
	arrival, work                       float64
	priority, urgency, deadline, weight float64
	left, waited, end                   float64
	running                             bool
	level, used, place                  float64 // under feedback
	seen                                bool
}

func (j *twinJob) slack() float64 { return j.urgency - j.waited }

// randomTrace has whole times, so that many events tie.
func randomTrace(r *rand.Rand, servers int) (list, []*twinJob) {
	trace := list{classes: []string{"a", "b", "c"}, fields: []string{"priority", "urgency", "deadline", "weight"}}
	var jobs []*twinJob
	now := 0.0
	for id := range 60 {
		class := r.IntN(3)
		j := &twinJob{
			id: id, class: class, arrival: now, work: float64(1 + r.IntN(5*servers)),
			priority: float64(r.IntN(3)), urgency: float64(4*class + r.IntN(2)), deadline: float64(r.IntN(20)), weight: 1,
		}
		j.left = j.work
		jobs = append(jobs, j)
		trace.records = append(trace.records, Record{j.arrival, j.work, class, []float64{j.priority, j.urgency, j.deadline, j.weight}})
		now += float64(r.IntN(7))
	}
	return trace, jobs
}

func least(jobs []*twinJob, key func(*twinJob) float64) *twinJob {
	return slices.MinFunc(jobs, func(a, b *twinJob) int { return cmp.Or(cmp.Compare(key(a), key(b)), a.id-b.id) })
}

func greatest(jobs []*twinJob, key func(*twinJob) float64) *twinJob {
	return slices.MaxFunc(jobs, func(a, b *twinJob) int { return cmp.Or(cmp.Compare(key(a), key(b)), a.id-b.id) })
}

func where(jobs []*twinJob, keep func(*twinJob) bool) []*twinJob {
	return slices.DeleteFunc(slices.Clone(jobs), func(j *twinJob) bool { return !keep(j) })
}

func isRunning(j *twinJob) bool { return j.running }
func isWaiting(j *twinJob) bool { return !j.running }

// A twinRule sets which of the jobs present run for the next time unit.
type twinRule func(present []*twinJob, servers int)

func byKey(key func(*twinJob) float64, preempt bool) twinRule {
	return func(present []*twinJob, servers int) {
		for {
			waiting, running := where(present, isWaiting), where(present, isRunning)
			if len(waiting) == 0 {
				return
			}
			in := least(waiting, key)
			if len(running) == servers {
				out := greatest(running, key)
				if !preempt || key(in) >= key(out) {
					return
				}
				out.running = false
			}
			in.running = true
		}
	}
}

func byUrgency(preempt bool) twinRule {
	return func(present []*twinJob, servers int) {
	again:
		waiting, running := where(present, isWaiting), where(present, isRunning)
		heads := where(waiting, func(j *twinJob) bool {
			return !slices.ContainsFunc(waiting, func(k *twinJob) bool { return k.class == j.class && k.id < j.id })
		})
		for len(heads) > 0 {
			in := least(heads, (*twinJob).slack)
			victims := where(running, func(j *twinJob) bool { return j.class != in.class && j.slack() > 0 })
			switch {
			case len(running) < servers:
			case preempt && in.slack() <= 0 && len(victims) > 0:
				greatest(victims, (*twinJob).slack).running = false
			default:
				heads = where(heads, func(j *twinJob) bool { return j != in })
				continue
			}
			in.running = true
			goto again
		}
	}
}

func stepwise(jobs []*twinJob, servers int, rule twinRule) []float64 {
	for now := 0.0; slices.ContainsFunc(jobs, func(j *twinJob) bool { return j.left > 0 }); now++ {
		present := where(jobs, func(j *twinJob) bool { return j.arrival <= now && j.left > 0 })
		rule(present, servers)
		for _, j := range present {
			if j.running {
				j.left, j.end = j.left-1, now+1
			} else {
				j.waited++
			}
		}
	}
	return twinEnds(jobs)
}

func twinEnds(jobs []*twinJob) []float64 {
	var all []float64
	for _, j := range jobs {
		all = append(all, j.end)
	}
	return all
}

func priorityOf(j *twinJob) float64 { return j.priority }

var twinRules = map[string]twinRule{
	"fcfs":                byKey(func(j *twinJob) float64 { return j.arrival }, false),
	"priority":            byKey(priorityOf, false),
	"priority_preemptive": byKey(priorityOf, true),
	"lcfs":                byKey(func(j *twinJob) float64 { return -float64(j.id) }, false),
	"lcfs_preemptive":     byKey(func(j *twinJob) float64 { return -float64(j.id) }, true),
	"sjf":                 byKey(func(j *twinJob) float64 { return j.work }, false),
	"srpt":                byKey(func(j *twinJob) float64 { return j.left }, true),
	"edf":                 byKey(func(j *twinJob) float64 { return j.arrival + j.deadline }, true),
	"urgency":             byUrgency(false),
	"urgency_preemptive":  byUrgency(true),
}

func TestDisciplinesAgreeWithTheirTwins(t *testing.T) {
	for name, rule := range twinRules {
		for seed := range uint64(45) {
			servers := 1 + int(seed%3)
			trace, twins := randomTrace(rand.New(rand.NewPCG(seed, 0)), servers)
			jobs, _ := replay(t, oneQueue(discipline.Rule{Name: name}, servers), trace)
			what := fmt.Sprint(name, " seed ", seed)
			require.Equal(t, stepwise(twins, servers, rule), ends(jobs), what)
			for i, j := range jobs {
				require.Equal(t, twins[i].waited, j.Wait, what)
			}
		}
	}
}

// fluid serves every job at its rate until the next arrival or completion.
func fluid(jobs []*twinJob, rates func(present []*twinJob) []float64) []float64 {
	for now := 0.0; ; {
		present := where(jobs, func(j *twinJob) bool { return j.arrival <= now && j.left > 1e-9 })
		rate, next := rates(present), inf
		for _, j := range where(jobs, func(j *twinJob) bool { return j.arrival > now }) {
			next = min(next, j.arrival)
		}
		for i, j := range present {
			next = min(next, now+j.left/rate[i])
		}
		if next == inf {
			return twinEnds(jobs)
		}
		for i, j := range present {
			j.left, j.end = j.left-rate[i]*(next-now), next
		}
		now = next
	}
}

func TestSharingAgreesWithItsTwin(t *testing.T) {
	for seed := range uint64(45) {
		servers := 1 + int(seed%3)
		trace, twins := randomTrace(rand.New(rand.NewPCG(seed, 0)), servers)
		jobs, _ := replay(t, oneQueue(discipline.Rule{Name: "ps"}, servers), trace)
		want := fluid(twins, func(present []*twinJob) []float64 {
			return slices.Repeat([]float64{min(1, float64(servers)/float64(len(present)))}, len(present))
		})
		require.InDeltaSlice(t, want, ends(jobs), 1e-7)
		for _, j := range jobs {
			require.InDelta(t, j.End-j.Arrival, j.Response, 1e-9)
		}
	}
}

func TestAJobThatNeverWaitsHasExactlyZero(t *testing.T) {
	trace := list{records: []Record{{Arrival: 1e5 + 0.1, Service: 0.7}, {Arrival: 1e5 + 0.3, Service: 0.1}}}
	for _, name := range discipline.Names() {
		if name == "fluid_priority" {
			continue // it has one server
		}
		m := oneQueue(discipline.Rule{Name: name, Quantum: 0.03}, 2)
		m.Stations[0].Speed = Const(3)
		jobs, tally := replay(t, m, trace)
		require.Equal(t, []float64{0, 0}, waits(jobs), name)
		require.Zero(t, tally.Stations[0].All.Waiting, name)
		require.InDelta(t, 0.7/3, jobs[0].Service, 1e-15, name)
	}
}
