package solve

import (
	"errors"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// pageLimit approximates terminals whose jobs keep count of something, such as their
// pages, in fields of their own, and do all their work while they hold equal
// shares of one pool. It finds the demands by following every value of the
// fields, and then replaces what the pool admits by one server (Brandwajn and
// Hernandez, 1979).
func pageLimit(s *system, out *sheet) error {
	m := s.model
	if len(m.Classes) != 1 || len(m.Pools) != 1 || m.Classes[0].Terminals == nil || len(m.Classes[0].Fields) == 0 {
		return errOtherShape
	}
	class := &m.Classes[0]
	think := fixed(class.Terminals.Think, 0)
	w := &fieldWalker{model: m, demands: make([]float64, len(m.Stations)), failed: think == nil}
	w.steps(class.Steps, w.assign(class.Fields, []jobState{{chance: 1}}))
	if w.failed || !(w.units > 0) {
		return errors.New("the demands could not be worked out from the fields of the jobs")
	}
	stations := make([]analytic.Station, len(m.Stations))
	for k, st := range m.Stations {
		stations[k].Servers = st.Servers.Or(1)
	}
	chain := analytic.Chain{Jobs: class.Terminals.Count, Think: dist.Mean(think), Demands: w.demands}
	admitted := min(math.Floor(m.Pools[0].Size.Or(0)/w.units), float64(chain.Jobs))
	steady, err := analytic.FlowEquivalent(stations, chain, int(admitted))
	if err != nil {
		return err
	}
	for _, p := range []place{whole(), {class.Name, result.System}} {
		out.add(result.Approximation, p, "throughput", steady.Throughput[0])
		out.add(result.Approximation, p, "response_mean", steady.Response[0])
	}
	for k, st := range m.Stations {
		if stations[k].Servers < inf {
			out.add(result.Approximation, place{result.All, st.Name}, "utilization", steady.Throughput[0]*w.demands[k]/stations[k].Servers)
		}
	}
	return nil
}

func pageLimitFeatures() []string {
	return []string{
		pooled, unsolved, "Class.Fields", "Set", "Repeat.While", "Use.Service formula", "Branch.P formula",
	}
}

// Limits on following the fields of a job.
const (
	maxFields     = 8
	maxFieldSteps = 2_000_000
)

// A jobState is one way that a job's fields may stand, with its probability.
type jobState struct {
	fields [maxFields]float64
	chance float64
}

// A fieldWalker takes all the states of a job through its steps together.
type fieldWalker struct {
	model   *network.Model
	names   []string
	demands []float64 // by station
	units   float64   // of every hold
	holding bool
	work    int
	failed  bool
}

func (w *fieldWalker) steps(steps []network.Step, states []jobState) []jobState {
	for _, step := range steps {
		if w.work += 1 + len(states); w.failed || w.work > maxFieldSteps {
			w.failed = true
			return nil
		}
		states = w.step(step, states)
	}
	return states
}

func (w *fieldWalker) step(step network.Step, states []jobState) []jobState {
	switch step := step.(type) {
	case network.Set:
		return w.assign(step.Assignments, states)
	case network.Use:
		w.use(step, states)
	case network.Hold:
		units := fixed(step.Units, 1)
		if w.holding || units == nil || dist.SCV(units) != 0 || w.units != 0 && w.units != dist.Mean(units) {
			w.failed = true
			return nil
		}
		w.units, w.holding = dist.Mean(units), true
		states = w.steps(step.Steps, states)
		w.holding = false
	case network.Choose:
		var after []jobState
		for _, b := range step.Branches {
			after = append(after, w.steps(b.Steps, w.weighted(states, func(s *jobState) float64 { return w.value(b.P, s) }))...)
		}
		return pooledStates(after)
	case network.Repeat:
		return w.loop(step, states)
	default:
		w.failed = true
	}
	return states
}

func (w *fieldWalker) use(step network.Use, states []jobState) {
	k := slices.IndexFunc(w.model.Stations, func(s network.Station) bool { return s.Name == step.Station })
	if k < 0 || !w.holding {
		w.failed = true
		return
	}
	work := workOf(step, &w.model.Stations[k])
	w.failed = w.failed || !work.Given() || work.Family != nil
	for i := range states {
		mean := 1.0
		if work.Dist != nil {
			mean = dist.Mean(work.Dist)
		}
		if work.Scale.Given() {
			mean *= w.value(work.Scale, &states[i])
		}
		w.demands[k] += states[i].chance * mean / w.model.Stations[k].Speed.Or(1)
	}
}

func (w *fieldWalker) loop(step network.Repeat, states []jobState) (after []jobState) {
	w.failed = w.failed || step.Count.Given() || len(step.Steps) == 0
	holds := func(s *jobState) float64 { return min(1, math.Ceil(math.Abs(w.value(step.While, s)))) }
	for len(states) > 0 && !w.failed {
		after = append(after, w.weighted(states, func(s *jobState) float64 { return 1 - holds(s) })...)
		states = w.steps(step.Steps, w.weighted(states, holds))
	}
	return pooledStates(after)
}

// weighted returns the states with their chances multiplied, less the negligible.
func (w *fieldWalker) weighted(states []jobState, factor func(*jobState) float64) (list []jobState) {
	for _, s := range states {
		if s.chance *= factor(&s); s.chance > 1e-15 {
			list = append(list, s)
		}
	}
	return list
}

// pooledStates merges the states whose fields agree.
func pooledStates(states []jobState) (list []jobState) {
	index := map[[maxFields]float64]int{}
	for _, s := range states {
		if i, seen := index[s.fields]; seen {
			list[i].chance += s.chance
		} else {
			index[s.fields], list = len(list), append(list, s)
		}
	}
	return list
}

func (w *fieldWalker) assign(assignments []network.Assignment, states []jobState) []jobState {
	for _, a := range assignments {
		field := slices.Index(w.names, a.Name)
		if field < 0 {
			field = len(w.names)
		}
		if !a.Field || a.Value.Dist != nil || a.Value.Family != nil || field >= maxFields {
			w.failed = true
			return nil
		}
		for i := range states {
			states[i].fields[field] = w.value(a.Value.Scale, &states[i])
		}
		if field == len(w.names) {
			w.names = append(w.names, a.Name)
		}
	}
	return pooledStates(states)
}

// value works out a number, which may read only fields that have been set.
func (w *fieldWalker) value(n network.Number, s *jobState) float64 {
	f := n.Formula()
	if f == nil {
		return n.Or(0)
	}
	inputs := make([]float64, len(f.Inputs))
	for i, in := range f.Inputs {
		field := slices.Index(w.names, in.Name)
		if in.Kind != network.FieldInput || field < 0 {
			w.failed = true
			return 0
		}
		inputs[i] = s.fields[field]
	}
	x := f.Eval(inputs)
	w.failed = w.failed || math.IsNaN(x)
	return x
}
