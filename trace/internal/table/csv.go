package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
)

// ReadCSV reads a table with a header, whatever separates its cells.
func ReadCSV(log *sink.Log, f *input.File) error {
	text := f.Sample()
	if len(text) == 0 {
		return fmt.Errorf("%s: the first line is longer than %d KiB, so it is no header; check that this is a log", f.Name, input.HeadBytes>>10)
	}
	h := findHeader(log, text)
	if h.end == 0 && len(log.Columns) == 0 || len(h.names) == 0 {
		first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
		return fmt.Errorf("%s: this is no log of a known format, and no table with a header: it starts %s; "+
			"put a line such as arrival,service above a table, or number its columns, as in --column arrival=column1 --column service=column2",
			f.Name, input.Quote(input.Trim(first)))
	}
	first := h.firstRow(log, f)
	units, length := h.unitsRow(text[first:])
	first += length
	s := h.sample(text[first:], sampleRows)
	if len(s.rows) == sampleRows && newStyle(&log.Settings, s).hesitates(s.rows[0]) {
		s = h.sample(text[first:], len(text)) // a log that starts on the first of a month reaches the 13th late
	}
	s.units = units
	p, err := newPlan(log, f, s)
	if err != nil {
		return err
	}
	if p.style.unsure && h.separator == ';' {
		log.Warnf("times such as 1.234 are read with a decimal point; if it parts thousands, as it often does beside semicolons, add --decimal comma")
	}
	if _, err := io.CopyN(io.Discard, f, int64(first)); err != nil {
		return f.Failed(1, err)
	}
	source := chunker{file: f, separator: h.separator, line: 1 + countLines(text[:first])}
	return source.parse(log, func() *csvParser { return newCSVParser(p, f, &h) })
}

func countLines(text []byte) int64 { return int64(bytes.Count(text, []byte("\n"))) }

// firstRow returns where the rows start. That is above the header in a file
// that was put through sort.
func (h *header) firstRow(log *sink.Log, f *input.File) int {
	at, titles := 0, 0
	for line := range bytes.Lines(f.Head[:h.start]) {
		if h.fitsData(line) && isRow(line, h.separator) {
			return at
		}
		if at += len(line); len(input.Trim(line)) > 0 && !isComment(line) {
			titles++
		}
	}
	if titles > 0 {
		log.Notef("the header of %s is on line %d, and what is above it was ignored", f.Name, 1+countLines(f.Head[:h.start]))
	}
	return h.end
}

// isRow reports whether a line starts with data, or has data twice. A detail
// of an export, such as "Rows,120", does neither.
func isRow(line []byte, separator byte) bool {
	s := splitter{separator: separator}
	_, err := s.split(line)
	first := slices.IndexFunc(s.cells, isData)
	return err == nil && (first == 0 || first > 0 && slices.ContainsFunc(s.cells[first+1:], isData))
}

// A csvParser turns chunks of a file into a batch of jobs.
type csvParser struct {
	*builder
	splitter
	header *header
	steps  []step // nil if every line takes the general path
	bare   bool
	// Where the quick path found the class of a line.
	classFrom, classTo int
}

func newCSVParser(p *plan, f *input.File, h *header) *csvParser {
	steps := p.quickSteps(h.separator)
	return &csvParser{builder: newBuilder(p, f), splitter: splitter{separator: h.separator}, header: h, steps: steps, bare: p.isBare(steps)}
}

func (p *csvParser) parse(c *chunk) error {
	text, line := c.text, c.line
	// The last row may be cut short or hold totals, which only the general path notices.
	last := len(text)
	if c.final {
		last = bytes.LastIndexByte(bytes.TrimRight(text, "\r\n\t ,;|`"), '\n') + 1
	}
	for at := 0; at < len(text); {
		if p.steps != nil && at < last {
			var rows int64
			at, rows = p.quick(text[:last], at, line)
			if line += rows; at == len(text) {
				break
			}
		}
		length, err := p.split(text[at:])
		if err != nil {
			return fmt.Errorf(`%s: %w; close it, or write a quote inside a cell as ""`, p.batch.File.At(line), err)
		}
		record := text[at : at+length]
		if err := p.record(record, line, c.final && at+length > last); err != nil {
			return err
		}
		at, line = at+length, line+countLines(record)
	}
	return nil
}

// record deals with any record, which has been split.
func (p *csvParser) record(text []byte, line int64, last bool) error {
	if blankCells(p.cells) || p.header.repeats(p.cells) || isRuler(text) {
		return nil
	}
	cells, fits := p.header.fit(p.cells)
	switch {
	case isComment(p.cells[0]) && (!fits || p.isTime(0) && !isMissing(cells[0])):
		p.batch.Skip("a comment", line)
	case last && (isTotal(p.cells[0]) && p.classColumn != 0 || !fits && bytes.HasSuffix(p.cells[0], []byte(" rows)"))):
		p.batch.Skip("a row of totals", line)
	case fits:
		return p.add(cells, line)
	case last && len(cells) < len(p.names) && text[len(text)-1] != '\n':
		p.batch.Skip(sink.CutShort, line)
	default:
		return p.reject(line, fmt.Errorf("the row has %d cells, and the header %d: %s", len(p.cells), len(p.names), input.Quote(input.Trim(text))))
	}
	return nil
}

// isRuler reports whether a line is drawn, as under the header of a table from a database's shell or in Markdown.
func isRuler(line []byte) bool {
	return len(bytes.Trim(line, "-=+|: \t\r\n")) == 0 && (bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("===")))
}

func isTotal(c []byte) bool {
	word := strings.TrimRight(strings.ToLower(string(c)), ":s")
	return word == "total" || word == "sum" || word == "grand total" || word == "average"
}
