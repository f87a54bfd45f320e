package formula

import (
	"math"

	"github.com/lindley-sim/lindley/internal/portable"
)

// An interval encloses the values of a term. Rounding keeps the order of
// numbers, so the basic operations need no margin.
type interval struct{ low, high float64 }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

// hull returns the interval between x and y, or everything if either is undefined.
func hull(x, y float64) interval {
	if math.IsNaN(x) || math.IsNaN(y) {
		return everything()
	}
	return interval{min(x, y), max(x, y)}
}

func (i interval) has(x float64) bool { return i.low <= x && x <= i.high }

func (i interval) union(j interval) interval {
	return interval{min(i.low, j.low), max(i.high, j.high)}
}

func (i interval) abs() interval {
	return interval{max(0, i.low, -i.high), max(-i.low, i.high)}
}

// widened leaves room for the rounding error of a series.
func (i interval) widened() interval {
	const up, down = 1 + 1e-12, 1 - 1e-12
	return interval{min(float64(i.low*up), float64(i.low*down)), max(float64(i.high*up), float64(i.high*down))}
}

func corners(f func(x, y float64) float64, x, y interval) interval {
	return hull(f(x.low, y.low), f(x.low, y.high)).union(hull(f(x.high, y.low), f(x.high, y.high)))
}

func boundQuotient(x, y interval) interval {
	if y.has(0) {
		return everything()
	}
	return corners(divide, x, y)
}

func boundModulo(x, y interval) interval {
	if y.low == y.high && x.high-x.low < math.Abs(y.low)/2 {
		if low, high := modulo(x.low, y.low), modulo(x.high, y.low); low <= high {
			return interval{low, high} // within one period
		}
	}
	return y.union(interval{})
}

func boundPower(x, y interval) interval {
	fixed := y.low == y.high
	odd := fixed && math.Abs(math.Mod(y.low, 2)) == 1
	switch {
	case odd && (y.low > 0 || !x.has(0)):
	case fixed && !odd, x.low > 0, x.low == 0 && y.low > 0:
		x = x.abs()
	default:
		return everything()
	}
	return corners(portable.Pow, x, y).widened()
}

func boundEqual(x, y interval) interval {
	switch {
	case x.high < y.low || y.high < x.low:
		return interval{0, 0}
	case x.low == x.high && x == y:
		return interval{1, 1}
	}
	return interval{0, 1}
}
