package table

import (
	"math"

	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// epsilon is the relative spacing of float64s.
const epsilon = 0x1p-52

func instantIn(row []float64, slot int) value.Exact {
	return value.Exact{Hi: row[slot], Lo: row[slot+1]}
}

// either returns the first of two values that is known.
func either(x, y float64) float64 {
	if math.IsNaN(x) {
		return y
	}
	return x
}

// complete works out the times that the row does not give from those that it
// does. It returns the reason for leaving the row out, if there is one.
func (b *builder) complete(row []float64, line int64) string {
	arrived, started, ended := instantIn(row, sink.ArrivalSlot), instantIn(row, b.startSlot), instantIn(row, b.endSlot)
	served, waited, responded := row[sink.ServiceSlot], row[b.waitSlot], row[b.responseSlot]
	if !b.givesArrival {
		arrived = impliedArrival(started, ended, served, waited, responded)
	}
	if !arrived.Known() {
		return "no arrival time"
	}
	waited, responded = either(waited, started.Minus(arrived)), either(responded, ended.Minus(arrived))
	// Times that were added up as floats, and then printed, are off by this much.
	noise := 4 * epsilon * (math.Abs(arrived.Hi) + either(responded, 0))
	switch {
	case b.standIn != "":
		served = responded
	case math.IsNaN(served):
		served = either(ended.Minus(started), difference(responded, waited, noise))
	default:
		waited = either(waited, difference(responded, served, noise))
	}
	if waited < 0 && waited >= -noise {
		waited = 0
	}
	if reason := b.fault(served, waited, started); reason != "" {
		return reason
	}
	if waited < 0 || responded < 0 {
		waited, responded = math.NaN(), math.NaN()
		b.batch.Doubt("a recorded wait that is negative", line)
	} else if served > 2*responded && served > 2*(responded+b.seconds.Of(value.Float(1)).Hi) { // more than stamps in whole seconds explain
		responded = math.NaN()
		b.batch.Doubt("a recorded end that leaves no room for the service, as when a unit is wrong", line)
	}
	row[sink.ArrivalSlot], row[sink.ArrivalSlot+1] = arrived.Hi, arrived.Lo
	row[sink.ServiceSlot], row[b.waitSlot], row[b.responseSlot] = served, waited, responded
	return ""
}

func impliedArrival(started, ended value.Exact, served, waited, responded float64) value.Exact {
	switch {
	case ended.Known() && !math.IsNaN(responded):
		return ended.Add(value.Float(-responded))
	case started.Known():
		return started.Add(value.Float(-either(waited, 0)))
	}
	return ended.Add(value.Float(-served - either(waited, 0)))
}

// difference returns whole less part, or 0 if they differ only by rounding.
func difference(whole, part, noise float64) float64 {
	if rest := whole - part; rest >= -noise && rest <= 4*epsilon*whole {
		return 0
	}
	return whole - part
}

func (b *builder) fault(served, waited float64, started value.Exact) string {
	switch {
	case served < 0:
		return sink.NegativeService
	case waited < 0 && !b.givesService:
		return sink.NegativeWait
	case !math.IsNaN(served), b.serviceless:
		return ""
	case b.givesService || b.standIn == response:
		return "no service time"
	case b.has(start) && !started.Known():
		return sink.NeverStarted
	}
	return sink.Unfinished
}
