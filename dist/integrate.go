package dist

import (
	"math"
	"math/cmplx"
)

// integrate returns the integral of a smooth f that dies away towards both ends.
// On such a function the trapezoidal rule doubles its digits each time that the
// step is halved. The error is near 1e-15, or that share of a large result.
func integrate(f func(float64) complex128, from, to float64) complex128 {
	const firstStep, finest = 0.25, 1 << 18
	n := int(math.Ceil((to - from) / firstStep))
	step := (to - from) / float64(n)
	var total complex128
	for i := 1; i < n; i++ {
		total += f(from + float64(i)*step)
	}
	for ; n < finest; n *= 2 {
		var between complex128
		for i := range n {
			between += f(from + (float64(i)+0.5)*step)
		}
		change := cmplx.Abs(between-total) * step
		total, step = total+between, step/2
		if !(change > 1e-12*max(1, cmplx.Abs(total)*step)) {
			break
		}
	}
	return total * complex(step, 0)
}

// diverges is the value of a transform beyond its first singularity.
func diverges() complex128 { return complex(math.Inf(1), 0) }

// negligible is the logarithm of a term that cannot change a sum near 1.
const negligible = -40

// expm1 returns exp(z) - 1, and keeps its accuracy for small z.
func expm1(z complex128) complex128 {
	half := math.Sin(imag(z) / 2)
	return complex(math.Expm1(real(z))*math.Cos(imag(z))-2*half*half, math.Exp(real(z))*math.Sin(imag(z)))
}

// log1p returns log(1+z) for Re z > -1, and keeps its accuracy for small z.
func log1p(z complex128) complex128 {
	if cmplx.Abs(z) > 0.5 {
		return cmplx.Log(1 + z)
	}
	x, y := real(z), imag(z)
	return complex(math.Log1p(x*(2+x)+y*y)/2, math.Atan2(y, 1+x))
}
