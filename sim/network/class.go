package network

import "math"

// A class is a compiled [Class].
type class struct {
	name   string
	index  int32
	first  *instruction
	closed bool
	traced bool
	gap    *sampler // between arrivals, or a think time; nil if there is none

	traits [traits]trait
	varied bool // some trait is not the same for every job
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

// generate brings in a job of a class that is not traced.
func (r *Run) generate(c *class) {
	j := r.arrive(c, c.index)
	for i := range j.fields {
		j.fields[i] = math.NaN()
	}
	r.assume(j, c)
	r.advance(j, c.first)
}

// nextArrival brings in a job of an open class, and plans the one after it.
func (r *Run) nextArrival(c *class) {
	r.schedule(c.gap.next(nil), event{arrival, c.index})
	r.generate(c)
}

// think sets a terminal of class c thinking.
func (r *Run) think(c *class) {
	time := 0.0
	if c.gap != nil {
		time = c.gap.next(nil)
	}
	r.schedule(time, event{kind: submit, index: c.index})
}

// assume gives j the traits of class c.
func (r *Run) assume(j *job, c *class) {
	values := &c.fixed
	if c.varied {
		values = r.traitsOf(j, c)
	}
	j.Priority, j.Urgency, j.Weight = values[priorityTrait], values[urgencyTrait], values[weightTrait]
	j.deadline = values[deadlineTrait]
	j.Deadline = j.born + j.deadline
	j.judged = j.Urgency < inf || j.deadline < inf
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
