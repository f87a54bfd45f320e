package formula

import (
	"errors"
	"fmt"
	"math"
	"sort"
)

// piecewise is a table of steps. piecewise(x, a, 8, b, 17, c) is a while x is
// below 8, b from 8 on, and c from 17 on.
func piecewise(arguments []term) (term, error) {
	if len(arguments) < 2 || len(arguments)%2 != 0 {
		return term{}, errors.New("piecewise takes a number, a first value, and then each further start with its value, as in piecewise(time, 2, 8h, 10)")
	}
	x, values := arguments[0], []term{arguments[1]}
	var starts []float64
	for i := 2; i < len(arguments); i += 2 {
		start := arguments[i]
		switch {
		case !start.constant || math.IsNaN(start.value):
			return term{}, errors.New("the starts of piecewise must be fixed numbers")
		case i > 2 && start.value < starts[len(starts)-1]:
			return term{}, fmt.Errorf("the starts of piecewise must rise, but %v follows %v", start.value, starts[len(starts)-1])
		}
		starts, values = append(starts, start.value), append(values, arguments[i+1])
	}
	piece := func(x float64) int { return sort.Search(len(starts), func(i int) bool { return starts[i] > x }) }
	switch {
	case x.constant && math.IsNaN(x.value):
		return x, nil
	case x.constant:
		return values[piece(x.value)], nil
	}
	return term{
		eval: func(inputs []float64) float64 {
			if at := x.eval(inputs); !math.IsNaN(at) {
				return values[piece(at)].eval(inputs)
			}
			return math.NaN()
		},
		bounds: func(low, high []float64) interval {
			span, all := x.bounds(low, high), interval{math.Inf(1), math.Inf(-1)}
			for _, value := range values[piece(span.low) : piece(span.high)+1] {
				all = all.union(value.bounds(low, high))
			}
			return all
		},
	}, nil
}
