package network

import (
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/internal/serve"
	"github.com/lindley-sim/lindley/sim/result"
)

// Limits on a model, far above real use.
const (
	maxTerminals = 10_000_000
	maxClasses   = 10_000
)

// A ModelError says what is wrong with a part of a model.
type ModelError struct {
	Part    string // "station", "pool", "class", "variable" or "controller"; empty for the model as a whole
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
	stations  map[string]*Station
	pools     map[string]*Pool
	classes   map[string]*Class
	variables map[string]bool
	part      string
	name      string
	err       *ModelError
}

// Check returns the first thing wrong with the model, as a [*ModelError], or nil.
func (m *Model) Check() error {
	c := &checker{stations: map[string]*Station{}, pools: map[string]*Pool{}, classes: map[string]*Class{}, variables: map[string]bool{}}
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
	for _, v := range m.Variables {
		c.declare("variable", v.Name, c.variables[v.Name])
		c.number("its first value", Const(v.Initial), anyNumber)
		c.variables[v.Name] = true
	}
	for i := range m.Stations {
		if f, ok := m.Stations[i].Device.(device.FileProcessor); ok && f.Check() == nil {
			for _, part := range partsOf(&m.Stations[i], f) {
				c.declare("station", part.Name, c.stations[part.Name] != nil || c.pools[part.Name] != nil)
				c.stations[part.Name] = &part
			}
		}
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
	for i := range m.Controllers {
		c.controller(&m.Controllers[i])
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
	c.followed("servers", s.Servers, countOrInf)
	c.followed("speed", s.Speed, positive)
	c.constant("capacity", s.Capacity, countOrInf)
	c.draw("service", s.Service)
	c.address(s, s.Address)
	if f := s.Failures; f != nil {
		c.require(s.Servers.Or(1) <= maxTerminals, "servers that fail must be of a fixed and finite number")
		c.require(f.Up.Given() && f.Down.Given(), "failures need both the time up and the time down")
		c.gap("up", f.Up)
		c.draw("down", f.Down)
	}
	if err := s.Discipline.Check(); err != nil {
		c.fail(err.Error())
		return
	}
	_, shares := s.Discipline.New(serve.Site{}).(serve.Sharer)
	if shares && s.Discipline.Name != "ps" {
		c.require(s.Servers.Or(1) == 1 && !s.varies(), "%s works on one server of constant speed that does not fail, "+
			"unless it is service_ratio with a quantum", s.Discipline)
	}
	if s.Device != nil {
		c.device(s, shares)
	}
}

// varies reports whether the station's servers or speed change as it runs.
func (s *Station) varies() bool {
	return s.Servers.formula != nil || s.Speed.formula != nil || s.Failures != nil
}

func (c *checker) device(s *Station, shares bool) {
	if err := s.Device.Check(); err != nil {
		c.fail(err.Error())
	}
	plain := !s.Servers.given && !s.varies() && !s.Discipline.Preemptive()
	const why = "cannot break off a request, so it takes no servers, failures, changing speed or preemptive discipline"
	switch d := s.Device.(type) {
	case device.CPU:
		c.require(!shares || d == device.CPU{}, "%s has neither slices nor switches; leave them out, or use fcfs with a slice", s.Discipline)
	case device.Bus:
		c.require(plain, "a bus %s", why)
	case device.Disk:
		c.require(plain, "a disk %s", why)
		c.require(!d.Sorted() || s.Discipline.String() == "fcfs", "it has both an order and a discipline; keep one")
		if d.Bus != "" {
			c.require(c.stations[d.Bus] != nil && isA[device.Bus](c.stations[d.Bus]), "it is on %q, which is not a bus", d.Bus)
			c.require(c.err != nil || !c.stations[d.Bus].Capacity.given, "it is on %q, which therefore cannot have a capacity", d.Bus)
		}
	case device.FileProcessor:
		c.require(!s.Servers.given && !s.varies() && !s.Service.Given() && s.Discipline.String() == "fcfs",
			"a file processor takes no servers, service, discipline, failures or changing speed; describe its parts")
	default:
		c.fail("its device must be a value, not a pointer")
	}
}

func isA[D device.Device](s *Station) bool {
	_, ok := s.Device.(D)
	return ok
}

func (c *checker) address(s *Station, address Draw) {
	c.require(!address.Given() || isA[device.Disk](s), "an address is given for %q, which is not a disk", s.Name)
	c.draw("address", address)
}

func (c *checker) controller(k *Controller) {
	c.part, c.name = "controller", k.Name
	c.require(k.Every.Given() && len(k.Set) > 0, "it needs both every and set")
	c.gap("every", k.Every)
	c.constant("first", k.First, nonNegative)
	c.assignments(k.Set)
	for _, a := range k.Set {
		c.require(!a.Field || traitNamed(a.Name) <= priorityTrait, "it cannot change job.%s of jobs that are under way", a.Name)
	}
}

func (c *checker) assignments(list []Assignment) {
	for _, a := range list {
		c.require(a.Field || c.variables[a.Name], "it sets %q, which is not a variable", a.Name)
		c.require(!a.Field || a.Name != "arrival" && a.Name != "waited" && a.Name != "served", "job.%s cannot be set", a.Name)
		c.require(a.Value.Given(), "%s is set to nothing", a.Name)
		scale := a.Value.Scale
		c.number(a.Name, scale, anyNumber)
		a.Value.Scale = Number{}
		c.draw(a.Name, a.Value)
	}
}

// gap checks a time that comes round again and again.
func (c *checker) gap(what string, d Draw) {
	c.draw(what, d)
	if gap := d.Fixed(); gap != nil && c.err == nil {
		c.require(gap.Moment(1) > 0, "%s is 0, so the clock would never move; give a time above 0", what)
	}
}

func (c *checker) pool(p *Pool) {
	c.part, c.name = "pool", p.Name
	c.require(p.Size.given, "it needs a size")
	c.followed("size", p.Size, positiveOrInf)
	c.require(p.Per == "" || p.Size.formula == nil, "a pool with per must have a constant size")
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
		for _, name := range t.Keep {
			c.require(slices.ContainsFunc(class.Fields, func(a Assignment) bool { return a.Name == name }) && traitNamed(name) < 0,
				"its terminals keep %q, which is not one of its own fields", name)
		}
	}
	if a != nil {
		c.arrivals(a)
	}
	for _, field := range class.Fields {
		field.Field = true
		c.assignments([]Assignment{field})
	}
	c.draw("patience", class.Patience)
	c.number("priority", class.Priority, anyNumber)
	c.number("urgency", class.Urgency, nonNegativeOrInf)
	c.number("deadline", class.Deadline, nonNegativeOrInf)
	c.number("weight", class.Weight, positive)
	c.steps(class.Steps)
}

func (c *checker) arrivals(a *Arrivals) {
	phases, ways := len(a.Phases) > 0, 0
	for _, given := range []bool{a.Rate.given, a.Every.Given(), phases} {
		if given {
			ways++
		}
	}
	c.require(ways == 1, "arrivals need one of rate, every and phases")
	c.require(!a.First.given || !phases && a.Rate.formula == nil, "first goes only with every or a constant rate")
	c.followed("rate", a.Rate, nonNegative)
	c.gap("every", a.Every)
	c.constant("first", a.First, nonNegative)
	c.draw("batch", a.Batch)
	expected := 0.0
	for _, p := range a.Phases {
		c.number("the rate of a phase", Const(p.Rate), nonNegative)
		c.number("the stay in a phase", Const(p.MeanStay), positive)
		expected += p.Rate * p.MeanStay
	}
	c.require(!phases || expected >= 1e-6, "its phases bring almost no job in a cycle; raise a rate or a stay")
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

// followed checks a number that takes effect whenever its value changes.
func (c *checker) followed(what string, n Number, d domain) {
	c.number(what, n, d)
	if n.formula == nil {
		return
	}
	for _, in := range n.formula.Inputs {
		c.require(in.Kind != UtilizationInput, "%s cannot follow a utilization; let a controller put that in a variable", what)
		c.require(in.Kind != TimeInput || n.formula.Bounds != nil, "%s reads the time, so its formula needs Bounds", what)
	}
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
		case JobsInput, QueueInput, BusyInput, UtilizationInput:
			c.require(c.stations[in.Name] != nil || c.pools[in.Name] != nil,
				"%s reads %s(%q), but that is neither a station nor a pool", what, in.Kind, in.Name)
		case VariableInput:
			c.require(c.variables[in.Name], "%s reads %q, which is not a variable", what, in.Name)
		case FieldInput, TimeInput:
		default:
			c.fail(fmt.Sprintf("%s reads an input of the unknown kind %q", what, in.Kind))
		}
	}
}
