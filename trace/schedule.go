package trace

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
)

// justBefore moves an end ahead of whatever it equals but for rounding.
const justBefore = 1 - 1e-14

// A change is a moment in the recorded life of a job.
type change struct {
	at    float64
	exact float64 // the time, where at has been moved to settle a tie
	units float64 // that the job takes
	class int32
	kind  changeKind
}

// At one instant jobs end, then arrive, then start, as in a simulation.
type changeKind uint8

const (
	ends changeKind = iota
	arrives
	starts
)

func (a *change) before(b *change) bool { return a.at < b.at || a.at == b.at && a.kind < b.kind }

// An agenda is a heap of the changes still to come. It holds no more than two
// for each job that is present.
type agenda []change

func (h *agenda) push(c change) {
	list := append(*h, c)
	i := len(list) - 1
	for ; i > 0 && c.before(&list[(i-1)/2]); i = (i - 1) / 2 {
		list[i] = list[(i-1)/2]
	}
	list[i], *h = c, list
}

func (h *agenda) pop() change {
	list := *h
	first, last, i := list[0], list[len(list)-1], 0
	for child := 1; child < len(list)-1; i, child = child, 2*child+1 {
		if child+1 < len(list)-1 && list[child+1].before(&list[child]) {
			child++
		}
		if !list[child].before(&last) {
			break
		}
		list[i] = list[child]
	}
	list[i], *h = last, list[:len(list)-1]
	return first
}

// Each calls visit with every record, in order. The record is valid during the call.
func (t *Trace) Each(ctx context.Context, visit func(*Record)) error {
	var r Record
	for n, cursor := 0, t.Cursor(); ; n++ {
		if err := cursor.Read(&r); err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if n%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		visit(&r)
	}
}

// units returns a reader of the servers that a record takes.
func (t *Trace) units() func(*Record) float64 {
	i := slices.Index(t.Fields, "size")
	return func(r *Record) float64 {
		if i < 0 || math.IsNaN(r.Fields[i]) {
			return 1
		}
		return r.Fields[i]
	}
}

// recordedSchedule goes through what the real system did, in order of time. It
// passes over jobs with no recorded start, and those that took no time there.
func (t *Trace) recordedSchedule(ctx context.Context, visit func(change)) error {
	var coming agenda
	units := t.units()
	err := t.Each(ctx, func(r *Record) {
		if !(r.Wait+r.Service > 0) {
			return
		}
		c := change{at: r.Arrival, units: units(r), kind: arrives}
		for len(coming) > 0 && coming[0].before(&c) {
			visit(coming.pop())
		}
		visit(c)
		// Rounding must not make a job seem to overlap the one that takes its server.
		start := r.Arrival + r.Wait
		end := max(start, float64((start+r.Service)*justBefore)-float64(1e-9*r.Service))
		if end == start {
			c.units, end = 0, math.Nextafter(start, math.Inf(1))
		}
		c.at, c.kind = start, starts
		coming.push(c)
		c.at, c.kind = end, ends
		coming.push(c)
	})
	for len(coming) > 0 && err == nil {
		visit(coming.pop())
	}
	return err
}
