package build

import (
	"cmp"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/scenarios/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

// A staircase has values[i] from points[i] up to the next point. The first value
// also holds before the first point.
type staircase struct {
	points, values []float64
	period         float64 // +Inf if it does not repeat
}

// table returns the number that a table gives for the time, or for what it is of.
func (b *Builder) table(n *tree.Node) network.Number {
	s := staircase{period: b.Constant(n, "period", math.Inf(1))}
	for _, p := range n.Get("table").Entries() {
		point := b.constant(p.Key, "a point of the table")
		if len(s.points) > 0 && !(point > s.points[len(s.points)-1]) {
			b.Fail(p.Key, "the points of a table must rise, and %s does not; put them in order", p.Key)
		}
		s.points, s.values = append(s.points, point), append(s.values, b.constant(p.Value, "a value of the table"))
	}
	of := b.evaluate(cmp.Or(n.Get("of"), &tree.Node{Kind: tree.Scalar, Line: n.Line, Text: "time"}), "of")
	switch {
	case len(s.points) == 0:
		b.Fail(n, "the table is empty; give a value for each point, such as {0: 1, 8h: 5}")
	case !(s.period > s.points[len(s.points)-1] && s.period > 0):
		b.Fail(n, "the period must be above 0 and beyond the last point of the table")
	case s.points[0] != 0 && (n.Get("of") == nil || n.Get("period") != nil):
		b.Fail(n, "the table must start at 0; add the value that holds from there")
	}
	f := of.Formula()
	switch {
	case b.Err != nil:
		return network.Number{}
	case f == nil:
		return network.Const(s.at(of.Or(0)))
	case len(s.points) == 1:
		return network.Const(s.values[0])
	}
	return network.Computed(network.Formula{
		Text: "a table of " + f.Text, Inputs: f.Inputs,
		Eval:   func(inputs []float64) float64 { return s.at(f.Eval(inputs)) },
		Bounds: func(low, high []float64) (float64, float64) { return s.bounds(f.Bounds(low, high)) },
	})
}

func (s *staircase) at(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return s.values[s.index(s.phase(x))]
}

// phase returns the place of x within its period.
func (s *staircase) phase(x float64) float64 {
	if math.IsInf(s.period, 1) {
		return x
	}
	if x = math.Mod(x, s.period); x < 0 {
		return x + s.period
	}
	return x
}

func (s *staircase) index(x float64) int {
	i, exact := slices.BinarySearch(s.points, x)
	if exact {
		return i
	}
	return max(0, i-1)
}

// bounds encloses the values from low to high.
func (s *staircase) bounds(low, high float64) (least, most float64) {
	if !(high-low < s.period) && !math.IsInf(s.period, 1) {
		return slices.Min(s.values), slices.Max(s.values)
	}
	from, to := s.phase(low), s.phase(high)
	if from <= to {
		within := s.values[s.index(from) : s.index(to)+1]
		return slices.Min(within), slices.Max(within)
	}
	late, early := s.values[s.index(from):], s.values[:s.index(to)+1]
	return min(slices.Min(late), slices.Min(early)), max(slices.Max(late), slices.Max(early))
}
