package solve

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A bank is single exponential servers side by side. Jobs come in Poisson
// streams, and each visits just one of them.
type bank struct {
	stations []network.Station
	service  []float64 // the rate of each at speed 1
	streams  []stream
	pool     *network.Pool // held around every visit, if there is one
}

// A stream is the jobs of one class. They pick a station by a rule, or else at
// random by shares.
type stream struct {
	class  string
	rate   float64
	to     []int
	rule   string
	shares []network.Number
}

// bankFeatures are those that a bank may have.
func bankFeatures() []string {
	return []string{paced, lossy, pooled, unsolved, "Pick", "Branch.P formula"}
}

// bank returns the model as a bank, or nil.
func (s *system) bank() *bank {
	m := s.model
	b := &bank{stations: m.Stations, service: make([]float64, len(m.Stations))}
	for _, st := range m.Stations {
		if rule := st.Discipline.String(); st.Servers.Or(1) != 1 || rule != fcfs || !b.readsJobs(st.Speed) {
			return nil
		}
	}
	for _, c := range m.Classes {
		if c.Arrivals == nil || !(c.Arrivals.Rate.Or(0) > 0) || len(c.Steps) != 1 {
			return nil
		}
		step := c.Steps[0]
		if hold, ok := step.(network.Hold); ok && len(m.Classes) == 1 && len(m.Pools) == 1 && len(hold.Steps) == 1 && !hold.Units.Given() {
			b.pool, step = &m.Pools[0], hold.Steps[0]
		}
		if !b.addStream(stream{class: c.Name, rate: c.Arrivals.Rate.Or(0)}, step) {
			return nil
		}
	}
	if slices.Contains(b.service, 0) {
		return nil
	}
	return b
}

func (b *bank) index(station string) int {
	return slices.IndexFunc(b.stations, func(st network.Station) bool { return st.Name == station })
}

func (b *bank) addStream(t stream, step network.Step) bool {
	var uses []network.Use
	switch step := step.(type) {
	case network.Use:
		uses, t.shares = []network.Use{step}, []network.Number{network.Const(1)}
	case network.Pick:
		uses, t.rule = step.Among, step.Rule
	case network.Choose:
		for _, branch := range step.Branches {
			if len(branch.Steps) != 1 || !b.readsJobs(branch.P) {
				return false
			}
			use, _ := branch.Steps[0].(network.Use)
			uses, t.shares = append(uses, use), append(t.shares, branch.P)
		}
	}
	for _, use := range uses {
		k := b.index(use.Station)
		if k < 0 || slices.Contains(t.to, k) {
			return false
		}
		work := fixed(workOf(use, &b.stations[k]), 0)
		if work == nil || !exponential(work) || b.service[k] != 0 && !near(b.service[k], 1/dist.Mean(work)) {
			return false
		}
		t.to, b.service[k] = append(t.to, k), 1/dist.Mean(work)
	}
	b.streams = append(b.streams, t)
	return len(uses) > 0
}

// readsJobs reports whether a number depends on nothing but the jobs at the stations.
func (b *bank) readsJobs(n network.Number) bool {
	return n.Formula() == nil || !slices.ContainsFunc(n.Formula().Inputs, func(in network.Input) bool {
		return b.index(in.Name) < 0 || in.Kind != network.JobsInput && in.Kind != network.BusyInput && in.Kind != network.QueueInput
	})
}

// inputs returns what a formula reads while the stations have so many jobs.
func (b *bank) inputs(f *network.Formula, jobs func(k int) float64) []float64 {
	values := make([]float64, len(f.Inputs))
	for i, in := range f.Inputs {
		switch values[i] = jobs(b.index(in.Name)); in.Kind {
		case network.BusyInput:
			values[i] = min(values[i], 1)
		case network.QueueInput:
			values[i] = max(values[i]-1, 0)
		default:
		}
	}
	return values
}

func (b *bank) value(n network.Number, jobs []int) float64 {
	if f := n.Formula(); f != nil {
		return f.Eval(b.inputs(f, func(k int) float64 { return float64(jobs[k]) }))
	}
	return n.Or(1)
}

// steady returns the rate of station k if that is sure to be one number above 0
// for all numbers of jobs from low to high, and otherwise NaN.
func (b *bank) steady(k int, low, high []float64) float64 {
	speed := b.stations[k].Speed.Or(1)
	if f := b.stations[k].Speed.Formula(); f != nil && f.Bounds != nil {
		least, most := f.Bounds(b.inputs(f, func(k int) float64 { return low[k] }), b.inputs(f, func(k int) float64 { return high[k] }))
		if least == most && least > 0 && least < inf {
			speed = least
		}
	}
	return speed * b.service[k]
}

// countless stands for any number of jobs in the bounds of a formula.
const countless = 1e15

// unlimited reports whether the bank has so many stations, and none with a capacity.
func (b *bank) unlimited(stations int) bool {
	return b != nil && len(b.stations) == stations && !slices.ContainsFunc(b.stations, func(st network.Station) bool { return st.Capacity.Or(inf) < inf })
}

// addQueues adds the means and the distributions of the queues.
func (b *bank) addQueues(out *sheet, kind result.Kind, queues []analytic.Occupancy) {
	all := usage{place: whole(), size: inf}
	for k, q := range queues {
		u := usage{place: place{result.All, b.stations[k].Name}, size: 1, flow: q.Throughput, serving: 1 - q.Jobs[0], busy: 1 - q.Jobs[0]}
		for n := 2; n < len(q.Jobs); n++ {
			u.waiting += float64(n-1) * q.Jobs[n]
		}
		all.include(u)
		u.addMeans(out, kind)
		out.addPMF(kind, u.place, "jobs_pmf", q.Jobs)
	}
	b.addSystem(out, kind, all)
}

func (b *bank) addSystem(out *sheet, kind result.Kind, u usage) {
	if u.addMeans(out, kind); len(b.streams) == 1 {
		u.class = b.streams[0].class
		u.addMeans(out, kind)
	}
}

func (u usage) addMeans(out *sheet, kind result.Kind) {
	u.addFlow(out, kind)
	u.addTimes(out, kind)
}

// addOverload says that the jobs grow without end.
func (b *bank) addOverload(out *sheet) {
	out.add(result.Exact, whole(), "jobs_mean", inf)
	out.add(result.Exact, whole(), "response_mean", inf)
	out.remark("finds the model overloaded: a queue grows without end; lower the arrival rate or add capacity")
}

func undefined(values ...float64) bool { return slices.ContainsFunc(values, math.IsNaN) }
