// Package portable has elementary functions that give the same bits on every
// processor, for values that decide the order of events.
//
// Those of package math do not: some are written in assembly, and in the others
// the compiler may fuse a product with a sum. Here every product is rounded by
// an explicit conversion, which forbids that.
package portable

import "math"

// The logarithm of 2 in two parts, so that a multiple of the first is exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// step is one step of Horner's rule.
func step(sum, x, coefficient float64) float64 { return float64(sum*x) + coefficient }

// Exp returns e^x, to about one unit in the last place.
func Exp(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	}
	k := math.Floor(step(x, math.Log2E, 0.5))
	r := x - float64(k*ln2High) - float64(k*ln2Low)

	// Taylor's series in two halves, which the processor works on side by side.
	square := float64(r * r)
	even := step(step(step(step(step(1./479001600, square, 1./3628800), square, 1./40320), square, 1./720), square, 1./24), square, 1./2)
	odd := step(step(step(step(step(1./6227020800, square, 1./39916800), square, 1./362880), square, 1./5040), square, 1./120), square, 1./6)
	y := 1 + step(step(odd, r, even), square, r)
	if math.Abs(k) > 1000 {
		return math.Ldexp(y, int(k))
	}
	return float64(y * math.Float64frombits(uint64(int64(k)+1023)<<52))
}

// Log returns the natural logarithm of x, to about one unit in the last place.
func Log(x float64) float64 {
	if !(x > 0 && x <= math.MaxFloat64) {
		return math.Log(x) // infinite or undefined everywhere
	}
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	// log(1+f) = 2 atanh(s) = f - s(f - rest), where rest = 2s²/3 + 2s⁴/5 + …
	f, k := fraction-1, float64(exponent)
	s := f / (2 + f)
	z := float64(s * s)
	w := float64(z * z)
	even := step(step(step(step(2./19, w, 2./15), w, 2./11), w, 2./7), w, 2./3)
	odd := step(step(step(step(2./21, w, 2./17), w, 2./13), w, 2./9), w, 2./5)
	rest := float64(z * step(odd, z, even))
	return step(k, ln2High, f-(float64(s*(f-rest))-float64(k*ln2Low)))
}

// Log1p returns log(1+x), and keeps its accuracy for small x.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum == 1 || math.IsInf(x, 1) {
		return x
	}
	return float64(Log(sum) * (x / (sum - 1)))
}

// Pow returns x^y. Its error grows with the logarithm of the result, to a few
// parts in 10^13. Small whole powers are multiplied out, so 10^3 is exactly 1000.
func Pow(x, y float64) float64 {
	whole := y == math.Floor(y)
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case x == 0 || x == 1 || math.IsInf(x, 0) || math.IsInf(y, 0) || x < 0 && !whole || y == 0.5:
		return math.Pow(x, y) // special cases, each with one right answer
	case whole && y >= 0 && y <= 1024:
		return power(x, int(y))
	case whole && y < 0 && y >= -1024:
		return 1 / power(x, int(-y))
	case x < 0 && math.Mod(y, 2) != 0:
		return -Pow(-x, y)
	}
	return Exp(float64(y * Log(math.Abs(x))))
}

func power(x float64, n int) float64 {
	product := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			product = float64(product * x)
		}
		x = float64(x * x)
	}
	return product
}

// LogGamma returns the logarithm of the gamma function for x > 0, by Stirling's series.
func LogGamma(x float64) float64 {
	product := 1.0
	for ; x < 12; x++ {
		product = float64(product * x)
	}
	z := 1 / float64(x*x)
	series := step(step(step(step(step(-691./360360, z, 1./1188), z, -1./1680), z, 1./1260), z, -1./360), z, 1./12) / x
	const halfLog2Pi = 0.918938533204672741780329736405617639861
	return step(x-0.5, Log(x), -x) + halfLog2Pi + series - Log(product)
}

// Sin returns the sine of x.
func Sin(x float64) float64 { return wave(x, 0) }

// Cos returns the cosine of x.
func Cos(x float64) float64 { return wave(x, 1) }

// wave returns the sine of x plus so many right angles. Its absolute error is
// no more than that of rounding x.
func wave(x, shift float64) float64 {
	const (
		rightHigh = 0x1.921fb544p0
		rightLow  = math.Pi/2 - rightHigh
	)
	if math.Abs(x) > 1e12 {
		x = math.Mod(x, 2*math.Pi)
	}
	if math.IsNaN(x) {
		return x
	}
	k := math.Floor(step(x, 2/math.Pi, 0.5))
	r := x - float64(k*rightHigh) - float64(k*rightLow)
	quadrant, z := int64(k+shift)&3, -float64(r*r)
	var y float64
	if quadrant&1 == 0 {
		y = step(step(step(1./355687428096000, z, 1./1307674368000), z, 1./6227020800), z, 1./39916800)
		y = step(step(step(step(y, z, 1./362880), z, 1./5040), z, 1./120), z, 1./6)
		y = step(float64(y*z), r, r)
	} else {
		y = step(step(step(1./20922789888000, z, 1./87178291200), z, 1./479001600), z, 1./3628800)
		y = step(step(step(step(step(y, z, 1./40320), z, 1./720), z, 1./24), z, 1./2), z, 1)
	}
	if quadrant >= 2 {
		return -y
	}
	return y
}
