package table

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// A kind is what a cell is read as.
type kind uint8

const (
	plain    kind = iota
	duration      // a number in some unit, or such as 25ms
	instant       // a duration or a date; it fills two slots
)

// A source fills one slot of a row.
type source struct {
	Choice
	label string
	kind  kind
	slot  int
	scale value.Scale // of a bare number
	dates bool        // most cells are
	// lax says that an unreadable cell makes the value missing, and not the row invalid.
	lax bool
}

// A plan says how the cells of one file's rows become jobs. A row is worked on
// in a buffer that starts as the log's layout has it, and goes on with the
// times that are not kept.
type plan struct {
	*binding
	layout  *sink.Layout
	seconds value.Scale

	sources                                    []source
	startSlot, endSlot, waitSlot, responseSlot int
	slots                                      int
	// direct says that the cells are the row, if no time is missing.
	direct                     bool
	givesArrival, givesService bool // in columns of their own

	idColumn, classColumn int   // -1 for none, here and below
	textColumns           []int // for each field and then each text of the layout
}

// newPlan binds the columns of a file. The first file decides what the log's records have.
func newPlan(log *sink.Log, f *input.File, s *sample) (*plan, error) {
	b, err := bind(log, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	first := log.Layout == nil
	if first {
		log.Declare(b.schema())
	}
	p := &plan{binding: b, layout: log.Layout, seconds: value.NewScale(time.Second, log.Unit)}
	p.placeRoles()
	p.placeFields()
	p.direct = p.fillsRow()
	p.explain()
	if !first {
		p.compare(f)
	}
	return p, nil
}

func (p *plan) placeRoles() {
	w := p.layout.Width
	p.startSlot, p.endSlot, p.waitSlot, p.responseSlot, p.slots = w, w+2, w+4, w+5, w+6
	if p.layout.Wait {
		p.waitSlot = p.layout.WaitSlot
	}
	if p.layout.Response {
		p.responseSlot = p.layout.ResponseSlot
	}
	p.idColumn, p.classColumn = -1, -1
	slots := map[role]int{
		arrival: sink.ArrivalSlot, service: sink.ServiceSlot, start: p.startSlot, end: p.endSlot, wait: p.waitSlot, response: p.responseSlot,
	}
	for _, r := range roles() {
		choice, ok := p.roles[r]
		switch {
		case !ok:
		case r == id:
			p.idColumn = choice.Column
		case r == class:
			p.classColumn = choice.Column
		case r.isInstant():
			p.addSource(source{Choice: choice, label: string(r), kind: instant, slot: slots[r]})
		default:
			p.addSource(source{Choice: choice, label: string(r), kind: duration, slot: slots[r]})
		}
	}
	p.givesArrival, p.givesService = p.has(arrival), p.has(service)
}

func (p *plan) placeFields() {
	own := slices.Concat(p.fields, p.texts)
	names := fieldNames(own)
	for i, name := range slices.Concat(p.layout.Fields, p.layout.Texts) {
		found := Find(names, name)
		if found < 0 {
			p.textColumns = append(p.textColumns, -1)
			continue
		}
		s := source{Choice: own[found].Choice, label: name, slot: p.layout.FieldSlot + i, lax: !isNativeField(name)}
		if IsTimeField(name) {
			s.kind = duration
		}
		if i < len(p.layout.Fields) {
			s = p.addSource(s)
		}
		if s.dates || !s.scale.Identity() {
			s.Column = -1 // the text is on another clock than the number
		}
		p.textColumns = append(p.textColumns, s.Column)
	}
}

// fillsRow reports whether the sources fill every slot of the layout, and no other.
func (p *plan) fillsRow() bool {
	fields := len(slices.DeleteFunc(slices.Clone(p.sources), func(s source) bool { return isRole(s.label) }))
	return p.has(arrival) && p.has(service) && p.has(wait) == p.layout.Wait && fields == len(p.layout.Fields) &&
		!p.has(start) && !p.has(end) && !p.has(response) && !p.layout.Response
}

func (p *plan) addSource(s source) source {
	if s.kind != plain {
		s.scale = value.NewScale(p.unitOf(s.Choice), p.log.Unit)
		s.dates = s.Column >= 0 && p.columns[s.Column].dated()
	}
	p.sources = append(p.sources, s)
	return s
}

// unitOf returns what a bare number from a choice means.
func (b *binding) unitOf(c Choice) time.Duration {
	if c.Column >= 0 && b.columns[c.Column].unit != 0 {
		return b.columns[c.Column].unit
	}
	return b.log.TimeUnit
}

// explain shows the user each choice that was not theirs and is not obvious.
func (p *plan) explain() {
	var choices []string
	for _, r := range roles() {
		choice, ok := p.roles[r]
		if !ok || choice.Column < 0 {
			continue
		}
		c := &p.columns[choice.Column]
		_, chosen := p.log.Columns[string(r)]
		text := fmt.Sprintf("%s from %s", r, c.text)
		if r.isTime() && c.numbers > 0 {
			text += " (in " + unitName(p.unitOf(choice)) + ")"
		}
		if !p.native(r) && !chosen || c.unit != 0 && r.isTime() {
			choices = append(choices, text)
		}
	}
	if len(choices) > 0 {
		p.log.Notef("took %s", strings.Join(choices, ", "))
	}
	switch {
	case p.standIn == end:
		p.log.Warnf("the time from arrival to end is taken as service, though it may include waiting, which a replay then counts twice; " +
			"if the start is recorded, name it with --column start=NAME")
	case p.standIn == response && p.roles[response].Column >= 0:
		p.log.Warnf("%s is taken as service, though it may include waiting, which a replay then counts twice; "+
			"if it does not, say so with --column service=%[1]s, and if the wait is recorded, name it with --column wait=NAME", p.names[p.roles[response].Column])
	}
	if !p.has(arrival) && !p.has(wait) && !p.has(response) {
		p.log.Warnf("no column gives the arrival, so each job is taken to arrive when it started; if one does, name it with --column arrival=NAME")
	}
}

// compare says what a later file has that the first did not.
func (p *plan) compare(f *input.File) {
	own, first := p.schema(), p.layout
	known := slices.Concat(first.Fields, first.Texts)
	extra := slices.DeleteFunc(slices.Concat(own.Fields, own.Texts), func(name string) bool { return Find(known, name) >= 0 })
	if own.Class && !first.Class {
		extra, p.classColumn = append(extra, "class"), -1
	}
	if own.Wait && !first.Wait || own.Response && !first.Response {
		extra = append(extra, "the recorded times")
	}
	if len(extra) > 0 {
		p.log.Warnf("left out of %s, since the first file lacks them: %s; name the file with the most columns first", f.Name, strings.Join(extra, ", "))
	}
}
