// Package jobsout writes the jobs of a run as CSV, in order of arrival, in the
// native form of a trace.
package jobsout

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Trace is where the measured jobs of a run came from.
type Trace interface {
	// AppendTime appends a time of the run as it reads on the trace's clock.
	AppendTime(line []byte, t float64) []byte
	// Columns names the trace's other columns.
	Columns() []string
	// Describe returns the id of a record and then its other columns, valid
	// until the next call. Records are asked for in order.
	Describe(record int64) ([][]byte, error)
}

// A Writer takes jobs as they leave. Its memory is bounded, however far that
// order is from the order of arrival.
type Writer struct {
	out     *bufio.Writer
	trace   Trace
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
	w := &Writer{out: bufio.NewWriterSize(out, 1<<16), trace: trace, classes: map[string]int32{}}
	w.pending = reorder{window: window, emit: w.write}
	w.line = append(w.line, "id,class,arrival,start,end,service,wait,response"...)
	if trace != nil {
		for _, name := range trace.Columns() {
			w.line = appendCell(append(w.line, ','), []byte(name))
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
		w.cells = append(w.cells, string(appendCell(nil, []byte(o.Class))))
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

func (w *Writer) write(number int64, j *job) (err error) {
	var cells [][]byte
	if w.trace != nil && j.record >= 0 {
		if cells, err = w.trace.Describe(j.record); err != nil {
			return err
		}
	}
	line := w.line[:0]
	if len(cells) > 0 && len(cells[0]) > 0 {
		line = appendCell(line, cells[0])
	} else {
		line = strconv.AppendInt(line, number+1, 10)
	}
	line = append(append(line, ','), w.cells[j.class]...)
	for i, t := range j.times {
		if line = append(line, ','); i < instants && w.trace != nil && !math.IsNaN(t) {
			line = w.trace.AppendTime(line, t)
		} else {
			line = AppendNumber(line, t)
		}
	}
	for i := 1; i <= w.others; i++ {
		if line = append(line, ','); i < len(cells) {
			line = appendCell(line, cells[i])
		}
	}
	line = append(line, '\n')
	w.line = line
	_, err = w.out.Write(line)
	return err
}

// appendCell appends a user's text so that it stays text, and one cell.
func appendCell(line, text []byte) []byte {
	// Whatever a spreadsheet could act on begins with a sign that precedes A in ASCII.
	if len(text) > 0 && text[0] < 'A' && (text[0] < '0' || text[0] > '9') {
		text = []byte(safetext.Cell(string(text)))
	}
	if !bytes.ContainsAny(text, ",\"\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...), '"')
}

// AppendNumber appends the shortest text that reads back as x, or none for NaN.
func AppendNumber(line []byte, x float64) []byte {
	if size := math.Abs(x); size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(line, x, 'f', -1, 64)
	}
	return append(line, result.Of(x).String()...)
}
