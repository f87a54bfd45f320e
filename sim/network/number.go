package network

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// A Number is a constant, or a formula that is worked out as the model runs.
// The zero Number is not given, and leaves the default in place.
type Number struct {
	value   float64
	given   bool
	bare    bool // the formula is its one input
	formula *Formula
}

// Const returns the Number that is always x.
func Const(x float64) Number { return Number{value: x, given: true} }

// Computed returns the Number that f gives.
func Computed(f Formula) Number { return Number{value: math.NaN(), given: true, formula: &f} }

// Given reports whether n is a constant or a formula.
func (n Number) Given() bool { return n.given }

// Formula returns the formula of n, or nil if it has none.
func (n Number) Formula() *Formula { return n.formula }

// Or returns the constant n, or fallback if n is not given, or NaN if it is a formula.
func (n Number) Or(fallback float64) float64 {
	if !n.given {
		return fallback
	}
	return n.value
}

// A Formula is a pure function of a job's fields and the system's state.
type Formula struct {
	Text   string // as the user wrote it, for messages
	Inputs []Input
	// Eval gets the value of each input, in order. It must be safe for concurrent use.
	Eval func(inputs []float64) float64
	// Bounds encloses Eval over all inputs between low and high. It is needed
	// only where a formula of the time has to be followed between events.
	Bounds func(low, high []float64) (least, most float64)
}

// An Input is something that a [Formula] reads.
type Input struct {
	Kind InputKind
	Name string
}

// An InputKind says what an [Input] reads.
type InputKind string

// The kinds of input.
const (
	FieldInput InputKind = "job"   // the named field of the job at hand
	TimeInput  InputKind = "time"  // the clock
	JobsInput  InputKind = "jobs"  // jobs at the named station or pool, waiting or not
	QueueInput InputKind = "queue" // jobs waiting there
	BusyInput  InputKind = "busy"  // servers or units in use there
	// UtilizationInput is the share of its capacity in use since the same formula
	// was last worked out, as by a controller.
	UtilizationInput InputKind = "utilization"
	VariableInput    InputKind = "variable" // the named [Variable]
)

// Field returns the Number that is the named field of the job at hand. A
// measured job has "arrival", "service" and the fields of its [Source]. Every
// job has "arrival", "priority", "urgency", "deadline" and "weight",
// "waited" and "served" so far, and a "size" of 1 unless it has another.
func Field(name string) Number {
	n := Computed(Formula{
		Text:   "job." + name,
		Inputs: []Input{{FieldInput, name}},
		Eval:   func(inputs []float64) float64 { return inputs[0] },
		Bounds: func(low, high []float64) (least, most float64) { return low[0], high[0] },
	})
	n.bare = true
	return n
}

// A Draw is a quantity taken afresh each time that it is needed: a sample of
// Dist, or of the distribution that Family makes of Params, times Scale. Either
// factor may be left out. The zero Draw is not given.
type Draw struct {
	Dist   dist.Distribution
	Scale  Number
	Family func(params []float64) (dist.Distribution, error)
	Params []Number
}

// Given reports whether any part of d is set.
func (d Draw) Given() bool { return d.Dist != nil || d.Scale.given || d.Family != nil }

// Fixed returns the distribution of d if that is the same for every job and in
// every state, and otherwise nil.
func (d Draw) Fixed() dist.Distribution {
	switch {
	case d.Family != nil || d.Dist != nil && d.Scale.given:
		return nil
	case d.Scale.given && d.Scale.formula == nil:
		return dist.Constant{Value: d.Scale.value}
	}
	return d.Dist
}
