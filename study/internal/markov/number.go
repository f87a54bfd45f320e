package markov

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/sim/network"
)

// A number is a constant, or a formula of the numbers of jobs at some places.
type number struct {
	value   float64
	formula *network.Formula
	places  []*place // that the inputs read
	what    string
}

func (n *net) number(what string, given network.Number, fallback float64) number {
	x := number{value: given.Or(fallback), formula: given.Formula(), what: what}
	if x.formula == nil {
		return x
	}
	for _, in := range x.formula.Inputs {
		p := n.named[in.Name]
		switch in.Kind {
		case network.JobsInput:
		case network.QueueInput, network.BusyInput:
			p.rigid = true
		default:
			n.refuse("%s reads more than the numbers of jobs", what)
		}
		x.places = append(x.places, p)
	}
	return x
}

func (n *net) fixed(what string, given network.Number, fallback float64) float64 {
	if given.Formula() != nil {
		n.refuse("%s is a formula", what)
	}
	return given.Or(fallback)
}

// value works x out in the present state. No number here may be negative.
func (w *world) value(x *number) float64 {
	if x.formula == nil {
		return x.value
	}
	w.inputs = w.inputs[:0]
	for i, p := range x.places {
		w.inputs = append(w.inputs, w.read(x.formula.Inputs[i].Kind, p))
	}
	value := x.formula.Eval(w.inputs)
	if !(value >= 0 && value <= math.MaxFloat64) {
		w.fail(fmt.Errorf("%s is %v in some state", x.what, value))
		return 0
	}
	return value
}

func (w *world) read(kind network.InputKind, p *place) float64 {
	present := float64(w.present(p))
	switch {
	case kind == network.JobsInput:
		return present
	case kind == network.QueueInput && p.pool:
		return float64(w.total(p.line()))
	case kind == network.QueueInput:
		return max(0, present-p.size.value)
	case p.pool:
		return w.unitsHeld(p)
	}
	return min(present, p.size.value)
}
