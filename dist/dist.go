// Package dist provides named random streams and the distributions of times
// and counts: their samples, moments, distribution functions and transforms.
//
// A stream gives the same samples, to the bit, on every processor.
package dist

// A Distribution is the law of a non-negative random quantity. Its methods
// are safe for concurrent use, and mean something only if Check returns nil.
type Distribution interface {
	// Sample draws a value from s.
	Sample(s *Stream) float64
	// Moment returns E[X^k] for k ≥ 0, which may be +Inf.
	Moment(k int) float64
	// CDF returns P(X ≤ x).
	CDF(x float64) float64
	// Transform returns the Laplace-Stieltjes transform E[exp(-sX)] for Re s ≥ 0,
	// and for real s below 0, where it may be +Inf.
	Transform(s complex128) complex128
	// Check says what is wrong with the parameters, if anything.
	Check() error
}

// Mean returns the mean of d.
func Mean(d Distribution) float64 { return d.Moment(1) }

// SCV returns the squared coefficient of variation of d: variance over squared mean.
func SCV(d Distribution) float64 {
	mean := d.Moment(1)
	if mean == 0 {
		return 0
	}
	return max(0, d.Moment(2)/(mean*mean)-1)
}

// A filler draws a block of values faster than it would one by one.
type filler interface {
	fill(s *Stream, block []float64)
}

// Fill sets block to the values that as many calls of d.Sample would draw.
func Fill(d Distribution, s *Stream, block []float64) {
	if f, ok := d.(filler); ok {
		f.fill(s, block)
		return
	}
	for i := range block {
		block[i] = d.Sample(s)
	}
}
