package table

import (
	"errors"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

var (
	errNoNumber   = errors.New("which is not a number")
	errNoDuration = errors.New("which is not a number or a duration")
	errNoInstant  = errors.New("which is not a number or a date")
	errNoDate     = errors.New("which is not a date like the others")
	errNotFinite  = errors.New("which is too large for a time")
)

// An ambiguityError is about a cell that can be read in two ways. It is never skipped.
type ambiguityError struct{ advice string }

func (a *ambiguityError) Error() string { return a.advice }

// A style is how a table writes its numbers and dates.
type style struct {
	order value.Order
}

func newStyle(*sink.Settings, *sample) style { return style{} }

func (style) standard([]byte) bool { return true }

// survey counts the kinds of cell in a column.
func (st style) survey(s *sample, c column) column {
	for _, row := range s.rows {
		text := row[c.index]
		if isMissing(text) {
			continue
		}
		c.filled++
		if _, ok := value.Number(text); ok || isInfinite(text) {
			c.numbers++
		} else if _, ok := value.Date(text, st.order); ok {
			c.dates++
		}
	}
	return c
}

// readCell returns the value of a cell in the log's unit.
func (p *plan) readCell(s *source, text []byte) (value.Exact, error) {
	if s.dates {
		if x, ok := value.Date(text, p.style.order); ok {
			return p.seconds.Of(x), nil
		}
	}
	x, ok := value.Number(text)
	switch {
	case ok && s.dates:
		return x, errNoDate
	case ok && s.kind != plain && math.Abs(x.Hi) > sink.MaxTime:
		return x, errNotFinite
	case ok:
		return s.scale.Of(x), nil
	case isMissing(text):
		return value.Missing(), nil
	case isInfinite(text) && (s.lax || IsTimeField(s.label)):
		return value.Float(math.Inf(1)), nil
	case s.kind == plain:
		return x, errNoNumber
	case s.kind == duration:
		return x, errNoDuration
	}
	return x, errNoInstant
}

// readInput returns a cell as an expression sees it: a number as it is written,
// and a date in the unit of bare numbers.
func (p *plan) readInput(column int, text []byte) (value.Exact, error) {
	s := source{lax: true, dates: p.columns[column].dated()}
	x, err := p.readCell(&s, text)
	if s.dates {
		x = value.NewScale(p.log.Unit, p.log.TimeUnit).Of(x)
	}
	return x, err
}

// isMissing reports whether text is one of the usual ways to give no value.
func isMissing(text []byte) bool {
	if len(text) == 0 {
		return true
	}
	if value.IsDigit(text[0]) {
		return false
	}
	for _, word := range [...]string{"-", "--", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "nil", "unknown", `\n`} {
		if len(text) == len(word) && strings.EqualFold(string(text), word) {
			return true
		}
	}
	return false
}

func isInfinite(text []byte) bool {
	return len(text) <= 8 && (strings.EqualFold(string(text), "inf") || strings.EqualFold(string(text), "infinity"))
}

// unguard undoes the guard against spreadsheet formulas in a file of our own.
func unguard(text []byte) []byte {
	if len(text) == 0 || text[0] != '\'' {
		return text
	}
	return []byte(safetext.FromCell(string(text)))
}
