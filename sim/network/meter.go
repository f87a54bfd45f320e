package network

// A meter keeps the statistics of one place: a station, a pool or the system.
//
// A job is entered once, in its class's cell, when it leaves. Time averages and
// the totals over classes are worked out from that only when they are collected.
type meter struct {
	name    string
	watched watchers

	// What every job touches comes last, next to what a station adds.
	room struct { // the first memory of levels and cells
		levels [8]level
		cells  [2]*cell
	}
	levels  []level // by the number present, which is always an index
	cells   []*cell // by class
	changed float64 // when present last did
	present int
}

func (m *meter) setUp(name string, classes int) {
	m.name, m.levels = name, m.room.levels[:1]
	m.cells = append(m.room.cells[:0], make([]*cell, classes)...)
}

// maxLevel is where the distribution of the number present is cut off in a tally.
const maxLevel = 4096

type level struct {
	time float64
	seen int64
}

// A cell is the running totals of one class at one place. Until they are
// collected, Present, Waiting and Busy hold only what the sums over finished
// jobs lack.
type cell struct {
	// Finished jobs are entered a block at a time: in one tight loop the sums
	// stay in registers, and the divisions and cache misses overlap.
	noted uint
	notes [block]note

	Totals
	open spent // by the jobs now present, while collecting
}

// A note is the times of one finished job or visit.
type note struct{ wait, service, response float64 }

// spent is time that jobs have spent at a place.
type spent struct{ present, waiting, busy float64 }

func (m *meter) cell(class int32) *cell {
	c := m.cells[class]
	if c == nil {
		c = new(cell)
		m.cells[class] = c
	}
	return c
}

func (m *meter) elapse(now float64) *level {
	l := &m.levels[m.present]
	l.time, m.changed = l.time+(now-m.changed), now
	return l
}

// see notes an arrival that is turned away.
func (m *meter) see(now float64) { m.elapse(now).seen++ }

func (m *meter) enter(now float64) {
	m.elapse(now).seen++
	if m.present++; m.present == len(m.levels) {
		m.levels = append(m.levels, level{})
	}
}

func (m *meter) leave(now float64) {
	m.elapse(now)
	m.present--
}

// complete enters a finished job or visit.
func (c *cell) complete(n note) {
	c.notes[c.noted%block] = n
	if c.noted++; c.noted == block {
		c.flush()
	}
}

func (c *cell) flush() {
	var service, slowdown float64
	var waits, responses [block]float64
	for i, n := range c.notes[:c.noted] {
		waits[i], responses[i] = n.wait, n.response
		if service += n.service; n.service > 0 {
			slowdown += n.response / n.service
		} else {
			c.Unserved++
		}
	}
	c.Wait.Add(waits[:c.noted]...)
	c.Response.Add(responses[:c.noted]...)
	c.Service += service
	c.Slowdown += slowdown
	c.Completions += int64(c.noted)
	c.noted = 0
}

func (c *cell) judge(missed bool) {
	c.Judged++
	if missed {
		c.Missed++
	}
}

// lose enters a job that was turned away, or that left unfinished.
func (c *cell) lose(s spent) {
	c.Lost++
	c.Present += s.present
	c.Waiting += s.waiting
	c.Busy += s.busy
}

// include counts a job that is present while collecting.
func (c *cell) include(s spent) {
	c.Unfinished++
	c.open.present += s.present
	c.open.waiting += s.waiting
	c.open.busy += s.busy
}

// collect returns the totals since the last call, and starts afresh. The jobs
// present must have been included.
func (c *cell) collect() *Totals {
	c.flush()
	t := c.Totals
	t.Present = max(0, t.Present+t.Response.Sum()+c.open.present)
	t.Waiting = max(0, t.Waiting+t.Wait.Sum()+c.open.waiting)
	t.Busy = max(0, t.Busy+t.Service+c.open.busy)
	// When the jobs now present leave, they will bring this time with them.
	*c = cell{Totals: Totals{Inherited: t.Unfinished, Present: -c.open.present, Waiting: -c.open.waiting, Busy: -c.open.busy}}
	return &t
}

func (m *meter) collect(now, capacity float64) Usage {
	m.elapse(now)
	u := Usage{Name: m.name, Capacity: capacity, ByClass: make([]*Totals, len(m.cells))}
	for n, l := range m.levels {
		if n < maxLevel {
			u.TimeAt, u.Seen = append(u.TimeAt, l.time), append(u.Seen, l.seen)
		}
		u.JobTime += float64(float64(n) * l.time)
		u.Arrivals += l.seen
	}
	m.levels = m.levels[:m.present+1]
	clear(m.levels)
	for i, c := range m.cells {
		if c != nil {
			u.ByClass[i] = c.collect()
			u.All.merge(u.ByClass[i])
		}
	}
	return u
}
