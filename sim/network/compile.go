package network

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/dist"
)

// A compiler turns a checked model into the state of a run.
type compiler struct {
	run      *Run
	model    *Model
	options  Options
	stations map[string]*station
	pools    map[string]*pool
	streams  map[string]int // how often each name has been used

	class    *class // being compiled
	source   *Class
	inTraits bool
	jumps    []*instruction // every instruction, to take the jumps out of
	err      error
}

func (c *compiler) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *compiler) place(what string) place { return place{"class", c.class.name, what} }

// stream returns a stream of its own for a part of the class being compiled.
// It is named for what the part does, so that changes elsewhere leave it alone.
func (c *compiler) stream(name string) *dist.Stream {
	return c.namedStream("class " + strconv.Quote(c.class.name) + " " + name)
}

func (c *compiler) namedStream(name string) *dist.Stream {
	c.streams[name]++
	s := dist.NewStream(c.options.Seed, c.options.Replication, name+" "+strconv.Itoa(c.streams[name]))
	c.run.streams = append(c.run.streams, stream{s, *s})
	return s
}

func (c *compiler) compile() error {
	r, m := c.run, c.model
	for i := range m.Classes {
		class := &class{name: m.Classes[i].Name, index: int32(i), closed: m.Classes[i].Terminals != nil, traced: m.Classes[i].Traced()}
		r.classes, r.labels = append(r.classes, class), append(r.labels, class.name)
		if class.traced && c.options.Source == nil {
			return &ModelError{"class", class.name, "it takes its jobs from a trace, but there is none; give one, or give the class arrivals or terminals"}
		}
	}
	if c.options.Source != nil {
		if err := r.connect(c.options.Source); err != nil {
			return err
		}
	}
	r.system = c.meter("system")
	for i := range m.Stations {
		c.addStation(&m.Stations[i])
	}
	for i := range m.Pools {
		c.addPool(&m.Pools[i])
	}
	for i, class := range r.classes {
		c.class, c.source = class, &m.Classes[i]
		c.compileSource()
		c.compileTraits()
		class.first = c.steps(c.source.Steps, c.emit(instruction{op: opFinish}))
	}
	c.skipJumps()
	return c.err
}

func (c *compiler) meter(name string) meter {
	return meter{name: name, levels: make([]level, 1), cells: make([]*cell, len(c.run.labels))}
}

func (c *compiler) compileSource() {
	switch t, a := c.source.Terminals, c.source.Arrivals; {
	case t != nil && t.Think.Given():
		c.class.gap = c.sampler("think", "think", t.Think, false)
	case a != nil && a.Every.Given():
		c.class.gap = c.sampler("every", "arrivals", a.Every, false)
	case a != nil && a.Rate.value > 0:
		c.class.gap = c.sampler("rate", "arrivals", Draw{Dist: dist.Exponential{Mean: 1 / a.Rate.value}}, false)
	}
}

func (c *compiler) compileTraits() {
	c.inTraits = true
	for i, n := range [traits]Number{c.source.Priority, c.source.Urgency, c.source.Deadline, c.source.Weight} {
		kind := traitKinds[i]
		t := trait{c.quantity(kind.name, n, kind.fallback, kind.domain, true), c.field(kind.name)}
		c.class.traits[i], c.class.fixed[i] = t, t.value.constant
		c.class.varied = c.class.varied || t.field >= 0 || n.formula != nil
	}
	c.inTraits = false
}

func (c *compiler) emit(in instruction) *instruction {
	c.jumps = append(c.jumps, &in)
	return &in
}

// steps compiles a list in its own order, which the streams' names depend on.
func (c *compiler) steps(steps []Step, next *instruction) *instruction {
	first := c.emit(instruction{op: opJump})
	last := first
	for _, s := range steps {
		after := c.emit(instruction{op: opJump})
		last.next, last = s.compile(c, after), after
	}
	last.next = next
	return first
}

// skipJumps links every instruction to the next one that does something.
func (c *compiler) skipJumps() {
	skip := func(in **instruction) {
		for *in != nil && (*in).op == opJump {
			*in = (*in).next
		}
	}
	for _, in := range c.jumps {
		skip(&in.next)
		skip(&in.body)
		if in.router != nil {
			for i := range in.router.targets {
				skip(&in.router.targets[i])
			}
		}
	}
	for _, class := range c.run.classes {
		skip(&class.first)
	}
}

func (s Use) compile(c *compiler, next *instruction) *instruction {
	st := c.stations[s.Station]
	what, work := fmt.Sprintf("the service at %q", s.Station), c.work(s)
	if !work.Given() {
		if c.field("service") < 0 {
			c.fail(c.place(what).error("is not given; add `service` to the station or to the step"))
		}
		work.Scale = Field("service")
	}
	return c.emit(instruction{op: opUse, next: next, station: st, amount: c.sampler(what, "use "+s.Station, work, true)})
}

// work returns the service that a step or else its station gives.
func (c *compiler) work(s Use) Draw {
	if s.Service.Given() {
		return s.Service
	}
	return c.model.Stations[c.stations[s.Station].index].Service
}

func (s Delay) compile(c *compiler, next *instruction) *instruction {
	return c.emit(instruction{op: opDelay, next: next, amount: c.sampler("a delay", "delay", s.Time, true)})
}

func (s Become) compile(c *compiler, next *instruction) *instruction {
	return c.emit(instruction{op: opBecome, next: next, class: c.run.classes[slices.Index(c.run.labels, s.Class)]})
}

func (s Hold) compile(c *compiler, next *instruction) *instruction {
	in := c.emit(instruction{op: opAcquire, pool: c.pools[s.Pool]})
	in.amount = c.sampler(fmt.Sprintf("the units of %q", s.Pool), "hold "+s.Pool, s.Units, true)
	if in.pool.foresees {
		in.estimate = c.estimate(s)
	}
	in.next = c.steps(s.Steps, c.emit(instruction{op: opRelease, next: next}))
	return in
}

// estimate returns a reader of how long a job will hold a pool.
func (c *compiler) estimate(s Hold) reader {
	stated, service, mean := c.field("estimate"), c.field("service"), c.meanTime(s.Steps)
	// A measured service is work, and the one station of the steps sets its pace.
	speed := 1.0
	if len(s.Steps) == 1 {
		if use, ok := s.Steps[0].(Use); ok {
			speed = c.stations[use.Station].speed
		}
	}
	return func(j *job) float64 {
		time := math.NaN()
		for _, i := range [...]int{stated, service} {
			if i >= 0 && j.fields[i] >= 0 && !(j.fields[i] < time) {
				time = j.fields[i]
			}
		}
		if math.IsNaN(time) {
			return mean(j)
		}
		return time / speed
	}
}

func (s Repeat) compile(c *compiler, next *instruction) *instruction {
	loop := c.emit(instruction{op: opLoop, next: next})
	in := c.emit(instruction{op: opCount, next: loop, amount: c.sampler("a repeat", "repeat", s.Count, true), rounding: c.stream("rounding")})
	loop.body = c.steps(s.Steps, loop)
	return in
}

func (s Choose) compile(c *compiler, next *instruction) *instruction {
	shares := make([]Number, len(s.Branches))
	for i, b := range s.Branches {
		shares[i] = b.P
	}
	router := c.router("choose", "choose", shares)
	for _, b := range s.Branches {
		router.targets = append(router.targets, c.steps(b.Steps, next))
	}
	return c.emit(instruction{op: opRoute, router: router})
}

func (s Walk) compile(c *compiler, next *instruction) *instruction {
	entries := map[string]*instruction{Done: next}
	for _, n := range s.Nodes {
		entries[n.Name] = c.emit(instruction{op: opJump})
	}
	for _, n := range s.Nodes {
		var shares []Number
		var targets []*instruction
		for _, route := range n.Routes {
			shares, targets = append(shares, route.P), append(targets, entries[route.To])
		}
		exit := targets[0]
		if len(targets) > 1 || shares[0].formula != nil || len(n.Steps) == 0 {
			exit = c.emit(instruction{op: opRoute, router: c.router(fmt.Sprintf("the routes from %q", n.Name), "routes "+n.Name, shares)})
			exit.router.targets = targets
		}
		entries[n.Name].next = c.steps(n.Steps, exit)
	}
	return entries[s.Start]
}
