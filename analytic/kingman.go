package analytic

import "github.com/lindley-sim/lindley/dist"

// KingmanTail returns an upper bound on the probability of waiting longer than
// any time, for one server in order of arrival with independent gaps and
// services. Its decay θ solves E[exp(θ(service - gap))] = 1.
//
// There is no such bound, and ok is false, if the load is 1 or more or the
// service has a heavy tail.
func KingmanTail(gap, service dist.Distribution) (bound Tail, ok bool) {
	if !(dist.Mean(service) < dist.Mean(gap)) {
		return Tail{}, false
	}
	// Any θ at which the expectation is at most 1 gives a true bound, so a
	// value that overflows only makes the bound looser.
	holds := func(theta float64) bool {
		growth := real(service.Transform(complex(-theta, 0)))
		return growth >= 1 && growth < inf && growth*real(gap.Transform(complex(theta, 0))) < 1
	}
	const octaves = 40
	low := 1 / dist.Mean(gap)
	for i := 0; !holds(low); i++ {
		if low /= 2; i == octaves {
			return Tail{}, false
		}
	}
	for i := 0; i < octaves && holds(2*low); i++ {
		low *= 2
	}
	return Tail{Weight: 1, Decay: edge(low, 2*low, holds)}, true
}

// edge returns the last point from low to high at which a condition holds,
// given that it holds at low and changes at most once.
func edge(low, high float64, holds func(float64) bool) float64 {
	for {
		mid := low + (high-low)/2
		switch {
		case !(low < mid && mid < high):
			return low
		case holds(mid):
			low = mid
		default:
			high = mid
		}
	}
}
