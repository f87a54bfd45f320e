// Package search finds where along one parameter some goals hold, or where an
// expression is best, from evaluations that may be exact or uncertain.
package search

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/sim/result"
)

// Chance is the chance that the limits of one figure, at one look, miss the truth.
const Chance = 0.002

// An Evaluation is what is known of one value of the parameter.
type Evaluation struct {
	// Read gives the range of each input of the goals and the objective.
	Read func(figure.Name) Range
	// Exact is true if no more work could tell more.
	Exact bool
	// Invalid says why the value has no figures, if so.
	Invalid string
	Table   *result.Table
}

// A Search is a question about the values of a parameter, numbered from 0.
type Search struct {
	Name    string
	Size    int
	Ordered bool // the values are numbers, ascending
	Fine    bool // they stand for a continuous range
	Value   func(i int) string

	Goals     []*Goal
	Objective *Expression // to be made least or, if Maximize, greatest
	Maximize  bool

	// Evaluate works on a value until it knows enough, or until its budget is spent.
	Evaluate func(ctx context.Context, i int, enough func(read func(figure.Name) Range) bool) (*Evaluation, error)

	points  map[int]*point
	scanned bool
	doubts  int // evaluations that spent their budget and still could not tell
}

// How many values are tried: at first, around an edge, and in a scan.
type breadth struct{ probes, around, scan int }

var (
	byTheory     = breadth{probes: 33, around: 12, scan: 2001}
	bySimulation = breadth{probes: 9, around: 2, scan: 101}
)

// maxDoubts bounds the work near an edge that noise hides.
const maxDoubts = 4

type status int

const (
	fails status = iota
	unsure
	holds
)

// A point is a value that has been tried.
type point struct {
	*Evaluation
	index     int
	margins   []Range
	statuses  []status // by goal
	status    status
	likely    bool  // the goals hold by the estimates, sure or not
	objective Range // less is better
	precision float64
}

// Run carries out the search.
func (s *Search) Run(ctx context.Context) (*Finding, error) {
	s.points = map[int]*point{}
	if err := s.try(ctx, s.spread(3)...); err != nil {
		return nil, err
	}
	width := bySimulation
	if exact, simulated := s.count(); exact > simulated {
		width = byTheory
	}
	first := s.spread(width.probes)
	if !s.Ordered || s.Size <= 2*width.probes {
		first = s.spread(s.Size)
	}
	err := s.try(ctx, first...)
	if err == nil {
		err = s.narrow(ctx, width)
	}
	if err == nil && s.turning() != nil {
		s.scanned = true
		if err = s.try(ctx, s.spread(width.scan)...); err == nil {
			err = s.narrow(ctx, width)
		}
	}
	if err == nil && s.Objective != nil {
		err = s.optimise(ctx, width)
	}
	if err != nil {
		return nil, err
	}
	return s.finding()
}

// count returns how many of the valid points are exact, and how many are not.
func (s *Search) count() (exact, simulated int) {
	for _, p := range s.points {
		if !p.Exact {
			simulated++
		} else if p.Invalid == "" {
			exact++
		}
	}
	return exact, simulated
}

// spread returns about n indices, evenly spread, or all if there are no more.
func (s *Search) spread(n int) []int { return between(0, s.Size-1, n) }

func between(low, high, n int) []int {
	n = min(n, high-low+1)
	list := []int{low}
	for k := 1; k < n; k++ {
		list = append(list, low+int(math.Round(float64(high-low)*float64(k)/float64(n-1))))
	}
	return list
}

// try evaluates those of the indices that are new and in range.
func (s *Search) try(ctx context.Context, indices ...int) error {
	for _, i := range indices {
		if i >= 0 && i < s.Size && s.points[i] == nil {
			if err := s.evaluate(ctx, i, roughly); err != nil {
				return err
			}
		}
	}
	return nil
}

// evaluate works on a value until its goals are decided and, if they hold, its
// objective is known to a relative precision.
func (s *Search) evaluate(ctx context.Context, i int, precision float64) error {
	e, err := s.Evaluate(ctx, i, func(read func(figure.Name) Range) bool {
		p := s.assess(&Evaluation{Read: read})
		sharp := !(p.objective.High-p.objective.Low > 2*precision*math.Abs(p.objective.Value))
		return p.status == fails || sharp && (p.status == holds || s.doubts >= 2*maxDoubts)
	})
	if err != nil {
		return err
	}
	p := s.assess(e)
	if p.index, p.precision, s.points[i] = i, precision, p; p.status == unsure {
		s.doubts++
	}
	return nil
}

func (s *Search) assess(e *Evaluation) *point {
	p := &point{Evaluation: e, statuses: make([]status, len(s.Goals))}
	if e.Invalid != "" {
		return p
	}
	p.status, p.likely = holds, true
	for k, g := range s.Goals {
		m := g.margin(e.Read)
		switch {
		case g.met(m.Low):
			p.statuses[k] = holds
		case !e.Exact && (g.met(m.High) || math.IsNaN(m.Value)):
			p.statuses[k] = unsure
		}
		p.margins, p.status, p.likely = append(p.margins, m), min(p.status, p.statuses[k]), p.likely && g.met(m.Value)
	}
	if s.Objective != nil {
		if p.objective = s.Objective.Over(e.Read); s.Maximize {
			p.objective = Range{-p.objective.Value, -p.objective.High, -p.objective.Low}
		}
	}
	return p
}

// tried returns the points in order.
func (s *Search) tried() []*point {
	list := make([]*point, 0, len(s.points))
	for _, i := range slices.Sorted(maps.Keys(s.points)) {
		list = append(list, s.points[i])
	}
	return list
}

// narrow bisects until every edge lies between neighbours, and then looks around
// each, since a metric can zigzag at a scale that the first probes step over.
func (s *Search) narrow(ctx context.Context, width breadth) error {
	for looked := s.Fine || s.scanned; ; {
		var next, around []int
		list := s.tried()
		for k := 1; k < len(list); k++ {
			switch a, b := list[k-1], list[k]; {
			case s.worthSplitting(a, b):
				next = append(next, (a.index+b.index)/2)
			case !looked && a.likely != b.likely:
				around = append(around, between(a.index-width.around+1, a.index+width.around, 2*width.around)...)
			}
		}
		if len(next) == 0 && (looked || s.doubts >= maxDoubts) {
			return nil
		} else if len(next) == 0 {
			next, looked = around, true
		}
		if err := s.try(ctx, next...); err != nil {
			return err
		}
	}
}

// worthSplitting reports whether the goals together may change between two
// points: some goal does, and none fails at both.
func (s *Search) worthSplitting(a, b *point) bool {
	gap, changes := b.index-a.index, false
	for k := range s.Goals {
		if a.statuses[k] == fails && b.statuses[k] == fails {
			return false
		}
		changes = changes || a.statuses[k] != b.statuses[k]
	}
	if s.doubts >= maxDoubts && (a.status == unsure || b.status == unsure) {
		return false
	}
	// In a continuous range noise always hides the last digits.
	if s.Fine && (!a.Exact || !b.Exact) && gap < s.Size/1000 {
		return false
	}
	return changes && gap > 1
}

// turning returns a goal whose margin has been seen, beyond doubt, both to rise
// and to fall, or nil.
func (s *Search) turning() *Goal {
	list := s.tried()
	for k, g := range s.Goals {
		var rises, falls bool
		highest, lowest := math.Inf(-1), math.Inf(1)
		for _, p := range list {
			if p.Invalid != "" || math.IsNaN(p.margins[k].Value) {
				continue
			}
			m, noise := p.margins[k], 0.0
			if size := math.Abs(g.Left.Over(p.Read).Value) + math.Abs(g.Right.Over(p.Read).Value); !math.IsInf(size, 0) {
				noise = float64(1e-8 * size) // the rounding of a solver
			}
			rises, falls = rises || m.Low-noise > lowest, falls || m.High+noise < highest
			highest, lowest = max(highest, m.Low), min(lowest, m.High)
		}
		if rises && falls && s.Ordered {
			return g
		}
	}
	return nil
}
