package dist

import (
	"cmp"
	"fmt"
	"math"
)

// HyperExp is, with probability Probs[i], an exponential with mean Means[i].
type HyperExp struct{ Probs, Means []float64 }

// BalancedHyperExp returns the two-branch distribution with a mean and a squared
// coefficient of variation, in which each branch gives half of the mean.
func BalancedHyperExp(mean, scv float64) (HyperExp, error) {
	if scv < 1 {
		return HyperExp{}, fmt.Errorf("scv must be 1 or more, not %v; for less use erlang or gamma", scv)
	}
	if err := twoMoments(mean, scv); err != nil {
		return HyperExp{}, err
	}
	rare := 1 / ((scv + 1) * (1 + math.Sqrt((scv-1)/(scv+1))))
	return HyperExp{Probs: []float64{1 - rare, rare}, Means: []float64{mean / (2 * (1 - rare)), mean / (2 * rare)}}, nil
}

// Sample implements [Distribution].
func (d HyperExp) Sample(s *Stream) float64 {
	mean := d.Means[s.pick(d.Probs, sum(d.Probs))]
	return float64(mean * s.exponential())
}

func (d HyperExp) fill(s *Stream, block []float64) {
	total := sum(d.Probs)
	for i := range block {
		mean := d.Means[s.pick(d.Probs, total)]
		block[i] = mean * s.exponential()
	}
}

// Moment implements [Distribution].
func (d HyperExp) Moment(k int) float64 {
	return average(d.Probs, func(i int) float64 { return Exponential{d.Means[i]}.Moment(k) })
}

// CDF implements [Distribution].
func (d HyperExp) CDF(x float64) float64 {
	return average(d.Probs, func(i int) float64 { return Exponential{d.Means[i]}.CDF(x) })
}

// Transform implements [Distribution].
func (d HyperExp) Transform(s complex128) complex128 {
	return averageComplex(d.Probs, func(i int) complex128 { return Exponential{d.Means[i]}.Transform(s) })
}

// Check implements [Distribution].
func (d HyperExp) Check() error {
	if len(d.Probs) != len(d.Means) {
		return fmt.Errorf("there are %d probs and %d means; give one of each for every branch", len(d.Probs), len(d.Means))
	}
	return cmp.Or(probabilities("probs", d.Probs), each("means", d.Means, positive))
}
