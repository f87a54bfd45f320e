package format

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/spool"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// wrongFieldCount is the reason for a line that is cut, or has a separator inside a field.
const wrongFieldCount = "wrong number of fields"

// A job is what a journal's reader makes of a record. Times are in its ticks.
type job struct {
	arrival       value.Exact
	service, wait float64
	id, class     []byte
	name          []byte // of its last field, if the journal is named
	fields        []float64
	texts         [][]byte
}

// A shape says what the jobs of a journal have.
type shape struct {
	sink.Schema
	tick time.Duration
	// times names the fields that are lengths of time.
	times []string
	// named says that the last field is a name. A scenario can only read numbers, so it sees a hash.
	named bool
	// takesUnit says that the reader follows --time-unit.
	takesUnit bool
}

// A journal is the part that the readers of fixed formats share. It changes
// the unit, follows --column and --where, and passes jobs on to the log.
type journal struct {
	shape
	log   *sink.Log
	batch *sink.Batch
	file  *input.File

	// Room for a reader to reuse, so that it need not allocate.
	words, texts [][]byte
	fields       []float64

	scale     value.Scale
	timed     []int // the indexes of times
	overrides *overrides
	row       []float64
}

// begin is called for each file, before its first record.
func (j *journal) begin(f *input.File) (err error) {
	if j.file = f; j.batch != nil {
		j.batch.File = f
		return nil
	}
	for _, name := range j.times {
		j.timed = append(j.timed, slices.Index(j.Fields, name))
	}
	schema := j.Schema
	if j.overrides, err = newOverrides(j.log, &schema, j.timed); err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	if j.log.TimeUnitGiven && !j.takesUnit {
		j.log.Notef("this format has its own unit of time, so --time-unit changes only what an expression's numbers mean")
	}
	j.log.Declare(schema)
	j.scale, j.row = value.NewScale(j.tick, j.log.Unit), make([]float64, j.log.Layout.Width)
	j.batch = j.log.NewBatch()
	j.batch.File = f
	return nil
}

// eachLine passes the lines of a file to read.
func (j *journal) eachLine(f *input.File, read func(line []byte) error) error {
	if err := j.begin(f); err != nil {
		return err
	}
	for line := range f.Lines() {
		if err := read(line); err != nil {
			return err
		}
	}
	return f.Err()
}

// skip counts the current record as left out. It returns nil, for a reader to return.
func (j *journal) skip(reason string) error {
	j.batch.Skip(reason, j.file.Line)
	return nil
}

// numbers returns a job's fields, in room that is reused.
func (j *journal) numbers(fields ...float64) []float64 {
	j.fields = append(j.fields[:0], fields...)
	return j.fields
}

// cells returns a job's texts, in room that is reused.
func (j *journal) cells(texts ...[]byte) [][]byte {
	j.texts = append(j.texts[:0], texts...)
	return j.texts
}

// add passes a job on, unless its times are impossible.
func (j *journal) add(next job) (err error) {
	next.arrival, next.service, next.wait = j.scale.Of(next.arrival), j.scale.OfFloat(next.service), j.scale.OfFloat(next.wait)
	for _, i := range j.timed {
		next.fields[i] = j.scale.OfFloat(next.fields[i])
	}
	if j.named {
		j.fields = append(j.fields, hash(next.name))
		next.fields = j.fields
	}
	layout, row := j.log.Layout, j.row
	copy(row[layout.FieldSlot:], next.fields)
	if j.overrides != nil {
		if reason := j.overrides.apply(&next, row[layout.FieldSlot:]); reason != "" {
			return j.skip(reason)
		}
	}
	switch {
	case !(math.Abs(next.arrival.Hi)+math.Abs(next.service) < sink.MaxTime), next.wait > sink.MaxTime:
		return j.skip(sink.Unreadable)
	case next.service < 0:
		return j.skip(sink.NegativeService)
	case layout.Wait && next.wait < 0:
		return j.skip(sink.NegativeWait)
	}
	row[sink.ArrivalSlot], row[sink.ArrivalSlot+1], row[sink.ServiceSlot] = next.arrival.Hi, next.arrival.Lo, next.service
	if layout.Wait {
		row[layout.WaitSlot] = next.wait
	}
	if layout.Class {
		if row[layout.ClassSlot], err = j.batch.Class(next.class); err != nil {
			return fmt.Errorf("%s: %w", j.file.At(j.file.Line), err)
		}
	}
	if layout.Text {
		j.addTexts(&next)
	}
	if j.batch.Add(layout.Shape, row); j.batch.Bytes() < spool.BlockBytes {
		return nil
	}
	return j.log.Commit(j.batch)
}

func (j *journal) addTexts(next *job) {
	j.batch.AddText(next.id)
	for i := range j.log.Layout.Fields {
		if j.named && i == len(j.Fields)-1 && j.row[j.log.Layout.FieldSlot+i] == next.fields[i] { // and no flag has changed it
			j.batch.AddText(next.name)
		} else {
			j.batch.AddCell(nil)
		}
	}
	for _, text := range next.texts {
		j.batch.AddText(text)
	}
}

// Finish passes on the jobs that are left.
func (j *journal) Finish() error { return j.log.Commit(j.batch) }
