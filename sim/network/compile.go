package network

import (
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

	class     *class // being compiled
	source    *Class
	inTraits  bool
	at        place      // of the part being compiled
	residence *residence // the hold whose quantum can interrupt the steps being compiled
	forks     [][]string // what each Fork around the steps being compiled shares, innermost last
	survey
	program []*instruction
	spare   []instruction
	err     error
}

func (c *compiler) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *compiler) place(what string) place { return place{c.at.part, c.at.name, what} }

// stream returns a stream of its own for something in the part being compiled.
// It is named for what the part does, so that changes elsewhere leave it alone.
func (c *compiler) stream(name string) *dist.Stream {
	name = c.at.part + " " + strconv.Quote(c.at.name) + " " + name
	c.streams[name]++
	s := dist.NewStream(c.options.Seed, c.options.Replication, name+" "+strconv.Itoa(c.streams[name]))
	c.run.streams = append(c.run.streams, stream{s, *s})
	return s
}

func (c *compiler) compile() error {
	r, m := c.run, c.model
	for i := range m.Classes {
		given := &m.Classes[i]
		class := &class{name: given.Name, index: int32(i), closed: given.Terminals != nil, traced: given.Traced(), stepless: len(given.Steps) == 0}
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
	r.system.setUp("system", len(r.labels))
	c.survey = takeSurvey(m, r.fieldNames)
	c.addFields()
	c.addVariables()
	for i := range m.Stations {
		c.addStation(&m.Stations[i])
	}
	for i := range m.Pools {
		c.addPool(&m.Pools[i])
	}
	// What reads the state can be compiled only when all places exist.
	for i, st := range r.stations {
		c.equip(st, &m.Stations[i])
	}
	for i, p := range r.pools {
		c.followSize(p, &m.Pools[i])
	}
	for i := range m.Controllers {
		c.addController(&m.Controllers[i])
	}
	for i, class := range r.classes {
		c.class, c.source, c.at = class, &m.Classes[i], place{part: "class", name: class.name}
		c.compileSource()
		c.compileTraits()
		class.first = c.steps(c.source.Steps, c.emit(instruction{op: opFinish}))
	}
	c.skipJumps()
	c.findOneVisitClasses()
	c.allowRewinding()
	return c.err
}

func (c *compiler) compileSource() {
	switch t, a := c.source.Terminals, c.source.Arrivals; {
	case t != nil && t.Think.Given():
		c.class.gap = c.sampler("think", "think", t.Think, false)
	case a != nil:
		c.compileArrivals(a)
	}
}

func (c *compiler) compileTraits() {
	for _, field := range c.source.Fields {
		field.Field = true
		a := c.assignments([]Assignment{field}, true)[0]
		a.kept = c.source.Terminals != nil && slices.Contains(c.source.Terminals.Keep, field.Name)
		c.class.fields, c.class.keeps = append(c.class.fields, a), c.class.keeps || a.kept
	}
	c.class.varied = len(c.run.fieldNames) > c.measured || !c.class.traced && c.measured > 0
	c.inTraits = true
	for i, n := range [traits]Number{c.source.Priority, c.source.Urgency, c.source.Deadline, c.source.Weight} {
		kind := traitKinds[i]
		t := trait{c.quantity(kind.name, n, kind.fallback, kind.domain, true), c.field(kind.name)}
		c.class.traits[i], c.class.fixed[i] = t, t.value.constant
		c.class.varied = c.class.varied || len(c.class.fields) > 0 || t.field >= 0 || n.formula != nil
	}
	c.inTraits = false
}

func (c *compiler) emit(in instruction) *instruction {
	// Instructions side by side take fewer pages, which counts in a large model.
	if len(c.spare) == 0 {
		c.spare = make([]instruction, min(max(4, len(c.program)), 256))
	}
	p := &c.spare[0]
	*p, c.spare = in, c.spare[1:]
	c.program = append(c.program, p)
	return p
}

// steps compiles a list in its own order, which the streams' names depend on.
func (c *compiler) steps(steps []Step, next *instruction) *instruction {
	switch len(steps) {
	case 0:
		return next
	case 1:
		return steps[0].compile(c, next)
	}
	var first *instruction
	link := &first
	for _, s := range steps {
		after := c.emit(instruction{op: opJump})
		*link, link = s.compile(c, after), &after.next
	}
	*link = next
	return first
}

// skipJumps links every instruction to the next one that does something.
func (c *compiler) skipJumps() {
	skip := func(in **instruction) {
		for *in != nil && (*in).op == opJump {
			*in = (*in).next
		}
	}
	for _, in := range c.program {
		skip(&in.next)
		skip(&in.body)
		for i := range in.branches {
			skip(&in.branches[i])
		}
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
