package memory

// Modules are an interleaved memory. A cycle serves requests in order, one for each
// module. Up to a number of conflicting ones are put aside in a buffer; the next ends
// the cycle, and is among the first of the one that follows.
type Modules struct {
	Cycles []int64 // that have ended, by the number of requests that they served

	buffer int
	carry  bool
	cycle  int64
	busy   []int64 // the last cycle in which each module served
	served int
	aside  []int
}

// NewModules returns an idle memory. With carry, the buffered requests go first in
// the next cycle. Without it they are dropped, as the classic formula supposes.
func NewModules(count, buffer int, carry bool) *Modules {
	return &Modules{Cycles: make([]int64, count+1), buffer: buffer, carry: carry, cycle: 1, busy: make([]int64, count)}
}

// Request hands in the next request.
func (m *Modules) Request(module int) {
	if m.offer(module); len(m.aside) <= m.buffer {
		return
	}
	m.Cycles[m.served]++
	m.cycle, m.served = m.cycle+1, 0
	waiting := m.aside
	if !m.carry {
		waiting = waiting[m.buffer:]
	}
	// The first of them is sure to be served, so the rest fit in the buffer.
	m.aside = m.aside[:0]
	for _, module := range waiting {
		m.offer(module)
	}
}

func (m *Modules) offer(module int) {
	if m.busy[module] == m.cycle {
		m.aside = append(m.aside, module)
	} else {
		m.busy[module] = m.cycle
		m.served++
	}
}
