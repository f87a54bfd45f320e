package sim

import (
	"math"
	"math/bits"
	"slices"
)

// An entry is a pending event's place in a lane.
type entry struct {
	at    uint64 // the time's bits, which order as the time does and compare without a branch
	order uint64 // the sequence number, above the slot
}

func key(t float64) uint64   { return math.Float64bits(t) &^ (1 << 63) } // -0 is 0
func clock(k uint64) float64 { return math.Float64frombits(k) }

func (x entry) slot() uint32 { return uint32(x.order) }

// before is 1 if x fires before y and otherwise 0: one 128-bit comparison.
func (x entry) before(y entry) int {
	_, borrow := bits.Sub64(x.order, y.order, 0)
	_, borrow = bits.Sub64(x.at, y.at, borrow)
	return int(borrow)
}

// A lane is a 4-ary min-heap of values. It is written out because
// container/heap costs several times as much in calls and mispredicted
// branches. The root is at index 3, so that four siblings share a cache line,
// and the entries past the end hold padding, so that a family is always whole.
type lane struct {
	entries []entry
	end     int
}

const (
	root      = 3
	family    = 4
	shortLane = 24
)

var padding = entry{at: math.MaxUint64}

// reset makes the lane hold sorted, which may be its own entries.
func (l *lane) reset(sorted []entry) {
	if l.entries == nil {
		l.entries = make([]entry, 2*family)
	}
	l.end = root + copy(l.entries[root:], sorted)
	for i := l.end; i < len(l.entries); i++ {
		l.entries[i] = padding
	}
}

// sorted puts the entries in firing order, which is a heap order too.
func (l *lane) sorted() []entry {
	all := l.entries[root:l.end]
	slices.SortFunc(all, func(x, y entry) int { return y.before(x) - x.before(y) })
	return all
}

func (l *lane) push(x entry) {
	if l.end == len(l.entries) {
		l.entries = append(l.entries, padding, padding, padding, padding)
	}
	l.end++
	l.rise(l.end-1, x)
}

// rise puts x at the gap i or above it.
func (l *lane) rise(i int, x entry) {
	e := l.entries
	for i > root {
		parent := i>>2 + 2
		if x.before(e[parent]) == 0 {
			break
		}
		e[i], i = e[parent], parent
	}
	e[i] = x
}

// sink puts x at the gap i or below it.
func (l *lane) sink(i int, x entry) {
	e := l.entries
	for first := family*i - 8; first < l.end; first = family*i - 8 {
		c := (*[family]entry)(e[first:])
		left, right := c[1].before(c[0]), 2+c[3].before(c[2])
		least := left ^ (left^right)&-c[right&3].before(c[left&3])
		if c[least&3].before(x) == 0 {
			break
		}
		e[i], i = c[least&3], first+least
	}
	e[i] = x
}

// takeLast shortens the lane by its last entry, and returns that.
func (l *lane) takeLast() entry {
	l.end--
	last := l.entries[l.end]
	l.entries[l.end] = padding
	return last
}

func (l *lane) pop() {
	if last := l.takeLast(); l.end > root {
		l.sink(root, last)
	}
}

// remove takes out the entry of a slot, which must be in the lane.
func (l *lane) remove(slot uint32) {
	i := root
	for l.entries[i].slot() != slot {
		i++
	}
	switch gone, last := l.entries[i], l.takeLast(); {
	case i == l.end:
	case last.before(gone) == 1:
		l.rise(i, last)
	default:
		l.sink(i, last)
	}
}
