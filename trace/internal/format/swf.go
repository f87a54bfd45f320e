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

// The fields of the Standard Workload Format (Chapin and others, "Benchmarks
// and standards for the evaluation of parallel job schedulers", 1999), from 0.
const (
	swfJob = iota
	swfSubmit
	swfWait
	swfRun
	swfAllocated
	swfCPU
	swfMemory
	swfRequested
	swfLimit
	_ // requested memory
	swfStatus
	swfUser
	swfGroup
	_ // executable
	swfQueue
	swfPartition
	_ // preceding job
	_ // think time
	swfFields
)

// swfQueueName is where the extended logs of MetaCentrum name the queue, after the list of processors.
const swfQueueName = swfFields + 1

// commonestQueues is how many classes the log of a batch system gets.
const commonestQueues = 100

type swf struct {
	journal
	class    []byte
	oversize string // the reason for skipping a job that the machine cannot hold
}

func isSWF(f *input.File) bool {
	var words [][]byte
	for line := range bytes.Lines(f.Head) {
		if line = input.Trim(line); len(line) > 0 && line[0] != ';' {
			words = splitWords(words, line)
			break
		}
	}
	return len(words) >= swfFields && allNumbers(words[:swfLimit+1]) ||
		anyLine(f, 100, func(line []byte) bool { return line[0] == ';' && contains(line, "MaxProcs:") })
}

func newSWF(log *sink.Log) Reader {
	return &swf{journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Wait: true, Class: true, Commonest: commonestQueues, Fields: []string{
			"size", "estimate", "limit", "requested", "cpu", "memory", "status", "user", "group", "queue", "partition",
		}},
		tick:  time.Second,
		times: []string{"estimate", "limit", "cpu"},
	}}}
}

func (r *swf) Read(f *input.File) error { return r.eachLine(f, r.line) }

func (r *swf) line(line []byte) error {
	if line[0] == ';' {
		r.header(line[1:])
		return nil
	}
	if r.words = splitWords(r.words, line); len(r.words) < swfFields {
		return r.skip(wrongFieldCount)
	}
	var n [swfFields]float64
	for i := range n {
		n[i] = value.FloatOr(r.words[i])
	}
	size := n[swfAllocated]
	if size <= 0 {
		size = n[swfRequested]
	}
	switch {
	case math.IsNaN(n[swfSubmit] + n[swfRun] + size):
		return r.skip(sink.Unreadable)
	case n[swfRun] < 0:
		return r.skip(sink.NegativeService)
	case n[swfSubmit] < 0:
		return r.skip("no submit time")
	case size < 1:
		return r.skip("no processors")
	case r.log.Servers > 0 && size > float64(r.log.Servers):
		return r.skip(r.oversize)
	}
	if r.class = r.class[:0]; n[swfQueue] >= 0 {
		r.class = append(append(r.class, "queue"...), r.words[swfQueue]...)
	} else if len(r.words) > swfQueueName && math.IsNaN(value.FloatOr(r.words[swfQueueName])) {
		r.class = append(r.class, r.words[swfQueueName]...)
	}
	return r.add(job{
		arrival: value.Float(n[swfSubmit]), service: n[swfRun], wait: known(n[swfWait]), id: r.words[swfJob], class: r.class,
		fields: r.numbers(size, estimate(n[swfLimit], n[swfRun]), positive(n[swfLimit]), positive(n[swfRequested]), known(n[swfCPU]),
			known(n[swfMemory]), known(n[swfStatus]), known(n[swfUser]), known(n[swfGroup]), known(n[swfQueue]), known(n[swfPartition])),
	})
}

// header reads the size of the machine. Its count of jobs is often wrong, and is not used.
func (r *swf) header(line []byte) {
	key, rest := cut(line, ':')
	first, _ := cut(bytes.TrimSpace(rest), ' ')
	if size := value.FloatOr(first); string(bytes.TrimSpace(key)) == "MaxProcs" && size >= 1 && size < 1e9 {
		r.log.Servers = int(size)
		r.oversize = fmt.Sprintf("larger than the machine's %d processors", r.log.Servers)
	}
}
