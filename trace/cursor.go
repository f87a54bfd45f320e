package trace

import (
	"math"

	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/spool"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// A Record is one measured job. NaN stands for a value that the log lacks.
type Record struct {
	Arrival float64 // counted from the trace's origin
	Service float64
	// Wait and Response are what the real system recorded.
	Wait, Response float64
	Class          int // an index into the trace's Classes; 0 if it has none
	// Fields has a value for each of the trace's Fields. It is valid until the
	// next read, and must not be changed.
	Fields []float64
}

// A Cursor goes through a trace once. Cursors are independent of each other,
// and each may be used by a goroutine of its own.
type Cursor struct {
	// Copies of the trace's, to save Read the way to them.
	layout  sink.Layout
	origin  value.Exact
	classes []int

	reader spool.Reader
	block  spool.Block
	next   int // where in the block the next row starts

	cells  [][]byte
	split  bool // cells are those of the last record
	digits []byte
}

// Cursor returns a cursor that stands before the first record.
func (t *Trace) Cursor() *Cursor {
	return &Cursor{layout: *t.layout, origin: t.origin, classes: t.classes, reader: t.spool.Reader()}
}

// Read fills in the next record, or returns io.EOF. It allocates nothing.
func (c *Cursor) Read(r *Record) error {
	if c.next == len(c.block.Numbers) {
		block, err := c.reader.Next()
		if err != nil {
			return err
		}
		c.block, c.next = *block, 0
	}
	layout, at := &c.layout, c.next
	c.next = at + layout.Width
	row := c.block.Numbers[at : at+sink.ServiceSlot+1]
	r.Service = row[sink.ServiceSlot]
	r.Arrival = value.Exact{Hi: row[sink.ArrivalSlot], Lo: row[sink.ArrivalSlot+1]}.Minus(c.origin)
	r.Wait, r.Response, r.Class = math.NaN(), math.NaN(), 0
	if r.Fields = r.Fields[:0]; layout.Width == len(row) {
		return nil
	}
	row, c.split = c.block.Numbers[at:], false
	if layout.Wait {
		r.Wait = row[layout.WaitSlot]
		r.Response = r.Wait + r.Service
	}
	if layout.Response && !math.IsNaN(row[layout.ResponseSlot]) {
		r.Response = row[layout.ResponseSlot]
	}
	if layout.Class {
		r.Class = c.classes[int(row[layout.ClassSlot])]
	}
	if end := layout.FieldSlot + len(layout.Fields); end > layout.FieldSlot {
		r.Fields = row[layout.FieldSlot:end:end]
	}
	return nil
}

// ID returns the id of the record last read. It is empty if the log gives none,
// or without [Options.KeepText]. It is valid until the next read.
func (c *Cursor) ID() []byte { return c.cell(0) }

// Column returns the text that the record last read has in the trace's
// Columns[i]. Without [Options.KeepText] only the fields have any. It is valid
// until the next call.
func (c *Cursor) Column(i int) []byte {
	if text := c.cell(1 + i); len(text) > 0 || i >= len(c.layout.Fields) || c.next == 0 {
		return text
	}
	c.digits = value.AppendFloat(c.digits[:0], c.block.Numbers[c.next-c.layout.Width+c.layout.FieldSlot+i])
	return c.digits
}

func (c *Cursor) cell(i int) []byte {
	if !c.layout.Text || c.next == 0 {
		return nil
	}
	if !c.split {
		c.cells, c.split = c.block.Cells(c.cells[:0], c.layout.Shape, c.next-c.layout.Width), true
	}
	return c.cells[i]
}
