// Package render writes results as JSON, as CSV, and as text for a terminal.
package render

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Stream writes a result whose rows come in parts, as those of a sweep do.
type Stream interface {
	// Add takes some rows and checks. The first part gives the heading.
	Add(part *result.Table) error
	// Finish takes the last part, which has the warnings and notes.
	Finish(last *result.Table) error
}

// JSON returns the stream that writes one object, with a line to each row and check.
func JSON(w io.Writer) Stream { return &jsonStream{out: bufio.NewWriterSize(w, 64<<10)} }

type jsonStream struct {
	out          *bufio.Writer
	begun        bool
	rows, checks int
	held         bytes.Buffer // the checks, which follow all the rows
}

func (s *jsonStream) Add(part *result.Table) error {
	if !s.begun {
		head := *part
		head.Rows, head.Checks, head.Warnings, head.Notes = nil, nil, nil, nil
		data, err := json.Marshal(head)
		if err != nil {
			return err
		}
		// The lists are the last fields, and no string holds an unescaped quote.
		fmt.Fprintf(s.out, "%s,\n \"rows\":[", data[:bytes.LastIndex(data, []byte(`,"rows":[]`))])
		s.begun = true
	}
	if err := list(s.out, part.Rows, &s.rows); err != nil {
		return err
	}
	return list(&s.held, part.Checks, &s.checks)
}

func (s *jsonStream) Finish(last *result.Table) error {
	if err := s.Add(last); err != nil {
		return err
	}
	// An error of writing sticks until the Flush, and a string always encodes.
	fmt.Fprintf(s.out, "],\n \"checks\":[")
	_, _ = s.held.WriteTo(s.out)
	fmt.Fprintf(s.out, "],\n \"warnings\":[")
	_ = list(s.out, last.Warnings, new(0))
	fmt.Fprintf(s.out, "],\n \"notes\":[")
	_ = list(s.out, last.Notes, new(0))
	fmt.Fprintf(s.out, "]}\n")
	return s.out.Flush()
}

// list adds items to a list that has so many already.
func list[T result.Row | result.Check | string](out io.Writer, items []T, count *int) error {
	for i := range items {
		data, err := json.Marshal(&items[i])
		if err != nil {
			return err
		}
		separator := ",\n  "
		if *count++; *count == 1 {
			separator = separator[1:]
		}
		if _, err := fmt.Fprintf(out, "%s%s", separator, data); err != nil {
			return err
		}
	}
	return nil
}

// CSV returns the stream that writes the rows alone. It has a column for each
// parameter that a row has in the first part with any.
func CSV(w io.Writer) Stream { return &csvStream{out: csv.NewWriter(bufio.NewWriterSize(w, 64<<10))} }

type csvStream struct {
	out    *csv.Writer
	record []string // nil until the header is written
	params []string
}

func (s *csvStream) begin(rows []result.Row) {
	varied := map[string]bool{}
	for i := range rows {
		for name := range rows[i].Params {
			varied[name] = true
		}
	}
	s.params = slices.Sorted(maps.Keys(varied))
	s.record = []string{"class", "resource", "metric", "value", "ci_low", "ci_high", "method", "kind", "at", "from", "until"}
	for _, name := range s.params {
		s.record = append(s.record, "param_"+name)
	}
	_ = s.out.Write(s.record) // Error reports it
}

func (s *csvStream) Add(part *result.Table) error {
	if s.record == nil && len(part.Rows) > 0 {
		s.begin(part.Rows)
	}
	for i := range part.Rows {
		r := &part.Rows[i]
		s.record = append(s.record[:0],
			safetext.Cell(r.Class), safetext.Cell(r.Resource), safetext.Cell(r.Metric),
			r.Value.String(), r.Low.String(), r.High.String(), safetext.Cell(r.Method), string(r.Kind),
			r.At.String(), r.From.String(), r.Until.String())
		for _, name := range s.params {
			cell := ""
			if p, ok := r.Params[name]; ok {
				cell = safetext.Cell(p.String())
			}
			s.record = append(s.record, cell)
		}
		if err := s.out.Write(s.record); err != nil {
			return err
		}
	}
	return nil
}

func (s *csvStream) Finish(last *result.Table) error {
	if s.record == nil {
		s.begin(last.Rows)
	}
	if err := s.Add(last); err != nil {
		return err
	}
	s.out.Flush()
	return s.out.Error()
}
