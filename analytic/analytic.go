// Package analytic is queueing theory as pure functions of numbers. It shares
// nothing with the simulator but the distributions, so each can check the other.
//
// Every function says under which assumptions its answer is exact, a bound or an
// approximation, and leaves it to the caller to see that they hold. Figures are
// those of the steady state. A wait excludes service and a response includes
// it. Where a queue grows without end, its wait is +Inf.
package analytic

import "math"

var inf = math.Inf(1)

// Bounds enclose a value.
type Bounds struct{ Low, High float64 }

// A Tail is a wait that exceeds t with probability Weight·exp(-Decay·t), and is
// otherwise 0. With a Decay of 0 the wait has no end.
type Tail struct{ Weight, Decay float64 }

// Exceeds returns the probability of waiting longer than t.
func (w Tail) Exceeds(t float64) float64 {
	switch {
	case t < 0:
		return 1
	case t == 0 || w.Decay == 0:
		return w.Weight
	}
	return w.Weight * math.Exp(-w.Decay*t)
}

// Mean returns the mean wait, zeros included.
func (w Tail) Mean() float64 { return w.Weight / w.Decay }

// Quantile returns the least wait that a share p of all jobs stay within.
func (w Tail) Quantile(p float64) float64 {
	if w.Weight <= 1-p {
		return 0
	}
	return math.Log(w.Weight/(1-p)) / w.Decay
}

func sum(values []float64) float64 {
	total := 0.0
	for _, x := range values {
		total += x
	}
	return total
}

// meanOf returns the mean of a distribution on 0, 1, 2, ….
func meanOf(pmf []float64) float64 {
	mean := 0.0
	for n, p := range pmf {
		mean += float64(n) * p
	}
	return mean
}

// divide divides each value in place.
func divide(values []float64, by float64) []float64 {
	for i := range values {
		values[i] /= by
	}
	return values
}
