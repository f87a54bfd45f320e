package network

import (
	"slices"

	"github.com/lindley-sim/lindley/sim"
)

type variable struct {
	name    string
	value   float64
	watched watchers
}

func (c *compiler) addVariables() {
	for _, v := range c.model.Variables {
		c.run.variables = append(c.run.variables, variable{name: v.Name, value: v.Initial})
	}
}

func (c *compiler) variable(name string) *variable {
	return &c.run.variables[slices.IndexFunc(c.run.variables, func(v variable) bool { return v.name == name })]
}

// An assignment is a compiled [Assignment]: to a variable, a trait or another field.
type assignment struct {
	variable *variable
	trait    int
	field    int
	up       int // parents to the job that has the field
	kept     bool
	value    quantity
	random   *sampler // a factor, or nil
}

// assignments compiles a list. Unless forJob, those to variables have no job at hand.
func (c *compiler) assignments(list []Assignment, forJob bool) []assignment {
	compiled := make([]assignment, len(list))
	for i, given := range list {
		a, what, d := &compiled[i], given.Name, &anyNumber
		if a.trait = -1; given.Field {
			a.trait, a.field, what = traitNamed(given.Name), slices.Index(c.run.fieldNames, given.Name), "job."+given.Name
		} else {
			a.variable = c.variable(given.Name)
		}
		if a.trait >= 0 {
			d = traitKinds[a.trait].domain
		}
		a.up = c.sharing(given.Name)
		a.value = c.quantity(what, given.Value.Scale, 1, d, forJob || given.Field)
		if given.Value.Scale = (Number{}); given.Value.Given() {
			a.random = c.sampler(what, "set "+what, given.Value, forJob || given.Field)
		}
	}
	return compiled
}

func (a *assignment) make(r *Run, j *job) {
	x := a.value.of(j)
	if a.random != nil {
		x = a.value.admit(x*a.random.next(j), j)
	}
	switch {
	case a.variable != nil:
		if x != a.variable.value {
			a.variable.value = x
			r.touch(&a.variable.watched)
		}
	case a.trait >= 0:
		values := j.traits()
		values[a.trait] = x
		j.assume(&values)
	default:
		j.ancestor(a.up).fields[a.field] = x
	}
}

type controller struct {
	timing      timing
	assignments []assignment
}

func (c *compiler) addController(k *Controller) {
	c.at = place{part: "controller", name: k.Name}
	c.run.controllers = append(c.run.controllers, &controller{c.timing("every", "every", k.Every, k.First), c.assignments(k.Set, false)})
}

func (k *controller) act(r *Run, e event) {
	for i := range k.assignments {
		a := &k.assignments[i]
		if a.variable != nil {
			a.make(r, nil)
			continue
		}
		r.untilLook -= len(r.jobs)
		for _, j := range r.jobs {
			if j.at != nil {
				before := j.Priority
				a.make(r, j)
				r.rerank(j, j.Priority != before)
			}
		}
	}
	k.timing.again(r, sim.Timer, e)
}

// rerank has the place where j is look at it again, after a change to its fields.
func (r *Run) rerank(j *job, priority bool) {
	switch st := j.at.station; {
	case j.at.op == opAwait:
		r.refresh(j.at.gate)
	case !priority:
	case st != nil && st.byPriority:
		if !j.running {
			st.dequeue(j)
			st.enqueue(j)
		}
		r.reconsider(st)
	case j.asking() && j.at.pool.ranked:
		h := j.holds[len(j.holds)-1]
		h.stock.policy.Remove(&h.Request)
		h.Priority = j.Priority
		h.stock.policy.Add(&h.Request)
		r.reconsiderStock(h.stock)
	}
}
