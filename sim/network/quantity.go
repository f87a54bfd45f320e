package network

import (
	"fmt"
	"math"
)

// A quantity is a compiled [Number]. A formula that yields a value outside its
// domain ends the run with an error, and stands in with a harmless one.
type quantity struct {
	constant float64
	formula  *Formula
	readers  []reader
	inputs   []float64
	domain   *domain
	place    place
	run      *Run
}

// A reader gives one input of a formula. The job is nil where there is none.
type reader func(j *job) float64

// A place says where in the model a quantity stands.
type place struct{ part, name, what string }

func (p place) error(problem string) error {
	return &ModelError{p.part, p.name, p.what + " " + problem}
}

func (q *quantity) of(j *job) float64 {
	if q.formula == nil {
		return q.constant
	}
	return q.compute(j)
}

func (q *quantity) compute(j *job) float64 {
	return q.admit(q.formula.Eval(q.read(j)), j)
}

// read returns the present inputs of the formula.
func (q *quantity) read(j *job) []float64 {
	for i, read := range q.readers {
		q.inputs[i] = read(j)
	}
	return q.inputs
}

func (q *quantity) admit(x float64, j *job) float64 {
	if q.domain.has(x) {
		return x
	}
	problem := fmt.Sprintf("is %v", x)
	if math.IsNaN(x) {
		problem = "has no value"
	}
	if q.formula != nil {
		problem = fmt.Sprintf("(%s) %s", q.formula.Text, problem)
	}
	q.run.fail(q.place.error(fmt.Sprintf("%s %s; it must be %s", problem, q.run.moment(j), q.domain.text)))
	return 1
}

// moment says, for a message, when something happened and to which job.
func (r *Run) moment(j *job) string {
	if j != nil && j.record >= 0 {
		return fmt.Sprintf("for job %d of the trace, in order of arrival", j.record+1)
	}
	return fmt.Sprintf("at time %.6g", r.Now())
}

// quantity compiles n. Unless forJob, it is worked out with no job at hand.
func (c *compiler) quantity(what string, n Number, fallback float64, d *domain, forJob bool) quantity {
	q := quantity{constant: n.Or(fallback), formula: n.formula, domain: d, place: c.place(what), run: c.run}
	if n.formula == nil {
		return q
	}
	q.inputs = make([]float64, len(n.formula.Inputs))
	for _, in := range n.formula.Inputs {
		if in.Kind == FieldInput && !forJob {
			c.fail(q.place.error(fmt.Sprintf("reads job.%s, but belongs to no job; use parameters or the state", in.Name)))
		}
		q.readers = append(q.readers, c.reader(what, in))
	}
	return q
}
