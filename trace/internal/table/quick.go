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
	padded, numbers, width := text[:len(text)+value.Padding], p.batch.Numbers, p.layout.Width
	for ; at < len(text); lines++ {
		if cap(numbers)-len(numbers) < p.slots {
			numbers = slices.Grow(numbers, p.slots)
		}
		row := numbers[len(numbers) : len(numbers)+p.slots]
		if !p.direct {
			fillMissing(row)
		}
		next := p.scanLine(padded, at, row)
		if next < 0 {
			break
		}
		reason := ""
		if !p.direct {
			reason = p.complete(row, line+lines)
		}
		if reason == "" && p.layout.Class && p.classify(row, input.Trim(padded[p.classFrom:p.classTo])) != nil {
			break
		}
		if at = next; reason == "" {
			numbers = numbers[:len(numbers)+width]
		} else {
			p.batch.Skip(reason, line+lines)
		}
	}
	p.batch.Numbers = numbers
	return at, lines
}

// scanLine fills row from the line at text[at:], and returns where the next starts, or -1.
func (p *csvParser) scanLine(text []byte, at int, row []float64) int {
	for i := range p.steps {
		st := &p.steps[i]
		if st.scanned {
			x, end := value.Scan(text, at, st.instant || !st.simple)
			if end >= 0 && st.end == '\n' && text[end] == '\r' {
				end++
			}
			if end >= 0 && text[end] == st.end {
				if !st.simple {
					x = st.adjust(row, x)
				}
				if row[st.slot] = x.Hi; st.instant {
					row[st.slot+1] = x.Lo
				}
				at = end + 1
				continue
			}
		}
		end := cellEnd(text, at, p.separator)
		if text[end] != st.end || st.source != nil && !p.readOther(st, text[at:end], row) {
			return -1
		}
		if i == p.classColumn {
			p.classFrom, p.classTo = at, end
		}
		at = end + 1
	}
	return at
}

func (st *step) adjust(row []float64, x value.Exact) value.Exact {
	if st.twin != 0 {
		row[st.twin] = x.Hi
	}
	return st.source.scale.Of(x)
}

// readOther reads a cell that is no plain decimal, unless it calls for a decision.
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
