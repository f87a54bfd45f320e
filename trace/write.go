package trace

import (
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// WriteCSV writes the jobs in the native form, on the log's own clock. It
// leaves out the columns that the log lacks, and numbers jobs that have no id.
// Ids and text need [Options.KeepText].
func (t *Trace) WriteCSV(out io.Writer) error {
	var (
		r      Record
		serial int64
		digits []byte
	)
	c := t.Cursor()
	number := func(x *float64) func() string {
		return func() string {
			digits = value.AppendFloat(digits[:0], *x)
			return string(digits)
		}
	}
	var header []string
	var cells []func() string
	add := func(wanted bool, name string, cell func() string) {
		if wanted {
			header, cells = append(header, safetext.Cell(name)), append(cells, cell)
		}
	}
	add(true, "id", func() string {
		if len(c.ID()) == 0 {
			return strconv.FormatInt(serial+1, 10)
		}
		return safetext.Cell(string(c.ID()))
	})
	add(len(t.Classes) > 0, "class", func() string { return safetext.Cell(t.Classes[r.Class]) })
	add(true, "arrival", func() string { return string(t.AppendTime(digits[:0], r.Arrival)) })
	add(t.HasService, "service", number(&r.Service))
	add(t.HasWait, "wait", number(&r.Wait))
	// A response that stands in for the service would read back as a wait of 0.
	add(t.layout.Response && (t.HasWait || !t.HasService), "response", number(&r.Response))
	for i, name := range t.Columns {
		add(true, name, func() string { return safetext.Cell(string(c.Column(i))) })
	}

	w := csv.NewWriter(out)
	for row := header; ; serial++ {
		if err := w.Write(row); err != nil {
			return err
		}
		if err := c.Read(&r); errors.Is(err, io.EOF) {
			w.Flush()
			return w.Error()
		} else if err != nil {
			return err
		}
		for i, cell := range cells {
			row[i] = cell()
		}
	}
}
