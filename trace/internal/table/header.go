package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

const (
	separators = ",;\t| "
	// headerLines is how far down the header is looked for.
	headerLines = 100
)

// What speaks for a line as the header. Each outweighs those before it.
const (
	uncommented = 1 << iota
	separated   // by more than blanks, so that "arrival time" is one name if it can be
	perKnownName
	aboveData = 1 << 10
)

// A header is the line that names a table's columns.
type header struct {
	names      []string
	cells      []string // as they were written
	separator  byte
	start, end int // in the file; both 0 if the table has no header
	score      int
}

// findHeader returns the line, above the first row of data, that best names
// the columns that are needed.
func findHeader(log *sink.Log, text []byte) (best header) {
	at, lines := 0, 0
	for line := range bytes.Lines(text) {
		if lines++; lines > headerLines || best.known() && best.fitsData(line) {
			break
		}
		var candidate header
		for _, separator := range []byte(separators) {
			if h := readHeader(log, text, at, separator); h.score > candidate.score {
				candidate = h
			}
		}
		if candidate.score > best.score || candidate.score == best.score && best.known() {
			best = candidate
		}
		at += len(line)
	}
	if best.score == 0 {
		return numberColumns(text)
	}
	return best
}

func (h *header) known() bool { return h.score%aboveData >= perKnownName }

// readHeader takes a line for a header, and scores it: 0 if it cannot be one.
func readHeader(log *sink.Log, text []byte, at int, separator byte) header {
	s := splitter{separator: separator}
	length, err := s.split(text[at:])
	h := header{separator: separator, start: at, end: at + length}
	if err != nil || blankCells(s.cells) {
		return h
	}
	for _, c := range s.cells {
		name, _ := charset.String(unguard(c))
		h.cells, h.names = append(h.cells, string(c)), append(h.names, name)
	}
	if bare := strings.TrimLeft(h.names[0], "# "); bare != "" {
		h.names[0] = bare
	} else if separator == blanks {
		h.names = h.names[1:]
	}
	known := countKnown(log, h.names)
	// A row of units may come between the header and the data.
	next, rest, _ := bytes.Cut(bytes.TrimLeft(text[h.end:], "\r\n"), []byte("\n"))
	second, _, _ := bytes.Cut(rest, []byte("\n"))
	aboveRows := h.fitsData(next) || known > 0 && h.fitsData(second)
	if known < 2 && slices.ContainsFunc(s.cells, isData) || known == 0 && (len(h.names) < 2 || separator == blanks && !aboveRows) {
		return h
	}
	if separator == blanks && !aboveRows && bytes.ContainsAny(text[at:h.end], ",;\t|") {
		return h
	}
	h.score = known * perKnownName
	if separator != blanks && len(h.names) > 1 {
		h.score += separated
	}
	if !isComment(s.cells[0]) {
		h.score += uncommented
	}
	if aboveRows && (known > 0 || len(h.names) > 2) {
		h.score += aboveData
	}
	return h
}

// countKnown counts the roles that some name suits, and the names that the user gave.
func countKnown(log *sink.Log, texts []string) (known int) {
	var names []name
	for _, text := range texts[:min(len(texts), maxColumns)] {
		names = append(names, parseName(text))
	}
	for _, r := range roles() {
		if slices.ContainsFunc(names, func(n name) bool { return r.rank(n) >= 0 }) {
			known++
		}
	}
	for _, wanted := range log.Columns {
		if wanted != "" && !isData([]byte(wanted)) && Find(texts, wanted) >= 0 {
			known++
		}
	}
	return known
}

// numberColumns names the columns of a table that has no header.
func numberColumns(text []byte) (best header) {
	line, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	for _, separator := range []byte(separators) {
		s := splitter{separator: separator}
		if _, err := s.split(line); err == nil && len(best.names) < 2 {
			best = header{separator: separator}
			for i := range s.cells {
				best.names = append(best.names, fmt.Sprint("column", i+1))
			}
		}
	}
	return best
}

// fitsData reports whether a line could be a row under h.
func (h *header) fitsData(line []byte) bool {
	s := splitter{separator: h.separator}
	_, err := s.split(line)
	_, fits := h.fit(s.cells)
	return err == nil && fits && slices.ContainsFunc(s.cells, isData) && !isComment(s.cells[0])
}

// repeats reports whether cells are the header again, as where files were joined.
func (h *header) repeats(cells [][]byte) bool {
	return slices.EqualFunc(cells, h.cells, func(c []byte, name string) bool { return string(c) == name })
}

// sample returns the first n rows in text that have the right number of cells.
func (h *header) sample(text []byte, n int) *sample {
	result := &sample{names: h.names}
	for len(text) > 0 && len(result.rows) < n {
		s := splitter{separator: h.separator}
		length, err := s.split(text)
		if cells, ok := h.fit(s.cells); err == nil && ok && !h.repeats(s.cells) {
			result.rows = append(result.rows, cells)
		}
		text = text[length:]
	}
	return result
}

// unitsRow reads the row that text starts with, if it gives the columns' units.
func (h *header) unitsRow(text []byte) (units []time.Duration, length int) {
	s := splitter{separator: h.separator}
	length, err := s.split(text)
	if _, fits := h.fit(s.cells); err != nil || !fits || slices.ContainsFunc(s.cells, isData) {
		return nil, 0
	}
	for _, c := range s.cells {
		units = append(units, timeUnit(strings.Trim(string(c), "[]() ")))
	}
	if slices.Max(append(units, 0)) == 0 {
		return nil, 0
	}
	return units, length
}

// fit returns cells as a row under h, which forgives empty cells at the end of either.
func (h *header) fit(cells [][]byte) ([][]byte, bool) {
	for len(cells) < len(h.names) && h.names[len(cells)] == "" {
		cells = append(cells, nil)
	}
	if len(cells) < len(h.names) || !blankCells(cells[len(h.names):]) {
		return cells, false
	}
	return cells[:len(h.names)], true
}

func blankCells(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(c []byte) bool { return len(c) > 0 })
}

// isData reports whether a cell starts as a number or a date does.
func isData(c []byte) bool {
	if _, ok := value.Date(c, value.MonthFirst); ok {
		return true
	}
	c = bytes.TrimLeft(c, "+-.")
	return len(c) > 0 && value.IsDigit(c[0])
}

// isComment reports whether a line is a comment, or the fence of a code block.
func isComment(line []byte) bool {
	line = input.Trim(line)
	return bytes.HasPrefix(line, []byte("#")) || bytes.HasPrefix(line, []byte("//")) || bytes.HasPrefix(line, []byte("```"))
}
