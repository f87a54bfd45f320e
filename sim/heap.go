package sim

import (
	"math"
	"math/bits"
	"slices"
)

// A heap is a 4-ary min-heap of events. It is written out because
// container/heap costs several times as much in calls and mispredicted
// branches. The root is at index 3, so that four siblings share a cache line,
// and the entries past the end hold padding, so that a family is always whole.
//
// The first entry is never a cancelled one.
type heap[E any] struct {
	entries
	vacant    bool // the root has fired, and is left open for the event that replaces it
	slots     []slot[E]
	free      uint32 // the first free slot; 0 is none
	sequence  uint64
	pending   int
	scratch   []entry
	cancelled int // entries whose event was cancelled
}

// A slot keeps an event while its entry moves about the heap.
type slot[E any] struct {
	event      E
	generation uint32 // odd while the event is pending
	next       uint32 // the next free slot
}

const (
	slotBits    = 30
	maxSequence = 1<<(phaseShift-slotBits) - 1
)

// add returns a number below 1<<63 by which the event can be cancelled.
func (h *heap[E]) add(at uint64, phase Phase, event E) uint64 {
	if h.free == 0 || h.sequence == maxSequence {
		h.makeRoom()
	}
	i := h.free
	p := &h.slots[i]
	h.free, p.event = p.next, event
	p.generation++
	h.sequence++
	h.pending++
	id := uint64(p.generation)<<slotBits | uint64(i)

	x := entry{at, uint64(phase&3)<<phaseShift | h.sequence<<slotBits | uint64(i)}
	if h.vacant {
		h.vacant = false
		h.sink(x)
	} else {
		h.push(x)
	}
	return id
}

// take removes the first event, and returns the key of the one after it.
func (h *heap[E]) take() (event E, next uint64) {
	h.closeGap()
	i := h.first().slot()
	p := &h.slots[i]
	p.generation++
	p.next, h.free = h.free, i
	h.pending--
	h.vacant = true
	if h.cancelled > 0 {
		return p.event, h.firstKey()
	}
	c := &h.families[1]
	return p.event, min(c[0].at, c[1].at, c[2].at, c[3].at, never)
}

func (h *heap[E]) cancel(id uint64) bool {
	p := &h.slots[id&(1<<slotBits-1)]
	if uint64(p.generation) != id>>slotBits {
		return false
	}
	p.generation++
	h.pending--
	// The entry stays until it surfaces, or until the dead outnumber the living.
	if h.cancelled++; h.cancelled > 2*h.pending+16 {
		h.rebuild()
	}
	return true
}

// firstKey drops cancelled entries from the top, and returns the key of the first event.
func (h *heap[E]) firstKey() uint64 {
	h.closeGap()
	for h.cancelled > 0 && h.discard(h.first()) {
		h.cancelled--
		h.pop()
	}
	return min(h.first().at, never)
}

func (h *heap[E]) firstPhase() Phase {
	h.closeGap()
	return Phase(h.first().order >> phaseShift)
}

func (h *heap[E]) closeGap() {
	if h.vacant {
		h.vacant = false
		h.pop()
	}
}

// discard frees the slot of x if its event was cancelled, and reports whether it was.
func (h *heap[E]) discard(x entry) bool {
	p := &h.slots[x.slot()]
	if p.generation&1 == 1 {
		return false
	}
	p.next, h.free = h.free, x.slot()
	return true
}

// makeRoom provides a free slot and a sequence number.
func (h *heap[E]) makeRoom() {
	if h.slots == nil {
		h.slots = make([]slot[E], 1)
		h.families, h.end = [][family]entry{vacantFamily, vacantFamily}, root
	}
	if h.sequence == maxSequence {
		h.rebuild()
	}
	if h.free == 0 {
		h.free = uint32(len(h.slots))
		h.slots = append(h.slots, slot[E]{})
	}
}

// retime changes the time of every event, in a way that keeps their order.
func (h *heap[E]) retime(change func(uint64) uint64) {
	h.rebuild() // so that events which rounding brings together keep their order
	for i := root; i < h.end; i++ {
		h.at(i).at = change(h.at(i).at)
	}
	h.rebuild()
}

// rebuild drops cancelled entries and numbers the rest afresh. Sorted order is a heap order too.
func (h *heap[E]) rebuild() {
	h.closeGap()
	kept := h.scratch[:0]
	for i := root; i < h.end; i++ {
		if x := *h.at(i); !h.discard(x) {
			kept = append(kept, x)
		}
		*h.at(i) = padding
	}
	slices.SortFunc(kept, func(x, y entry) int { return y.before(x) - x.before(y) })
	for i, x := range kept {
		*h.at(root + i) = entry{x.at, x.order&^(maxSequence<<slotBits) | uint64(i)<<slotBits}
	}
	h.scratch = kept
	h.end, h.cancelled, h.sequence = root+len(kept), 0, uint64(len(kept))
}

// An entry is an event's place in the heap.
type entry struct {
	at    uint64
	order uint64 // the phase, the sequence number and the slot
}

var (
	padding      = entry{at: math.MaxUint64}
	vacantFamily = [family]entry{padding, padding, padding, padding}
)

func (x entry) slot() uint32 { return uint32(x.order & (1<<slotBits - 1)) }

// before is 1 if x fires before y and otherwise 0: one 128-bit comparison, without a branch.
func (x entry) before(y entry) int {
	_, borrow := bits.Sub64(x.order, y.order, 0)
	_, borrow = bits.Sub64(x.at, y.at, borrow)
	return int(borrow)
}

// entries are kept family by family: the children of entry i are family i-2.
type entries struct {
	families [][family]entry
	end      int
}

const (
	root   = 3
	family = 4
)

func (h *entries) at(i int) *entry { return &h.families[i>>2][i&3] }

func (h *entries) first() entry { return h.families[0][root] }

func (h *entries) push(x entry) {
	if h.end == family*len(h.families) {
		h.families = append(h.families, vacantFamily)
	}
	i, gap := h.end, h.at(h.end)
	h.end++
	for i > root {
		i = i>>2 + 2
		parent := h.at(i)
		if x.before(*parent) == 0 {
			break
		}
		*gap, gap = *parent, parent
	}
	*gap = x
}

func (h *entries) pop() {
	h.end--
	p := h.at(h.end)
	last := *p
	if *p = padding; h.end > root {
		h.sink(last)
	}
}

// sink replaces the root by x.
func (h *entries) sink(x entry) {
	families := h.families[:(h.end+3)>>2]
	gap := &families[0][root]
	for f := 1; uint(f) < uint(len(families)); {
		c := &families[f]
		// The times alone decide, unless two of those compared tie.
		a, b, d, e := c[0].at, c[1].at, c[2].at, c[3].at
		left, right := min(a, b), min(d, e)
		low, high := less(b, a), 2+less(e, d)
		least := low ^ (low^high)&-less(right, left)
		if a == b || d == e || left == right {
			left, right := c[1].before(c[0]), 2+c[3].before(c[2])
			least = left ^ (left^right)&-c[right&3].before(c[left&3])
		}
		child := &c[least&3]
		if child.at >= x.at && (child.at > x.at || child.order > x.order) {
			break
		}
		*gap, gap = *child, child
		f = family*f + least - 2
	}
	*gap = x
}

func less(a, b uint64) int {
	if a < b {
		return 1
	}
	return 0
}
