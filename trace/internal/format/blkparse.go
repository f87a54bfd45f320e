package format

import (
	"bytes"
	"math"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The words of blkparse's default output:
//
//	device cpu sequence seconds pid action flags sector + blocks [command]
const (
	blockDevice = 0
	blockTime   = 3
	blockPID    = 4
	blockAction = 5
	blockFlags  = 6
	blockSector = 7
	blockSign   = 8
	blockCount  = 9

	sectorBytes = 512
	// maxRivals is the most requests for one sector that are followed at a time.
	maxRivals = 64
)

// blkparse follows a request from Q, when it is queued, over D, when the
// device gets it, to C. They have no id, so device and sector tie them together.
type blkparse struct {
	journal
	queued, issued openJobs[blockKey, blockRequest]
	class          []byte
}

type blockKey struct {
	major, minor, sector float64
	rival                int // tells apart requests for the same sector
}

type blockRequest struct {
	queued, issued value.Exact
	pid            float64
	split          bool // it is the second part of one, which some kernels queue anew
}

func isBlockEvent(words [][]byte) bool {
	if len(words) <= blockFlags {
		return false
	}
	major, minor := cut(words[blockDevice], ',')
	return isNumber(major) && isNumber(minor) && allNumbers(words[1:blockAction]) && value.IsLetter(words[blockAction][0])
}

func isBlkparse(f *input.File) bool {
	return anyLine(f, 300, func(line []byte) bool { return isBlockEvent(splitWords(nil, line)) })
}

func newBlkparse(log *sink.Log) Reader {
	log.Advice = "a request needs its Q, D and C events; record with `blktrace -d DEVICE -o - | blkparse -i -`, and no -a or -f"
	return &blkparse{journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Wait: true, Class: true, Fields: []string{"address", "bytes", "pid"}, Texts: []string{"device"}},
		tick:   time.Second,
	}}}
}

func (r *blkparse) Read(f *input.File) error { return r.eachLine(f, r.line) }

func (r *blkparse) line(line []byte) error {
	r.words = splitWords(r.words, line)
	w := r.words
	if !isBlockEvent(w) || len(w[blockAction]) != 1 {
		return nil // the summary, and events that are about no one request
	}
	if len(w) <= blockCount || len(w[blockSign]) != 1 || !isNumber(w[blockSector]) {
		if w[blockAction][0] == 'C' {
			return r.skip("a flush or command without sectors")
		}
		return nil
	}
	major, minor := cut(w[blockDevice], ',')
	key := blockKey{major: value.FloatOr(major), minor: value.FloatOr(minor), sector: value.FloatOr(w[blockSector])}
	now, _ := value.Number(w[blockTime])
	return r.event(w[blockAction][0], key, now, known(value.FloatOr(w[blockCount])))
}

func (r *blkparse) event(action byte, key blockKey, now value.Exact, blocks float64) error {
	if math.IsNaN(blocks) {
		return r.skip(sink.Unreadable)
	}
	switch action {
	case 'Q':
		if request, ok := r.queued.get(key); ok && request.split {
			r.queued.take(key)
		}
		r.push(&r.queued, key, blockRequest{queued: now, issued: value.Missing(), pid: value.FloatOr(r.words[blockPID])})
	case 'M', 'F':
		r.merge(key, blocks, action == 'F')
	case 'X': // here the last number is the sector at which the second part starts
		request, ok := r.queued.get(key)
		key.sector, request.split = blocks, true
		if _, queuedAnew := r.queued.get(key); ok && !queuedAnew {
			r.push(&r.queued, key, request)
		}
	case 'D':
		if request, ok := pop(&r.queued, key); ok {
			request.issued = now
			r.push(&r.issued, key, request)
		}
	case 'R':
		if request, ok := pop(&r.issued, key); ok {
			r.push(&r.queued, key, request)
		}
	case 'C':
		return r.complete(key, now, blocks)
	}
	return nil
}

// merge drops the request that joins another. If it joins at the front, the other now starts at its sector.
func (r *blkparse) merge(key blockKey, blocks float64, front bool) {
	if _, ok := pop(&r.queued, key); ok {
		r.batch.Skip("merged into another request", r.file.Line)
	}
	if behind := (blockKey{key.major, key.minor, key.sector + blocks, 0}); front {
		if request, ok := pop(&r.queued, behind); ok {
			r.push(&r.queued, key, request)
		}
	}
}

func (r *blkparse) complete(key blockKey, now value.Exact, blocks float64) error {
	request, ok := pop(&r.issued, key)
	start := request.issued
	if !ok { // a stacked device, such as LVM's, has no D
		if request, ok = pop(&r.queued, key); !ok {
			return r.skip("queued before the trace began")
		}
		start = request.queued
	}
	kind := "write"
	if flags := r.words[blockFlags]; bytes.IndexByte(flags, 'R') >= 0 {
		kind = "read"
	} else if bytes.IndexByte(flags, 'D') >= 0 {
		kind = "discard"
	}
	r.class = append(r.class[:0], kind...)
	return r.add(job{
		arrival: request.queued, service: now.Minus(start), wait: request.issued.Minus(request.queued), class: r.class,
		fields: r.numbers(key.sector*sectorBytes, blocks*sectorBytes, request.pid), texts: r.cells(r.words[blockDevice]),
	})
}

func (r *blkparse) push(open *openJobs[blockKey, blockRequest], key blockKey, request blockRequest) {
	key.rival = min(rivals(open, key), maxRivals-1)
	open.put(&r.journal, key, request)
}

// pop takes the latest request for a sector. An earlier one has more likely
// lost its events than been overtaken, and would be given a wait that it never had.
func pop(open *openJobs[blockKey, blockRequest], key blockKey) (blockRequest, bool) {
	key.rival = rivals(open, key) - 1
	return open.take(key)
}

func rivals(open *openJobs[blockKey, blockRequest], key blockKey) int {
	for key.rival = 0; ; key.rival++ {
		if _, ok := open.get(key); !ok {
			return key.rival
		}
	}
}

func (r *blkparse) Finish() error {
	r.issued.abandon(&r.journal, 0)
	r.queued.abandon(&r.journal, 0)
	return r.journal.Finish()
}
