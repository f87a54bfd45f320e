package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// addFields makes room in every job for the fields that the model assigns.
func (c *compiler) addFields() {
	for _, name := range c.assigned {
		if !slices.Contains(c.run.fieldNames, name) {
			c.run.fieldNames = append(c.run.fieldNames, name)
		}
	}
}

// field returns where the jobs of the class being compiled keep a field, or -1.
func (c *compiler) field(name string) int {
	if c.class != nil && !c.class.traced && !c.class.stepless && !slices.Contains(c.assigned, name) {
		return -1
	}
	if i := slices.Index(c.run.fieldNames, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(c.run.fieldNames[:c.measured], func(column string) bool { return strings.EqualFold(column, name) })
}

// ownField is field, but for those that are worked out or that a parent keeps.
func (c *compiler) ownField(name string) int {
	if c.builtIn(name) != nil || c.sharing(name) > 0 {
		return -1
	}
	return c.field(name)
}

func (c *compiler) reader(what string, in Input) reader {
	r := c.run
	switch st, p := c.stations[in.Name], c.pools[in.Name]; {
	case in.Kind == FieldInput:
		return c.fieldReader(what, in.Name)
	case in.Kind == TimeInput:
		return func(*job) float64 { return r.Now() }
	case in.Kind == VariableInput:
		v := c.variable(in.Name)
		return func(*job) float64 { return v.value }
	case in.Kind == UtilizationInput:
		return c.utilizationReader(st, p)
	case st != nil:
		count := map[InputKind]func() int{JobsInput: func() int { return st.present }, QueueInput: st.waiting, BusyInput: st.busy}[in.Kind]
		return func(*job) float64 { return float64(count()) }
	case in.Kind == JobsInput:
		return func(*job) float64 { return float64(p.present) }
	case in.Kind == QueueInput:
		return func(*job) float64 { return float64(p.present - p.holders) }
	default:
		return func(*job) float64 { return p.inUse }
	}
}

// watchersOf returns what tells of a change in an input, or nil.
func (c *compiler) watchersOf(in Input) *watchers {
	switch {
	case in.Kind == FieldInput || in.Kind == TimeInput:
		return nil
	case in.Kind == VariableInput:
		return &c.variable(in.Name).watched
	case c.stations[in.Name] != nil:
		return &c.stations[in.Name].watched
	}
	return &c.pools[in.Name].watched
}

// builtIn returns the reader of a field that every job has, or nil.
func (c *compiler) builtIn(name string) reader {
	r := c.run
	switch trait := traitNamed(name); {
	case name == "arrival":
		return func(j *job) float64 { return r.origin + j.born }
	case name == "waited" && c.class == nil:
		return func(j *job) float64 { return j.spent(r.Now()).waiting }
	case name == "served" && c.class == nil:
		return func(j *job) float64 { return j.spent(r.Now()).busy }
	case name == "waited": // a job that works out its own formula is between steps
		return func(j *job) float64 { return j.wait }
	case name == "served":
		return func(j *job) float64 { return j.service }
	case trait >= 0 && !c.inTraits:
		return func(j *job) float64 { return j.traits()[trait] }
	}
	return nil
}

func (c *compiler) fieldReader(what, name string) reader {
	if read := c.builtIn(name); read != nil {
		return read
	}
	i := c.field(name)
	switch {
	case name == "size":
		return func(j *job) float64 {
			if i < 0 || math.IsNaN(j.fields[i]) {
				return 1
			}
			return j.fields[i]
		}
	case i < 0:
		known := "these jobs do not come from a trace, and no field of that name is set; add it to the class's fields"
		if c.class != nil && c.class.traced {
			known = "the trace has only " + strings.Join(c.run.fieldNames[:c.measured], ", ")
		}
		c.fail(c.place(what).error(fmt.Sprintf("reads job.%s, but %s", name, known)))
	}
	if up := c.sharing(name); up > 0 {
		return func(j *job) float64 { return j.ancestor(up).fields[i] }
	}
	return func(j *job) float64 { return j.fields[i] }
}

// A gauge integrates what is in use at a place, and its capacity.
type gauge struct {
	following
	read             func() (busy, capacity float64)
	busy, capacity   float64
	used, offered    float64
	since, lastShare float64
}

func (c *compiler) utilizationReader(st *station, p *pool) reader {
	g := new(gauge)
	if st != nil {
		g.read = func() (busy, capacity float64) { return float64(st.busy()), st.installed }
		if st.mode == inOrder {
			var fcfs discipline.Rule
			st.setQueue(fcfs.New(serve.Site{}).(serve.Queue), fcfs)
			st.mode, st.plain = byQueue, true
		}
		c.follow(g, &st.watched)
	} else {
		g.read = func() (busy, capacity float64) { return p.inUse, max(p.size, p.inUse) }
		c.follow(g, &p.watched)
	}
	r := c.run
	return func(*job) float64 {
		if g.elapse(r.Now()); g.offered > 0 {
			g.lastShare, g.used, g.offered = g.used/g.offered, 0, 0
		}
		return g.lastShare
	}
}

func (g *gauge) elapse(now float64) {
	if now > g.since {
		g.used += float64(g.busy * (now - g.since))
		g.offered += float64(g.capacity * (now - g.since))
	}
	g.since = now
}

func (g *gauge) update(r *Run) {
	g.stale = false
	g.elapse(r.Now())
	g.busy, g.capacity = g.read()
}

func (g *gauge) due(*Run) {}
