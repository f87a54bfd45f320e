package formula

import (
	"math"

	"github.com/lindley-sim/lindley/internal/portable"
)

// A term is a compiled part of an expression.
type term struct {
	eval     func(inputs []float64) float64
	bounds   func(low, high []float64) interval
	constant bool
	value    float64 // if constant
}

func constant(x float64) term {
	return term{
		eval:     func([]float64) float64 { return x },
		bounds:   func(_, _ []float64) interval { return hull(x, x) },
		constant: true, value: x,
	}
}

func input(i int) term {
	return term{
		eval:   func(inputs []float64) float64 { return inputs[i] },
		bounds: func(low, high []float64) interval { return hull(low[i], high[i]) },
	}
}

func unary(x term, f func(float64) float64, bound func(interval) interval) term {
	if x.constant {
		return constant(f(x.value))
	}
	return term{
		eval:   func(inputs []float64) float64 { return f(x.eval(inputs)) },
		bounds: func(low, high []float64) interval { return bound(x.bounds(low, high)) },
	}
}

func binary(a, b term, f func(x, y float64) float64, bound func(x, y interval) interval) term {
	t := term{bounds: func(low, high []float64) interval { return bound(a.bounds(low, high), b.bounds(low, high)) }}
	left, right, x, y := a.eval, b.eval, a.value, b.value
	switch {
	case a.constant && b.constant:
		return constant(f(x, y))
	case a.constant:
		t.eval = func(inputs []float64) float64 { return f(x, right(inputs)) }
	case b.constant:
		t.eval = func(inputs []float64) float64 { return f(left(inputs), y) }
	default:
		t.eval = func(inputs []float64) float64 { return f(left(inputs), right(inputs)) }
	}
	return t
}

// choose is "condition ? yes : no". The branch not taken is not evaluated.
func choose(condition, yes, no term) term {
	switch {
	case condition.constant && math.IsNaN(condition.value):
		return condition
	case condition.constant && condition.value != 0:
		return yes
	case condition.constant:
		return no
	}
	return term{
		eval: func(inputs []float64) float64 {
			switch x := condition.eval(inputs); {
			case x == 0:
				return no.eval(inputs)
			case math.IsNaN(x):
				return x
			}
			return yes.eval(inputs)
		},
		bounds: func(low, high []float64) interval {
			switch x := condition.bounds(low, high); {
			case !x.has(0):
				return yes.bounds(low, high)
			case x.low == x.high:
				return no.bounds(low, high)
			}
			return yes.bounds(low, high).union(no.bounds(low, high))
		},
	}
}

// operatorNamed returns the operator with two sides that is so written, or nil.
func operatorNamed(name string) func(a, b term) term {
	switch name {
	case "+":
		return monotone(func(x, y float64) float64 { return x + y })
	case "-":
		return monotone(func(x, y float64) float64 { return x - y })
	case "*":
		return monotone(func(x, y float64) float64 { return float64(x * y) })
	case "/":
		return func(a, b term) term { return binary(a, b, divide, boundQuotient) }
	case "%":
		return func(a, b term) term { return binary(a, b, modulo, boundModulo) }
	case "^", "**":
		return power
	case "<":
		return monotone(func(x, y float64) float64 { return verdict(x < y, x >= y) })
	case "<=":
		return monotone(func(x, y float64) float64 { return verdict(x <= y, x > y) })
	case ">":
		return monotone(func(x, y float64) float64 { return verdict(x > y, x <= y) })
	case ">=":
		return monotone(func(x, y float64) float64 { return verdict(x >= y, x < y) })
	case "==":
		return equal
	case "!=":
		return unequal
	case "and", "&&":
		return func(a, b term) term { return choose(a, unequal(b, constant(0)), constant(0)) }
	case "or", "||":
		return func(a, b term) term { return choose(a, constant(1), unequal(b, constant(0))) }
	}
	return nil
}

// monotone returns the operator for an f that only rises or only falls with
// each side while the other is fixed, so that its extremes lie at corners.
func monotone(f func(x, y float64) float64) func(a, b term) term {
	return func(a, b term) term {
		return binary(a, b, f, func(x, y interval) interval { return corners(f, x, y) })
	}
}

func negate(x term) term { return operatorNamed("-")(constant(0), x) }

func power(a, b term) term { return binary(a, b, portable.Pow, boundPower) }

func equal(a, b term) term {
	return binary(a, b, func(x, y float64) float64 { return verdict(x == y, x < y || x > y) }, boundEqual)
}

func unequal(a, b term) term { return equal(equal(a, b), constant(0)) }

func divide(x, y float64) float64 { return x / y }

// modulo takes the sign of y, so that (time - 9h) % 24h is a time of day from the start.
func modulo(x, y float64) float64 {
	rest := math.Mod(x, y)
	if rest != 0 && (rest < 0) != (y < 0) {
		return rest + y
	}
	return rest
}

func truth(holds bool) float64 { return verdict(holds, true) }

// verdict returns 1 or 0, or NaN for a comparison that neither holds nor fails.
func verdict(holds, fails bool) float64 {
	switch {
	case holds:
		return 1
	case fails:
		return 0
	}
	return math.NaN()
}
