package analytic

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// Slowest is the greatest of some independent times: how long a fork lasts if
// no branch has to wait. A branch that may be bypassed is a mixture with 0.
type Slowest []dist.Distribution

// CDF returns the probability that all have ended by t.
func (s Slowest) CDF(t float64) float64 {
	p := 1.0
	for _, d := range s {
		p *= d.CDF(t)
	}
	return p
}

// Moment returns the moment of order k ≥ 1, by numerical integration to about 10 digits.
//
// It is the sum of the branches' own, less the integral of how many run beside
// the slowest. That dies away twice as fast as their tails, which may be heavy.
func (s Slowest) Moment(k int) float64 {
	total, order := 0.0, float64(k)
	for _, d := range s {
		total += d.Moment(k)
	}
	if total == 0 || total == inf {
		return total
	}
	beside := func(power float64) float64 {
		t, others, ended := math.Pow(power, 1/order), 0.0, 1.0
		for _, d := range s {
			p := d.CDF(t)
			others, ended = others+(1-p)*(1-ended), ended*p
		}
		return others
	}
	moment, tolerance := total, 1e-13*total
	for from, to := 0.0, total/float64(len(s)); from == 0 || from*beside(from) > tolerance; from, to = to, 2*to {
		moment -= refine(beside, from, to, lobatto(beside, from, to), tolerance)
	}
	return moment
}

// lobatto integrates by the five-point rule that includes both ends, so that no
// jump of a distribution function can hide beside one.
func lobatto(f func(float64) float64, from, to float64) float64 {
	middle, half := (from+to)/2, (to-from)/2
	inner := half * math.Sqrt(3./7)
	return half * (9*(f(from)+f(to)) + 49*(f(middle-inner)+f(middle+inner)) + 64*f(middle)) / 90
}

// refine splits an interval until that no longer changes its integral. It cuts
// off the middle, where the errors of an even staircase would cancel.
func refine(f func(float64) float64, from, to, whole, tolerance float64) float64 {
	cut := from + (to-from)/math.Sqrt(5)
	left, right := lobatto(f, from, cut), lobatto(f, cut, to)
	if !(math.Abs(left+right-whole) > tolerance) || cut <= from {
		return left + right
	}
	return refine(f, from, cut, left, tolerance) + refine(f, cut, to, right, tolerance)
}

// UnequalSources returns the mean cycle time of each of several programs that
// take turns at one server. In a cycle program i needs demands[i] there, and is
// away for a mean time away[i] above 0, as when its subtasks run on workers of
// its own.
//
// It is exact for any distribution of the time away if all services are
// exponential with one mean, or the server is shared. See Herzog and Hoffmann,
// "Synchronization problems in hierarchically organized multiprocessor computer
// systems" (1979).
func UnequalSources(demands, away []float64) []float64 {
	cycles := make([]float64, len(away))
	for i := range cycles {
		// weights[j] is how likely program i is to find j others at the server.
		weights := []wide{widen(1)}
		for other := range away {
			if other == i {
				continue
			}
			weights = append(weights, wide{})
			for j := len(weights) - 1; j > 0; j-- {
				weights[j] = weights[j].plus(weights[j-1].times(widen(float64(j) * demands[other] / away[other])))
			}
		}
		cycles[i] = away[i] + demands[i]*(1+meanOf(shares(weights)))
	}
	return cycles
}
