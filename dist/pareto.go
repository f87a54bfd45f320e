package dist

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/lindley-sim/lindley/internal/portable"
)

// Pareto has the heavy tail P(X > x) = (Min/x)^Shape. Its moments of order
// Shape and above are infinite.
type Pareto struct{ Shape, Min float64 }

// ParetoWithMean returns the Pareto distribution with a mean and a shape above 1.
func ParetoWithMean(mean, shape float64) (Pareto, error) {
	if err := cmp.Or(positive("mean", mean), positive("shape", shape)); err != nil {
		return Pareto{}, err
	}
	if shape <= 1 {
		return Pareto{}, fmt.Errorf("shape must be above 1 for the mean to be finite, not %v; or give min in place of mean", shape)
	}
	return Pareto{Shape: shape, Min: mean * (shape - 1) / shape}, nil
}

// Sample implements [Distribution].
func (d Pareto) Sample(s *Stream) float64 {
	return float64(d.Min * portable.Exp(s.exponential()/d.Shape))
}

func (d Pareto) fill(s *Stream, block []float64) {
	Exponential{1}.fill(s, block)
	for i, x := range block {
		block[i] = d.Min * portable.Exp(x/d.Shape)
	}
}

// Moment implements [Distribution].
func (d Pareto) Moment(k int) float64 {
	if float64(k) >= d.Shape {
		return math.Inf(1)
	}
	return math.Pow(d.Min, float64(k)) * d.Shape / (d.Shape - float64(k))
}

// CDF implements [Distribution].
func (d Pareto) CDF(x float64) float64 {
	if x <= d.Min {
		return 0
	}
	return -math.Expm1(d.Shape * math.Log(d.Min/x))
}

// Transform implements [Distribution], by numerical integration along the ray
// from Min on which the integrand at first falls fastest.
func (d Pareto) Transform(s complex128) complex128 {
	switch {
	case s == 0:
		return 1
	case real(s) < 0:
		return diverges()
	}
	z, shape := s*complex(d.Min, 0), complex(d.Shape, 0)
	direction := 1 / (z + shape + 1)
	// Far out either the power or the exponential ends it, whichever comes first.
	end := min(4-negligible/d.Shape, math.Log(-negligible/real(z*direction))+1, 700)
	return shape * cmplx.Exp(-z) * integrate(func(x float64) complex128 {
		u := direction * complex(math.Exp(x), 0)
		return u * cmplx.Exp(-z*u-(shape+1)*log1p(u))
	}, negligible, end)
}

// Check implements [Distribution].
func (d Pareto) Check() error { return cmp.Or(positive("shape", d.Shape), positive("min", d.Min)) }
