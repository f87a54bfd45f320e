package tune

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// resolution is how closely a search finds a parameter, as a share of it.
const resolution = 1e-3

// A search looks for the least of a cost that may be rough, and is +Inf where
// the scenario is not valid.
type search struct {
	knobs []knob
	cost  func(x []float64) float64
	x     []float64
	least float64
}

// try moves to a point if it is better.
func (s *search) try(x []float64) {
	if cost := s.cost(x); cost < s.least {
		s.x, s.least = x, cost
	}
}

func moved(x []float64, i int, to float64) []float64 {
	x = slices.Clone(x)
	x[i] = to
	return x
}

// scan doubles or halves the parameter that helps most, for as long as one helps,
// so that the start need only be of the right order. Were they taken in turn, the
// first would run off to make up for the others, to where it has no more effect.
func (s *search) scan() {
	for range 30 {
		from, before := s.x, s.least
		for i := range s.knobs {
			for _, step := range []float64{1, -1, 3, -3} {
				s.try(moved(from, i, from[i]+step*math.Ln2))
			}
		}
		if !(s.least < 0.99*before) {
			return
		}
	}
}

// recalled returns the point with each parameter that has strayed far, and no
// longer has an effect, back at its start. No simplex finds the way from there.
func (s *search) recalled() []float64 {
	const far = 2
	x := s.x
	for i, k := range s.knobs {
		if !k.whole && math.Abs(x[i]) > far && math.Abs(s.cost(moved(s.x, i, x[i]+math.Copysign(1, x[i])))-s.least) < 0.1*s.least {
			x = moved(x, i, 0)
		}
	}
	return x
}

// branch polishes another point, and moves there if that is better.
func (s *search) branch(x []float64, size float64, evaluations int) bool {
	other := search{knobs: s.knobs, cost: s.cost, x: x, least: s.cost(x)}
	other.polish(size, evaluations)
	if other.least < s.least {
		*s = other
		return true
	}
	return false
}

// polish runs Nelder and Mead's simplex over the parameters that are not whole numbers.
func (s *search) polish(size float64, evaluations int) {
	var free []int
	var start []float64
	for i, k := range s.knobs {
		if !k.whole {
			free, start = append(free, i), append(start, s.x[i])
		}
	}
	if len(free) == 0 {
		return
	}
	base := s.x
	problem := optimize.Problem{Func: func(y []float64) float64 {
		x := slices.Clone(base)
		for k, i := range free {
			x[i] = y[k]
		}
		cost := s.cost(x)
		if cost < s.least {
			s.x, s.least = x, cost
		}
		return min(cost, math.MaxFloat64)
	}}
	settings := &optimize.Settings{
		FuncEvaluations: evaluations * len(free),
		Converger:       &optimize.FunctionConverge{Relative: 1e-4, Absolute: 1e-7, Iterations: 6 + 6*len(free)},
	}
	// However it ends, the best point that it met has been kept.
	_, _ = optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: size})
}

// step tries each whole number a little higher and lower, with the rest tuned
// to suit, and reports whether that helped.
func (s *search) step() (helped bool) {
	for i, k := range s.knobs {
		if !k.whole {
			continue
		}
		size, from := math.Abs(k.value(s.x[i])), s.recalled()
		for _, by := range slices.Compact([]float64{max(1, math.Round(size/8)), 1}) {
			for _, next := range []float64{size + by, size - by} {
				helped = s.branch(moved(from, i, math.Log(max(next, 0.1)/math.Abs(k.start))), 0.2, 25) || helped
			}
		}
	}
	return helped
}

// run returns the best point that it finds from a start, which may be far off or near.
func (s *search) run(start []float64, far bool) []float64 {
	s.x, s.least = start, s.cost(start)
	if far {
		s.scan()
		s.polish(0.3, 60)
	}
	for n := 0; n < 50 && s.step(); {
		n++
	}
	if x := s.recalled(); !slices.Equal(x, s.x) {
		s.branch(x, 0.3, 60)
	}
	s.polish(0.03, 40)
	return s.x
}
