package format

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/table"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// To --column and --where, a journal is a table with these columns, then its
// fields, then its texts.
const (
	arrivalColumn = iota
	serviceColumn
	waitColumn
	startColumn
	endColumn
	responseColumn
	idColumn
	classColumn
	firstField
)

func builtinColumns() []string {
	return []string{"arrival", "service", "wait", "start", "end", "response", "id", "class"}
}

// overrides follows the flags --column and --where in a journal.
type overrides struct {
	filters []table.Filter
	changes []change
	// An expression works in the unit of bare numbers.
	in, out, seconds value.Scale

	fields  int   // of the journal's own
	timed   []int // those that are times
	was     job
	numbers []float64
	digits  [2][]byte // room for a number that serves as the id, and as the class
}

// A change gives one part of a job another value.
type change struct {
	table.Choice
	key   string
	field int // if the key is a field's
	clear bool
}

// newOverrides returns nil if there is nothing to do. It adds to schema what the user adds.
func newOverrides(log *sink.Log, schema *sink.Schema, timed []int) (o *overrides, err error) {
	if len(log.Columns)+len(log.Where) == 0 {
		return nil, nil
	}
	names := slices.Concat(builtinColumns(), schema.Fields, schema.Texts)
	o = &overrides{fields: len(schema.Fields), timed: timed, in: value.NewScale(log.Unit, log.TimeUnit), out: value.NewScale(log.TimeUnit, log.Unit)}
	o.seconds = value.NewScale(time.Second, log.Unit)
	if o.filters, err = table.Filters(&log.Settings, names); err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(log.Columns)) {
		c := change{key: key, clear: log.Columns[key] == ""}
		if !c.clear {
			if c.Choice, err = table.Choose(&log.Settings, names, key, log.Columns[key]); err != nil {
				return nil, err
			}
		}
		if !c.clear && c.Column >= 0 && names[c.Column] == key {
			continue
		}
		switch key {
		case "start", "end", "response":
			return nil, fmt.Errorf("--column %s: in this format it follows from arrival, wait and service; set those", key)
		case "arrival", "service", "id":
		case "wait":
			schema.Wait = !c.clear
		case "class":
			schema.Class = !c.clear
		default:
			if c.field = table.Find(schema.Fields, key); c.field < 0 {
				c.field, schema.Fields = len(schema.Fields), append(slices.Clip(schema.Fields), key)
			}
		}
		o.changes = append(o.changes, c)
	}
	return o, nil
}

// apply changes a job and its fields, or returns the reason for leaving it out.
func (o *overrides) apply(next *job, fields []float64) string {
	o.was = *next
	for _, f := range o.filters {
		if text := o.text(f.Column, 0); string(text) != f.Text {
			return f.Reason(text)
		}
	}
	for i := range o.changes {
		switch c := &o.changes[i]; {
		case c.key == "id" && c.clear:
			next.id = nil
		case c.key == "id":
			next.id = o.text(c.Column, 0)
		case c.key == "class":
			next.class = o.text(c.Column, 1)
		case c.key == "arrival":
			// Counted from another of its moments, a job still starts when it did.
			if next.arrival = o.value(c, true); c.Column >= 0 {
				next.wait = o.number(startColumn).Minus(next.arrival)
			}
		case c.key == "service":
			next.service = o.value(c, true).Hi
		case c.key == "wait":
			next.wait = o.value(c, true).Hi
		default:
			fields[c.field] = o.value(c, table.IsTimeField(c.key) || slices.Contains(o.timed, c.field)).Hi
		}
	}
	return ""
}

func (o *overrides) value(c *change, isTime bool) value.Exact {
	switch {
	case c.clear:
		return value.Missing()
	case c.Column >= firstField+o.fields && isTime:
		return o.seconds.Of(o.number(c.Column))
	case c.Column >= 0:
		return o.number(c.Column)
	}
	o.numbers = o.numbers[:0]
	for _, column := range c.Inputs {
		x := o.number(column)
		if column < idColumn || slices.Contains(o.timed, column-firstField) {
			x = o.in.Of(x)
		}
		o.numbers = append(o.numbers, x.Hi)
	}
	x := value.Float(c.Eval(o.numbers))
	if isTime {
		return o.out.Of(x)
	}
	return x
}

func (o *overrides) number(column int) value.Exact {
	was := &o.was
	switch {
	case column == arrivalColumn:
		return was.arrival
	case column == serviceColumn:
		return value.Float(was.service)
	case column == waitColumn:
		return value.Float(was.wait)
	case column == startColumn:
		return was.arrival.Add(value.Float(was.wait))
	case column == endColumn:
		return o.number(startColumn).Add(value.Float(was.service))
	case column == responseColumn:
		return value.Float(was.wait + was.service)
	case column >= firstField && column < firstField+o.fields:
		return value.Float(was.fields[column-firstField])
	}
	text := o.text(column, 0)
	if x := instantOf(text); x.Known() {
		return x
	}
	return value.Float(secondsOf(text))
}

func (o *overrides) text(column, room int) []byte {
	switch {
	case column == idColumn:
		return o.was.id
	case column == classColumn:
		return o.was.class
	case column == firstField+o.fields-1 && len(o.was.name) > 0:
		return o.was.name
	case column >= firstField+o.fields:
		return o.was.texts[column-firstField-o.fields]
	}
	o.digits[room] = value.AppendFloat(o.digits[room][:0], o.number(column).Hi)
	return o.digits[room]
}
