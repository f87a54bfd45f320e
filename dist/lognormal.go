package dist

import (
	"math"
	"math/cmplx"

	"github.com/lindley-sim/lindley/internal/portable"
)

// LogNormal is the distribution whose logarithm is normal. Mean and SCV, the
// squared coefficient of variation, are its own and not those of the logarithm.
type LogNormal struct{ Mean, SCV float64 }

// normal returns the mean and the standard deviation of log(X/Mean).
func (d LogNormal) normal() (mu, sigma float64) {
	variance := portable.Log1p(d.SCV)
	return float64(-variance / 2), math.Sqrt(variance)
}

// Sample implements [Distribution].
func (d LogNormal) Sample(s *Stream) float64 {
	var one [1]float64
	d.fill(s, one[:])
	return one[0]
}

func (d LogNormal) fill(s *Stream, block []float64) {
	mu, sigma := d.normal()
	for i := range block {
		block[i] = d.Mean * portable.Exp(mu+float64(sigma*s.normal()))
	}
}

// Moment implements [Distribution].
func (d LogNormal) Moment(k int) float64 {
	return math.Pow(d.Mean, float64(k)) * math.Pow(1+d.SCV, float64(k*(k-1)/2))
}

// CDF implements [Distribution].
func (d LogNormal) CDF(x float64) float64 {
	mu, sigma := d.normal()
	return math.Erfc((mu-math.Log(max(x, 0)/d.Mean))/(sigma*math.Sqrt2)) / 2
}

// Transform implements [Distribution], by numerical integration over the normal
// variate. The path is moved off the real axis to damp the oscillation, but no
// further than lets the density grow a few times over.
func (d LogNormal) Transform(s complex128) complex128 {
	switch {
	case s == 0:
		return 1
	case real(s) < 0:
		return diverges()
	}
	mu, sigma := d.normal()
	shift := max(-2, min(cmplx.Phase(s)/sigma, 2))
	return integrate(func(x float64) complex128 {
		z := complex(x, -shift)
		return cmplx.Exp(-z*z/2-s*complex(d.Mean, 0)*cmplx.Exp(complex(mu, 0)+complex(sigma, 0)*z)) / (math.Sqrt2 * math.SqrtPi)
	}, -9, 9)
}

// Check implements [Distribution].
func (d LogNormal) Check() error { return twoMoments(d.Mean, d.SCV) }
