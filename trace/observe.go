package trace

import (
	"context"
	"math"

	"github.com/lindley-sim/lindley/sim/stats"
)

// An Observation is what can be counted of a trace in a window of time: the
// data of Buzen and Denning's operational analysis (Measuring and calculating
// queue length distributions, 1979). It assumes nothing about distributions.
type Observation struct {
	From, Until float64 // counted from the trace's origin
	All         Counts
	ByClass     []Counts // as in the trace's Classes
}

// Counts are the totals of one class, or of all, within a window.
type Counts struct {
	// These go by the number n of such jobs present, up to the greatest.
	Time        []float64 // for which there were n
	Arrivals    []int64   // that found n
	Completions []int64   // that left n behind

	// The time that jobs spent waiting and in service, and the latter times their sizes.
	Waiting, Service, Work float64
	// The times of the jobs that completed, as far as they were recorded.
	Wait, Response stats.Sketch

	present int
	changed float64
}

// Observe counts what happened from one time until another, both counted from
// the origin. An infinite end stands for the last completion.
//
// A job is present for its recorded response, or else for its service. The
// window has the arrivals at its start and the completions at its end. At one
// instant completions come first.
func (t *Trace) Observe(ctx context.Context, from, until float64) (*Observation, error) {
	o := &Observation{From: from, Until: until, ByClass: make([]Counts, len(t.Classes))}
	var leaving agenda
	units, last := t.units(), from
	err := t.Each(ctx, func(r *Record) {
		wait, service, response := r.Times()
		end := r.Arrival + response
		leave := change{at: end * justBefore, exact: end, class: int32(r.Class)}
		if r.Arrival >= until || r.Arrival < from && leave.at < from {
			return
		}
		for len(leaving) > 0 && leaving[0].at <= r.Arrival {
			o.leave(leaving.pop())
		}
		start := r.Arrival + wait
		waited, served := o.overlap(r.Arrival, start, wait), o.overlap(start, start+service, service)
		for _, c := range o.countsOf(r.Class) {
			c.elapse(from, r.Arrival)
			if r.Arrival >= from {
				c.Arrivals[c.present]++
			}
			c.present++
			c.Waiting, c.Service, c.Work = c.Waiting+waited, c.Service+served, c.Work+float64(served*units(r))
			if leave.at < until {
				c.Response.Add(response)
				if r.Wait >= 0 {
					c.Wait.Add(wait)
				}
			}
		}
		if last = max(last, end); leave.at < until {
			leaving.push(leave)
		}
	})
	for len(leaving) > 0 {
		o.leave(leaving.pop())
	}
	if math.IsInf(until, 1) {
		o.Until = last
	}
	o.All.elapse(from, o.Until)
	for i := range o.ByClass {
		o.ByClass[i].elapse(from, o.Until)
	}
	return o, err
}

// Times returns the record's wait, service and response, with 0 for a wait or a
// service that the log lacks, and their sum for such a response.
func (r *Record) Times() (wait, service, response float64) {
	if r.Wait > 0 {
		wait = r.Wait
	}
	if r.Service > 0 {
		service = r.Service
	}
	if r.Response >= 0 {
		return wait, service, r.Response
	}
	return wait, service, wait + service
}

// overlap returns how much of a spell lies in the window. One that lies wholly
// within keeps its length to the last digit, however large the clock.
func (o *Observation) overlap(start, end, length float64) float64 {
	if start >= o.From && end <= o.Until {
		return length
	}
	return max(0, min(end, o.Until)-max(start, o.From))
}

func (o *Observation) countsOf(class int) []*Counts {
	both := [...]*Counts{&o.All, nil}
	if len(o.ByClass) == 0 {
		return both[:1]
	}
	both[1] = &o.ByClass[class]
	return both[:]
}

func (o *Observation) leave(end change) {
	for _, c := range o.countsOf(int(end.class)) {
		c.elapse(o.From, min(end.exact, o.Until))
		c.present--
		c.Completions[c.present]++
	}
}

// elapse lets the time pass until now, in a window that begins at from.
func (c *Counts) elapse(from, now float64) {
	if c.Time == nil {
		c.changed = from
	}
	for len(c.Time) <= c.present {
		c.Time, c.Arrivals, c.Completions = append(c.Time, 0), append(c.Arrivals, 0), append(c.Completions, 0)
	}
	if now > c.changed {
		c.Time[c.present] += now - c.changed
		c.changed = now
	}
}
