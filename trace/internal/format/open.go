package format

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
)

// maxOpen is the most jobs that may have begun and not ended. Past it, the
// older half are given up, so that a log which loses events cannot fill the memory.
const maxOpen = 1 << 17

// openJobs holds the jobs of a log that has a line for each event, from their first to their last.
type openJobs[K comparable, V comparable] struct {
	jobs   map[K]openJob[V]
	serial int64
}

type openJob[V comparable] struct {
	state  V
	serial int64
	file   *input.File
	line   int64
}

// put opens a job at the journal's current line.
func (o *openJobs[K, V]) put(j *journal, key K, state V) {
	if o.jobs == nil {
		o.jobs = map[K]openJob[V]{}
	}
	if old, replaced := o.jobs[key]; replaced {
		j.batch.SkipIn(old.file, sink.Unfinished, old.line)
	}
	o.serial++
	if o.jobs[key] = (openJob[V]{state, o.serial, j.file, j.file.Line}); len(o.jobs) > maxOpen {
		o.abandon(j, maxOpen/2)
	}
}

func (o *openJobs[K, V]) get(key K) (V, bool) {
	open, ok := o.jobs[key]
	return open.state, ok
}

func (o *openJobs[K, V]) take(key K) (V, bool) {
	state, ok := o.get(key)
	delete(o.jobs, key)
	return state, ok
}

// abandon counts all but the newest jobs as unfinished.
func (o *openJobs[K, V]) abandon(j *journal, keep int) {
	keys := make([]K, 0, len(o.jobs))
	for key := range o.jobs {
		keys = append(keys, key)
	}
	slices.SortFunc(keys, func(a, b K) int { return cmp.Compare(o.jobs[a].serial, o.jobs[b].serial) })
	for _, key := range keys[:len(keys)-keep] {
		j.batch.SkipIn(o.jobs[key].file, sink.Unfinished, o.jobs[key].line)
		delete(o.jobs, key)
	}
}
