package dist

import (
	"math"
	"math/cmplx"
)

// Constant always takes one value.
type Constant struct{ Value float64 }

// Sample implements [Distribution].
func (d Constant) Sample(*Stream) float64 { return d.Value }

// Moment implements [Distribution].
func (d Constant) Moment(k int) float64 { return math.Pow(d.Value, float64(k)) }

// CDF implements [Distribution].
func (d Constant) CDF(x float64) float64 {
	if x < d.Value {
		return 0
	}
	return 1
}

// Transform implements [Distribution].
func (d Constant) Transform(s complex128) complex128 {
	if imag(s) == 0 {
		return complex(math.Exp(-real(s)*d.Value), 0) // an overflow must not spill into the imaginary part
	}
	return cmplx.Exp(-s * complex(d.Value, 0))
}

// Check implements [Distribution].
func (d Constant) Check() error { return nonNegative("a constant", d.Value) }
