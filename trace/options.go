package trace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/table"
)

// Options say how to read a log. The zero value works everything out from the
// content, and gives times in seconds.
type Options struct {
	// Format is one of [Formats]. Empty means that the content decides.
	Format string
	// Columns says where a value comes from: the key is "arrival", "service",
	// "class" or any other name, and the value a column or an expression.
	// An empty value means that no column is taken for it.
	Columns map[string]string
	// Where keeps only the records whose column has the given text.
	Where map[string]string
	// Compile turns an expression of Columns into a function of the columns
	// that it names. Without it, Columns can only name columns.
	Compile func(expression string) (inputs []string, eval func([]float64) float64, err error)

	// Unit is the unit of every time in the [Trace]. Zero means a second.
	Unit time.Duration
	// TimeUnit is what a bare number means in a table. Zero means Unit.
	TimeUnit time.Duration

	// Encoding names a legacy code page, such as "cp1251".
	Encoding string
	// DateOrder is "dmy" or "mdy", for dates such as 03/04/2026.
	DateOrder string
	// Decimal is "point" or "comma", for numbers such as 1,234.
	Decimal string

	// SkipInvalid counts a table's unreadable rows as skipped. Otherwise the
	// first one is an error.
	SkipInvalid bool
	// ServiceOptional accepts a table that gives no service times.
	ServiceOptional bool
	// AcceptCounters accepts a log that has [Trace.Counters] in place of jobs.
	AcceptCounters bool
	// KeepText keeps what [Cursor.ID] and [Cursor.Column] return, which takes
	// time and room. That of spans is always kept.
	KeepText bool

	// Stdin is read for the path "-". Nil means the process's standard input.
	Stdin io.Reader
	// Progress, if set, is told the bytes read so far and their total, which is
	// 0 when it is unknown.
	Progress func(done, total int64)
}

// settle checks the options and fills in their defaults.
func (o *Options) settle() (sink.Settings, error) {
	s := sink.Settings{
		Columns: map[string]string{}, Where: o.Where, Compile: o.Compile, DateOrder: o.DateOrder, Decimal: o.Decimal,
		Unit: cmp.Or(o.Unit, time.Second), TimeUnit: cmp.Or(o.TimeUnit, o.Unit, time.Second), TimeUnitGiven: o.TimeUnit != 0,
		SkipInvalid: o.SkipInvalid, ServiceOptional: o.ServiceOptional, KeepText: o.KeepText,
	}
	for key, text := range o.Columns {
		s.Columns[table.NativeName(key)] = strings.TrimSpace(text)
	}
	if _, unnamed := s.Columns[""]; unnamed || len(s.Columns) < len(o.Columns) {
		return s, errors.New("each --column needs a name of its own, as in --column arrival=Submit")
	}
	if s.Unit < 0 || s.TimeUnit < 0 {
		return s, errors.New("a unit of time cannot be negative")
	}
	return s, cmp.Or(
		oneOf("--input-format", o.Format, Formats()...),
		oneOf("--date-order", o.DateOrder, "dmy", "mdy"),
		oneOf("--decimal", o.Decimal, "point", "comma"),
	)
}

func oneOf(flag, word string, choices ...string) error {
	if word == "" || slices.Contains(choices, word) {
		return nil
	}
	return fmt.Errorf("%s cannot be %q; %s", flag, word, suggest.Hint(word, choices))
}
