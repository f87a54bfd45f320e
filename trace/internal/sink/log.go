// Package sink takes what the readers find in a log: jobs, the reasons for
// leaving records out, and remarks for the user.
package sink

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/spool"
)

// Settings are the user's wishes, checked and with their defaults filled in.
// The options of package trace say what each means.
type Settings struct {
	Columns, Where     map[string]string
	Compile            func(string) ([]string, func([]float64) float64, error)
	Unit, TimeUnit     time.Duration
	DateOrder, Decimal string

	TimeUnitGiven, SkipInvalid, ServiceOptional, KeepText bool
}

// A Skip counts the records left out for one reason.
type Skip struct {
	Reason string
	Count  int64
	First  string
}

// A Log gathers what is read from one or more files.
type Log struct {
	Settings
	Layout *Layout // nil until Declare
	Spool  *spool.Spool
	// Readings are what a log of counters has in place of jobs.
	Readings []Reading

	// Servers is the size of the system, if the log states it.
	Servers int
	// Advice says what to do if the log turns out to have no jobs.
	Advice  string
	Skipped []Skip
	// Doubts counts the records that were used although a part of them was not.
	Doubts []Skip

	HasService, HasWait, HasResponse bool

	mu              sync.Mutex // batches are filled side by side, and share what follows
	Notes, Warnings []string
	classes         classes
}

// Declare fixes what the records have. It comes before the first batch.
func (l *Log) Declare(schema Schema) {
	l.Layout = newLayout(schema, l.KeepText)
	l.Spool = spool.New(l.Layout.Shape, spool.Budget)
}

// Notef tells the user, once, how the log was read.
func (l *Log) Notef(format string, args ...any) { l.remark(&l.Notes, fmt.Sprintf(format, args...)) }

// Warnf tells the user, once, what may make the results wrong.
func (l *Log) Warnf(format string, args ...any) { l.remark(&l.Warnings, fmt.Sprintf(format, args...)) }

func (l *Log) remark(list *[]string, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.Contains(*list, text) {
		*list = append(*list, text)
	}
}

// Text returns a name from the log as a proper string.
func (l *Log) Text(b []byte) string {
	text, guessed := charset.String(input.Trim(b))
	if guessed {
		l.Warnf("some text is not UTF-8, and was read as Windows-1252; if names look wrong, give the code page, as in --encoding cp1251")
	}
	return text
}

// Commit takes what is in b, and leaves it empty. Batches are committed in the
// order of the log.
func (l *Log) Commit(b *Batch) error {
	l.Skipped, l.Doubts = b.skips.moveTo(l.Skipped), b.doubts.moveTo(l.Doubts)
	if len(b.Numbers) == 0 {
		return nil
	}
	layout := l.Layout
	l.HasService = l.HasService || b.has(ServiceSlot)
	l.HasWait = l.HasWait || layout.Wait && b.has(layout.WaitSlot)
	l.HasResponse = l.HasResponse || layout.Response && b.has(layout.ResponseSlot)
	return l.Spool.Add(&b.Block)
}

// has reports whether some row has a value in the slot.
func (b *Batch) has(slot int) bool {
	for ; slot < len(b.Numbers); slot += b.log.Layout.Width {
		if !math.IsNaN(b.Numbers[slot]) {
			return true
		}
	}
	return false
}
