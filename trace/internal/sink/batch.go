package sink

import (
	"slices"
	"unicode/utf8"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/spool"
)

// Reasons for leaving a record out that several formats share.
const (
	NegativeService = "negative service time"
	NegativeWait    = "negative wait"
	NeverStarted    = "never started"
	Unfinished      = "not finished"
	Unreadable      = "unreadable"
	CutShort        = "cut short"
)

// A Batch is a stretch of a log on its way to the [Log]. One goroutine fills it.
type Batch struct {
	spool.Block
	// File is where the records come from.
	File *input.File

	log           *Log
	skips, doubts tally
	classes       map[string]*classCount // by the name as it was written
	recent        [64]*classCount
}

// NewBatch returns an empty batch.
func (l *Log) NewBatch() *Batch {
	b := &Batch{log: l, classes: map[string]*classCount{}}
	l.classes.batches = append(l.classes.batches, b)
	return b
}

// Skip counts the record on a line as left out.
func (b *Batch) Skip(reason string, line int64) { b.skips.count(reason, b.File, line) }

// SkipIn is Skip for a line of another file.
func (b *Batch) SkipIn(file *input.File, reason string, line int64) {
	b.skips.count(reason, file, line)
}

// Doubt counts the record on a line as used, but for the part described.
func (b *Batch) Doubt(part string, line int64) { b.doubts.count(part, b.File, line) }

// AddText adds a cell to the row that is added next.
func (b *Batch) AddText(cell []byte) {
	if !utf8.Valid(cell) {
		cell = []byte(b.log.Text(cell))
	}
	b.AddCell(cell)
}

// A tally counts records by reason, in the order of each reason's first.
type tally []Skip

func (t *tally) count(reason string, file *input.File, line int64) {
	for i := range *t {
		if (*t)[i].Reason == reason {
			(*t)[i].Count++
			return
		}
	}
	*t = append(*t, Skip{reason, 1, file.At(line)})
}

func (t *tally) moveTo(total []Skip) []Skip {
	for _, skip := range *t {
		if i := slices.IndexFunc(total, func(s Skip) bool { return s.Reason == skip.Reason }); i >= 0 {
			total[i].Count += skip.Count
		} else {
			total = append(total, skip)
		}
	}
	*t = (*t)[:0]
	return total
}
