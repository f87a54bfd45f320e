package calibrate

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/lindley-sim/lindley/trace"
)

const (
	// maxDepth is the longest chain of calls that is followed. Deeper ones count as their caller's own time.
	maxDepth = 8
	// commonestRequests is how many kinds of request get a class of their own.
	commonestRequests = 20
)

// A visit is a request's stay at a service: a span, with those below it that are of the same service.
type visit struct {
	service, operation string
	start, end         float64
	depth              int
	calls              []*visit
}

func (v *visit) length() float64 { return v.end - v.start }

// own returns the part of the visit during which it waits for no call.
func (v *visit) own() float64 { return max(0, v.length()-v.covered(v.calls)) }

// covered returns the part of the visit during which one of the calls runs. They are in order of start.
func (v *visit) covered(calls []*visit) (time float64) {
	reached := v.start
	for _, call := range calls {
		if end := min(call.end, v.end); end > reached {
			time, reached = time+end-max(call.start, reached), end
		}
	}
	return time
}

// A spanKey names a span.
type spanKey struct{ trace, id string }

type spanRecord struct {
	visit
	key, parent spanKey
}

// readRequests returns the visits that nobody waits for, in order of start, with their calls.
func readRequests(ctx context.Context, t *trace.Trace) (requests []*visit, err error) {
	column := func(name string) int { return slices.Index(t.Columns, name) }
	traces, parents, operations, depths := column("trace"), column("parent"), column("operation"), column("depth")
	var spans []*spanRecord
	var r trace.Record
	for c := t.Cursor(); len(spans) < MaxJobs && ctx.Err() == nil; {
		if err := c.Read(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		s := &spanRecord{visit: visit{service: "none", operation: string(c.Column(operations)), start: r.Arrival, end: r.Arrival + r.Service, depth: int(r.Fields[depths])}}
		if len(t.Classes) > 0 {
			s.service = t.Classes[r.Class]
		}
		s.key = spanKey{string(c.Column(traces)), string(c.ID())}
		s.parent, spans = spanKey{s.key.trace, string(c.Column(parents))}, append(spans, s)
	}
	// Clocks differ between hosts, so a child may seem to start before its parent.
	slices.SortStableFunc(spans, func(a, b *spanRecord) int { return cmp.Compare(a.depth, b.depth) })
	visits := map[spanKey]*visit{}
	for _, s := range spans {
		caller := visits[s.parent]
		visits[s.key] = &s.visit
		switch {
		// Work that mostly runs after its parent has ended, such as a message's consumer, is not waited for.
		case s.depth == 0 || caller == nil || s.start+s.length()/2 > caller.end:
			s.depth, requests = 0, append(requests, &s.visit)
		case caller.service == s.service || caller.depth == maxDepth:
			visits[s.key] = caller
		default:
			s.depth, caller.calls = caller.depth+1, append(caller.calls, &s.visit)
		}
	}
	byStart := func(a, b *visit) int { return cmp.Compare(a.start, b.start) }
	for _, s := range spans {
		slices.SortStableFunc(s.calls, byStart)
	}
	slices.SortStableFunc(requests, byStart)
	return requests, ctx.Err()
}

// groupBy returns the visits with each key, and the keys in order of their first.
func groupBy(visits []*visit, key func(*visit) string) (keys []string, groups map[string][]*visit) {
	groups = map[string][]*visit{}
	for _, v := range visits {
		k := key(v)
		if groups[k] == nil {
			keys = append(keys, k)
		}
		groups[k] = append(groups[k], v)
	}
	return keys, groups
}

// requestKinds parts requests by service and, for the commonest, by operation.
func requestKinds(requests []*visit) (keys []string, groups map[string][]*visit) {
	full := func(v *visit) string { return v.service + " " + v.operation }
	keys, groups = groupBy(requests, full)
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(len(groups[b]), len(groups[a])) })
	common := keys[:min(len(keys), commonestRequests)]
	return groupBy(requests, func(v *visit) string {
		if slices.Contains(common, full(v)) {
			return full(v)
		}
		return v.service
	})
}

// everyVisit returns the visits and all their calls.
func everyVisit(visits []*visit) []*visit {
	all := slices.Clone(visits)
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].calls...)
	}
	return all
}

// peak returns the most visits that were under way at once.
func peak(visits []*visit) int {
	var starts, ends []float64
	for _, v := range visits {
		starts, ends = append(starts, v.start), append(ends, v.end)
	}
	slices.Sort(starts)
	slices.Sort(ends)
	most, ended := 1, 0
	for i, start := range starts {
		for ended < len(ends) && ends[ended] <= start {
			ended++
		}
		most = max(most, i+1-ended)
	}
	return most
}
