// Package table reads logs whose columns are named: CSV and JSON Lines. It
// works out from the names and the first rows what each column means, and turns
// rows into jobs.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/trace/internal/sink"
)

const (
	sampleRows = 1000
	maxColumns = 2000
)

// A sample is the start of a table.
type sample struct {
	names []string
	units []time.Duration // if a row under the header gives them
	rows  [][][]byte      // each as long as names
}

// A column is what the sample shows of one.
type column struct {
	name
	index int
	// The cells that are not missing, and those of them that are of each kind.
	filled, numbers, dates, durations int
	clocks                            int     // cells with a colon
	least, most                       float64 // of the numbers
}

func (c *column) numeric() bool { return 2*c.numbers >= c.filled }

func (c *column) dated() bool { return 2*c.dates > c.filled }

func (c *column) holdsTimes() bool { return 2*(c.numbers+c.dates+c.durations) >= c.filled }

// A binding says what the columns of one file mean.
type binding struct {
	log *sink.Log
	*sample
	columns []column
	style   style

	roles   map[role]Choice
	fields  []field // in the order of the file
	texts   []field
	filters []Filter
	// standIn is the role that gives the service time, for want of a real one.
	standIn     role
	serviceless bool
	// timed says that the table is a known one whose times are settled, whatever the columns are called.
	timed bool
	// clock is the column with the time of day, where the arrival's has only the date.
	clock int
}

// A field is a value that is kept with each job.
type field struct {
	name string
	Choice
}

func bind(log *sink.Log, s *sample) (b *binding, err error) {
	if len(s.names) > maxColumns {
		return nil, fmt.Errorf("there are more than %d columns, which is the limit; leave out those that are not needed", maxColumns)
	}
	b = &binding{log: log, sample: s, roles: map[role]Choice{}, clock: -1}
	b.style = newStyle(&log.Settings, s)
	for i, text := range s.names {
		b.columns = append(b.columns, b.style.survey(s, column{name: parseName(text), index: i}))
		if i < len(s.units) && s.units[i] != 0 {
			b.columns[i].unit = s.units[i]
		}
	}
	if b.filters, err = Filters(&log.Settings, s.names); err != nil {
		return nil, err
	}
	if err := b.obey(); err != nil {
		return nil, err
	}
	b.adapt()
	if err := b.recognise(); err != nil {
		return nil, err
	}
	if err := b.demandTimes(); err != nil {
		return nil, err
	}
	b.settleClock()
	b.noticeUnits()
	b.keepOthers()
	return b, nil
}

// obey follows the flags --column.
func (b *binding) obey() error {
	for _, key := range sortedKeys(b.log.Columns) {
		text := b.log.Columns[key]
		if text == "" {
			continue
		}
		choice, err := Choose(&b.log.Settings, b.names, key, text)
		if err != nil {
			return err
		}
		if isRole(key) {
			b.roles[role(key)] = choice
			continue
		}
		b.fields = append(b.fields, field{key, choice})
		if meant, likely := suggest.Nearest(key, nativeNames()); likely && meant != key {
			b.log.Warnf("--column %s=%s makes a new field, job.%[1]s; if %[3]s was meant, correct the name", key, text, meant)
		}
	}
	return nil
}

// recognise gives each role that is still open to the column whose name suits it best.
func (b *binding) recognise() error {
	for _, r := range roles() {
		if _, settled := b.log.Columns[string(r)]; settled || b.has(r) || b.timed && r.isTime() {
			continue
		}
		var best, rival *column
		for i := range b.columns {
			c := &b.columns[i]
			switch {
			case !b.suits(c, r):
			case best == nil || merit(c, r) < merit(best, r):
				best, rival = c, nil
			case merit(c, r) == merit(best, r):
				rival = c
			}
		}
		if rival != nil && (r == arrival || r == service || rival.key == best.key) {
			return fmt.Errorf("columns %d (%s) and %d (%s) could each be the %s; rename one, or choose with --column %[5]s=NAME",
				best.index+1, best.text, rival.index+1, rival.text, r)
		}
		if best != nil {
			b.roles[r] = Choice{Column: best.index}
		}
	}
	return nil
}

func (b *binding) suits(c *column, r role) bool {
	switch {
	case r.rank(c.name) < 0 || b.isTime(c.index):
		return false
	case !r.isTime() || c.holdsTimes() && (r.isInstant() || !c.dated()):
		return true
	}
	// A column of text called "service" may name one, or be full of mistakes.
	// It is taken last of all, so that the mistakes are reported.
	return c.key == string(r) && (r == arrival || r == service && !b.finishes())
}

func merit(c *column, r role) int {
	if r.isTime() && !c.holdsTimes() {
		return maxColumns
	}
	return r.rank(c.name)
}

// finishes reports whether some column says when a job was done.
func (b *binding) finishes() bool {
	return slices.ContainsFunc(b.columns, func(c column) bool {
		return c.holdsTimes() && (end.rank(c.name) >= 0 || response.rank(c.name) >= 0)
	})
}

// isTime reports whether a column plays the role of a time.
func (b *binding) isTime(column int) bool {
	for r, choice := range b.roles {
		if choice.Column == column && r.isTime() {
			return true
		}
	}
	return false
}

func (b *binding) has(r role) bool {
	_, ok := b.roles[r]
	return ok
}

// demandTimes checks that each job's arrival and service can be had.
func (b *binding) demandTimes() error {
	listed := "the columns are " + strings.Join(b.names[:min(len(b.names), 30)], ", ")
	if !b.has(arrival) && !b.has(start) && (!b.has(end) || !b.has(response) && !b.has(service)) {
		return errors.New("no column gives the arrival time (" + listed + "); " + b.arrivalHint())
	}
	finish := end
	if b.has(response) {
		finish = response
	}
	switch {
	case b.has(service), b.has(start) && b.has(end), b.has(finish) && (b.has(wait) || b.has(start) && b.has(arrival)):
	case b.has(finish) && (!b.log.ServiceOptional || finish == response && !b.native(response)):
		b.standIn = finish
	case !b.log.ServiceOptional:
		return errors.New("no column gives the service time (" + listed + "); call it service, name it with --column service=NAME, " +
			"or compute it, as in --column service='0.005*NAME'")
	default:
		b.serviceless = true
	}
	return nil
}

// arrivalHint says what to do about a table without arrivals.
func (b *binding) arrivalHint() string {
	for _, c := range b.columns {
		switch {
		case c.stem == "interarrival" || c.stem == "iat" || c.stem == "gap":
			return c.text + " seems to hold the gaps between arrivals, so add a column arrival with their running sum"
		case len(b.rows) == 1 && bytes.HasPrefix(b.rows[0][c.index], []byte("[")):
			return fmt.Sprintf("the jobs seem to be within %s, so give that array alone, as jq '.%[1]s' does", c.text)
		}
	}
	return "call it arrival, or name it with --column arrival=NAME"
}

// native reports whether r is played by the column of its own name.
func (b *binding) native(r role) bool {
	choice := b.roles[r]
	return b.has(r) && choice.Column >= 0 && b.columns[choice.Column].key == string(r)
}

// keepOthers makes a field or a text of each column that is not used up by a role.
func (b *binding) keepOthers() {
	chosen := b.fields
	b.fields = nil
	used := map[string]bool{}
	for key := range b.log.Columns {
		used[key] = true
	}
	for i := range b.columns {
		c := &b.columns[i]
		if b.usedUp(c) {
			continue
		}
		f := field{b.freeName(c, used), Choice{Column: i}}
		switch {
		case c.numeric() || IsTimeField(f.name) && c.holdsTimes():
			b.fields = append(b.fields, f)
		case isNativeField(f.name):
			b.log.Warnf("the column %s is not a number, and is ignored; compute it with --column %s=EXPRESSION", c.text, f.name)
			fallthrough
		default:
			b.texts = append(b.texts, f)
		}
	}
	b.fields = append(b.fields, chosen...)
}

func (b *binding) usedUp(c *column) bool {
	for r, choice := range b.roles {
		// A latency that was kept would be taken for the response when the jobs are read back.
		if choice.Column == c.index && (b.native(r) || r.isInstant() || !c.numeric() || response.rank(c.name) >= 0) {
			return true
		}
	}
	return c.index == b.clock || c.text == "" && c.filled == 0
}

// freeName returns a name for a column that no role or other column has.
func (b *binding) freeName(c *column, used map[string]bool) string {
	text := c.text
	switch {
	case text == "":
		text = fmt.Sprint("column", c.index+1)
	case isNativeField(c.key):
		text = c.key
	case IsTimeField(c.stem) && !slices.ContainsFunc(b.columns, func(o column) bool { return o.key == c.stem }):
		text = c.stem
	}
	for used[text] || isRole(strings.ToLower(text)) {
		text = fmt.Sprintf("%s_%d", text, c.index+1)
	}
	used[text] = true
	return text
}

func (b *binding) schema() sink.Schema {
	finishes, placed := b.has(end) || b.has(response), b.has(arrival) || b.has(end) && b.has(response)
	return sink.Schema{
		Wait:     b.has(wait) || placed && (b.has(start) || b.has(service) && finishes),
		Response: finishes,
		Class:    b.has(class),
		Fields:   fieldNames(b.fields),
		Texts:    fieldNames(b.texts),
	}
}

func fieldNames(fields []field) []string {
	var names []string
	for _, f := range fields {
		names = append(names, f.name)
	}
	return names
}

func sortedKeys(m map[string]string) []string { return slices.Sorted(maps.Keys(m)) }
