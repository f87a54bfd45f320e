package memory

// Pages numbers the pages of a string from 0, in order of their first reference.
// The zero Pages has seen none.
type Pages struct {
	numbers map[uint64]int32
	// Most references go to a page that was just used, and a map costs several times as much.
	recent [64]struct {
		page   uint64
		number int32 // plus 1
	}
}

// Len returns the number of distinct pages so far.
func (p *Pages) Len() int { return len(p.numbers) }

// Number returns the number of a page.
func (p *Pages) Number(page uint64) int32 {
	slot := &p.recent[page%uint64(len(p.recent))]
	if slot.number > 0 && slot.page == page {
		return slot.number - 1
	}
	number, known := p.numbers[page]
	if !known {
		if p.numbers == nil {
			p.numbers = map[uint64]int32{}
		}
		number = int32(len(p.numbers))
		p.numbers[page] = number
	}
	slot.page, slot.number = page, number+1
	return number
}

// A Window holds the last so many references, and their pages are the working set.
// Its pages are numbered as by [Pages].
type Window struct {
	Length int
	Size   int // of the working set

	ring   []int32
	oldest int
	counts []int32 // by page
}

// Full reports whether the window has seen as many references as it holds.
func (w *Window) Full() bool { return len(w.ring) == w.Length }

// Touch moves the window on, and reports whether the page was outside the working set.
func (w *Window) Touch(page int32) (miss bool) {
	if int(page) == len(w.counts) {
		w.counts = append(w.counts, 0)
	}
	if miss = w.counts[page] == 0; miss {
		w.Size++
	}
	if w.counts[page]++; !w.Full() {
		w.ring = append(w.ring, page)
		return miss
	}
	leaving := &w.ring[w.oldest]
	if w.counts[*leaving]--; w.counts[*leaving] == 0 {
		w.Size--
	}
	if *leaving, w.oldest = page, w.oldest+1; w.oldest == w.Length {
		w.oldest = 0
	}
	return miss
}

// A Turnover cuts a string into blocks, and counts the pages that are in just one
// of two successive blocks. A leap in that number marks a new phase of a program.
// Its pages are numbered as by [Pages].
type Turnover struct {
	Length int

	block, filled        int64
	last                 []int64 // the block of each page's last reference
	before, size, shared int
}

// Touch adds a reference. If that ends a block other than the first, it returns the count.
func (t *Turnover) Touch(page int32) (changed int, ended bool) {
	if int(page) == len(t.last) {
		t.last = append(t.last, -2)
	}
	if last := t.last[page]; last != t.block {
		if t.last[page], t.size = t.block, t.size+1; last == t.block-1 {
			t.shared++
		}
	}
	if t.filled++; t.filled < int64(t.Length) {
		return 0, false
	}
	changed, ended = t.before+t.size-2*t.shared, t.block > 0
	t.block, t.filled, t.before, t.size, t.shared = t.block+1, 0, t.size, 0, 0
	return changed, ended
}
