// Package value reads the numbers, dates and durations of a log, without
// allocating and without losing digits.
package value

import (
	"math"
	"time"
)

// An Exact is a number of about 31 digits, held as the nearest float64 and
// what that leaves over (Dekker, "A floating-point technique for extending the
// available precision", 1971). A float64 alone is 256 apart from the next at
// epoch nanoseconds, so times stay Exact until an origin is taken off.
type Exact struct{ Hi, Lo float64 }

// Missing stands for a value that a record lacks.
func Missing() Exact { return Exact{Hi: math.NaN()} }

// Known reports whether a is not missing.
func (a Exact) Known() bool { return !math.IsNaN(a.Hi) }

// Float returns x as an Exact.
func Float(x float64) Exact { return Exact{Hi: x} }

// Uint returns n, which must have at most 19 digits, as an Exact.
func Uint(n uint64) Exact {
	hi := float64(n)
	return Exact{hi, float64(int64(n - uint64(hi)))}
}

func normal(hi, lo float64) Exact {
	sum := hi + lo
	return Exact{sum, lo - (sum - hi)}
}

// Neg returns -a.
func (a Exact) Neg() Exact { return Exact{0 - a.Hi, 0 - a.Lo} }

// Add returns a + b.
func (a Exact) Add(b Exact) Exact {
	sum := a.Hi + b.Hi
	part := sum - a.Hi
	return normal(sum, (a.Hi-(sum-part))+(b.Hi-part)+(a.Lo+b.Lo))
}

// Minus returns a - b, rounded once.
func (a Exact) Minus(b Exact) float64 {
	diff := a.Hi - b.Hi
	part := diff - a.Hi
	return diff + ((a.Hi - (diff - part)) - (b.Hi + part) + (a.Lo - b.Lo))
}

// Mul returns a times x.
func (a Exact) Mul(x float64) Exact {
	product := float64(a.Hi * x)
	return normal(product, math.FMA(a.Hi, x, -product)+float64(a.Lo*x))
}

// Div returns a divided by x.
func (a Exact) Div(x float64) Exact {
	quotient := a.Hi / x
	return normal(quotient, (math.FMA(-quotient, x, a.Hi)+a.Lo)/x)
}

// A Scale changes the unit of a time. It is a ratio of whole numbers, so that
// 3 ms become the float64 nearest to 0.003 s. The zero Scale changes nothing.
type Scale struct{ times, over float64 }

// NewScale returns the Scale from one unit to another.
func NewScale(from, to time.Duration) Scale {
	if from == to {
		return Scale{}
	}
	divisor, rest := from, to
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return Scale{float64(from / divisor), float64(to / divisor)}
}

// Identity reports whether s changes nothing.
func (s Scale) Identity() bool { return s.over == 0 }

// Of returns a in the new unit.
func (s Scale) Of(a Exact) Exact {
	if s.Identity() || math.IsInf(a.Hi, 0) {
		return a
	}
	return a.Mul(s.times).Div(s.over)
}

// OfFloat returns x in the new unit.
func (s Scale) OfFloat(x float64) float64 { return s.Of(Float(x)).Hi }
