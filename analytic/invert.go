package analytic

import "math"

// invert returns at t a probability whose Laplace transform is given. It sums
// the Bromwich integral as Abate and Whitt do, but fades the terms out over half
// their number and not just the last dozen, so that a corner elsewhere in the
// function does not disturb the sum.
func invert(t float64, transform func(complex128) complex128) float64 {
	const (
		damping   = 20 // the aliasing error is exp(-damping)
		maxTerms  = 512
		tolerance = 1e-8
	)
	terms := []float64{real(transform(complex(damping/(2*t), 0))) / 2}
	estimate := func(n int) float64 {
		for k := len(terms); k < n; k++ {
			terms = append(terms, real(transform(complex(damping/(2*t), float64(k)*math.Pi/t)))*float64(1-k%2*2))
		}
		total := 0.0
		for k, term := range terms[:n] {
			total += term * math.Erfc(11*(float64(k)/float64(n)-0.5)) / 2
		}
		return total * math.Exp(damping/2) / t
	}
	before, lastStep := estimate(40), inf
	for n := 64; ; n *= 2 {
		now := estimate(n)
		step := now - before
		switch {
		case n == maxTerms && math.Abs(lastStep/step-2) < 0.1:
			// At a corner itself the error halves as the terms double.
			return max(0, now+step)
		case n == maxTerms || math.Abs(step) < tolerance:
			return max(0, now)
		}
		before, lastStep = now, step
	}
}
