package tabulate

import "github.com/lindley-sim/lindley/sim/network"

// A digest is the small part of some tallies that intervals need.
type digest struct {
	length   float64 // as planned, in jobs or in time
	duration float64
	places   []placeDigest
}

// A placeDigest is the digest of the system, a station or a pool.
type placeDigest struct {
	capacity, arrivals float64
	cells              []*cellDigest // all classes together, then each
	timeAt, seen       []float64
	metrics            []network.Metric
}

// A cellDigest is the digest of one class, or of all, at one place.
type cellDigest struct {
	sums           [cellTerms]float64
	wait, response histogram
}

// A term is a total that a metric has above or below its line.
type term int

const (
	completions term = iota
	waitSum
	responseSum
	serviceSum
	slowdownSum
	served
	judged
	missed
	lost
	departures
	growth // of the number present
	presentTime
	waitingTime
	busyTime
	cellTerms // those that follow are the same for every class

	duration
	capacity
	arrivals
	length
)

// places lists the system, the stations and the pools of a tally.
func places(t *network.Tally) []*network.Usage {
	list := make([]*network.Usage, 0, 1+len(t.Stations)+len(t.Pools))
	list = append(list, &t.System)
	for i := range t.Stations {
		list = append(list, &t.Stations[i])
	}
	for i := range t.Pools {
		list = append(list, &t.Pools[i])
	}
	return list
}

func (d *digest) enter(t *network.Tally, length float64) {
	list := places(t)
	if d.places == nil {
		d.places = make([]placeDigest, len(list))
	}
	d.length += length
	d.duration += t.Duration
	for i, u := range list {
		p := &d.places[i]
		p.capacity += u.Capacity
		p.arrivals += float64(u.Arrivals)
		p.timeAt, p.seen = addUp(p.timeAt, u.TimeAt), addUp(p.seen, u.Seen)
		p.addMetrics(u.Metrics)
		p.cell(0).enter(&u.All)
		if len(u.ByClass) == 1 {
			continue // the only class is read from the total
		}
		for class, totals := range u.ByClass {
			if totals != nil {
				p.cell(1 + class).enter(totals)
			}
		}
	}
}

func (d *digest) merge(other *digest) {
	d.length += other.length
	d.duration += other.duration
	for i := range other.places {
		p, q := &d.places[i], &other.places[i]
		p.capacity += q.capacity
		p.arrivals += q.arrivals
		p.timeAt, p.seen = addUp(p.timeAt, q.timeAt), addUp(p.seen, q.seen)
		p.addMetrics(q.metrics)
		for k, c := range q.cells {
			if c != nil {
				p.cell(k).merge(c)
			}
		}
	}
}

// term returns a total of one cell.
func (d *digest) term(at cell, t term) float64 {
	p := &d.places[at.place]
	switch t {
	case duration:
		return d.duration
	case length:
		return d.length
	case capacity:
		return p.capacity
	case arrivals:
		return p.arrivals
	}
	if c := d.find(at); c != nil {
		return c.sums[t]
	}
	return 0
}

// find returns the digest of a cell, or nil if no job has come there.
func (d *digest) find(at cell) *cellDigest {
	if cells := d.places[at.place].cells; at.class < len(cells) {
		return cells[at.class]
	}
	return nil
}

func (p *placeDigest) cell(i int) *cellDigest {
	p.cells = reach(p.cells, i+1)
	if p.cells[i] == nil {
		p.cells[i] = new(cellDigest)
	}
	return p.cells[i]
}

func (p *placeDigest) addMetrics(metrics []network.Metric) {
	p.metrics = reach(p.metrics, len(metrics))
	for i, m := range metrics {
		p.metrics[i].Top += m.Top
		p.metrics[i].Bottom += m.Bottom
	}
}

func (c *cellDigest) enter(t *network.Totals) {
	for i, x := range [cellTerms]float64{
		completions: float64(t.Completions),
		waitSum:     t.Wait.Sum(),
		responseSum: t.Response.Sum(),
		serviceSum:  t.Service,
		slowdownSum: t.Slowdown,
		served:      float64(t.Completions - t.Unserved),
		judged:      float64(t.Judged),
		missed:      float64(t.Missed),
		lost:        float64(t.Lost),
		departures:  float64(t.Lost + t.Completions),
		growth:      float64(t.Unfinished - t.Inherited),
		presentTime: t.Present,
		waitingTime: t.Waiting,
		busyTime:    t.Busy,
	} {
		c.sums[i] += x
	}
	c.wait.enter(&t.Wait)
	c.response.enter(&t.Response)
}

func (c *cellDigest) merge(other *cellDigest) {
	for i, x := range other.sums {
		c.sums[i] += x
	}
	c.wait.merge(&other.wait)
	c.response.merge(&other.response)
}

func addUp[T int64 | float64](sum []float64, more []T) []float64 {
	sum = reach(sum, len(more))
	for i, x := range more {
		sum[i] += float64(x)
	}
	return sum
}

// reach pads a list with zeros to at least n values.
func reach[T *cellDigest | network.Metric | float64](list []T, n int) []T {
	return append(list, make([]T, max(0, n-len(list)))...)
}
