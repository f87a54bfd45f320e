package dist

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/lindley-sim/lindley/internal/portable"
)

// Geometric counts the trials up to and including the first success: 1, 2, 3
// and so on. Each succeeds with probability 1/Mean.
type Geometric struct{ Mean float64 }

// rate is that of the exponential variate which gives the count when rounded up.
func (d Geometric) rate() float64 { return -portable.Log1p(-1 / d.Mean) }

// Sample implements [Distribution].
func (d Geometric) Sample(s *Stream) float64 { return 1 + math.Floor(s.exponential()/d.rate()) }

func (d Geometric) fill(s *Stream, block []float64) {
	rate := d.rate()
	for i := range block {
		block[i] = 1 + math.Floor(s.exponential()/rate)
	}
}

// Moment implements [Distribution]. After a failure the count starts afresh,
// which gives each moment in terms of the lower ones.
func (d Geometric) Moment(k int) float64 {
	moments := []float64{1, d.Mean}
	for n := 2; n <= k; n++ {
		lower, binomial := 0.0, 1.0
		for j := 1; j < n; j++ {
			binomial = binomial * float64(n-j+1) / float64(j)
			lower += binomial * moments[j]
		}
		moments = append(moments, d.Mean+(d.Mean-1)*lower)
	}
	return moments[k]
}

// CDF implements [Distribution].
func (d Geometric) CDF(x float64) float64 {
	if x < 1 {
		return 0
	}
	return -math.Expm1(-d.rate() * math.Floor(x))
}

// Transform implements [Distribution].
func (d Geometric) Transform(s complex128) complex128 {
	below := 1 - complex(d.Mean-1, 0)*expm1(-s)
	if !(real(below) > 0) {
		return diverges()
	}
	return cmplx.Exp(-s) / below
}

// Check implements [Distribution].
func (d Geometric) Check() error {
	if !(d.Mean >= 1) || math.IsInf(d.Mean, 1) {
		return fmt.Errorf("mean must be a finite number, 1 or more, not %v: the count starts at 1", d.Mean)
	}
	return nil
}
