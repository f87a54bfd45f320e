package digest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/sim/result"
)

// Of the values that a search has tried, a table shows so many on each side of
// the one found, and so many spread over the rest.
const (
	triedNearby = 3
	triedSpread = 6
)

// Tried gathers the values that a search has tried, in order of size.
func Tried(t *result.Table) *Sweep {
	s := new(Sweep)
	var points [][]result.Row
	for _, row := range t.Rows {
		if len(row.Params) == 0 {
			continue
		}
		if n := len(points); n == 0 || !maps.Equal(points[n-1][0].Params, row.Params) {
			points = append(points, nil)
		}
		points[len(points)-1] = append(points[len(points)-1], row)
		name := figure.Name{Metric: row.Metric, Of: slices.DeleteFunc([]string{row.Class, row.Resource}, func(part string) bool {
			return part == result.All || part == result.System
		})}
		if !slices.ContainsFunc(s.Figures, func(old figure.Name) bool { return old.String() == name.String() }) {
			s.Figures = append(s.Figures, name)
		}
	}
	for _, rows := range points {
		s.Add(rows, nil)
	}
	slices.SortStableFunc(s.Points, func(a, b SweepPoint) int {
		return cmp.Compare(a.Params[s.Varied[0]].Number, b.Params[s.Varied[0]].Number)
	})
	return s
}

// Found returns the index of the point that a search has given as its answer, or -1.
func (s *Sweep) Found(t *result.Table) int {
	return slices.IndexFunc(s.Points, func(p SweepPoint) bool { return p.Params[s.Varied[0]] == t.Params[s.Varied[0]] })
}

func triedGrid(t *result.Table) Grid {
	s := Tried(t)
	found, n := s.Found(t), len(s.Points)
	if found >= 0 {
		s.Points[found].Status.Text = "found"
	}
	g := s.grid("Values tried, times in " + t.TimeUnit)
	if n <= 2*triedNearby+1+triedSpread || s.Points[0].Params[s.Varied[0]].Word != "" {
		return g
	}
	shown := map[int]bool{}
	for k := range triedSpread {
		shown[k*(n-1)/(triedSpread-1)] = true
	}
	var lines [][]Cell
	for i, line := range g.Lines {
		if shown[i] || found >= 0 && max(i-found, found-i) <= triedNearby {
			lines = append(lines, line)
		}
	}
	g.Title, g.Lines = fmt.Sprintf("Values tried (%d of %d), times in %s", len(lines), n, t.TimeUnit), lines
	return g
}
