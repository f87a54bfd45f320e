package format

import (
	"bytes"
	"math"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// pbs reads the accounting logs of PBS Pro, OpenPBS and Torque:
//
//	date time;type;id;key=value key=value …
//
// The record of type E, written when a job ends, has all that is needed.
type pbs struct{ journal }

// A pbsRecord holds the values of the keys that are used.
type pbsRecord struct {
	queue, user, group, status             []byte
	created, queued, eligible, start, end  []byte
	limit, slots, cpus, hosts, ownPriority []byte
}

func isPBS(f *input.File) bool {
	return anyLine(f, 5, func(line []byte) bool {
		parts := splitAt(nil, line, ';')
		_, dated := value.Date(parts[0], value.MonthFirst)
		return dated && len(parts) >= 4 && len(parts[1]) == 1 && value.IsLetter(parts[1][0]) && len(parts[0]) == len("01/02/2026 03:04:05") &&
			bytes.IndexByte(parts[3], '=') > 0
	})
}

func newPBS(log *sink.Log) Reader {
	log.Advice = "a job is read from its record of type E; take the files in server_priv/accounting for days on which jobs ended"
	return &pbs{journal{log: log, shape: batchShape()}}
}

func (r *pbs) Read(f *input.File) error { return r.eachLine(f, r.line) }

func (r *pbs) line(line []byte) error {
	_, rest := cut(line, ';')
	kind, rest := cut(rest, ';')
	id, rest := cut(rest, ';')
	switch {
	case len(kind) != 1:
		return r.skip(sink.Unreadable)
	case kind[0] != 'E':
		return r.skip("not the end of a job")
	}
	var p pbsRecord
	p.parse(rest)
	queued, start, end := value.FloatOr(p.queued), value.FloatOr(p.start), value.FloatOr(p.end)
	if p.queued == nil {
		queued = value.FloatOr(p.created)
	}
	switch {
	case p.end == nil:
		return r.skip(sink.CutShort)
	case !(start > 0):
		return r.skip(sink.NeverStarted)
	case contains(id, "[]") && p.hosts == nil:
		return r.skip("an array as a whole")
	}
	limit := secondsOf(p.limit)
	return r.add(job{
		arrival: value.Float(queued), service: end - start, wait: start - queued, id: id, class: p.queue, name: p.user, texts: r.cells(p.group, p.status),
		fields: r.numbers(p.processors(), estimate(limit, end-start), limit, known(value.FloatOr(p.eligible)-queued), value.FloatOr(p.ownPriority)),
	})
}

func (p *pbsRecord) parse(rest []byte) {
	for len(rest) > 0 {
		var key, text []byte
		key, rest = cut(rest, '=')
		if len(rest) > 0 && (rest[0] == '"' || rest[0] == '\'') {
			text, rest = cut(rest[1:], rest[0])
		} else {
			text, rest = cut(rest, ' ')
		}
		if place := p.place(key[bytes.LastIndexByte(key, ' ')+1:]); place != nil {
			*place = text
		}
	}
}

func (p *pbsRecord) place(key []byte) *[]byte {
	for _, known := range [...]struct {
		key   string
		place *[]byte
	}{
		{"queue", &p.queue}, {"user", &p.user}, {"group", &p.group}, {"Exit_status", &p.status},
		{"ctime", &p.created}, {"qtime", &p.queued}, {"etime", &p.eligible}, {"start", &p.start}, {"end", &p.end},
		{"Resource_List.walltime", &p.limit}, {"total_execution_slots", &p.slots}, {"Resource_List.ncpus", &p.cpus},
		{"exec_host", &p.hosts}, {"Priority", &p.ownPriority},
	} {
		if string(key) == known.key {
			return known.place
		}
	}
	return nil
}

// processors prefers what the job was given to what it asked for.
func (p *pbsRecord) processors() float64 {
	if slots := value.FloatOr(p.slots); slots > 0 {
		return slots
	}
	given := hostSlots(p.hosts)
	if asked := value.FloatOr(p.cpus); asked > given || math.IsNaN(given) {
		return positive(asked)
	}
	return positive(given)
}

// hostSlots counts the processors in a list such as a/0-3,6+b/0*8.
func hostSlots(hosts []byte) (slots float64) {
	for len(hosts) > 0 {
		var host, span []byte
		host, hosts = cut(hosts, '+')
		for _, spans := cut(host, '/'); len(spans) > 0; {
			span, spans = cut(spans, ',')
			if _, count := cut(span, '*'); count != nil {
				slots += value.FloatOr(count)
			} else if first, last := cut(span, '-'); last != nil {
				slots += value.FloatOr(last) - value.FloatOr(first) + 1
			} else {
				slots++
			}
		}
	}
	return slots
}
