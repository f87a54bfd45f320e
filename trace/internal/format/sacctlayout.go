package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/table"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// xdmodColumns are those that Open XDMoD's manual has sacct print, without a header.
const xdmodColumns = "JobID JobIDRaw Cluster Partition QOS Account Group GID User UID Submit Eligible Start End Elapsed " +
	"ExitCode State NNodes NCPUS ReqCPUS ReqMem ReqTRES AllocTRES Timelimit NodeList JobName"

// A sacctLayout says which columns sacct was asked for, and how it set them apart.
type sacctLayout struct {
	names         []string
	separator     byte
	ends          []int // of each column, if they have fixed widths
	header, ruler string
	note          string
}

func findSacctLayout(f *input.File) (sacctLayout, bool) {
	var lines [][]byte
	for line := range bytes.Lines(f.Sample()) {
		if len(input.Trim(line)) > 0 {
			lines = append(lines, bytes.TrimRight(line, "\r\n"))
		}
		if len(lines) == 200 {
			break
		}
	}
	for i, line := range lines[:min(len(lines), 5)] {
		if !input.ContainsFold(line, "jobid", "submit") {
			continue
		}
		l := sacctLayout{separator: '|', header: string(input.Trim(line))}
		// With any other separator it is a table like any other, unless it has steps.
		if j := bytes.IndexAny(line, "|,;\t"); j >= 0 && contains(f.Head, ".batch"+string(line[j])) {
			l.separator = line[j]
		}
		if i+1 < len(lines) && len(bytes.Trim(lines[i+1], "- ")) == 0 {
			l.measure(lines[i+1])
		}
		for _, name := range l.split(nil, input.Trim(line), line) {
			l.names = append(l.names, string(input.Trim(name)))
		}
		has := func(name string) bool { return table.Find(l.names, name) >= 0 }
		if !has("arrival") && (has("JobID") || has("JobIDRaw") || has("Submit") && (has("NCPUS") || has("AllocCPUS") || has("Partition"))) {
			return l, true
		}
	}
	return guessSacctLayout(lines)
}

// measure takes the columns' widths from the dashes under the header.
func (l *sacctLayout) measure(ruler []byte) {
	l.ruler = string(input.Trim(ruler))
	for i, c := range ruler {
		if c == '-' && (i+1 == len(ruler) || ruler[i+1] != '-') {
			l.ends = append(l.ends, i+1)
		}
	}
}

func (l *sacctLayout) isHeading(line []byte) bool {
	return string(line) == l.header || string(line) == l.ruler
}

// split cuts a line into cells. Fixed widths need the line as it was, with its blanks.
func (l *sacctLayout) split(dst [][]byte, line, raw []byte) [][]byte {
	if l.ends == nil {
		return splitAt(dst, line, l.separator)
	}
	// sacct pads by bytes, and an editor by characters.
	byRunes := len(raw) > l.ends[len(l.ends)-1]+1
	dst, from := dst[:0], 0
	for _, end := range l.ends {
		n := min(end-from, len(raw))
		if byRunes {
			n = runeBytes(raw, end-from)
		}
		dst, raw, from = append(dst, raw[:n]), raw[n:], end
	}
	return dst
}

func runeBytes(b []byte, runes int) (n int) {
	for ; runes > 0 && n < len(b); runes-- {
		_, size := utf8.DecodeRune(b[n:])
		n += size
	}
	return n
}

// guessSacctLayout works out the columns of output without a header. The times
// are known by their form, and told apart by their order.
func guessSacctLayout(lines [][]byte) (l sacctLayout, ok bool) {
	l.separator = '|'
	rows := commonestRows(lines)
	if len(rows) == 0 || !slices.ContainsFunc(rows[0], isSlurmTime) {
		return l, false
	}
	var times []int
	for i := range rows[0] {
		l.names = append(l.names, fmt.Sprint("column", i+1))
		if slices.ContainsFunc(rows, func(row [][]byte) bool { return isSlurmTime(row[i]) }) {
			times = append(times, i)
		}
	}
	if names := strings.Fields(xdmodColumns); slices.Equal(times, []int{10, 11, 12, 13}) && len(l.names)-len(names) <= 1 && len(l.names) >= len(names) {
		copy(l.names, names)
		l.note = "sacct printed no header; the columns were taken for those that Open XDMoD asks for"
		return l, true
	}
	meanings := map[int][]string{3: {"Submit", "Start", "End"}, 4: {"Submit", "Eligible", "Start", "End"}}[len(times)]
	if meanings == nil {
		return l, isSlurmID(rows[0][0]) && len(l.names) > 2
	}
	slices.SortStableFunc(times, func(a, b int) int { return cmp.Compare(meanLead(rows, a, b), 0) })
	for i, column := range times {
		l.names[column] = meanings[i]
	}
	l.guessOthers(rows)
	return l, true
}

// commonestRows returns the lines that have the usual number of cells, split.
func commonestRows(lines [][]byte) (best [][][]byte) {
	byWidth := map[int][][][]byte{}
	for _, line := range lines {
		row := splitAt(nil, input.Trim(line), '|')
		if byWidth[len(row)] = append(byWidth[len(row)], row); len(byWidth[len(row)]) > len(best) {
			best = byWidth[len(row)]
		}
	}
	return best
}

func meanLead(rows [][][]byte, a, b int) (sum float64) {
	for _, row := range rows {
		if isSlurmTime(row[a]) && isSlurmTime(row[b]) {
			sum += instantOf(row[a]).Minus(instantOf(row[b]))
		}
	}
	return sum
}

// guessOthers finds the id and the state, and writes the note.
func (l *sacctLayout) guessOthers(rows [][][]byte) {
	isState := func(c []byte) bool {
		return slices.ContainsFunc([]string{"COMPLETED", "CANCELLED", "FAILED", "TIMEOUT"}, func(state string) bool { return hasPrefix(c, state) })
	}
	var found []string
	for i := range l.names {
		some := func(is func([]byte) bool) bool {
			return slices.ContainsFunc(rows, func(row [][]byte) bool { return is(row[i]) })
		}
		switch {
		case i == 0 && isSlurmID(rows[0][0]), some(func(c []byte) bool { return bytes.HasSuffix(c, []byte(".batch")) }):
			l.names[i] = "JobID"
		case some(isState):
			l.names[i] = "State"
		case some(func(c []byte) bool { return string(c) == "None assigned" }):
			l.names[i] = "NodeList"
		}
		if !strings.HasPrefix(l.names[i], "column") {
			found = append(found, fmt.Sprintf("%s from column%d", l.names[i], i+1))
		}
	}
	l.note = "sacct printed no header; took " + strings.Join(found, ", ")
}

func isSlurmTime(c []byte) bool {
	_, ok := value.Date(c, value.Unordered)
	return ok && len(c) == len("2026-01-02T03:04:05") && c[10] == 'T'
}

func isSlurmID(c []byte) bool {
	c, _ = cut(c, '.')
	return len(c) > 0 && value.IsDigit(c[0]) && len(bytes.Trim(c, "0123456789_+[]-,%")) == 0
}
