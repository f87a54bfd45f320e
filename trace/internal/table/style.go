package table

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// An ambiguityError is about a cell that can be read in two ways. It is never skipped.
type ambiguityError string

func (a ambiguityError) Error() string { return string(a) }

func isAmbiguous(err error) bool {
	_, ambiguous := errors.AsType[ambiguityError](err)
	return ambiguous
}

const (
	errEitherMark  ambiguityError = "whose comma may mark decimals or thousands; say which is the decimal mark with --decimal comma or --decimal point"
	errEitherOrder ambiguityError = "which may have the day or the month first; say which with --date-order dmy or --date-order mdy"
	errEitherUnit  ambiguityError = "which may be hours and minutes, or minutes and seconds; write it as H:MM:SS, or with its unit as in 90s"
)

// A style is how a table writes its numbers and dates. Each part is what the
// user said, or else what the sample shows beyond doubt, or else zero.
type style struct {
	mark  value.Mark
	order value.Order
	// unsure says that some times could have either mark, and nothing shows which.
	unsure bool
}

func newStyle(settings *sink.Settings, s *sample) style {
	marks, orders := map[value.Mark]bool{}, map[value.Order]bool{}
	for i, text := range s.names {
		// A list such as "1,2" in some other column must not decide how times are read.
		telling := mayBeTime(settings, text)
		for _, row := range s.rows {
			if _, shown, ok := value.Loose(row[i], value.NoMark); ok {
				marks[shown] = marks[shown] || telling
				continue
			}
			_, dayFirst := value.Date(row[i], value.DayFirst)
			_, monthFirst := value.Date(row[i], value.MonthFirst)
			orders[value.DayFirst] = orders[value.DayFirst] || dayFirst && !monthFirst
			orders[value.MonthFirst] = orders[value.MonthFirst] || monthFirst && !dayFirst
		}
	}
	st := style{
		mark:  decide(settings.Decimal, "point", value.Point, value.Comma, marks),
		order: decide(settings.DateOrder, "dmy", value.DayFirst, value.MonthFirst, orders),
	}
	st.unsure = st.mark == value.NoMark && marks[value.EitherMark]
	return st
}

// hesitates reports whether a row has a date that could be read in two ways.
func (st style) hesitates(row [][]byte) bool {
	return slices.ContainsFunc(row, func(text []byte) bool {
		_, dated := value.Date(text, value.DayFirst)
		_, settled := value.Date(text, st.order)
		return dated && !settled
	})
}

// decide chooses between two ways: by the user's word, or else the only one that is shown.
func decide[T comparable](word, firstWord string, first, second T, shown map[T]bool) (neither T) {
	switch {
	case word == firstWord, word == "" && shown[first] && !shown[second]:
		return first
	case word != "", shown[second] && !shown[first]:
		return second
	}
	return neither
}

func mayBeTime(settings *sink.Settings, text string) bool {
	n := parseName(text)
	return Mentioned(settings, text) || slices.ContainsFunc(roles(), func(r role) bool { return r.isTime() && r.rank(n) >= 0 })
}

// Mentioned reports whether a flag --column or --where may be about the column.
func Mentioned(settings *sink.Settings, column string) bool {
	for _, text := range slices.AppendSeq(sortedKeys(settings.Where), maps.Values(settings.Columns)) {
		if column != "" && strings.Contains(strings.ToLower(text), strings.ToLower(column)) {
			return true
		}
	}
	return false
}

// standard reports whether text would be read as the same number anywhere.
func (st style) standard(text []byte) bool {
	_, ok := value.Number(text)
	return ok && st.mark != value.Comma
}

// number returns errNoNumber if text is none.
func (st style) number(text []byte) (value.Exact, error) {
	if x, ok := value.Number(text); ok && st.mark != value.Comma {
		return x, nil
	}
	switch x, shown, ok := value.Loose(text, st.mark); {
	case !ok:
		return x, errNoNumber
	case shown == value.EitherMark && st.mark == value.NoMark && bytes.IndexByte(text, ',') >= 0:
		return x, errEitherMark
	default:
		return x, nil
	}
}

// date returns errNoDate if text is none.
func (st style) date(text []byte) (value.Exact, error) {
	x, ok := value.Date(text, st.order)
	if ok {
		return x, nil
	}
	x, dayFirst := value.Date(text, value.DayFirst)
	y, monthFirst := value.Date(text, value.MonthFirst)
	switch {
	case st.order != value.Unordered || !dayFirst && !monthFirst:
		return x, errNoDate
	case x != y:
		return x, errEitherOrder
	}
	return x, nil
}

// duration returns seconds, or errNoDuration if text is none. Without a
// fraction, a time of day such as 10:30 has hours, and a length is ambiguous.
func (st style) duration(text []byte, timeOfDay bool) (value.Exact, error) {
	colons := bytes.Count(text, []byte(":"))
	if comma := bytes.LastIndexByte(text, ','); comma > 0 && comma+1 < len(text) && value.IsDigit(text[comma+1]) {
		if st.mark != value.Comma && colons == 0 {
			return value.Exact{}, errNoDuration
		}
		var room [32]byte
		text = append(append(append(room[:0], text[:comma]...), '.'), text[comma+1:]...)
	}
	switch x, ok := value.Duration(text); {
	case !ok:
		return x, errNoDuration
	case colons != 1 || bytes.IndexByte(text, '.') >= 0:
		return x, nil
	case timeOfDay:
		return x.Mul(60), nil
	default:
		return x, errEitherUnit
	}
}

// survey counts the kinds of cell in a column. An ambiguous one counts as its kind.
func (st style) survey(s *sample, c column) column {
	for _, row := range s.rows {
		text := row[c.index]
		if isMissing(text) {
			continue
		}
		c.filled++
		if x, err := st.number(text); err == nil || isAmbiguous(err) || isInfinite(text) {
			if c.numbers++; c.numbers == 1 {
				c.least, c.most = x.Hi, x.Hi
			}
			c.least, c.most = min(c.least, x.Hi), max(c.most, x.Hi)
		} else if _, err := st.date(text); err == nil || isAmbiguous(err) {
			c.dates++
		} else if _, err := st.duration(text, true); err == nil {
			c.durations++
		}
		if bytes.IndexByte(text, ':') >= 0 {
			c.clocks++
		}
	}
	return c
}
