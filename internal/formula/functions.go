package formula

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/internal/portable"
)

// A function takes one number, or two, or a list. One that folds takes two or more.
type function struct {
	one   func(x term) term
	two   func(a, b term) term
	folds bool
	list  func(arguments []term) (term, error)
}

func functions() map[string]function {
	return map[string]function{
		"min":   {two: monotone(func(x, y float64) float64 { return min(x, y) }), folds: true},
		"max":   {two: monotone(func(x, y float64) float64 { return max(x, y) }), folds: true},
		"pow":   {two: power},
		"abs":   {one: func(x term) term { return unary(x, math.Abs, interval.abs) }},
		"floor": {one: rising(math.Floor)},
		"ceil":  {one: rising(math.Ceil)},
		"round": {one: rising(math.Round)},
		"exp":   {one: smooth(portable.Exp, math.Inf(-1))},
		"sqrt":  {one: smooth(math.Sqrt, 0)},
		"log":   {one: smooth(portable.Log, 0)},
		"log2":  {one: smooth(logarithm(2), 0)},
		"log10": {one: smooth(logarithm(10), 0)},
		"sin":   {one: wave(portable.Sin, math.Pi/2)},
		"cos":   {one: wave(portable.Cos, 0)},

		"piecewise": {list: piecewise},
	}
}

func (f function) apply(name string, arguments []term) (term, error) {
	switch n := len(arguments); {
	case f.list != nil:
		return f.list(arguments)
	case f.one != nil && n == 1:
		return f.one(arguments[0]), nil
	case f.one != nil:
		return term{}, fmt.Errorf("%s takes one number, not %d", name, n)
	case f.folds && n < 2:
		return term{}, fmt.Errorf("%s takes two or more numbers, not %d", name, n)
	case !f.folds && n != 2:
		return term{}, fmt.Errorf("%s takes two numbers, not %d", name, n)
	}
	t := arguments[0]
	for _, next := range arguments[1:] {
		t = f.two(t, next)
	}
	return t, nil
}

// rising returns the function for an f that never falls.
func rising(f func(float64) float64) func(term) term {
	return func(x term) term {
		return unary(x, f, func(i interval) interval { return hull(f(i.low), f(i.high)) })
	}
}

// smooth returns the function for an f that is defined from start on, and
// never falls by more than its rounding error.
func smooth(f func(float64) float64, start float64) func(term) term {
	return func(x term) term {
		return unary(x, f, func(i interval) interval { return hull(f(max(i.low, start)), f(i.high)).widened() })
	}
}

// logarithm is exact at whole powers of its base, so that ceil(log2(8)) is 3.
func logarithm(base float64) func(float64) float64 {
	return func(x float64) float64 {
		y := portable.Log(x) / portable.Log(base)
		if whole := math.Round(y); math.Abs(y-whole) < 1e-12 && portable.Pow(base, whole) == x {
			return whole
		}
		return y
	}
}

// wave returns the function for a sine or cosine with a crest at the given angle.
func wave(f func(float64) float64, crest float64) func(term) term {
	bound := func(i interval) interval {
		// Angles are known only to their rounding error.
		slack := float64(1e-14 * max(1, math.Abs(i.low), math.Abs(i.high)))
		passes := func(angle float64) bool {
			return !(math.Floor((i.low-slack-angle)/(2*math.Pi)) == math.Floor((i.high+slack-angle)/(2*math.Pi)))
		}
		ends := hull(f(i.low), f(i.high))
		values := interval{max(-1, ends.low-slack), min(1, ends.high+slack)}
		if passes(crest) {
			values.high = 1
		}
		if passes(crest + math.Pi) {
			values.low = -1
		}
		return values
	}
	return func(x term) term { return unary(x, f, bound) }
}
