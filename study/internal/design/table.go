package design

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/units"
)

// maxTableBytes is far above a table of the most points allowed.
const maxTableBytes = 256 << 20

// A Table lists points, one in each row, under a header of parameter names.
type Table struct {
	Names []string
	// ignored has the headings of the columns that are no parameters.
	ignored []string

	columns []int // of the names
	width   int
	rows    [][]string
}

// ReadTable reads a CSV file whose columns are some of the known parameters. It
// may have semicolons or tabs, with decimal commas, and lines above its header.
func ReadTable(path string, known []string) (*Table, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the points: %w", err)
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxTableBytes+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read the points: %w", err)
	}
	if len(data) > maxTableBytes {
		return nil, fmt.Errorf("%s is larger than %d MiB, which is too large for a table of points", path, maxTableBytes>>20)
	}
	return parseTable(path, data, known)
}

func parseTable(path string, data []byte, known []string) (*Table, error) {
	text, _, err := charset.Decode(data, "")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	for _, separator := range ",;\t" {
		in := csv.NewReader(strings.NewReader(text))
		in.Comma, in.FieldsPerRecord, in.LazyQuotes = separator, -1, true
		if t, err := readHeader(in, known); t != nil || err != nil {
			if err == nil {
				err = t.readRows(in)
			}
			if err != nil {
				return nil, fmt.Errorf("%s:%w", path, err)
			}
			return t, nil
		}
	}
	return nil, fmt.Errorf("%s has no header that names parameters; the first line should have some of %s", path, strings.Join(known, ", "))
}

// readHeader goes to the first line that names a parameter. It returns nil if there is none.
func readHeader(in *csv.Reader, known []string) (*Table, error) {
	for cells, err := next(in); err == nil; cells, err = next(in) {
		if !slices.ContainsFunc(cells, func(cell string) bool { return parameter(cell, known) != "" }) {
			continue
		}
		t := &Table{width: len(cells)}
		line, _ := in.FieldPos(0)
		for i, cell := range cells {
			nearest, slip := suggest.Nearest(cell, known)
			switch name := parameter(cell, known); {
			case slices.Contains(t.Names, name):
				return nil, fmt.Errorf("%d: there are two columns for %s; keep one", line, name)
			case name != "":
				t.Names, t.columns = append(t.Names, name), append(t.columns, i)
			case slip && cell != "":
				return nil, fmt.Errorf("%d: there is no parameter %q; did you mean %q?", line, cell, nearest)
			case cell != "":
				t.ignored = append(t.ignored, cell)
			}
		}
		return t, nil
	}
	return nil, nil
}

// parameter returns the known name that a heading stands for, or "".
func parameter(heading string, known []string) string {
	for _, name := range [...]string{heading, strings.TrimPrefix(heading, "param_")} {
		if slices.Contains(known, name) {
			return name
		}
		if i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) }); i >= 0 {
			return known[i]
		}
	}
	return ""
}

// next returns the next line that is not blank or the fence of an example, without
// padding or empty cells at its end.
func next(in *csv.Reader) ([]string, error) {
	for {
		cells, err := in.Read()
		for i := range cells {
			cells[i] = strings.Trim(cells[i], " \t\u00a0\"")
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 && !strings.HasPrefix(cells[0], "```") || err != nil {
			return cells, err
		}
	}
}

func (t *Table) readRows(in *csv.Reader) error {
	for {
		cells, err := next(in)
		switch {
		case errors.Is(err, io.EOF) && len(t.rows) == 0:
			return errors.New("1: there is a header but no point; add a line for each")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf(" %w", err)
		}
		line, _ := in.FieldPos(0)
		values := make([]string, len(t.columns))
		for i, column := range t.columns {
			if column < len(cells) {
				values[i] = width.Fold.String(cells[column])
			}
		}
		if len(cells) > t.width || slices.Contains(values, "") {
			return fmt.Errorf("%d: this line does not have one value for each of %s; fill it in, and write decimals with a point", line, strings.Join(t.Names, ", "))
		}
		for i, cell := range values {
			var sure bool
			if values[i], sure = plainNumber(cell, in.Comma == ';'); !sure {
				return fmt.Errorf("%d: in %q the comma may mark decimals or thousands; write the number without it", line, cell)
			}
		}
		if t.rows = append(t.rows, values); len(t.rows) > maxPoints {
			return fmt.Errorf("%d: there are more than %d points, which is the limit", line, maxPoints)
		}
	}
}

// plainNumber writes a number, which may have a unit, with a decimal point and no
// groups of thousands. It leaves any other text as it is. Where decimal commas are
// not usual, it cannot be sure of one such as 1,234.
func plainNumber(cell string, commasUsual bool) (plain string, sure bool) {
	const marks = ",. '\u00a0\u202f"
	number, unit := units.Split(cell)
	if !strings.ContainsAny(number, marks) || strings.Trim(strings.TrimPrefix(number, "-"), "0123456789"+marks) != "" {
		return cell, true
	}
	whole, decimals := number, ""
	if at := strings.LastIndexAny(number, ",."); at >= 0 && strings.Count(number, number[at:at+1]) == 1 {
		whole, decimals = number[:at], "."+number[at+1:]
		if number[at] == ',' && len(decimals) == 4 && strings.Trim(whole, "-0") != "" && !strings.ContainsAny(whole, marks) && !commasUsual {
			return cell, false
		}
	}
	groups := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(marks, r) })
	if len(groups) > 0 && slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) || len(groups)+len(decimals) == 0 {
		return cell, true
	}
	return strings.Join(groups, "") + decimals + unit, true
}
