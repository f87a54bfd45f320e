package table

import (
	"math"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The quick path reads the lines that hold no surprise: no quotes and no
// missing times. It splits and parses in one pass, and hands any other line to
// the general path, against which it is tested.

// An action is what the quick path does with a cell.
type action uint8

const (
	scanFloat action = iota // a plain decimal, as it stands
	scanExact               // a plain decimal, with all its digits, to be scaled
	passOver
	takeClass
	readOther // anything that readCell can
)

// A step deals with one column.
type step struct {
	action action
	end    byte // of the cell
	slot   int
	twin   int // another slot that gets the number as it stands, or 0
	source *source
}

// quickSteps returns a step for each column, or nil if the plan needs more than steps.
func (p *plan) quickSteps(separator byte) []step {
	if separator == blanks || p.layout.Text || len(p.filters) > 0 || p.clock >= 0 {
		return nil
	}
	steps := make([]step, len(p.names))
	for i := range steps {
		steps[i] = step{action: passOver, end: separator}
	}
	steps[len(steps)-1].end = '\n'
	for i := range p.sources {
		s := &p.sources[i]
		if s.Column < 0 || s.dates && s.kind == duration {
			return nil
		}
		switch st := &steps[s.Column]; {
		case st.source == nil:
			st.action, st.slot, st.source = p.actionFor(s), s.slot, s
		case st.twin == 0 && s.kind == plain && st.action != readOther:
			st.action, st.twin = scanExact, s.slot
		default:
			return nil
		}
	}
	if p.classColumn >= 0 {
		if steps[p.classColumn].source != nil {
			return nil
		}
		steps[p.classColumn].action = takeClass
	}
	return steps
}

func (p *plan) actionFor(s *source) action {
	switch {
	case s.dates || !p.columns[s.Column].numeric():
		return readOther
	case s.kind == instant || !s.scale.Identity():
		return scanExact
	}
	return scanFloat
}

// quick makes jobs of the lines from text[at:] on, each of which ends in a
// line break, until one needs the general path. It returns where it stopped and
// how many lines it read.
func (p *csvParser) quick(text []byte, at int, line int64) (stop int, lines int64) {
	padded := text[:len(text)+value.Padding]
	p.clearRow()
	for ; at < len(text); lines++ {
		next, className, plainly := p.scanLine(padded, at)
		if next < 0 {
			break
		}
		reason := ""
		if !plainly || !p.direct {
			reason = p.complete(line + lines)
		}
		switch {
		case reason != "":
			p.batch.Skip(reason, line+lines)
		case p.classify(className) != nil:
			return at, lines
		default:
			p.batch.Add(p.layout.Shape, p.row)
		}
		if at = next; !p.direct {
			nan := math.NaN()
			p.row[sink.ServiceSlot], p.row[p.waitSlot], p.row[p.responseSlot] = nan, nan, nan
		}
	}
	return at, lines
}

// scanLine fills the row from the line at text[at:], and returns where the next
// starts, or -1. It also says whether all the times were plain decimals.
func (p *csvParser) scanLine(text []byte, at int) (next int, className []byte, plainly bool) {
	row := p.row
	plainly = true
	for i := range p.steps {
		st := &p.steps[i]
		end := -1
		if st.action <= scanExact {
			var d value.Decimal
			if d, end = value.Scan(text, at); st.action == scanFloat {
				row[st.slot] = d.Float()
			} else {
				st.store(row, d.Exact())
			}
		}
		if end < 0 || text[end] != st.end {
			if end >= 0 && text[end] == '\r' && text[end+1] == '\n' && st.end == '\n' {
				return end + 2, className, plainly
			}
			if end = cellEnd(text, at, p.separator); text[end] != st.end {
				return -1, nil, false
			}
			if st.action == takeClass {
				className = input.Trim(text[at:end])
			} else if st.source != nil {
				if plainly = plainly && st.source.kind == plain; !p.readOther(st, input.Trim(text[at:end])) {
					return -1, nil, false
				}
			}
		}
		at = end + 1
	}
	return at, className, plainly
}

func (st *step) store(row []float64, x value.Exact) {
	if st.twin != 0 {
		row[st.twin] = x.Hi
	}
	if !st.source.scale.Identity() {
		x = st.source.scale.Of(x)
	}
	st.source.store(row, x)
}

func (p *csvParser) readOther(st *step, text []byte) bool {
	x, err := p.readCell(st.source, text)
	st.source.store(p.row, x)
	return err == nil && st.twin == 0 && (x.Known() || st.source.kind == plain)
}

// cellEnd returns the index of the next separator, line break or quote.
func cellEnd(text []byte, at int, separator byte) int {
	for c := text[at]; c != separator && c != '\n' && c != '"'; c = text[at] {
		at++
	}
	return at
}
