package network

import (
	"math"

	"github.com/lindley-sim/lindley/sim"
)

// A class is a compiled [Class].
type class struct {
	name     string
	index    int32
	first    *instruction
	closed   bool
	traced   bool
	stepless bool
	oneVisit bool // see findOneVisitClasses
	keeps    bool // its terminals keep fields from one job to the next
	rare     *rareArrivals
	gap      *sampler // between arrivals, or a think time; nil if there is none

	traits [traits]trait
	fields []assignment
	varied bool // it has fields, or some trait is not the same for every job
	fixed  [traits]float64
}

// The numbers that disciplines read from a job.
const (
	priorityTrait = iota
	urgencyTrait
	deadlineTrait
	weightTrait
	traits
)

var traitKinds = [traits]struct {
	name     string
	fallback float64
	domain   *domain
}{
	{"priority", 0, &anyNumber},
	{"urgency", inf, &nonNegativeOrInf},
	{"deadline", inf, &nonNegativeOrInf},
	{"weight", 1, &positive},
}

type trait struct {
	value quantity
	field int // of a measured job that overrides it, or -1
}

func traitNamed(name string) int {
	for i, kind := range traitKinds {
		if kind.name == name {
			return i
		}
	}
	return -1
}

// open schedules the first jobs of a class.
func (r *Run) open(c *class, given *Class) {
	switch t, a := given.Terminals, given.Arrivals; {
	case t != nil:
		for range t.Count {
			r.think(c)
		}
	case c.rare != nil:
		c.rare.begin(r)
	case c.gap == nil:
	case a.First.given:
		r.clock.At(max(a.First.value, r.Now()), sim.Arrival, arrival.of(c.index))
	default:
		r.schedule(c.gap.next(nil), arrival.of(c.index))
	}
}

// generate brings in a job of a class that is not traced.
func (r *Run) generate(c *class) {
	j := r.newJob()
	if r.arrive(j); !j.typical || j.class != c {
		for i := range j.fields {
			j.fields[i] = math.NaN()
		}
		j.enrol(c, c.index)
		j.record = -1
		r.describe(j, c, true)
		j.typical = !c.varied
	}
	r.advance(j, c.first)
}

func (r *Run) submit(c *class) {
	if c.traced {
		r.submitRecord(nil)
	} else {
		r.generate(c)
	}
}

func (c *class) thinkTime() float64 {
	if c.gap == nil {
		return 0
	}
	return c.gap.next(nil)
}

// think sets a terminal of class c thinking.
func (r *Run) think(c *class) { r.schedule(c.thinkTime(), submit.of(c.index)) }

// park sets the terminal of j thinking, and keeps j for its next job.
func (r *Run) park(j *job) {
	j.at = nil
	r.schedule(j.class.thinkTime(), resubmit.of(j.ID))
}

func (r *Run) resubmit(j *job) {
	c := j.class
	if c.traced {
		r.submitRecord(j)
		return
	}
	r.arrive(j)
	j.enrol(c, c.index)
	r.describe(j, c, false)
	r.advance(j, c.first)
}

// describe gives a new job the fields and traits of class c.
func (r *Run) describe(j *job, c *class, fresh bool) {
	for i := range c.fields {
		if a := &c.fields[i]; a.trait < 0 && (fresh || !a.kept) {
			a.make(r, j)
		}
	}
	r.adopt(j, c)
	for i := range c.fields {
		if a := &c.fields[i]; a.trait >= 0 {
			a.make(r, j)
		}
	}
}

// adopt gives j the traits of class c.
func (r *Run) adopt(j *job, c *class) {
	if c.varied {
		j.assume(r.traitsOf(j, c))
	} else {
		j.assume(&c.fixed)
	}
}

func (j *job) assume(values *[traits]float64) {
	j.Priority, j.Urgency, j.Weight = values[priorityTrait], values[urgencyTrait], values[weightTrait]
	j.deadline, j.typical = values[deadlineTrait], false
	j.judged = earlier(j.Urgency, j.deadline) <= math.MaxFloat64
}

func (j *job) traits() [traits]float64 {
	return [...]float64{priorityTrait: j.Priority, urgencyTrait: j.Urgency, deadlineTrait: j.deadline, weightTrait: j.Weight}
}

func (r *Run) traitsOf(j *job, c *class) *[traits]float64 {
	values := &r.scratchTraits
	for i := range c.traits {
		t := &c.traits[i]
		if t.field >= 0 && !math.IsNaN(j.fields[t.field]) {
			values[i] = t.value.admit(j.fields[t.field], j)
		} else {
			values[i] = t.value.of(j)
		}
	}
	return values
}
