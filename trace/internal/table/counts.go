package table

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// countName returns the meaning of a column in a table of counts, or "".
func countName(n name) string {
	for _, names := range []string{
		"device station resource", "class workload", "operations visits count counts ios", "busy", "utilization utilisation util",
		"jobs completions transactions", "resident residence", "interval period", "terminals users", "think", "servers",
	} {
		if usual := strings.Fields(names); slices.Contains(usual, n.stem) {
			return usual[0]
		}
	}
	return ""
}

func isTimeCount(meaning string) bool {
	return meaning == "busy" || meaning == "resident" || meaning == "interval" || meaning == "think"
}

// IsCounts reports whether a table counts the work of devices, and lists no jobs.
func IsCounts(f *input.File) bool {
	if !input.ContainsFold(f.Head[:min(len(f.Head), 4096)], "device", "station", "resource") {
		return false
	}
	var meanings []string
	for _, text := range findHeader(new(sink.Log), f.Sample()).names {
		n := parseName(text)
		if arrival.rank(n) >= 0 || start.rank(n) >= 0 {
			return false
		}
		meanings = append(meanings, countName(n))
	}
	has := func(meaning string) bool { return slices.Contains(meanings, meaning) }
	return has("device") && (has("operations") || has("jobs") || has("busy") || has("utilization"))
}

// ReadCounts reads a table with a row for each device, class, or pair of the two.
func ReadCounts(log *sink.Log, f *input.File) error {
	text, err := io.ReadAll(io.LimitReader(f, input.MaxLine+1))
	if err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	} else if len(text) > input.MaxLine {
		return fmt.Errorf("%s: a table of counts may have %d MiB at most; add up its rows", f.Name, input.MaxLine>>20)
	}
	h := findHeader(log, f.Sample())
	rows := h.sample(text[h.end:], sampleRows)
	// Any of the columns may show the decimal mark.
	st := newStyle(&sink.Settings{Decimal: log.Decimal, Columns: map[string]string{"": strings.Join(h.names, " ")}}, rows)
	s := splitter{separator: h.separator}
	for at, line := h.end, 1+countLines(text[:h.end]); at < len(text); {
		length, err := s.split(text[at:])
		switch cells, fits := h.fit(s.cells); {
		case err != nil:
		case blankCells(s.cells) || isComment(s.cells[0]) || h.repeats(s.cells):
		case !fits:
			err = fmt.Errorf("the row has %d cells, and the header %d; correct it", len(s.cells), len(h.names))
		default:
			err = readCount(log, st, h.names, cells)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.At(line), err)
		}
		at, line = at+length, line+countLines(text[at:at+length])
	}
	return nil
}

func readCount(log *sink.Log, st style, names []string, cells [][]byte) error {
	r := sink.NewReading()
	for i, text := range cells {
		n := parseName(names[i])
		switch meaning := countName(n); {
		case meaning == "device":
			r.Device = log.Text(text)
		case meaning == "class":
			r.Class = log.Text(text)
		case meaning != "" && !isMissing(text):
			x, err := countValue(log, st, n, text)
			if err != nil || x < 0 {
				return fmt.Errorf("%s is %s, which is not a number of 0 or more; correct it", n.text, input.Quote(text))
			}
			r.Values[meaning] = x
		}
	}
	return log.AddReading(r)
}

func countValue(log *sink.Log, st style, n name, text []byte) (float64, error) {
	digits, percent := strings.CutSuffix(string(text), "%")
	x, err := st.number(input.Trim([]byte(digits)))
	switch {
	case !isTimeCount(countName(n)):
		if percent || strings.Contains(n.text, "%") {
			x = x.Div(100)
		}
		return x.Hi, err
	case err != nil:
		x, err = st.duration(text, false)
		n.unit = time.Second
	case n.unit == 0:
		n.unit = log.TimeUnit
	}
	return value.NewScale(n.unit, log.Unit).Of(x).Hi, err
}
