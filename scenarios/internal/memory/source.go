// Package memory has what a string of references goes through: a cache, a window
// that holds a working set, an LRU stack and interleaved modules. It also has the
// one source that makes up references for them all. Nothing here has a clock.
package memory

import (
	"slices"
	"sync"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/trace/reference"
)

// A Chain is the law of a string over the items 0, 1, and so on. A reference
// repeats the last item with the chance Stay, takes the one after it with the chance
// Advance, and otherwise draws one: by Transitions if there are any, or else by Shares.
type Chain struct {
	Shares        []float64
	Transitions   [][]float64
	Stay, Advance float64
}

// Len returns the number of items.
func (c *Chain) Len() int { return max(len(c.Shares), len(c.Transitions)) }

// Easton reports whether all but the repeats are independent.
func (c *Chain) Easton() bool { return c.Transitions == nil && c.Advance == 0 }

func (c *Chain) draws(i int) []float64 {
	if c.Transitions != nil {
		return c.Transitions[i]
	}
	return c.Shares
}

// Matrix returns the chance to go from each item to each.
func (c *Chain) Matrix() [][]float64 {
	matrix := make([][]float64, c.Len())
	for i := range matrix {
		for _, p := range c.draws(i) {
			matrix[i] = append(matrix[i], p*max(1-c.Stay-c.Advance, 0))
		}
		matrix[i][i] += c.Stay
		matrix[i][(i+1)%len(matrix)] += c.Advance
	}
	return matrix
}

// Lump returns the chain of the groups that the items fall into, numbered in order
// of their first item. It is false if where a group leads depends on the item.
func (c *Chain) Lump(groupOf func(item int) uint64) (*Chain, bool) {
	numbers, groups := map[uint64]int{}, make([]int, c.Len())
	for item := range groups {
		key := groupOf(item)
		if _, known := numbers[key]; !known {
			numbers[key] = len(numbers)
		}
		groups[item] = numbers[key]
	}
	add := func(shares []float64) []float64 {
		sums := make([]float64, len(numbers))
		for item, p := range shares {
			sums[groups[item]] += p
		}
		return sums
	}
	if c.Transitions == nil {
		for item, group := range groups {
			if c.Advance > 0 && groups[(item+1)%len(groups)] != (group+1)%len(numbers) {
				return nil, false
			}
		}
		return &Chain{Shares: add(c.Shares), Stay: c.Stay, Advance: c.Advance}, true
	}
	lumped := &Chain{Transitions: make([][]float64, len(numbers))}
	for item, row := range c.Matrix() {
		sums, known := add(row), &lumped.Transitions[groups[item]]
		if *known != nil && !slices.EqualFunc(*known, sums, func(a, b float64) bool { return max(a-b, b-a) < 1e-12 }) {
			return nil, false
		}
		*known = sums
	}
	return lumped, true
}

// A Source makes up references. Item i of its chain lies at the address i × Spacing.
type Source struct {
	Chain
	Spacing          uint64
	Writes, IOWrites float64 // the shares of those kinds; the rest are reads

	once  sync.Once
	picks []*dist.Empirical
}

// A String is one endless string of a [Source].
type String struct {
	*Source
	items, kinds *dist.Stream
	last         int
}

// Open starts the string of a replication.
func (s *Source) Open(seed uint64, replication int) *String {
	s.once.Do(func() {
		items := make([]float64, s.Len())
		for i := range items {
			items[i] = float64(i)
		}
		s.picks = make([]*dist.Empirical, max(len(s.Transitions), 1))
		for i := range s.picks {
			s.picks[i], _ = dist.NewEmpirical(items, s.draws(i)) // the shares were checked
		}
	})
	t := &String{Source: s, items: dist.NewStream(seed, replication, "addresses"), kinds: dist.NewStream(seed, replication, "kinds")}
	t.last = int(s.picks[0].Sample(t.items))
	return t
}

// Fill sets list to the next references.
func (s *String) Fill(list []reference.Reference) {
	for i := range list {
		switch u := s.items.Float64(); {
		case u < s.Stay:
		case u < s.Stay+s.Advance:
			s.last = (s.last + 1) % s.Len()
		default:
			s.last = int(s.picks[min(s.last, len(s.picks)-1)].Sample(s.items))
		}
		list[i] = reference.Reference{Address: uint64(s.last) * s.Spacing, Size: 1}
		if u := s.kinds.Float64(); u < s.Writes {
			list[i].Kind = reference.Write
		} else if u < s.Writes+s.IOWrites {
			list[i].Kind = reference.IOWrite
		}
	}
}
