package dist

import (
	"cmp"
	"fmt"
	"math"
)

// Uniform is spread evenly between Min and Max.
type Uniform struct{ Min, Max float64 }

// Sample implements [Distribution].
func (d Uniform) Sample(s *Stream) float64 { return d.Min + float64(s.Float64()*(d.Max-d.Min)) }

func (d Uniform) fill(s *Stream, block []float64) {
	for i := range block {
		block[i] = d.Min + float64(unit(s.pcg.Uint64())*(d.Max-d.Min))
	}
}

// Moment implements [Distribution].
func (d Uniform) Moment(k int) float64 {
	total := 0.0
	for i := range k + 1 {
		total += float64(math.Pow(d.Min, float64(i)) * math.Pow(d.Max, float64(k-i)))
	}
	return total / float64(k+1)
}

// CDF implements [Distribution].
func (d Uniform) CDF(x float64) float64 {
	if x >= d.Max {
		return 1
	}
	return max(0, (x-d.Min)/(d.Max-d.Min))
}

// Transform implements [Distribution].
func (d Uniform) Transform(s complex128) complex128 {
	start, z := Constant{d.Min}.Transform(s), -s*complex(d.Max-d.Min, 0)
	switch value := start * expm1(z) / z; {
	case z == 0:
		return start
	case real(s) < 0 && !(real(value) <= math.MaxFloat64):
		return diverges()
	default:
		return value
	}
}

// Check implements [Distribution].
func (d Uniform) Check() error {
	err := cmp.Or(nonNegative("min", d.Min), nonNegative("max", d.Max))
	if err == nil && d.Max < d.Min {
		return fmt.Errorf("max (%v) must not be below min (%v)", d.Max, d.Min)
	}
	return err
}
