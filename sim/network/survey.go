package network

import (
	"slices"

	"github.com/lindley-sim/lindley/sim/device"
)

// A survey is what the compiler must know of the whole model before it builds any part.
type survey struct {
	// elaborate stations cannot take the short way of serving in order, because
	// jobs may leave their queue, or something follows their state.
	elaborate map[string]bool
	anyWeight bool
	measured  int      // how many of the fields come from the source
	assigned  []string // the fields that the model gives
}

func takeSurvey(m *Model, measured []string) survey {
	s := survey{elaborate: map[string]bool{}, anyWeight: slices.Contains(measured, "weight"), measured: len(measured)}
	for i := range m.Stations {
		s.follows(m.Stations[i].Servers)
		s.follows(m.Stations[i].Speed)
	}
	for _, p := range m.Pools {
		s.follows(p.Size)
	}
	for _, k := range m.Controllers {
		s.assigns(k.Set, false)
	}
	for i := range m.Classes {
		c := &m.Classes[i]
		s.anyWeight = s.anyWeight || c.Weight.Or(1) != 1
		s.assigns(c.Fields, true)
		if c.Arrivals != nil {
			s.follows(c.Arrivals.Rate)
		}
		EachStep(c.Steps, func(step Step) { s.step(step, c) })
	}
	return s
}

func (s *survey) step(step Step, c *Class) {
	switch step := step.(type) {
	case Use:
		s.elaborate[step.Station] = s.elaborate[step.Station] || step.Patience.Given() || c.Patience.Given()
	case Hold:
		if step.Quantum.Or(inf) == inf {
			return
		}
		EachStep(step.Steps, func(inner Step) {
			if use, ok := inner.(Use); ok && (len(step.Interrupt) == 0 || slices.Contains(step.Interrupt, use.Station)) {
				s.elaborate[use.Station] = true
			}
		})
	case Set:
		s.assigns(step.Assignments, false)
	case Await:
		s.follows(step.Until)
	}
}

func (s *survey) follows(n Number) {
	if n.formula == nil {
		return
	}
	for _, in := range n.formula.Inputs {
		if in.Kind != FieldInput && in.Kind != VariableInput {
			s.elaborate[in.Name] = true
		}
	}
}

func (s *survey) assigns(list []Assignment, fields bool) {
	for _, a := range list {
		if (fields || a.Field) && traitNamed(a.Name) < 0 {
			s.assigned = append(s.assigned, a.Name)
		}
		s.anyWeight = s.anyWeight || (fields || a.Field) && a.Name == "weight"
	}
}

// interruptible reports whether a quantum can end a visit to the station.
func (s *Station) interruptible() bool {
	return (s.Device == nil || isA[device.CPU](s)) && s.Discipline.Name != "fluid_priority"
}
