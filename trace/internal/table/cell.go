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
	errNoInstant  = errors.New("which is not a number, or a date in a known form such as 2026-03-04T10:00:00+01:00")
	errNoDate     = errors.New("which is not a date like the others")
	errNotFinite  = errors.New("which is too large for a time")
)

// readCell returns the value of a cell in the log's unit.
func (p *plan) readCell(s *source, text []byte) (value.Exact, error) {
	if isMissing(text) {
		return value.Missing(), nil
	}
	if s.dates {
		x, err := p.style.date(text)
		return p.seconds.Of(x), err
	}
	x, err := p.style.number(text)
	scale := s.scale
	switch {
	case err == nil || isAmbiguous(err):
	case isInfinite(text) && (s.lax || IsTimeField(s.label)):
		return value.Float(math.Inf(1)), nil
	case s.kind != plain:
		if x, err = p.style.duration(text, s.kind == instant); errors.Is(err, errNoDuration) && s.kind == instant {
			err = errNoInstant
		}
		scale = p.seconds
	}
	if err == nil && s.kind != plain && !(math.Abs(x.Hi) <= sink.MaxTime) {
		err = errNotFinite
	}
	return scale.Of(x), err
}

// readInput returns a cell as an expression sees it: a number as it is written,
// and a date or a duration in the unit of bare numbers.
func (p *plan) readInput(column int, text []byte) (value.Exact, error) {
	c := &p.columns[column]
	s := source{lax: true, dates: c.dated()}
	if c.numeric() || !c.holdsTimes() {
		return p.readCell(&s, text)
	}
	s.kind, s.scale = duration, value.NewScale(p.log.TimeUnit, p.log.Unit)
	x, err := p.readCell(&s, text)
	return value.NewScale(p.log.Unit, p.log.TimeUnit).Of(x), err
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
