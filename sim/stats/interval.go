package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// An Estimate is a value with the uncertainty of the sample it came from.
type Estimate struct {
	Value  float64
	StdErr float64 // NaN with fewer than two observations
	N      int     // independent observations: replications or batches
}

// Mean estimates the mean of independent observations.
func Mean(sample []float64) Estimate {
	return ratio(sample, func(int) float64 { return 1 })
}

// Ratio estimates sum(top)/sum(bottom) from independent pairs, such as each
// replication's total wait and its number of jobs. Unlike a mean of ratios it
// stays nearly unbiased when the pairs are small.
func Ratio(top, bottom []float64) Estimate {
	return ratio(top, func(i int) float64 { return bottom[i] })
}

func ratio(top []float64, bottom func(int) float64) Estimate {
	var above, below, squares float64
	for i, x := range top {
		above += x
		below += bottom(i)
	}
	value, n := above/below, float64(len(top))
	if len(top) < 2 {
		return Estimate{value, math.NaN(), len(top)}
	}
	for i, x := range top {
		residual := x - float64(value*bottom(i))
		squares += float64(residual * residual)
	}
	return Estimate{value, math.Sqrt(squares*n/(n-1)) / math.Abs(below), len(top)}
}

// HalfWidth returns half the width of Student's two-sided interval at a
// confidence such as 0.95, or NaN with fewer than two observations.
func (e Estimate) HalfWidth(confidence float64) float64 {
	if e.N < 2 || !(confidence > 0 && confidence < 1) {
		return math.NaN()
	}
	freedom := float64(e.N - 1)
	x := mathext.InvRegIncBeta(freedom/2, 0.5, 1-confidence)
	return e.StdErr * math.Sqrt(freedom*(1-x)/x)
}
