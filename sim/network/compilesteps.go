package network

import (
	"fmt"
	"slices"
)

func (s Use) compile(c *compiler, next *instruction) *instruction {
	st := c.stations[s.Station]
	what, work := fmt.Sprintf("the service at %q", s.Station), c.work(s)
	in := c.emit(instruction{op: opUse, next: next, station: st})
	switch {
	case work.Given():
	case st.processor != nil:
		in.body = c.body(st.processor.steps)
	case st.disk != nil && c.field("size") >= 0:
		work.Scale = Field("size")
	case st.disk != nil && st.disk.Rate == 0 && st.disk.Bus == "":
	case st.disk != nil || st.bus != nil:
		if c.field("size") < 0 {
			c.fail(c.place(fmt.Sprintf("the size of a transfer at %q", s.Station)).error("is not given; add `size` to the station or to the step"))
		}
		work.Scale = Field("size")
	case c.field("service") < 0:
		c.fail(c.place(what).error("is not given; add `service` to the station or to the step"))
	default:
		work.Scale = Field("service")
	}
	in.amount = *c.sampler(what, "use "+s.Station, work, true)
	c.plan(s, in)
	return in
}

// body compiles the steps of a job that has a parent.
func (c *compiler) body(steps []Step) *instruction {
	outer := c.residence
	c.residence = nil
	first := c.steps(steps, c.emit(instruction{op: opJoin}))
	c.residence = outer
	return first
}

// patience compiles the patience of a step or else of its class, or returns nil.
func (c *compiler) patience(d Draw, at string) *sampler {
	if !d.Given() {
		d = c.source.Patience
	}
	if !d.Given() {
		return nil
	}
	return c.sampler("patience", "patience "+at, d, true)
}

// work returns the service that a step or else its station gives.
func (c *compiler) work(s Use) Draw {
	if s.Service.Given() {
		return s.Service
	}
	return c.model.Stations[c.stations[s.Station].index].Service
}

func (s Delay) compile(c *compiler, next *instruction) *instruction {
	return c.emit(instruction{op: opDelay, next: next, amount: *c.sampler("a delay", "delay", s.Time, true)})
}

func (s Become) compile(c *compiler, next *instruction) *instruction {
	return c.emit(instruction{op: opBecome, next: next, class: c.run.classes[slices.Index(c.run.labels, s.Class)]})
}

func (s Hold) compile(c *compiler, next *instruction) *instruction {
	in := c.emit(instruction{op: opAcquire, pool: c.pools[s.Pool], patience: c.patience(s.Patience, s.Pool)})
	in.amount = *c.sampler(fmt.Sprintf("the units of %q", s.Pool), "hold "+s.Pool, s.Units, true)
	if in.pool.foresees {
		in.estimate = c.estimate(s)
	}
	in.owner = c.owner(in.pool)

	outer := c.residence
	c.residence = nil
	settle := c.emit(instruction{op: opJump})
	in.next = c.steps(s.Entry, settle)
	if s.Quantum.Or(inf) != inf {
		quantum := c.quantity("quantum", s.Quantum, inf, &positiveOrInf, true)
		settle.op, settle.condition = opSettle, &quantum
		c.residence = &residence{in, s.Interrupt}
	}
	settle.next = c.steps(s.Steps, c.emit(instruction{op: opRelease, next: next}))
	c.residence = outer
	return in
}

func (s Repeat) compile(c *compiler, next *instruction) *instruction {
	loop := c.emit(instruction{op: opLoop, next: next})
	in := c.emit(instruction{op: opCount, next: loop})
	if s.Count.Given() {
		in.amount, in.rounding = *c.sampler("a repeat", "repeat", s.Count, true), c.stream("rounding")
	}
	if s.While.given {
		while := c.quantity("while", s.While, 0, &anyNumber, true)
		loop.condition = &while
	}
	loop.body = c.steps(s.Steps, loop)
	return in
}

func (s Fork) compile(c *compiler, next *instruction) *instruction {
	in := c.emit(instruction{op: opFork, next: next, amount: *c.sampler("the copies of a fork", "fork", s.Copies, true), rounding: c.stream("fork rounding")})
	c.forks = append(c.forks, s.Shared)
	for _, branch := range s.Branches {
		in.branches = append(in.branches, c.body(branch))
	}
	c.forks = c.forks[:len(c.forks)-1]
	for _, name := range s.Shared {
		if c.field(name) < 0 || traitNamed(name) >= 0 {
			c.fail(c.place("a fork").error(fmt.Sprintf("shares %q, which is not one of the job's own fields", name)))
		}
	}
	return in
}

func (s Set) compile(c *compiler, next *instruction) *instruction {
	return c.emit(instruction{op: opSet, next: next, assignments: c.assignments(s.Assignments, true)})
}

func (s Choose) compile(c *compiler, next *instruction) *instruction {
	shares := make([]Number, len(s.Branches))
	for i, b := range s.Branches {
		shares[i] = b.P
	}
	router := c.router("choose", c.stream("choose"), shares)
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
			exit = c.emit(instruction{op: opRoute, router: c.router(fmt.Sprintf("the routes from %q", n.Name), c.stream("routes "+n.Name), shares)})
			exit.router.targets = targets
		}
		entries[n.Name].next = c.steps(n.Steps, exit)
	}
	return entries[s.Start]
}
