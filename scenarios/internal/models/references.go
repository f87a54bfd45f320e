package models

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios/internal/memory"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace/reference"
)

// An analyser is what the references of one replication go through.
type analyser interface {
	take([]reference.Reference) error
	// lead returns the main figure so far.
	lead() network.Metric
	// collect returns the figures since it was last called. A trace has more of
	// them, since they need not add up over replications.
	collect(traced bool) []network.Metric
}

// references is the part that the models of memory share: their references come
// from one source or from a trace, and a unit of their time is one reference.
type references struct {
	source    *memory.Source
	what      string
	stream    string
	warmStart int64

	// The model that embeds it sets these.
	open     func(network.Options) analyser
	random   bool           // the analyser draws random numbers
	settling func() float64 // the references that it needs to forget its start
}

func readReferences(in *Inputs) references {
	m := references{stream: in.word("stream", "all", "data", "instructions"), warmStart: int64(in.whole("warm_start", 0, math.MaxInt32))}
	m.source, m.what = readSource(in)
	return m
}

func (*references) Resources() []string { return nil }

func (m *references) WarmUp() (network.Limit, bool) {
	return network.Limit{Jobs: max(int64(min(m.settling(), maxWarmUp)), m.warmStart)}, true
}

func (m *references) Notes() []string {
	notes := []string{"a job here is a reference; there is no trace, so " + m.what}
	if need := m.settling(); need > max(maxWarmUp, float64(m.warmStart)) {
		notes = append(notes, fmt.Sprintf("the start may show for some %.2g references, and the warm-up stops at %d; raise warm_start to go further", need, maxWarmUp))
	}
	return notes
}

// A referenceRun feeds an analyser from the source.
type referenceRun struct {
	analyser
	from             *memory.String
	watch            func() error
	steps, collected int64
	list             [1024]reference.Reference
}

func (m *references) Start(o network.Options) standalone.Replica {
	return &referenceRun{analyser: m.open(o), from: m.source.Open(o.Seed, o.Replication), watch: o.Watch}
}

func (r *referenceRun) Advance(limit network.Limit) error {
	end := limit.Jobs
	if end == 0 {
		end = int64(min(limit.Time, 1<<62))
	}
	for r.steps < end {
		list := r.list[:min(int64(len(r.list)), end-r.steps)]
		r.from.Fill(list)
		r.steps += int64(len(list))
		err := r.take(list)
		if err == nil && r.watch != nil {
			err = r.watch()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *referenceRun) Collect() *network.Tally {
	t := newTally(float64(r.steps-r.collected), r.steps-r.collected)
	t.System.Metrics, r.collected = r.collect(false), r.steps
	return t
}

func (r *referenceRun) Now() float64     { return float64(r.steps) }
func (r *referenceRun) Completed() int64 { return r.steps }
func (r *referenceRun) Ended() bool      { return false }
func (r *referenceRun) Random() bool     { return true }

// A listener feeds an analyser from a trace, and follows the main figure over time.
type listener struct {
	analyser
	*references
	taken int64            // since the warm start, so below 0 during it
	width int64            // of a slice
	marks []network.Metric // the main figure up to the end of each slice
	kept  []reference.Reference
}

// When there are maxSlices, they are joined in pairs.
const firstSlice, maxSlices = 1024, 32

func (m *references) Listen(o network.Options) standalone.Listener {
	return &listener{analyser: m.open(o), references: m, taken: -m.warmStart, width: firstSlice}
}

func (l *listener) Random() bool { return l.random }

func (l *listener) Take(list []reference.Reference) error {
	if l.stream != "all" {
		l.kept = slices.DeleteFunc(append(l.kept[:0], list...), func(ref reference.Reference) bool {
			return ref.Kind < reference.IOWrite && (ref.Kind == reference.Fetch) == (l.stream == "data")
		})
		list = l.kept
	}
	for len(list) > 0 {
		room := -l.taken
		if l.taken >= 0 {
			room = l.width - l.taken%l.width
		}
		n := min(int64(len(list)), room)
		if err := l.take(list[:n]); err != nil {
			return err
		}
		if list, l.taken = list[n:], l.taken+n; l.taken == 0 {
			l.collect(true)
		} else if n == room {
			l.mark()
		}
	}
	return nil
}

func (l *listener) mark() {
	if l.marks = append(l.marks, l.lead()); len(l.marks) == maxSlices {
		for i := range maxSlices / 2 {
			l.marks[i] = l.marks[2*i+1]
		}
		l.marks, l.width = l.marks[:maxSlices/2], 2*l.width
	}
}

func (l *listener) Finish() (*network.Tally, []result.Row, error) {
	if l.taken <= 0 {
		return nil, nil, fmt.Errorf("no reference is left to count: the stream %q has %d, and warm_start is %d", l.stream, l.taken+l.warmStart, l.warmStart)
	}
	var rows []result.Row
	var before network.Metric
	for i, m := range append(l.marks, l.lead()) {
		from, until := int64(i)*l.width, min(int64(i+1)*l.width, l.taken)
		if m.Bottom > before.Bottom && l.taken > l.width {
			row := standing(result.Estimate, exact("", m.Name, (m.Top-before.Top)/(m.Bottom-before.Bottom)))
			row.From, row.Until = result.Of(float64(l.warmStart+from)), result.Of(float64(l.warmStart+until))
			rows = append(rows, row)
		}
		before = m
	}
	t := newTally(float64(l.taken), l.taken)
	t.System.Metrics = l.collect(true)
	return t, rows, nil
}

// count returns a figure that is a plain total.
func count[T int64 | float64](name string, n T) network.Metric { return ratio(name, n, 1.0) }
