package dist

import (
	"math"
	"math/cmplx"

	"github.com/lindley-sim/lindley/internal/portable"
)

// Weibull is a power of an exponential variate, given by its mean and its
// squared coefficient of variation.
type Weibull struct{ Mean, SCV float64 }

// A weibullForm makes a Weibull variate of mean 1 out of an exponential one, E,
// as exp(power·log E + offset). The usual shape parameter is 1/power.
type weibullForm struct{ scv, power, offset float64 }

// solveWeibull finds the power by the secant method on logarithms. There the
// slope lies between 1 and 2, so it converges from anywhere.
func solveWeibull(scv float64) weibullForm {
	target := portable.Log(portable.Log1p(scv))
	miss := func(x float64) float64 { return portable.Log(weibullSpread(portable.Exp(x))) - target }
	x, slope := float64(target/2), 1.5
	y := miss(x)
	for range 50 {
		step := -y / slope
		if x += step; math.Abs(step) < 1e-11 {
			break
		}
		next := miss(x)
		y, slope = next, max(1, min((next-y)/step, 2))
	}
	power := portable.Exp(x)
	return weibullForm{scv, power, -portable.LogGamma(1 + power)}
}

// weibullSpread returns log(1 + SCV) for a power. Near 0 its two terms cancel,
// and their series in values of the zeta function takes over.
func weibullSpread(power float64) float64 {
	if power > 0.005 {
		return portable.LogGamma(1+power+power) - float64(2*portable.LogGamma(1+power))
	}
	series := 0.0
	for _, c := range [...]float64{-18.15028699, 10.51254497, -6.221566531, 3.788131317989, -2.404113806319188, math.Pi * math.Pi / 6} {
		series = float64(series*power) + c
	}
	return float64(series * power * power)
}

// Sample implements [Distribution].
func (d Weibull) Sample(s *Stream) float64 {
	var one [1]float64
	d.fill(s, one[:])
	return one[0]
}

// fill works in passes, so that the processor overlaps the series of several values.
func (d Weibull) fill(s *Stream, block []float64) {
	if s.weibull.scv != d.SCV {
		s.weibull = solveWeibull(d.SCV)
	}
	Exponential{1}.fill(s, block)
	for i, x := range block {
		block[i] = float64(s.weibull.power*portable.Log(x)) + s.weibull.offset
	}
	for i, x := range block {
		block[i] = d.Mean * portable.Exp(x)
	}
}

// Moment implements [Distribution].
func (d Weibull) Moment(k int) float64 {
	if k <= 2 {
		return Gamma(d).Moment(k)
	}
	form, order := solveWeibull(d.SCV), float64(k)
	return math.Pow(d.Mean, order) * math.Exp(portable.LogGamma(1+order*form.power)+order*form.offset)
}

// CDF implements [Distribution].
func (d Weibull) CDF(x float64) float64 {
	form := solveWeibull(d.SCV)
	return -math.Expm1(-math.Exp((math.Log(max(x, 0)/d.Mean) - form.offset) / form.power))
}

// Transform implements [Distribution], by numerical integration over log E. The
// path is turned so that both factors decay as they oscillate.
func (d Weibull) Transform(s complex128) complex128 {
	switch {
	case s == 0 || d.SCV == 1:
		return Exponential{d.Mean}.Transform(s)
	case real(s) < 0 && d.SCV > 1:
		return diverges()
	}
	form := solveWeibull(d.SCV)
	turn := cmplx.Phase(s) / (1 + max(1, form.power))
	scaled := s * complex(d.Mean*math.Exp(form.offset), 0)
	if real(s) < 0 {
		turn = 0
	}
	exponent := func(x float64) complex128 {
		z := complex(x, -turn)
		return z - cmplx.Exp(z) - scaled*cmplx.Exp(complex(form.power, 0)*z)
	}
	end := 4.5
	for ; real(exponent(end)) > negligible; end += 0.25 {
		if real(exponent(end)) > 600 {
			return diverges()
		}
	}
	value := integrate(func(x float64) complex128 { return cmplx.Exp(exponent(x)) }, negligible, end)
	if cmplx.IsInf(value) || cmplx.IsNaN(value) {
		return diverges()
	}
	return value
}

// Check implements [Distribution].
func (d Weibull) Check() error { return twoMoments(d.Mean, d.SCV) }
