package table

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The quick path reads the lines that hold no surprise: no quotes and no
// missing times. It splits and parses in one pass, straight into the batch, and
// hands any other line to the general path, against which it is tested.

// A step deals with one column.
type step struct {
	end     byte // of the cell
	scanned bool // the cell is likely to be a plain decimal
	simple  bool // and that goes into one slot as it stands
	instant bool
	slot    int
	twin    int     // another slot that gets the number as it stands, or 0
	source  *source // nil if the column has no number that is needed
}

// quickSteps returns a step for each column, or nil if the plan needs more than steps.
func (p *plan) quickSteps(separator byte) []step {
	if separator == blanks || p.style.mark == value.Comma || p.layout.Text || len(p.filters) > 0 || p.clock >= 0 || p.layout.Class && p.classColumn < 0 {
		return nil
	}
	steps := slices.Repeat([]step{{end: separator}}, len(p.names))
	steps[len(steps)-1].end = '\n'
	for i := range p.sources {
		s := &p.sources[i]
		if s.Column < 0 || s.Column == p.classColumn || s.dates && s.kind == duration {
			return nil
		}
		switch st := &steps[s.Column]; {
		case st.source == nil:
			st.source, st.slot, st.instant, st.simple = s, s.slot, s.kind == instant, s.scale.Identity()
			st.scanned = !s.dates && p.columns[s.Column].numeric()
		case st.twin == 0 && s.kind == plain && st.scanned:
			st.twin, st.simple = s.slot, false
		default:
			return nil
		}
	}
	return steps
}

// quick makes jobs of the lines from text[at:] on, each of which ends in a
// line break, until one needs the general path. It returns where it stopped and
// how many lines it read.
func (p *csvParser) quick(text []byte, at int, line int64) (stop int, lines int64) {
	padded, batch := text[:len(text)+value.Padding], p.batch
	for bare := p.bare; at < len(text); lines++ {
		if cap(batch.Numbers)-len(batch.Numbers) < 2*p.slots {
			batch.Numbers = slices.Grow(batch.Numbers, 2*p.slots)
		}
		room := batch.Numbers[len(batch.Numbers):cap(batch.Numbers)]
		if bare {
			next, n := bareLines(padded, at, p.steps, room[:len(room)-p.slots], p.layout.Width)
			batch.Numbers, room, bare = batch.Numbers[:len(batch.Numbers)+n], room[n:], n > 0
			if at, lines = next, lines+int64(n/p.layout.Width); at == len(text) {
				break
			}
		}
		row := room[:p.slots]
		if !p.direct {
			fillMissing(row)
		}
		next := p.scanLine(padded, at, row)
		if next < 0 || !p.finishRow(padded, row, line+lines) {
			break
		}
		at = next
	}
	return at, lines
}

// finishRow works out the rest of a row, and adds it to the batch or counts it
// as skipped. It reports false if the line needs the general path.
func (p *csvParser) finishRow(text []byte, row []float64, line int64) bool {
	if !p.direct {
		if reason := p.complete(row, line); reason != "" {
			p.batch.Skip(reason, line)
			return true
		}
	}
	if p.layout.Class && p.classify(row, input.Trim(text[p.classFrom:p.classTo])) != nil {
		return false
	}
	p.batch.Numbers = p.batch.Numbers[:len(p.batch.Numbers)+p.layout.Width]
	return true
}

// scanLine fills row from the line at text[at:], and returns where the next starts, or -1.
func (p *csvParser) scanLine(text []byte, at int, row []float64) int {
	steps := p.steps
	for i := range steps {
		st := &steps[i]
		if st.scanned {
			cell := (*[value.Padding]byte)(text[at : at+value.Padding])
			if d, n := value.Scan(cell); n > 0 {
				if cell[n%value.Padding] == '\r' && st.end == '\n' {
					n++
				}
				if cell[n%value.Padding] == st.end {
					if at += int(n) + 1; !st.simple || !d.Short() {
						st.store(row, d.Exact())
						continue
					}
					x := d.Float()
					if row[st.slot] = x; st.instant {
						row[st.slot+1] = d.Rest(x)
					}
					continue
				}
			}
		}
		if at = p.scanOther(i, text, at, row); at < 0 {
			break
		}
	}
	return at
}

func (st *step) store(row []float64, x value.Exact) {
	if st.twin != 0 {
		row[st.twin] = x.Hi
	}
	st.source.store(row, st.source.scale.Of(x))
}

// scanOther deals with a cell that is no plain decimal, and returns where the next starts, or -1.
func (p *csvParser) scanOther(column int, text []byte, at int, row []float64) int {
	st, end := &p.steps[column], cellEnd(text, at, p.separator)
	if text[end] != st.end || st.source != nil && !p.readOther(st, text[at:end], row) {
		return -1
	}
	if column == p.classColumn {
		p.classFrom, p.classTo = at, end
	}
	return end + 1
}

// readOther reads such a cell, unless it calls for a decision.
func (p *csvParser) readOther(st *step, text []byte, row []float64) bool {
	x, err := p.readCell(st.source, input.Trim(text))
	st.source.store(row, x)
	return err == nil && st.twin == 0 && (st.source.kind == plain || x.Hi >= 0)
}

// cellEnd returns the index of the next separator, line break or quote. It looks at eight bytes at once.
func cellEnd(text []byte, at int, separator byte) int {
	const each = 0x0101010101010101
	for ; ; at += 8 {
		// Subtracting 1 from a byte that is 0 sets its top bit.
		word := binary.LittleEndian.Uint64(text[at : at+8])
		a, b, c := word^(uint64(separator)*each), word^('\n'*each), word^('"'*each)
		if found := ((a-each)&^a | (b-each)&^b | (c-each)&^c) & (0x80 * each); found != 0 {
			return at + bits.TrailingZeros64(found)>>3
		}
	}
}

func fillMissing(row []float64) {
	for i := range row {
		row[i] = math.NaN()
	}
}
