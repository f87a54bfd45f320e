package format

import (
	"math"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The fields of Grid Engine's accounting(5), from 0.
const (
	gridQueue    = 0
	gridGroup    = 2
	gridOwner    = 3
	gridJob      = 5
	gridPriority = 7
	gridSubmit   = 8
	gridStart    = 9
	gridEnd      = 10
	gridStatus   = 12
	gridSlots    = 34
	gridTask     = 35
	gridFields   = 43 // in the oldest versions
)

type gridEngine struct {
	journal
	id []byte
}

func isGridEngine(f *input.File) bool {
	return anyLine(f, 10, func(line []byte) bool {
		fields := splitAt(nil, line, ':')
		return len(fields) >= gridFields && allNumbers(fields[gridPriority:gridStatus+1])
	})
}

func newGridEngine(log *sink.Log) Reader {
	s := batchShape()
	s.tick = time.Millisecond
	return &gridEngine{journal: journal{log: log, shape: s}}
}

func (r *gridEngine) Read(f *input.File) error { return r.eachLine(f, r.line) }

func (r *gridEngine) line(line []byte) error {
	if line[0] == '#' {
		return nil
	}
	if r.words = splitAt(r.words, line, ':'); len(r.words) < gridFields {
		return r.skip(wrongFieldCount)
	}
	w := r.words
	submit, start, end := gridMilliseconds(w[gridSubmit]), gridMilliseconds(w[gridStart]), gridMilliseconds(w[gridEnd])
	if submit == 0 || start == 0 {
		return r.skip(sink.NeverStarted)
	}
	if r.id = append(r.id[:0], w[gridJob]...); value.FloatOr(w[gridTask]) > 0 {
		r.id = append(append(r.id, '.'), w[gridTask]...)
	}
	limit := 1000 * secondsOf(setting(line, "h_rt="))
	return r.add(job{
		arrival: value.Float(submit), service: end - start, wait: start - submit, id: r.id, class: w[gridQueue],
		fields: r.numbers(positive(value.FloatOr(w[gridSlots])), estimate(limit, end-start), limit, math.NaN(), value.FloatOr(w[gridPriority])),
		name:   w[gridOwner], texts: r.cells(w[gridGroup], w[gridStatus]),
	})
}

// gridMilliseconds reads a time since 1970, which Univa's versions count in
// milliseconds and the others in seconds.
func gridMilliseconds(text []byte) float64 {
	t := value.FloatOr(text)
	if t > 1e11 {
		return t
	}
	return 1000 * t
}
