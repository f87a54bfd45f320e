package table

import (
	"bytes"
	"slices"

	"github.com/lindley-sim/lindley/trace/internal/value"
)

// isBare reports whether every cell of a line goes into its row as it stands, and nothing else does.
func (p *plan) isBare(steps []step) bool {
	return p.direct && !p.layout.Class && !slices.ContainsFunc(steps, func(st step) bool { return !st.scanned || !st.simple })
}

// bareLines fills rows from the lines of a bare table, for as long as they hold
// only decimals. It returns where it stopped and how many numbers it filled.
func bareLines(text []byte, at int, steps []step, rows []float64, width int) (stop, n int) {
	var stride, alike int // the length of the last line, and how many before it had that
	for stop = at; stop+value.Padding < len(text) && n+width <= len(rows); stop = at {
		for i := range steps {
			cell := (*[value.Padding]byte)(text[at : at+value.Padding])
			d, length := value.Scan(cell)
			st := &steps[i]
			if length == 0 || cell[length%value.Padding] != st.end {
				return stop, n
			}
			if at += int(length) + 1; !d.Short() {
				st.store(rows[n:], d.Exact())
				continue
			}
			x := d.Float()
			if rows[n+st.slot] = x; st.instant {
				rows[n+st.slot+1] = d.Rest(x)
			}
		}
		if n += width; at-stop != stride {
			stride, alike = at-stop, 0
		} else if alike++; alike == likeLines {
			lines := likeFirst(text[stop:], stride, steps, rows[n:], width)
			at, n, alike = at+lines*stride, n+lines*width, 0
		}
	}
	return stop, n
}

// likeLines is how many lines of one length in a row suggest a fixed format.
const likeLines = 8

// likeFirst fills rows, a column at a time, from the lines after the first of
// text that have all its shapes. It returns how many there are.
func likeFirst(text []byte, stride int, steps []step, rows []float64, width int) int {
	const most = 256 // so that little is in vain if a later column stops short
	lines := min(most, len(rows)/width, (len(text)-value.Padding)/stride-1)
	for i := 0; i < len(steps) && lines > 0; i++ {
		st := &steps[i]
		lines = value.Column{Text: text, Stride: stride}.Read(rows[st.slot:], width, lines, st.instant)
		text = text[bytes.IndexByte(text, st.end)+1:]
	}
	return lines
}
