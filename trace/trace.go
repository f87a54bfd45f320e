// Package trace reads the logs of measured jobs: tables in CSV or JSON Lines,
// and the journals of schedulers, proxies and operating systems.
//
// [Load] recognises a log by its content, counts every record that it leaves
// out, and sorts the jobs by arrival, all in bounded memory. Any number of
// cursors can then go through the [Trace].
package trace

import (
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/spool"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// A Trace is the jobs of a log in order of arrival, with ties in the order of
// the log. Its times are in the unit that [Options] asked for. A large one is
// kept in a temporary file until it is closed.
type Trace struct {
	Name   string // of its files, for messages
	Format string // one of [Formats]

	// Count is the number of jobs, which is at least 1 unless there are Counters.
	Count int64
	// Origin is the first arrival on the log's own clock, and Span the time
	// from it to the last.
	Origin, Span float64
	// Servers is the size of the system if the log states it, and otherwise 0.
	Servers int

	// Each says whether some record has that time.
	HasService, HasWait, HasResponse bool

	// Classes names the classes, sorted. It is empty if the log has none.
	Classes []string
	// Fields names the other numbers of a record, such as "size".
	Fields []string
	// Columns names all that a record has besides its id, class and times:
	// the fields, and then any text.
	Columns []string

	// Counters is what iostat, sar or a table of counts has in place of jobs.
	Counters []Reading

	// Skipped accounts for every record that is not a job.
	Skipped []Skip
	// Notes say how the log was read, and Warnings what may be wrong with that.
	Notes, Warnings []string

	spool   *spool.Spool
	layout  *sink.Layout
	origin  value.Exact
	clock   value.Clock
	classes []int // the index in Classes of each number in the spool
}

// A Skip counts the records that were left out for one reason.
type Skip struct {
	Reason string
	Count  int64
	First  string // the file and line of the first
}

// A Reading is what counters say of one device over one interval. NaN stands
// for what they do not say.
type Reading struct {
	Device string // "cpu" for the processors together
	Class  string // empty if it is about all work

	Interval    float64
	Throughput  float64 // operations in a unit of time
	Utilization float64 // from 0 to 1
	Response    float64 // of an operation
	Jobs        float64 // the mean number present

	// Values has each number under its heading in lower case, such as "%idle".
	// In a table of counts it has all that is read, under the native names.
	Values map[string]float64
}

// AppendTime appends the time on the log's own clock that lies offset after
// the origin. Unlike Origin+offset, it keeps every digit of a large clock.
func (t *Trace) AppendTime(dst []byte, offset float64) []byte { return t.clock.Append(dst, offset) }

// Close frees the temporary file, if there is one. Cursors stop working then.
func (t *Trace) Close() error { return t.spool.Close() }
