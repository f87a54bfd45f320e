package analytic

import "math"

// A wide is a number that is not negative, with an exponent that cannot
// overflow. Normalizing constants pass 1e308 at a few hundred jobs, and their
// logarithms would lose digits.
type wide struct {
	fraction float64
	exponent int
}

func widen(x float64) wide {
	// This is math.Frexp for the usual case, where a call would double the cost.
	const shift, mask, half = 52, 0x7ff, 1022
	raw := math.Float64bits(x)
	if exponent := raw >> shift; exponent-1 < mask-1 {
		return wide{math.Float64frombits(raw&^(mask<<shift) | half<<shift), int(exponent) - half}
	}
	fraction, exponent := math.Frexp(x)
	return wide{fraction, exponent}
}

func (a wide) shifted(by int) wide {
	a.exponent += by
	return a
}

func (a wide) times(b wide) wide {
	return widen(a.fraction * b.fraction).shifted(a.exponent + b.exponent)
}

func (a wide) plus(b wide) wide {
	if a.fraction == 0 || b.fraction != 0 && a.exponent < b.exponent {
		a, b = b, a
	}
	const digits = 64
	gap := a.exponent - b.exponent
	if b.fraction == 0 || gap >= digits {
		return a
	}
	return widen(a.fraction + b.fraction/float64(uint64(1)<<gap)).shifted(a.exponent)
}

// over returns the ratio as an ordinary number.
func (a wide) over(b wide) float64 { return math.Ldexp(a.fraction/b.fraction, a.exponent-b.exponent) }

// shares returns each weight over their sum.
func shares(weights []wide) []float64 {
	var total wide
	for _, w := range weights {
		total = total.plus(w)
	}
	parts := make([]float64, len(weights))
	for i, w := range weights {
		parts[i] = w.over(total)
	}
	return parts
}
