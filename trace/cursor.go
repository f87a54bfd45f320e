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
	trace  *Trace
	reader spool.Reader
	block  *spool.Block
	rest   []float64 // the block's rows that have not been read

	cells  [][]byte // of the last record, once they are asked for
	digits []byte
}

// Cursor returns a cursor that stands before the first record.
func (t *Trace) Cursor() *Cursor { return &Cursor{trace: t, reader: t.spool.Reader()} }

// Read fills in the next record, or returns io.EOF. It allocates nothing.
func (c *Cursor) Read(r *Record) error {
	if len(c.rest) == 0 {
		block, err := c.reader.Next()
		if err != nil {
			return err
		}
		c.block, c.rest = block, block.Numbers
	}
	t, layout := c.trace, c.trace.layout
	row := c.rest[:layout.Width]
	c.rest, c.cells = c.rest[layout.Width:], c.cells[:0]

	r.Service = row[sink.ServiceSlot]
	r.Arrival = value.Exact{Hi: row[sink.ArrivalSlot], Lo: row[sink.ArrivalSlot+1]}.Minus(t.origin)
	r.Wait, r.Class = math.NaN(), 0
	if layout.Wait {
		r.Wait = row[layout.WaitSlot]
	}
	if r.Response = r.Wait + r.Service; layout.Response && !math.IsNaN(row[layout.ResponseSlot]) {
		r.Response = row[layout.ResponseSlot]
	}
	if layout.Class {
		r.Class = t.classes[int(row[layout.ClassSlot])]
	}
	r.Fields = row[layout.FieldSlot : layout.FieldSlot+len(layout.Fields) : len(row)]
	return nil
}

// ID returns the id of the record last read. It is empty if the log gives none,
// or without [Options.KeepText]. It is valid until the next read.
func (c *Cursor) ID() []byte { return c.cell(0) }

// Column returns the text that the record last read has in the trace's
// Columns[i]. Without [Options.KeepText] only the fields have any. It is valid
// until the next call.
func (c *Cursor) Column(i int) []byte {
	layout := c.trace.layout
	if text := c.cell(1 + i); len(text) > 0 || i >= len(layout.Fields) || c.block == nil {
		return text
	}
	c.digits = value.AppendFloat(c.digits[:0], c.block.Numbers[c.lastRow()+layout.FieldSlot+i])
	return c.digits
}

func (c *Cursor) lastRow() int { return len(c.block.Numbers) - len(c.rest) - c.trace.layout.Width }

func (c *Cursor) cell(i int) []byte {
	if !c.trace.layout.Text || c.block == nil {
		return nil
	}
	if len(c.cells) == 0 {
		c.cells = c.block.Cells(c.cells, c.trace.layout.Shape, c.lastRow())
	}
	return c.cells[i]
}
