package solve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// Memory tells whether Arthurs and Stuck's bounds hold for a model, given
// demands and think times that are measured rather than stated. It returns the
// most jobs admitted at once, which is 0 if there is no limit, or else the
// assumption that fails, as a clause.
func Memory(m *network.Model) (int, error) {
	s := analyse(context.Background(), m)
	if err := s.only(traitFormulas(
		traced, unsolved, pooled, "infinite mean", "Terminals.Think formula", "Station.Service formula", "Use.Service formula",
		"Delay.Time formula", "Repeat.Count formula", "Branch.P formula", "Route.P formula",
	)...); err != nil {
		return 0, err
	}
	return s.memory()
}

// memory checks the shape that the bounds need, from the steps alone.
func (s *system) memory() (int, error) {
	jobs := 0
	var classes []*network.Class
	for i := range s.model.Classes {
		switch c := &s.model.Classes[i]; {
		case c.Terminals != nil && c.Terminals.Count > 0:
			jobs, classes = jobs+c.Terminals.Count, append(classes, c)
		case c.Terminals == nil && len(c.Steps) > 0 && (c.Arrivals == nil || c.Arrivals.Rate.Or(1) != 0):
			return 0, fmt.Errorf("class %q is open", c.Name)
		}
	}
	for _, st := range s.model.Stations {
		if k := s.named[st.Name]; k.capacity < float64(jobs) {
			return 0, fmt.Errorf("%v can turn jobs away", k)
		}
	}
	var pool *centre
	for i, c := range classes {
		own, err := s.gate(c)
		if err != nil {
			return 0, err
		}
		if i > 0 && own != pool {
			return 0, fmt.Errorf("classes %q and %q do not hold the same pool", classes[0].Name, c.Name)
		}
		pool = own
	}
	switch {
	case pool == nil:
		return 0, nil
	case pool.rule == loss:
		return 0, fmt.Errorf("%v can turn jobs away", pool)
	}
	return int(min(pool.fits(1), float64(jobs))), nil
}

// gate returns the pool of which a class holds one unit around all its steps,
// if there is one. It fails if the class can wait for a pool in any other way.
func (s *system) gate(c *network.Class) (*centre, error) {
	binds := func(h network.Hold) bool {
		k := s.named[h.Pool]
		return k.size < inf && (k.queued || s.has(unsolved))
	}
	var pool *centre
	steps := c.Steps
	if h, ok := steps[0].(network.Hold); ok && len(steps) == 1 && binds(h) {
		if units, _ := constant(fixed(h.Units, 1)); units == 1 {
			pool, steps = s.named[h.Pool], h.Steps
		}
	}
	var err error
	network.EachStep(steps, func(step network.Step) {
		if h, ok := step.(network.Hold); ok && binds(h) {
			err = first(err, fmt.Errorf("class %q holds pool %q, and not just one unit of one pool around all its steps", c.Name, h.Pool))
		}
	})
	return pool, err
}

// meanValueBounds gives Arthurs and Stuck's bounds, which need only the demands.
func meanValueBounds(s *system, out *sheet) error {
	memory, err := s.memory()
	if err != nil {
		return err
	}
	stations, chains := s.demands()
	if len(chains) == 1 {
		throughput, response := analytic.MeanValueBounds(stations, chains[0], memory)
		s.addBounds(out, throughput, response)
		return nil
	}
	// Other classes can only slow one down, but by how much depends on the disciplines.
	everyone, rates, least := 0, make([]float64, len(chains)), inf
	for _, c := range chains {
		everyone += c.Jobs
	}
	for r, c := range chains {
		throughput, response := analytic.MeanValueBounds(stations, c, memory)
		rates[r] = throughput.High
		out.add(result.LowerBound, place{s.chains[r].name, result.System}, "response_mean", response.Low)
		c.Jobs = everyone
		throughput, _ = analytic.MeanValueBounds(stations, c, memory)
		least = min(least, throughput.Low)
	}
	out.add(result.LowerBound, whole(), "throughput", least)
	s.addFlows(out, result.UpperBound, rates)
	return nil
}

// demands lists every station, and then all delays as one more.
func (s *system) demands() ([]analytic.Station, []analytic.Chain) {
	index := map[*centre]int{}
	var stations []analytic.Station
	for _, k := range s.centres {
		if k.station != nil {
			index[k], stations = len(stations), append(stations, analytic.Station{Servers: k.size})
		}
	}
	index[nil], stations = len(stations), append(stations, analytic.Station{Servers: math.Inf(1)})
	chains := make([]analytic.Chain, len(s.chains))
	for r, c := range s.chains {
		chains[r] = analytic.Chain{Jobs: c.jobs, Think: dist.Mean(c.think), Demands: make([]float64, len(stations))}
		for _, t := range c.sites {
			if !t.hold() {
				chains[r].Demands[index[t.centre]] += t.visits * t.mean
			}
		}
	}
	return stations, chains
}

// addBounds adds the bounds of a system with one chain.
func (s *system) addBounds(out *sheet, throughput, response analytic.Bounds) {
	s.addFlows(out, result.LowerBound, []float64{throughput.Low})
	s.addFlows(out, result.UpperBound, []float64{throughput.High})
	for _, class := range []string{result.All, s.chains[0].name} {
		out.add(result.LowerBound, place{class, result.System}, "response_mean", response.Low)
		out.add(result.UpperBound, place{class, result.System}, "response_mean", response.High)
	}
}

// balancedBounds gives tighter bounds where the network has product form.
func balancedBounds(s *system, out *sheet) error {
	c, err := s.single()
	if err = first(err, s.productForm()); err != nil {
		return err
	}
	n := s.net()
	for _, k := range n.queues {
		if err := k.oneServer(); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(n.chains[0].Demands, func(d float64) bool { return d > 0 }) {
		return errNoQueue
	}
	throughput, response := analytic.BalancedBounds(n.chains[0])
	delays := n.chains[0].Think - dist.Mean(c.think)
	s.addBounds(out, throughput, analytic.Bounds{Low: response.Low + delays, High: response.High + delays})
	return nil
}
