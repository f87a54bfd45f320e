// Package tabulate turns the tallies of runs and replays into the rows of a
// result, with intervals where there is more than one tally.
package tabulate

import (
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Sample gathers the tallies of one model in independent groups: replications,
// sets of them, or the batches of a single one. Values come from all the tallies
// merged, and intervals from how the groups differ.
//
// A Sample must not be shared between goroutines.
type Sample struct {
	Method       string
	Kind         result.Kind
	Replications int
	// Random is false if no random number was drawn, and then no row has an interval.
	Random bool
	// Steady is true if the figures stand for a steady state, and not just for
	// the stretch that was run.
	Steady bool
	// Unmet is how much a mean wait may owe to values too rare for the run to
	// have met, as a share of it. It is 0 unless some time has a heavy tail.
	Unmet float64

	total  network.Tally
	groups []*digest

	keepResiduals bool

	// The rest is worked out when first needed, and dropped when a tally is added.
	places    []*network.Usage
	byName    map[string]int // places
	byClass   map[string]int
	students  map[student]float64
	settling  *Settling
	top, base []float64 // scratch, with a value for each group
}

// A Key names a figure. At is defined only for a point of a distribution.
type Key struct {
	Class, Resource, Metric string
	At                      result.Number
}

// KeyOf returns the key of a row.
func KeyOf(row result.Row) Key { return Key{row.Class, row.Resource, row.Metric, row.At} }

// A cell is a class at a place, as indices into a digest.
type cell struct{ place, class int }

// Of returns the sample of one tally, which has no intervals.
func Of(t *network.Tally, method string, kind result.Kind) *Sample {
	s := &Sample{Method: method, Kind: kind, Replications: 1, total: *t, groups: []*digest{{}}}
	s.groups[0].enter(t, 1)
	return s
}

// Add enters a tally in a group; groups are numbered from 0 without gaps. The
// length is what the stretch was planned to last, in jobs or in time.
func (s *Sample) Add(group int, t *network.Tally, length float64) {
	if group == len(s.groups) {
		s.groups = append(s.groups, new(digest))
	}
	s.groups[group].enter(t, length)
	s.total.Merge(t)
	s.places, s.byName, s.settling = nil, nil, nil
}

// Pair merges each two neighbouring groups, which makes room for as many again.
func (s *Sample) Pair() {
	paired := s.groups[:0]
	for i, g := range s.groups {
		if i%2 == 0 {
			paired = append(paired, g)
		} else {
			paired[i/2].merge(g)
		}
	}
	s.groups, s.settling = paired, nil
}

// Groups returns the number of groups.
func (s *Sample) Groups() int { return len(s.groups) }

// Resources returns the number of stations and pools.
func (s *Sample) Resources() int { return len(s.total.Stations) + len(s.total.Pools) }

// Total returns all the tallies merged. It must not be changed.
func (s *Sample) Total() *network.Tally { return &s.total }

func (s *Sample) usages() []*network.Usage {
	if s.places == nil {
		s.places = places(&s.total)
	}
	return s.places
}

// locate finds the cell of a class at a resource.
func (s *Sample) locate(class, resource string) (cell, bool) {
	if s.byName == nil {
		s.byName, s.byClass = map[string]int{result.System: 0}, map[string]int{}
		for i, name := range s.total.Classes {
			s.byClass[name] = i
		}
		for i, u := range s.usages()[1:] {
			s.byName[u.Name] = 1 + i
		}
	}
	place, ok := s.byName[resource]
	if !ok || class == result.All {
		return cell{place, 0}, ok
	}
	i, ok := s.byClass[class]
	return s.cellOf(place, i), ok
}

func (s *Sample) cellOf(place, class int) cell {
	if len(s.total.Classes) == 1 {
		return cell{place, 0}
	}
	return cell{place, 1 + class}
}

// totals returns the merged totals of a cell, which are empty if no job came there.
func (s *Sample) totals(at cell) *network.Totals {
	u := s.usages()[at.place]
	switch {
	case at.class == 0:
		return &u.All
	case at.class > len(u.ByClass) || u.ByClass[at.class-1] == nil:
		return new(network.Totals)
	}
	return u.ByClass[at.class-1]
}

// busiest returns the place with the highest utilization among those whose names
// have a prefix, or the system if there is none.
func (s *Sample) busiest(prefix string) int {
	best, most := 0, -1.0
	for i, u := range s.usages() {
		if limited(u) && strings.HasPrefix(u.Name, prefix) && u.All.Busy/u.Capacity > most {
			best, most = i, u.All.Busy/u.Capacity
		}
	}
	return best
}
