package dist

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mathext"

	"github.com/lindley-sim/lindley/internal/portable"
)

// Gamma is the gamma distribution with a mean and a squared coefficient of
// variation. Its shape is 1/SCV.
type Gamma struct{ Mean, SCV float64 }

// Sample implements [Distribution].
func (d Gamma) Sample(s *Stream) float64 {
	var one [1]float64
	d.fill(s, one[:])
	return one[0]
}

// fill follows Marsaglia and Tsang, "A simple method for generating gamma
// variables" (2000). A shape below 1 is raised by 1, and the variate shrunk.
func (d Gamma) fill(s *Stream, block []float64) {
	centre := 1/d.SCV - 1./3
	if d.SCV > 1 {
		centre++
	}
	spread, scale := 1/math.Sqrt(9*centre), d.Mean*d.SCV*centre
	for i := range block {
		x := s.gammaCube(centre, spread) * scale
		if d.SCV > 1 {
			x *= portable.Exp(float64(-d.SCV * s.exponential()))
		}
		block[i] = x
	}
}

func (s *Stream) gammaCube(centre, spread float64) float64 {
	for {
		x := s.normal()
		root := 1 + float64(spread*x)
		if root <= 0 {
			continue
		}
		cube, square, u := float64(root*root*root), float64(x*x), s.Float64()
		if u < 1-float64(0.0331*square*square) ||
			portable.Log(u) < float64(square/2)+float64(centre*(1-cube+portable.Log(cube))) {
			return cube
		}
	}
}

// Moment implements [Distribution].
func (d Gamma) Moment(k int) float64 {
	moment := 1.0
	for i := range k {
		moment *= d.Mean * (1 + float64(i)*d.SCV)
	}
	return moment
}

// CDF implements [Distribution].
func (d Gamma) CDF(x float64) float64 {
	switch scaled := x / (d.Mean * d.SCV); {
	case math.IsInf(scaled, 1):
		return 1
	case scaled > 0:
		return mathext.GammaIncReg(1/d.SCV, scaled)
	}
	return 0
}

// Transform implements [Distribution].
func (d Gamma) Transform(s complex128) complex128 {
	z := s * complex(d.Mean*d.SCV, 0)
	if real(z) <= -1 {
		return diverges()
	}
	return cmplx.Exp(log1p(z) * complex(-1/d.SCV, 0))
}

// Check implements [Distribution].
func (d Gamma) Check() error { return twoMoments(d.Mean, d.SCV) }
