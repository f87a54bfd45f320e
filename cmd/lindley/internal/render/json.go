package render

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"

	"github.com/lindley-sim/lindley/sim/result"
)

// maxHeld is how many bytes of checks wait in memory.
const maxHeld = 4 << 20

// JSON returns the stream that writes one object, with a line to each row and check.
func JSON(w io.Writer) Stream {
	return &jsonStream{out: bufio.NewWriterSize(w, streamBuffer), quoted: map[string][]byte{}}
}

type jsonStream struct {
	out          *bufio.Writer
	begun        bool
	rows, checks int

	// Checks follow all the rows, so they wait here, or past a size in a file.
	held  bytes.Buffer
	spill *os.File

	// These spare the encoding of what rows share.
	quoted     map[string][]byte
	params     result.Params
	paramsText []byte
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
	for i := range part.Rows {
		if _, err := s.out.Write(s.appendRow(append(s.out.AvailableBuffer(), separator(&s.rows)...), &part.Rows[i])); err != nil {
			return err
		}
	}
	return s.hold(part.Checks)
}

func (s *jsonStream) hold(checks []result.Check) (err error) {
	if err := list(&s.held, checks, &s.checks); err != nil || s.held.Len() < maxHeld {
		return err
	}
	if s.spill == nil {
		if s.spill, err = os.CreateTemp("", "lindley-checks-"); err != nil {
			return err
		}
		_ = os.Remove(s.spill.Name()) // where that works, nothing is left even after a kill
	}
	_, err = s.held.WriteTo(s.spill)
	return err
}

func (s *jsonStream) Finish(last *result.Table) error {
	if err := s.Add(last); err != nil {
		return err
	}
	// An error of writing sticks until the Flush, and a string always encodes.
	fmt.Fprintf(s.out, "],\n \"checks\":[")
	if s.spill != nil {
		defer os.Remove(s.spill.Name())
		defer s.spill.Close()
		if _, err := io.Copy(s.out, io.NewSectionReader(s.spill, 0, math.MaxInt64)); err != nil {
			return err
		}
	}
	_, _ = s.held.WriteTo(s.out)
	fmt.Fprintf(s.out, "],\n \"warnings\":[")
	_ = list(s.out, last.Warnings, new(0))
	fmt.Fprintf(s.out, "],\n \"notes\":[")
	_ = list(s.out, last.Notes, new(0))
	fmt.Fprintf(s.out, "]}\n")
	return s.out.Flush()
}

// separator counts an item of a list, and returns what goes before it.
func separator(count *int) string {
	if *count++; *count == 1 {
		return "\n  "
	}
	return ",\n  "
}

// list adds items to a list that has so many already.
func list[T result.Check | string](out io.Writer, items []T, count *int) error {
	for i := range items {
		data, err := json.Marshal(&items[i])
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%s%s", separator(count), data); err != nil {
			return err
		}
	}
	return nil
}

// appendRow is written by hand, since encoding/json takes a tenth as long over
// the rows of a small point as the simulation does.
func (s *jsonStream) appendRow(line []byte, r *result.Row) []byte {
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
		if !maps.Equal(r.Params, s.params) {
			s.params = r.Params
			s.paramsText, _ = json.Marshal(r.Params)
		}
		line = append(append(line, `,"params":`...), s.paramsText...)
	}
	return append(line, '}')
}
