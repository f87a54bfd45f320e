package format

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// maxHeldSpans is how many spans wait for the rest of their traces. Past it,
// the traces that have been quiet longest are taken to be complete.
const maxHeldSpans = 100_000

// A span is a stretch of work in a distributed trace. Times are in nanoseconds.
type span struct {
	trace, id, parent  string
	service, operation string
	start, end         value.Exact
	line               int64
}

// spans turns spans into jobs. It holds each trace back until it is complete,
// to take the children's time out of their parent's.
type spans struct {
	journal
	traces  map[string]*heldTrace
	held    int
	serial  int64
	orphans int64
}

type heldTrace struct {
	spans []span
	last  int64 // the serial of its newest
}

func newSpans(log *sink.Log) Reader {
	log.Advice = "export spans with their start and end, as the OpenTelemetry Collector's file exporter and Jaeger's /api/traces do"
	log.KeepText = true // without its parent a span says little
	log.Notef("a span's service time includes its children's; for the rest alone, add --column service=own")
	return &spans{traces: map[string]*heldTrace{}, journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Class: true, Fields: []string{"own", "depth"}, Texts: []string{"trace", "parent", "caller", "operation"}},
		tick:   time.Nanosecond,
		times:  []string{"own"},
	}}}
}

func (r *spans) hold(s span) error {
	if s.line = r.file.Line; !(s.start.Hi > 0 && s.end.Hi > 0) {
		return r.skip("no start or end")
	}
	if strings.ContainsRune(s.service, utf8.RuneError) || strings.ContainsRune(s.operation, utf8.RuneError) {
		r.log.Warnf("some names are not UTF-8, and have lost letters; give the code page, as in --encoding cp1252")
	}
	if s.service == "" {
		r.log.Warnf("some spans name no service, and are of the class none")
	}
	t := r.traces[s.trace]
	if t == nil {
		t = new(heldTrace)
		r.traces[s.trace] = t
	}
	r.serial++
	t.spans, t.last = append(t.spans, s), r.serial
	if r.held++; r.held > maxHeldSpans {
		return r.release(maxHeldSpans / 2)
	}
	return nil
}

// release passes on whole traces, until no more than keep spans are held.
func (r *spans) release(keep int) error {
	traces := make([]*heldTrace, 0, len(r.traces))
	for _, t := range r.traces {
		traces = append(traces, t)
	}
	slices.SortFunc(traces, func(a, b *heldTrace) int { return cmp.Compare(a.last, b.last) })
	for _, t := range traces {
		if r.held <= keep {
			break
		}
		r.held -= len(t.spans)
		delete(r.traces, t.spans[0].trace)
		if err := r.addTrace(t.spans); err != nil {
			return err
		}
	}
	return nil
}

// addTrace adds the spans of a trace, each parent before its children.
func (r *spans) addTrace(all []span) error {
	byID := map[string]int{}
	for i, s := range slices.Backward(all) {
		byID[s.id] = i
	}
	children := make([][]int, len(all))
	var order []int
	for i, s := range all {
		if parent, found := byID[s.parent]; found && s.parent != "" {
			children[parent] = append(children[parent], i)
		} else if order = append(order, i); s.parent != "" {
			r.orphans++
		}
	}
	depths, callers := make([]float64, len(all)), make([]string, len(all))
	for next := 0; next < len(order); next++ {
		i := order[next]
		for _, child := range children[i] {
			order, depths[child], callers[child] = append(order, child), depths[i]+1, all[i].service
		}
		s := &all[i]
		r.file.Line = s.line
		err := r.add(job{
			arrival: s.start, service: s.end.Minus(s.start), id: []byte(s.id), class: []byte(s.service),
			fields: r.numbers(ownTime(s, all, children[i]), depths[i]),
			texts:  r.cells([]byte(s.trace), []byte(s.parent), []byte(callers[i]), []byte(s.operation)),
		})
		if err != nil {
			return err
		}
	}
	for range len(all) - len(order) {
		r.batch.Skip("in or under a loop of parents", all[0].line)
	}
	return nil
}

// ownTime returns the part of a span during which none of its children runs.
func ownTime(s *span, all []span, children []int) (own float64) {
	slices.SortStableFunc(children, func(a, b int) int { return cmp.Compare(all[a].start.Minus(all[b].start), 0) })
	length, covered := s.end.Minus(s.start), 0.0
	for _, i := range children {
		from := min(all[i].start.Minus(s.start), length)
		own += max(0, from-covered)
		covered = max(covered, from, min(all[i].end.Minus(s.start), length))
	}
	return own + length - covered
}

func (r *spans) Finish() error {
	if err := r.release(0); err != nil {
		return err
	}
	if r.orphans > 0 {
		r.log.Notef("the parent of %d of the spans is not in the log, so they count as roots", r.orphans)
	}
	return r.journal.Finish()
}
