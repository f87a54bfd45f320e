package solve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
)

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
		return k.size < inf && (k.queued || s.only(traitFormulas(pooled)...) != nil)
	}
	var pool *centre
	steps := c.Steps
	if h, ok := steps[0].(network.Hold); ok && len(steps) == 1 && binds(h) {
		if units, _ := constant(fixed(h.Units, 1)); units == 1 {
			pool, steps = s.named[h.Pool], slices.Concat(h.Entry, h.Steps)
		}
	}
	var err error
	network.EachStep(steps, func(step network.Step) {
		if h, ok := step.(network.Hold); ok && binds(h) {
			err = cmp.Or(err, fmt.Errorf("class %q holds pool %q, and not just one unit of one pool around all its steps", c.Name, h.Pool))
		}
	})
	return pool, err
}
