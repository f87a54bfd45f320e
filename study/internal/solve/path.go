package solve

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// timeHeld returns how long a hold lasts, or nil if that depends on other jobs
// or cannot be worked out.
func (s *system) timeHeld(h *site) dist.Distribution {
	inside := h.inside()
	if slices.ContainsFunc(inside, func(t *site) bool { return t.queued() || t.forked }) {
		return nil
	}
	if len(inside) == 1 && len(h.steps) == 1 {
		switch h.steps[0].(type) {
		case network.Use, network.Delay:
			return inside[0].time
		}
	}
	const maxNodes = 50
	p, known := &path{system: s, steps: h.steps, effort: 1}, true
	network.EachStep(h.steps, func(step network.Step) {
		switch step := step.(type) {
		case network.Repeat:
			switch fixed(step.Count, 0).(type) {
			case dist.Constant, dist.Geometric:
			default:
				known = false
			}
		case network.Walk:
			p.effort += math.Pow(float64(len(step.Nodes)), 3) / 10
			known = known && len(step.Nodes) <= maxNodes
		}
	})
	for _, t := range inside {
		if !t.hold() {
			p.effort += 5 + effort(t.time)
		}
	}
	if !known {
		return nil
	}
	p.series = evaluate(p, series{1}, seriesOf, h.steps)
	return p
}

// A path is the time that some steps take a job that never waits. Theory needs
// only its transform and three moments, and the rest is NaN.
type path struct {
	*system
	steps  []network.Step
	series series
	effort float64
}

func (*path) Check() error                { return nil }
func (*path) CDF(float64) float64         { return math.NaN() }
func (*path) Sample(*dist.Stream) float64 { return math.NaN() }

func (p *path) Moment(k int) float64 {
	if k >= len(p.series) {
		return math.NaN()
	}
	return p.series[k] * math.Gamma(float64(k+1))
}

func (p *path) Transform(s complex128) complex128 {
	return complex128(evaluate(p, point(1), func(d dist.Distribution) point { return point(d.Transform(s)) }, p.steps))
}

// A transform turns times that follow one another into a product.
type transform[T any] interface {
	plus(other T) T
	times(other T) T
	scaled(factor float64) T
	// repeated returns 1/(1-x), the sum of all powers.
	repeated() T
}

// A point is a transform's value at one argument.
type point complex128

func (a point) plus(b point) point     { return a + b }
func (a point) times(b point) point    { return a * b }
func (a point) scaled(f float64) point { return a * point(complex(f, 0)) }

func (a point) repeated() point {
	if cmplx.Abs(complex128(a)) >= 1 {
		return point(complex(inf, 0))
	}
	return 1 / (1 - a)
}

// A series is the start of a moment generating function.
type series [4]float64

func seriesOf(d dist.Distribution) series {
	return series{1, d.Moment(1), d.Moment(2) / 2, d.Moment(3) / 6}
}

func (a series) plus(b series) series {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

func (a series) times(b series) series {
	var product series
	for i := range a {
		for j := range len(b) - i {
			if a[i] != 0 && b[j] != 0 { // since a moment may be infinite
				product[i+j] += a[i] * b[j]
			}
		}
	}
	return product
}

func (a series) scaled(f float64) series { return a.times(series{f}) }

func (a series) repeated() series {
	first := 1 / (1 - a[0])
	a[0] = 0
	x, one := a.scaled(first), series{1}
	return one.plus(x.times(one.plus(x.times(one.plus(x))))).scaled(first)
}

// evaluate returns the transform of some steps from those of their times.
func evaluate[T transform[T]](p *path, one T, of func(dist.Distribution) T, steps []network.Step) T {
	total := one
	inner := func(steps []network.Step) T { return evaluate(p, one, of, steps) }
	for _, step := range steps {
		part := one
		switch s := step.(type) {
		case network.Use:
			part = of(p.named[s.Station].timeOf(s))
		case network.Delay:
			part = of(fixed(s.Time, 0))
		case network.Hold:
			part = inner(s.Steps)
		case network.Repeat:
			part = rounds(one, inner(s.Steps), fixed(s.Count, 0))
		case network.Choose:
			part = one.scaled(0)
			for i, chance := range branchChances(s) {
				part = part.plus(inner(s.Branches[i].Steps).scaled(chance))
			}
		case network.Walk:
			part = walked(one, s, inner)
		}
		total = total.times(part)
	}
	return total
}

// rounds returns the transform of a constant or a geometric number of rounds.
func rounds[T transform[T]](one, round T, count dist.Distribution) T {
	n, ok := constant(count)
	if !ok {
		last := 1 / dist.Mean(count)
		return round.scaled(last).times(round.scaled(1 - last).repeated())
	}
	n, part := math.Modf(n)
	total := one.scaled(1 - part).plus(round.scaled(part))
	for ; n > 0; n, round = math.Floor(n/2), round.times(round) {
		if math.Mod(n, 2) == 1 {
			total = total.times(round)
		}
	}
	return total
}

// walked returns the transform of a walk, by taking out its nodes one by one.
func walked[T transform[T]](one T, s network.Walk, of func([]network.Step) T) T {
	// An edge is a node's time with the chance of a route. The last row is the
	// start, and the last column the end.
	n, index := len(s.Nodes), nodeIndex(s)
	index[network.Done] = n
	edges, joined := make([][]T, n+1), make([][]bool, n+1)
	for i := range edges {
		edges[i], joined[i] = make([]T, n+1), make([]bool, n+1)
	}
	add := func(from, to int, edge T) { edges[from][to], joined[from][to] = edges[from][to].plus(edge), true }
	add(n, index[s.Start], one)
	for i, node := range s.Nodes {
		time := of(node.Steps)
		for r, chance := range routeChances(node) {
			if chance > 0 {
				add(i, index[node.Routes[r].To], time.scaled(chance))
			}
		}
	}
	for k := range n {
		loop := edges[k][k].repeated()
		for i := k + 1; i <= n; i++ {
			for j := k + 1; joined[i][k] && j <= n; j++ {
				if joined[k][j] {
					add(i, j, edges[i][k].times(loop).times(edges[k][j]))
				}
			}
		}
	}
	return edges[n][n]
}
