package format

import (
	"bytes"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The fields of the block traces of Narayanan, Donnelly and Rowstron, "Write
// off-loading: practical power management for enterprise storage", 2008.
const (
	msrTime = iota
	msrHost
	msrDisk
	msrType
	msrOffset
	msrBytes
	msrResponse
	msrFields
)

// windowsEpoch is the number of ticks from 1601 to 1970.
const windowsEpoch = 116444736e9

type msr struct {
	journal
	class []byte
}

func isMSR(f *input.File) bool {
	return anyLine(f, 3, func(line []byte) bool {
		w := splitMSR(nil, line)
		return len(w) == msrFields && value.FloatOr(w[msrTime]) > windowsEpoch && input.ContainsFold(w[msrType], "read", "write")
	})
}

// splitMSR also reads the file as a spreadsheet saves it.
func splitMSR(dst [][]byte, line []byte) [][]byte {
	separator := byte(',')
	if i := bytes.IndexAny(line, ",;\t"); i >= 0 {
		separator = line[i]
	}
	dst = splitAt(dst, bytes.TrimRight(line, ",;"), separator)
	for i, word := range dst {
		dst[i] = bytes.Trim(input.Trim(word), `"`)
	}
	return dst
}

func newMSR(log *sink.Log) Reader {
	log.Warnf("the recorded response time is taken as service, though it includes queueing, which a replay then counts twice")
	return &msr{journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Class: true, Fields: []string{"address", "bytes", "disk"}, Texts: []string{"host"}},
		tick:   100 * time.Nanosecond,
	}}}
}

func (r *msr) Read(f *input.File) error { return r.eachLine(f, r.line) }

func (r *msr) line(line []byte) error {
	r.words = splitMSR(r.words, line)
	w := r.words
	switch {
	case len(w[0]) == 0 && len(w) == 1, bytes.EqualFold(w[0], []byte("timestamp")):
		return nil
	case len(w) != msrFields:
		return r.skip(wrongFieldCount)
	}
	ticks, ok := value.Number(w[msrTime])
	if !ok {
		return r.skip(sink.Unreadable)
	}
	if bytes.ContainsAny(w[msrTime], "eE") {
		r.log.Warnf("the times have exponents, so a spreadsheet has rounded them; use the file as it was published")
	}
	if r.class = append(r.class[:0], "write"...); bytes.EqualFold(w[msrType], []byte("read")) {
		r.class = append(r.class[:0], "read"...)
	}
	return r.add(job{
		arrival: ticks.Add(value.Float(-windowsEpoch)), service: value.FloatOr(w[msrResponse]), class: r.class,
		fields: r.numbers(value.FloatOr(w[msrOffset]), value.FloatOr(w[msrBytes]), value.FloatOr(w[msrDisk])), texts: r.cells(w[msrHost]),
	})
}
