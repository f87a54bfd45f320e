package render

import (
	"bufio"
	"encoding/csv"
	"io"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

// CSV returns the stream that writes the rows alone. It has a column for each
// parameter that a row has in the first part with any.
func CSV(w io.Writer) Stream {
	return &csvStream{out: csv.NewWriter(bufio.NewWriterSize(w, streamBuffer))}
}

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
