// Package jobsout writes the jobs of a run as CSV, in order of arrival, in the
// native form of a trace.
package jobsout

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/network"
)

// A Trace is where the measured jobs of a run came from.
type Trace interface {
	// Clock turns the run's times into the trace's.
	Clock() Clock
	// Columns names the trace's other columns.
	Columns() []string
	// Describe returns the id of a record and its other columns, ready for
	// CSV but for quoting. Records are asked for in order.
	Describe(record int64) (id string, cells []string, err error)
}

// A Writer takes jobs as they leave. Its memory is bounded, however far that
// order is from the order of arrival.
type Writer struct {
	out     *bufio.Writer
	trace   Trace
	clock   Clock
	others  int
	pending reorder
	classes map[string]int32
	cells   []string // by class
	line    []byte
	err     error
}

// New returns a Writer that has written its header. The trace is nil if every
// job is generated.
func New(out io.Writer, trace Trace) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 1<<16), trace: trace, clock: Clock{Unit: 1}, classes: map[string]int32{}}
	w.pending = reorder{window: window, emit: w.write}
	w.line = append(w.line, "id,class,arrival,start,end,service,wait,response"...)
	if trace != nil {
		w.clock = trace.Clock()
		for _, name := range trace.Columns() {
			w.line = appendCell(append(w.line, ','), safetext.Cell(name))
			w.others++
		}
	}
	_, w.err = w.out.Write(append(w.line, '\n'))
	return w
}

// Observe takes a job that has left. An error is kept for Close.
func (w *Writer) Observe(o network.Outcome) {
	if w.err != nil {
		return
	}
	class, known := w.classes[o.Class]
	if !known {
		class = int32(len(w.cells))
		w.classes[o.Class] = class
		w.cells = append(w.cells, string(appendCell(nil, safetext.Cell(o.Class))))
	}
	j := job{class: class, record: o.Record, times: [...]float64{o.Arrival, o.Start, o.End, o.Service, o.Wait, o.Response}}
	if o.Lost {
		copy(j.times[1:], slices.Repeat([]float64{math.NaN()}, len(j.times)))
	}
	w.err = w.pending.add(o.ID, j)
}

// Close writes the jobs that were held back by others that never left.
func (w *Writer) Close() error {
	if w.err == nil {
		w.err = w.pending.drain()
	}
	if w.err == nil {
		w.err = w.out.Flush()
	}
	if err := errors.Join(w.err, w.pending.release()); err != nil {
		return fmt.Errorf("write the jobs: %w", err)
	}
	return nil
}

func (w *Writer) write(number int64, j *job) error {
	var id string
	var cells []string
	if w.trace != nil && j.record >= 0 {
		var err error
		if id, cells, err = w.trace.Describe(j.record); err != nil {
			return err
		}
	}
	line := appendCell(w.line[:0], id)
	if id == "" {
		line = strconv.AppendInt(line, number+1, 10)
	}
	line = append(append(line, ','), w.cells[j.class]...)
	for _, t := range j.times[:instants] {
		line = w.clock.appendInstant(append(line, ','), t)
	}
	for _, t := range j.times[instants:] {
		line = AppendNumber(append(line, ','), t/w.clock.Unit)
	}
	for i := range w.others {
		if line = append(line, ','); i < len(cells) {
			line = appendCell(line, cells[i])
		}
	}
	w.line = append(line, '\n')
	_, err := w.out.Write(w.line)
	return err
}

func appendCell(line []byte, text string) []byte {
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
