// Package render writes results as JSON, as CSV, and as text for a terminal.
package render

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

// JSON writes a result with a line to each row and check. A sweep has millions,
// so they are encoded one at a time.
func JSON(w io.Writer, t *result.Table) error {
	out := bufio.NewWriter(w)
	head := *t
	head.Rows, head.Checks, head.Warnings, head.Notes = nil, nil, nil, nil
	data, err := json.Marshal(head)
	if err != nil {
		return err
	}
	// The lists are the last fields, and no string holds an unescaped quote.
	_, _ = out.Write(data[:bytes.LastIndex(data, []byte(`,"rows":[]`))])
	err = errors.Join(
		list(out, "rows", t.Rows), list(out, "checks", t.Checks),
		list(out, "warnings", t.Warnings), list(out, "notes", t.Notes),
	)
	_, _ = out.WriteString("}\n")
	return errors.Join(err, out.Flush())
}

// list leaves errors of writing to the Flush of out.
func list[T result.Row | result.Check | string](out *bufio.Writer, name string, items []T) error {
	fmt.Fprintf(out, ",\n %q:[", name)
	separator := "\n  "
	for _, item := range items {
		data, err := json.Marshal(item)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s%s", separator, data)
		separator = ",\n  "
	}
	_ = out.WriteByte(']')
	return nil
}

// CSV writes the rows of a result, with a column for each parameter that any has.
func CSV(w io.Writer, t *result.Table) error {
	varied := map[string]bool{}
	for i := range t.Rows {
		for name := range t.Rows[i].Params {
			varied[name] = true
		}
	}
	names := slices.Sorted(maps.Keys(varied))
	record := []string{"class", "resource", "metric", "value", "ci_low", "ci_high", "method", "kind", "at", "from", "until"}
	for _, name := range names {
		record = append(record, "param_"+name)
	}
	out := csv.NewWriter(w)
	_ = out.Write(record) // Error reports it
	for i := range t.Rows {
		r := &t.Rows[i]
		record = append(record[:0],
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
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
