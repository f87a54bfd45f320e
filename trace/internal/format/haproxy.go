package format

import (
	"bytes"
	"fmt"
	"math"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// haproxy reads the lines of `option httplog` and `option tcplog`:
//
//	client [date] frontend backend/server TR/Tw/Tc/Tr/Ta status bytes … "GET /path HTTP/1.1"
//	client [date] frontend backend/server Tw/Tc/Tt bytes …
//
// A request joins the queue once it has been received, after TR. It waits Tw,
// and holds a server's slot for the rest of Ta.
type haproxy struct{ journal }

const httpTimers, tcpTimers = 5, 3

// An haproxyLine is one, taken apart as far as its timers.
type haproxyLine struct {
	date            value.Exact
	backend, server []byte
	timers, rest    []byte
}

func isHAProxy(f *input.File) bool {
	return !f.IsJSON() && anyLine(f, 500, func(line []byte) bool {
		_, ok := splitHAProxy(line)
		return ok || contains(line, "]: Connect from ")
	})
}

func newHAProxy(log *sink.Log) Reader {
	return &haproxy{journal{log: log, shape: shape{
		Schema: sink.Schema{
			Wait: true, Class: true, Commonest: commonestPaths,
			Fields: []string{"status", "bytes"}, Texts: []string{"backend", "server", "method", "path"},
		},
		tick: time.Millisecond,
	}}}
}

func (r *haproxy) Read(f *input.File) error { return r.eachLine(f, r.line) }

func splitHAProxy(line []byte) (l haproxyLine, ok bool) {
	if l.date, _, line, ok = bracketedDate(line); !ok {
		return l, false
	}
	_, line = cut(bytes.TrimLeft(line, " "), ' ')
	route, line := cut(line, ' ')
	l.backend, l.server = cut(route, '/')
	l.timers, l.rest = cut(line, ' ')
	timers := 1 + bytes.Count(l.timers, []byte("/"))
	return l, l.server != nil && (timers == httpTimers || timers == tcpTimers) && len(bytes.Trim(l.timers, "0123456789/+-")) == 0
}

func (r *haproxy) line(line []byte) error {
	l, ok := splitHAProxy(line)
	switch {
	case !ok && contains(line, "Connect from "):
		r.log.Advice = "these lines have no timers; add `option httplog` to HAProxy's defaults"
		fallthrough
	case !ok:
		return r.skip(notARequest)
	case bytes.IndexByte(l.timers, '+') >= 0:
		return fmt.Errorf("%s: the request was logged before it ended, so its service time is unknown; take `option logasap` out of HAProxy's configuration",
			r.file.At(r.file.Line))
	case bytes.IndexByte(l.timers, '-') >= 0 && string(l.server) == "<STATS>":
		return r.skip("statistics page")
	case bytes.IndexByte(l.timers, '-') >= 0:
		return r.skip("aborted, or not passed to a server")
	}
	r.words = splitAt(r.words, l.timers, '/')
	received, waited, total := 0.0, value.FloatOr(r.words[0]), value.FloatOr(r.words[len(r.words)-1])
	first, rest := cut(l.rest, ' ')
	next := job{class: l.backend, fields: r.numbers(math.NaN(), value.FloatOr(first)), texts: r.cells(l.backend, l.server, nil, nil)}
	if len(r.words) == httpTimers {
		received, waited = waited, value.FloatOr(r.words[1])
		second, _ := cut(rest, ' ')
		_, request := cut(rest, '"') // captured headers come between, but their quotes are escaped
		method, path := splitRequest(request)
		next = job{class: firstSegment(path), fields: r.numbers(value.FloatOr(first), value.FloatOr(second)), texts: r.cells(l.backend, l.server, method, path)}
	}
	next.arrival, next.service, next.wait = l.date.Mul(1000).Add(value.Float(received)), total-received-waited, waited
	return r.add(next)
}
