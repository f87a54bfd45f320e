package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// Limits on a model, far above real use.
const (
	maxTerminals = 10_000_000
	maxClasses   = 10_000
)

// A ModelError says what is wrong with a part of a model.
type ModelError struct {
	Part    string // "station", "pool" or "class"; empty for the model as a whole
	Name    string
	Problem string
}

func (e *ModelError) Error() string {
	if e.Part == "" {
		return e.Problem
	}
	return fmt.Sprintf("%s %q: %s", e.Part, e.Name, e.Problem)
}

// A checker keeps the first problem that it meets.
type checker struct {
	stations map[string]*Station
	pools    map[string]*Pool
	classes  map[string]*Class
	part     string
	name     string
	err      *ModelError
}

// Check returns the first thing wrong with the model, as a [*ModelError], or nil.
func (m *Model) Check() error {
	c := &checker{stations: map[string]*Station{}, pools: map[string]*Pool{}, classes: map[string]*Class{}}
	c.require(len(m.Classes) > 0, "the model has no class of jobs; add one")
	c.require(len(m.Classes) <= maxClasses, "the model has %d classes, and the limit is %d", len(m.Classes), maxClasses)
	for i, s := range m.Stations {
		c.declare("station", s.Name, c.stations[s.Name] != nil)
		c.stations[s.Name] = &m.Stations[i]
	}
	for i, p := range m.Pools {
		c.declare("pool", p.Name, c.stations[p.Name] != nil || c.pools[p.Name] != nil)
		c.pools[p.Name] = &m.Pools[i]
	}
	for i, class := range m.Classes {
		c.declare("class", class.Name, c.classes[class.Name] != nil)
		c.classes[class.Name] = &m.Classes[i]
	}
	for i := range m.Stations {
		c.station(&m.Stations[i])
	}
	for i := range m.Pools {
		c.pool(&m.Pools[i])
	}
	for i := range m.Classes {
		c.class(&m.Classes[i])
	}
	c.workload(m)
	if c.err != nil {
		return c.err
	}
	return nil
}

func (c *checker) fail(problem string) {
	if c.err == nil {
		c.err = &ModelError{c.part, c.name, problem}
	}
}

func (c *checker) require(ok bool, format string, args ...any) {
	if !ok {
		c.fail(fmt.Sprintf(format, args...))
	}
}

func (c *checker) declare(part, name string, taken bool) {
	c.part, c.name = part, name
	c.require(name != "", "it needs a name")
	c.require(!taken, "the name is used twice; rename one")
	c.require(name != result.All && name != result.System && name != Done, "the name is reserved; choose another")
}

func (c *checker) station(s *Station) {
	c.part, c.name = "station", s.Name
	c.constant("servers", s.Servers, countOrInf)
	c.constant("speed", s.Speed, positive)
	c.constant("capacity", s.Capacity, countOrInf)
	c.draw("service", s.Service)
	if err := s.Discipline.Check(); err != nil {
		c.fail(err.Error())
	}
}

func (c *checker) pool(p *Pool) {
	c.part, c.name = "pool", p.Name
	c.require(p.Size.given, "it needs a size")
	c.constant("size", p.Size, positiveOrInf)
	c.require(newPolicy(p.Admission, nil) != nil,
		"there is no admission %q; use fcfs, first_fit, easy, loss, priority or another discipline that does not preempt", p.Admission)
}

func (c *checker) class(class *Class) {
	c.part, c.name = "class", class.Name
	t, a := class.Terminals, class.Arrivals
	c.require(t == nil || a == nil, "it has both terminals and arrivals; keep one, or make two classes")
	c.require(t == nil && a == nil || len(class.Steps) > 0, "it has no steps; say what its jobs do")
	if t != nil {
		c.require(t.Count >= 0 && t.Count <= maxTerminals, "the count of terminals must be from 0 to %d, not %d", maxTerminals, t.Count)
		c.draw("think", t.Think)
	}
	if a != nil {
		c.require(a.Rate.given != a.Every.Given(), "arrivals need either a rate or every")
		c.constant("rate", a.Rate, nonNegative)
		c.draw("every", a.Every)
		c.constant("first", a.First, nonNegative)
		if gap := a.Every.Fixed(); gap != nil && c.err == nil {
			c.require(gap.Moment(1) > 0, "arrivals come every 0 time units, so the clock would never move; give a gap above 0")
		}
	}
	c.number("priority", class.Priority, anyNumber)
	c.number("urgency", class.Urgency, nonNegativeOrInf)
	c.number("deadline", class.Deadline, nonNegativeOrInf)
	c.number("weight", class.Weight, positive)
	c.steps(class.Steps)
}

// workload checks the sources of jobs together.
func (c *checker) workload(m *Model) {
	c.part, c.name = "", ""
	var traced, closed, terminals int
	fed := false
	for i := range m.Classes {
		class := &m.Classes[i]
		if class.Traced() {
			traced++
		}
		if t := class.Terminals; t != nil {
			terminals += t.Count
			if t.Traced {
				closed++
			}
		}
		fed = fed || class.Arrivals != nil && class.Arrivals.Rate.Or(1) != 0 || class.Terminals == nil && class.Traced()
	}
	c.require(fed || terminals > 0, "no job ever arrives; give a class some terminals, or arrivals at a rate above 0")
	c.require(terminals <= maxTerminals, "the model has %d terminals, and the limit is %d", terminals, maxTerminals)
	c.require(closed == 0 || traced == 1, "terminals that submit the trace's jobs take them all, so no other class can be fed by the trace")
}

func (c *checker) steps(steps []Step) {
	for _, s := range steps {
		if s == nil {
			c.fail("a step is nil")
			continue
		}
		s.check(c)
		for _, body := range s.bodies() {
			c.steps(body)
		}
	}
}

func (s Use) check(c *checker) {
	c.require(c.stations[s.Station] != nil, "it uses %q, which is not a station", s.Station)
	c.draw("service", s.Service)
}

func (s Delay) check(c *checker) {
	c.require(s.Time.Given(), "a delay needs a time")
	c.draw("delay", s.Time)
}

func (s Become) check(c *checker) {
	c.require(c.classes[s.Class] != nil, "it becomes %q, which is not a class", s.Class)
}

func (s Hold) check(c *checker) {
	p := c.pools[s.Pool]
	c.require(p != nil, "it holds %q, which is not a pool", s.Pool)
	c.draw("units", s.Units)
	if c.err != nil || p.Admission == lossAdmission {
		return
	}
	if units := s.Units.Fixed(); units != nil || !s.Units.Given() {
		size := p.Size.Or(0)
		c.require(units == nil && !(size < 1) || units != nil && !(units.Moment(1) > size),
			"it asks for more units of %q than the %v that there are; ask for fewer, or enlarge the pool", s.Pool, size)
	}
}

func (s Repeat) check(c *checker) {
	c.require(s.Count.Given(), "repeat needs a count")
	c.draw("repeat", s.Count)
}

func (s Choose) check(c *checker) {
	shares := make([]Number, len(s.Branches))
	for i, b := range s.Branches {
		shares[i] = b.P
	}
	c.probabilities("choose", shares)
}

func (s Walk) check(c *checker) {
	nodes := map[string]*Node{}
	for i, n := range s.Nodes {
		c.require(nodes[n.Name] == nil && n.Name != Done, "a walk cannot have a second node called %q", n.Name)
		nodes[n.Name] = &s.Nodes[i]
	}
	c.require(nodes[s.Start] != nil, "a walk starts at %q, which has no routes", s.Start)
	forward, backward := map[string][]string{}, map[string][]string{}
	for _, n := range s.Nodes {
		shares := make([]Number, len(n.Routes))
		for i, route := range n.Routes {
			c.require(route.To == Done || nodes[route.To] != nil, "a route leads to %q, which has no routes of its own; add them", route.To)
			if shares[i] = route.P; route.P.Or(0) != 0 {
				forward[n.Name] = append(forward[n.Name], route.To)
				backward[route.To] = append(backward[route.To], n.Name)
			}
		}
		c.probabilities(fmt.Sprintf("the routes from %q", n.Name), shares)
	}
	reached, ending := reachable(forward, s.Start), reachable(backward, Done)
	for _, n := range s.Nodes {
		c.require(!reached[n.Name] || ending[n.Name], "a job at %q can never reach done, so it would never finish; add a route to done", n.Name)
	}
}

func reachable(edges map[string][]string, from string) map[string]bool {
	seen := map[string]bool{from: true}
	for open := []string{from}; len(open) > 0; open = open[1:] {
		for _, to := range edges[open[0]] {
			if !seen[to] {
				seen[to] = true
				open = append(open, to)
			}
		}
	}
	return seen
}

// probabilityTolerance lets thirds be written as 0.333333.
const probabilityTolerance = 1e-5

func (c *checker) probabilities(what string, shares []Number) {
	sum := 0.0
	for _, p := range shares {
		c.number("a probability of "+what, p, nonNegative)
		sum += p.Or(0)
	}
	c.require(!(math.Abs(sum-1) > probabilityTolerance), "the probabilities of %s add up to %.6g; make them add up to 1", what, sum)
}

func (c *checker) draw(what string, d Draw) {
	c.require(d.Dist == nil || d.Family == nil, "%s has both a distribution and a family", what)
	if d.Dist != nil {
		if err := d.Dist.Check(); err != nil {
			c.fail(what + ": " + err.Error())
		}
	}
	c.number(what, d.Scale, nonNegative)
	for _, p := range d.Params {
		c.number(what, p, anyNumber)
	}
}

func (c *checker) constant(what string, n Number, d domain) {
	if n.formula != nil {
		c.fail(fmt.Sprintf("%s cannot change as the model runs, but %q does; use numbers and parameters only", what, n.formula.Text))
	}
	c.number(what, n, d)
}

func (c *checker) number(what string, n Number, d domain) {
	f := n.formula
	if f == nil {
		c.require(!n.given || d.has(n.value), "%s must be %s, not %v", what, d.text, n.value)
		return
	}
	c.require(f.Eval != nil, "%s has a formula without Eval", what)
	for _, in := range f.Inputs {
		switch in.Kind {
		case JobsInput, QueueInput:
			c.require(c.stations[in.Name] != nil || c.pools[in.Name] != nil,
				"%s reads %s(%q), but that is neither a station nor a pool", what, in.Kind, in.Name)
		default:
			c.require(slices.Contains([]InputKind{FieldInput, TimeInput}, in.Kind), "%s reads an unknown input %q", what, cmp.Or(string(in.Kind), in.Name))
		}
	}
}
