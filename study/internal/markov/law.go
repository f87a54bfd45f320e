package markov

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// A law is a time made of exponential phases, which count from 1. Phase 0 is
// that of a time which has not begun or is over.
type law struct {
	initial []float64 // by phase; initial[0] is the chance of taking no time
	moves   [][]move  // likewise
}

// A move leads to a phase at a rate.
type move struct {
	to   int
	rate float64
}

const maxPhases = 1000

func newLaw() *law { return &law{initial: []float64{0}, moves: [][]move{nil}} }

// lawOf returns the phases of d, or nil if it has none.
func lawOf(d network.Draw) *law {
	l, scale := newLaw(), d.Scale.Or(1)
	switch {
	case d.Family != nil || math.IsNaN(scale):
		return nil
	case scale == 0:
		l.initial[0] = 1
	case !l.include(d.Dist, 1, scale) || len(l.initial) > maxPhases:
		return nil
	}
	return l
}

func (l *law) phase(chance float64, moves ...move) {
	var possible []move
	for _, m := range moves {
		if m.rate > 0 {
			possible = append(possible, m)
		}
	}
	l.initial, l.moves = append(l.initial, chance), append(l.moves, possible)
}

// include adds d, stretched by scale, as a branch that is taken with some chance.
func (l *law) include(d dist.Distribution, chance, scale float64) bool {
	if chance == 0 {
		return true
	}
	switch d := d.(type) {
	case dist.Constant:
		l.initial[0] += chance
		return d.Value == 0
	case dist.Exponential:
		l.stages(1, chance, d.Mean*scale)
	case dist.Erlang:
		l.stages(min(d.K, maxPhases), chance, d.Mean*scale)
	case dist.Gamma:
		k := math.Round(1 / d.SCV)
		return math.Abs(k*d.SCV-1) < 1e-14 && l.include(dist.Erlang{K: int(min(k, maxPhases)), Mean: d.Mean}, chance, scale)
	case dist.Weibull:
		return d.SCV == 1 && l.include(dist.Exponential{Mean: d.Mean}, chance, scale)
	case dist.HyperExp:
		for i, p := range d.Probs {
			l.include(dist.Exponential{Mean: d.Means[i]}, chance*p/floats.Sum(d.Probs), scale)
		}
	case dist.Coxian:
		for i, p := range d.Continue {
			l.phase(chance, move{len(l.moves) + 1, p / (d.Means[i] * scale)}, move{0, (1 - p) / (d.Means[i] * scale)})
			chance = 0
		}
		l.stages(1, chance, d.Means[len(d.Continue)]*scale)
	case *dist.PhaseType:
		l.general(d, chance, scale)
	case dist.Mixture:
		for i, p := range d.Probs {
			if !l.include(d.Parts[i], chance*p/floats.Sum(d.Probs), scale) {
				return false
			}
		}
	default:
		return false
	}
	return true
}

func (l *law) stages(k int, chance, mean float64) {
	for range k - 1 {
		l.phase(chance, move{len(l.moves) + 1, float64(k) / mean})
		chance = 0
	}
	l.phase(chance, move{0, float64(k) / mean})
}

func (l *law) general(d *dist.PhaseType, chance, scale float64) {
	initial, rates := d.Phases()
	first := len(l.moves)
	for i, row := range rates {
		moves := []move{{0, -floats.Sum(row) / scale}}
		for j, rate := range row {
			moves = append(moves, move{first + j, rate / scale}) // the diagonal is negative, and so left out
		}
		l.phase(chance*initial[i], moves...)
	}
}

// modulated returns the cycle of a Markov-modulated Poisson process. A move to
// phase 0 is an arrival, after which the phase stays as it was.
func modulated(phases []network.ArrivalPhase) *law {
	l := newLaw()
	for i, p := range phases {
		l.phase(1/float64(len(phases)), move{0, p.Rate}, move{1 + (i+1)%len(phases), 1 / p.MeanStay})
	}
	return l
}

// exponential returns the rate of a law of one phase, and otherwise 0.
func (l *law) exponential() float64 {
	if l == nil || len(l.initial) != 2 || l.initial[0] > 0 {
		return 0
	}
	return l.moves[1][0].rate
}

// A choice is a number that takes one of a few values.
type choice struct{ values, chances []float64 }

const maxValues = 1000

// choiceOf returns the values of d, which is 1 unless given, and whether they are few.
func choiceOf(d network.Draw) (choice, bool) {
	var c choice
	scale := d.Scale.Or(1)
	ok := d.Family == nil && !math.IsNaN(scale) && c.include(d.Dist, 1, scale)
	return c, ok && len(c.values) <= maxValues
}

func (c *choice) add(value, chance float64) {
	if chance > 0 {
		c.values, c.chances = append(c.values, value), append(c.chances, chance)
	}
}

func (c *choice) include(d dist.Distribution, chance, scale float64) bool {
	switch d := d.(type) {
	case nil:
		c.add(scale, chance)
	case dist.Constant:
		c.add(d.Value*scale, chance)
	case *dist.Empirical:
		values, probs := d.Points()
		for i, x := range values {
			c.add(x*scale, chance*probs[i])
		}
	case dist.Mixture:
		for i, p := range d.Probs {
			if !c.include(d.Parts[i], chance*p/floats.Sum(d.Probs), scale) {
				return false
			}
		}
	default:
		return false
	}
	return true
}

// rounded returns c with each value rounded up or down so as to keep its mean.
func (c choice) rounded() choice {
	var whole choice
	for i, x := range c.values {
		n, part := math.Modf(x)
		whole.add(n, c.chances[i]*(1-part))
		whole.add(n+1, c.chances[i]*part)
	}
	return whole
}
