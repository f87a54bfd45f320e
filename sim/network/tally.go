package network

import (
	"slices"

	"github.com/lindley-sim/lindley/sim/stats"
)

// A Tally is what happened in a stretch of a run, or in several merged. It holds
// totals, from which the usual metrics follow by division.
type Tally struct {
	Duration float64
	Classes  []string // the model's classes, then any others of the source
	System   Usage
	Stations []Usage // in the model's order, followed by the parts of file processors
	Pools    []Usage
}

// A Usage is the tally of one station or pool, or of the system as a whole.
type Usage struct {
	Name    string
	All     Totals
	ByClass []*Totals // nil for a class that has never come here

	// Capacity is the integral over time of the servers or units: +Inf if they
	// are unlimited, and 0 for the system.
	Capacity float64

	// Metrics are the figures that only this kind of place has.
	Metrics []Metric

	// The rest is kept apart from the jobs' own times, and so can audit them.

	Arrivals int64   // including those that were lost
	JobTime  float64 // the integral over time of the number present
	// TimeAt[n] is how long n jobs were present, and Seen[n] how many arrivals
	// found n. Both stop at a few thousand, and leave out what lies beyond.
	TimeAt []float64
	Seen   []int64
}

// A Metric is a named ratio of two totals, such as the time spent seeking over
// the number of requests.
type Metric struct {
	Name        string
	Top, Bottom float64
}

// Totals are the sums for one class, or for all, at one place. At a station
// they are over visits. At a pool the service is the time that units are held.
type Totals struct {
	// Of the jobs that completed in the stretch, whenever they arrived.
	Completions int64
	Wait        stats.Sketch
	Response    stats.Sketch
	Service     float64
	Slowdown    float64 // response over service, summed over those with any service
	Unserved    int64   // those without service
	Judged      int64   // those with an urgency or a deadline
	Missed      int64

	Lost       int64
	Unfinished int64 // present at the end of the stretch
	Inherited  int64 // present at its start

	// Time spent within the stretch, by finished, unfinished and lost jobs alike.
	Present float64
	Waiting float64
	Busy    float64 // in service; at a pool, times the units held
}

// Merge adds another tally of the same model, as if its stretch came after this
// one. The zero Tally is empty.
func (t *Tally) Merge(other *Tally) {
	if t.Classes == nil {
		t.Classes = other.Classes
		t.Stations = make([]Usage, len(other.Stations))
		t.Pools = make([]Usage, len(other.Pools))
	}
	t.Duration += other.Duration
	t.System.merge(&other.System)
	for i := range t.Stations {
		t.Stations[i].merge(&other.Stations[i])
	}
	for i := range t.Pools {
		t.Pools[i].merge(&other.Pools[i])
	}
}

func (u *Usage) merge(other *Usage) {
	u.Name = other.Name
	u.All.merge(&other.All)
	if u.ByClass == nil {
		u.ByClass = make([]*Totals, len(other.ByClass))
	}
	for i, totals := range other.ByClass {
		if totals == nil {
			continue
		}
		if u.ByClass[i] == nil {
			u.ByClass[i] = new(Totals)
		}
		u.ByClass[i].merge(totals)
	}
	if u.Metrics == nil {
		u.Metrics = slices.Clone(other.Metrics)
	} else {
		for i, m := range other.Metrics {
			u.Metrics[i].Top += m.Top
			u.Metrics[i].Bottom += m.Bottom
		}
	}
	u.Capacity += other.Capacity
	u.Arrivals += other.Arrivals
	u.JobTime += other.JobTime
	u.TimeAt, u.Seen = addUp(u.TimeAt, other.TimeAt), addUp(u.Seen, other.Seen)
}

func addUp[T int64 | float64](sum, more []T) []T {
	sum = append(sum, make([]T, max(0, len(more)-len(sum)))...)
	for i, x := range more {
		sum[i] += x
	}
	return sum
}

// merge adds the counts of jobs present too, so that arrivals still equal
// completions and losses, plus Unfinished, less Inherited.
func (t *Totals) merge(other *Totals) {
	t.mergeCompleted(other)
	t.Judged += other.Judged
	t.Missed += other.Missed
	t.Lost += other.Lost
	t.Unfinished += other.Unfinished
	t.Inherited += other.Inherited
	t.Present += other.Present
	t.Waiting += other.Waiting
	t.Busy += other.Busy
}

func (t *Totals) mergeCompleted(other *Totals) {
	t.Completions += other.Completions
	t.Wait.Merge(&other.Wait)
	t.Response.Merge(&other.Response)
	t.Service += other.Service
	t.Slowdown += other.Slowdown
	t.Unserved += other.Unserved
}
