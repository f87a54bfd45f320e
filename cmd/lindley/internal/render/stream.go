package render

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Stream writes a result a part at a time, in bounded memory.
type Stream interface {
	// Add writes the rows and checks of a part, which all have the same
	// parameters. The first part gives the heading.
	Add(part *result.Table) error
	// Finish writes the warnings and notes of the whole.
	Finish(whole *result.Table) error
	// Close frees what the stream holds, finished or not.
	Close()
}

// streamBuffer also keeps back the start of a result that ends in an early error.
const streamBuffer = 64 << 10

// paramsOf returns the parameters of a part.
func paramsOf(part *result.Table) result.Params {
	if len(part.Rows) > 0 {
		return part.Rows[0].Params
	} else if len(part.Checks) > 0 {
		return part.Checks[0].Params
	}
	return nil
}

type jsonStream struct {
	out       *bufio.Writer
	separator string
	quoted    map[string][]byte
	line      []byte
	// Checks follow all the rows, so they wait here, or past a size in a file.
	checks    bytes.Buffer
	anyChecks bool
	spill     *os.File
}

// StreamJSON returns a stream that writes what [JSON] does.
func StreamJSON(w io.Writer) Stream {
	return &jsonStream{out: bufio.NewWriterSize(w, streamBuffer), quoted: map[string][]byte{}}
}

func (s *jsonStream) begin(t *result.Table) error {
	if s.separator != "" {
		return nil
	}
	data, err := json.Marshal(result.Table{Scenario: t.Scenario, Version: t.Version, Seed: t.Seed, TimeUnit: t.TimeUnit, Params: t.Params})
	if err == nil {
		_, err = fmt.Fprintf(s.out, "%s,\n \"rows\":[", data[:bytes.LastIndex(data, []byte(`,"rows":[]`))])
	}
	s.separator = "\n  "
	return err
}

func (s *jsonStream) Add(part *result.Table) error {
	params, err := json.Marshal(paramsOf(part))
	if err = cmp.Or(err, s.begin(part)); err != nil {
		return err
	}
	for i := range part.Rows {
		s.line = s.appendRow(append(s.line[:0], s.separator...), &part.Rows[i], params)
		if _, err := s.out.Write(s.line); err != nil {
			return err
		}
		s.separator = ",\n  "
	}
	for _, check := range part.Checks {
		data, err := json.Marshal(check)
		if err != nil {
			return err
		}
		if s.anyChecks {
			s.checks.WriteByte(',')
		}
		s.anyChecks = true
		fmt.Fprintf(&s.checks, "\n  %s", data)
	}
	if s.checks.Len() < 4<<20 {
		return nil
	}
	if s.spill == nil {
		if s.spill, err = os.CreateTemp("", "lindley-checks-"); err != nil {
			return err
		}
		_ = os.Remove(s.spill.Name()) // where that works, nothing is left even after a kill
	}
	_, err = s.checks.WriteTo(s.spill)
	return err
}

// appendRow is written by hand, since encoding/json takes a tenth as long over
// the rows of a small point as the simulation does.
func (s *jsonStream) appendRow(line []byte, r *result.Row, params []byte) []byte {
	text := func(key, value string) {
		if s.quoted[value] == nil {
			s.quoted[value], _ = json.Marshal(value) // a string always encodes
		}
		line = append(append(line, key...), s.quoted[value]...)
	}
	number := func(key string, value result.Number) {
		data, _ := value.MarshalJSON() // and so does a number
		line = append(append(line, key...), data...)
	}
	text(`{"class":`, r.Class)
	text(`,"resource":`, r.Resource)
	text(`,"metric":`, r.Metric)
	number(`,"value":`, r.Value)
	number(`,"ci_low":`, r.Low)
	number(`,"ci_high":`, r.High)
	text(`,"method":`, r.Method)
	text(`,"kind":`, string(r.Kind))
	number(`,"at":`, r.At)
	number(`,"from":`, r.From)
	number(`,"until":`, r.Until)
	if len(r.Params) > 0 {
		line = append(append(line, `,"params":`...), params...)
	}
	return append(line, '}')
}

func (s *jsonStream) Finish(whole *result.Table) error {
	err := s.begin(whole)
	_, _ = s.out.WriteString("],\n \"checks\":[") // Flush reports it
	if s.spill != nil && err == nil {
		if _, err = s.spill.Seek(0, io.SeekStart); err == nil {
			_, err = io.Copy(s.out, s.spill)
		}
	}
	_, _ = s.out.Write(append(s.checks.Bytes(), ']'))
	err = cmp.Or(err, list(s.out, "warnings", whole.Warnings), list(s.out, "notes", whole.Notes))
	_, _ = s.out.WriteString("}\n")
	return cmp.Or(err, s.out.Flush())
}

func (s *jsonStream) Close() {
	if s.spill != nil {
		_ = s.spill.Close()
		_ = os.Remove(s.spill.Name())
	}
}

type csvStream struct {
	out    *csv.Writer
	names  []string
	record []string
}

// StreamCSV returns a stream that writes what [CSV] does. The parameters of its
// first part are its columns.
func StreamCSV(w io.Writer) Stream {
	return &csvStream{out: csv.NewWriter(bufio.NewWriterSize(w, streamBuffer))}
}

func (s *csvStream) Add(part *result.Table) error {
	params := paramsOf(part)
	if s.record == nil {
		s.names = slices.Sorted(maps.Keys(params))
		s.record = csvHeader(s.names)
		_ = s.out.Write(s.record) // Error reports it
	}
	for i := range part.Rows {
		s.record = appendRecord(s.record[:0], &part.Rows[i], s.names)
		if err := s.out.Write(s.record); err != nil {
			return err
		}
	}
	return nil
}

func (s *csvStream) Finish(*result.Table) error {
	err := s.Add(&result.Table{})
	s.out.Flush()
	return cmp.Or(err, s.out.Error())
}

func (*csvStream) Close() {}

func csvHeader(names []string) []string {
	record := []string{"class", "resource", "metric", "value", "ci_low", "ci_high", "method", "kind", "at", "from", "until"}
	for _, name := range names {
		record = append(record, "param_"+name)
	}
	return record
}

func appendRecord(record []string, r *result.Row, names []string) []string {
	record = append(record,
		safetext.Cell(r.Class), safetext.Cell(r.Resource), safetext.Cell(r.Metric),
		r.Value.String(), r.Low.String(), r.High.String(), safetext.Cell(r.Method), string(r.Kind),
		r.At.String(), r.From.String(), r.Until.String())
	for _, name := range names {
		cell := ""
		if p, ok := r.Params[name]; ok {
			cell = safetext.Cell(p.String())
		}
		record = append(record, cell)
	}
	return record
}
