package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// access reads a web server's log in the common or combined format, with the
// time that each request took added to it:
//
//	client - user [date] "GET /path HTTP/1.1" status bytes "referrer" "agent" time
//
// Apache stamps a request when it arrives, and nginx when it has ended.
type access struct {
	journal
	stampsEnd bool
	timer     timer
}

// An accessLine is one, taken apart.
type accessLine struct {
	date          value.Exact
	request       []byte
	status, bytes float64
	extras        [][]byte // the words after the size, then those before the date
}

// splitAccess uses the room of extras.
func splitAccess(extras [][]byte, line []byte) (l accessLine, ok bool) {
	date, before, after, ok := bracketedDate(line)
	if !ok {
		return l, false
	}
	extras = splitQuoted(extras[:0], after)
	for i := 0; i+2 < len(extras); i++ {
		status := value.FloatOr(extras[i+1])
		if status >= 0 && status < 1000 && len(extras[i+1]) == 3 && (bytes.IndexByte(extras[i], ' ') > 0 || i == 0) {
			l = accessLine{date: date, request: extras[i], status: status, bytes: value.FloatOr(extras[i+2])}
			l.extras = splitQuoted(slices.Delete(extras, i, i+3), before)
			return l, true
		}
	}
	return accessLine{extras: extras}, false
}

// splitQuoted appends the words of text. What is in quotes or brackets is one word.
func splitQuoted(dst [][]byte, text []byte) [][]byte {
	for at := 0; at < len(text); at++ {
		from, closing := at, byte(' ')
		switch text[at] {
		case ' ', '\t':
			continue
		case '"':
			from, closing = at+1, '"'
		case '[':
			from, closing = at+1, ']'
		}
		for at = from; at < len(text) && text[at] != closing && (text[at] != '\t' || closing != ' '); at++ {
			if text[at] == '\\' {
				at++
			}
		}
		dst = append(dst, text[from:min(at, len(text))])
	}
	return dst
}

// sampleAccess returns the first requests of a file.
func sampleAccess(f *input.File) (lines []accessLine) {
	anyLine(f, 200, func(line []byte) bool {
		if l, ok := splitAccess(nil, line); ok {
			lines = append(lines, l)
		}
		return false
	})
	return lines
}

// isApache goes by the time taken, which Apache gives as a whole number and nginx never does.
func isApache(f *input.File) bool {
	t, found := findTimer(sampleAccess(f))
	return found && t.form != decimalSeconds
}

func isNginx(f *input.File) bool { return len(sampleAccess(f)) > 0 }

func newApache(log *sink.Log) Reader { return newAccess(log, false) }

func newNginx(log *sink.Log) Reader { return newAccess(log, true) }

func newAccess(log *sink.Log, stampsEnd bool) Reader {
	return &access{stampsEnd: stampsEnd, journal: journal{log: log, shape: shape{
		Schema:    sink.Schema{Class: true, Commonest: commonestPaths, Fields: []string{"status", "bytes"}, Texts: []string{"method", "path"}},
		tick:      time.Microsecond,
		takesUnit: true,
	}}}
}

func (r *access) Read(f *input.File) (err error) {
	if r.timer, err = r.chooseTimer(sampleAccess(f)); err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	return r.eachLine(f, r.line)
}

func (r *access) line(line []byte) error {
	l, ok := splitAccess(r.words, line)
	if r.words = l.extras; !ok {
		return r.skip(notARequest)
	}
	taken := r.timer.microseconds(l.extras)
	if math.IsNaN(taken) {
		return r.skip("no request time")
	}
	arrival := l.date.Mul(1e6)
	if stamp, ok := preciseStamp(&l); ok {
		arrival = stamp.Mul(1e6)
	}
	if r.stampsEnd {
		arrival = arrival.Add(value.Float(-taken))
	}
	method, path := splitRequest(l.request)
	return r.add(job{arrival: arrival, service: taken, class: firstSegment(path), fields: r.numbers(l.status, l.bytes), texts: r.cells(method, path)})
}

// preciseStamp finds nginx's $msec, or Apache's %{msec}t or %{usec}t, by its agreeing with the date.
func preciseStamp(l *accessLine) (value.Exact, bool) {
	for _, word := range l.extras {
		_, text := splitKey(word)
		if x, ok := value.Number(text); ok && len(text) > len("1700000000") {
			for _, perSecond := range [...]float64{1, 1e3, 1e6} {
				if seconds := x.Div(perSecond); math.Abs(seconds.Minus(l.date)) < 2 {
					return seconds, true
				}
			}
		}
	}
	return value.Exact{}, false
}
