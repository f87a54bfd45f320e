package study

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
)

// withLoggedJobs returns the input with a log's jobs in place of those that its
// scenario draws, if no class is fed by a trace and just one begins by drawing
// job.service. So one file, such as that of a calibrated cluster, serves both
// to run and to replay. Its parameter load still multiplies the rate of arrivals.
func (in ReplayInput) withLoggedJobs() ReplayInput {
	if in.Scenario == nil || in.Scenario.Model == nil {
		return in
	}
	s, m := *in.Scenario, *in.Scenario.Model
	m.Classes = slices.Clone(m.Classes)
	found := 0
	for i := range m.Classes {
		c := &m.Classes[i]
		if c.Traced() {
			return in
		}
		draws, service := leadingDraws(c.Steps)
		if c.Arrivals != nil && service && draws < len(c.Steps) {
			c.Arrivals, c.Steps = nil, c.Steps[draws:]
			found++
		}
	}
	if found != 1 {
		return in
	}
	if load, ok := s.Params["load"]; ok && load.Number > 0 {
		in.Load = cmp.Or(in.Load, 1) * load.Number
	}
	s.Model, in.Scenario = &m, &s
	return in
}

// leadingDraws counts the first steps that only give a job its fields, and reports whether its service is one.
func leadingDraws(steps []network.Step) (count int, service bool) {
	for _, step := range steps {
		only, sets := true, false
		network.EachStep([]network.Step{step}, func(step network.Step) {
			switch step := step.(type) {
			case network.Set:
				for _, a := range step.Assignments {
					only, sets = only && a.Field, sets || a.Name == "service"
				}
			case network.Choose:
			default:
				only = false
			}
		})
		if !only {
			break
		}
		count, service = count+1, service || sets
	}
	return count, service
}
