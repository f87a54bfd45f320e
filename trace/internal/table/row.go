package table

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// A builder turns rows into jobs, by a plan. One goroutine uses it.
type builder struct {
	*plan
	batch  *sink.Batch
	row    []float64
	inputs []float64 // of an expression
	joined []byte    // a date and its time of day
}

func newBuilder(p *plan, f *input.File) *builder {
	b := &builder{plan: p, batch: p.log.NewBatch(), row: make([]float64, p.slots)}
	b.batch.File = f
	return b
}

// add makes a job of the cells on a line, or counts why not.
func (b *builder) add(cells [][]byte, line int64) error {
	for _, f := range b.filters {
		if string(cells[f.Column]) != f.Text {
			b.batch.Skip(f.Reason(cells[f.Column]), line)
			return nil
		}
	}
	fillMissing(b.row)
	for i := range b.sources {
		s := &b.sources[i]
		x, err := b.read(s, cells)
		switch {
		case err != nil && s.lax:
			x = value.Missing()
			b.batch.Doubt("a cell that is no number in a column of numbers", line)
		case err != nil:
			return b.reject(line, err)
		}
		s.store(b.row, x)
	}
	if reason := b.complete(b.row, line); reason != "" {
		b.batch.Skip(reason, line)
		return nil
	}
	if err := b.classify(b.row, cell(cells, b.classColumn)); err != nil {
		return fmt.Errorf("%s: %w", b.batch.File.At(line), err)
	}
	if b.layout.Text {
		b.addTexts(cells)
	}
	b.batch.Add(b.layout.Shape, b.row)
	return nil
}

func (s *source) store(row []float64, x value.Exact) {
	if row[s.slot] = x.Hi; s.kind == instant {
		row[s.slot+1] = x.Lo
	}
}

// reject deals with a row that cannot be read.
func (b *builder) reject(line int64, cause error) error {
	switch {
	case isAmbiguous(cause):
		return fmt.Errorf("%s: %w", b.batch.File.At(line), cause)
	case b.log.SkipInvalid:
		b.batch.Skip(sink.Unreadable, line)
		return nil
	}
	return fmt.Errorf("%s: %w; correct it, or leave such rows out with --skip-invalid", b.batch.File.At(line), cause)
}

func cell(cells [][]byte, column int) []byte {
	if column < 0 {
		return nil
	}
	return cells[column]
}

func (b *builder) classify(row []float64, name []byte) (err error) {
	if b.layout.Class {
		row[b.layout.ClassSlot], err = b.batch.Class(name)
	}
	return err
}

func (b *builder) addTexts(cells [][]byte) {
	b.batch.AddText(unguard(cell(cells, b.idColumn)))
	for i, column := range b.textColumns {
		text := cell(cells, column)
		if i < len(b.layout.Fields) && !math.IsNaN(b.row[b.layout.FieldSlot+i]) && !b.style.standard(text) {
			text = nil
		}
		b.batch.AddText(unguard(text))
	}
}

// read returns the value of a source, in the log's unit.
func (b *builder) read(s *source, cells [][]byte) (value.Exact, error) {
	if s.Column < 0 {
		return b.evaluate(s, cells)
	}
	text := cells[s.Column]
	if s.slot == sink.ArrivalSlot && b.clock >= 0 && len(text) > 0 {
		b.joined = append(append(append(b.joined[:0], text...), ' '), cells[b.clock]...)
		text = b.joined
	}
	x, err := b.readCell(s, text)
	if err != nil {
		return x, fmt.Errorf("%s is %s, %w", b.names[s.Column], input.Quote(text), err)
	}
	if s.dates && s.kind == duration { // a deadline, which counts from the arrival
		x = value.Float(x.Minus(instantIn(b.row, sink.ArrivalSlot)))
	}
	return x, nil
}

func (b *builder) evaluate(s *source, cells [][]byte) (value.Exact, error) {
	b.inputs = b.inputs[:0]
	for _, column := range s.Inputs {
		x, err := b.readInput(column, cells[column])
		if err != nil {
			return x, fmt.Errorf("%s is %s, %w", b.names[column], input.Quote(cells[column]), err)
		}
		b.inputs = append(b.inputs, x.Hi)
	}
	x := s.Eval(b.inputs)
	if math.Abs(x) > sink.MaxTime && isRole(s.label) {
		return value.Exact{}, fmt.Errorf("the expression for %s gives %v", s.label, x)
	}
	return s.scale.Of(value.Float(x)), nil
}
