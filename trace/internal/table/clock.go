package table

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// The years 1985 and 2100, in seconds since 1970, and 2000 and 2050 in the days of a spreadsheet.
const (
	earliestEpoch, latestEpoch   = 4.7e8, 4.1e9
	earliestSerial, latestSerial = 36526, 54789
)

// settleClock looks at what the arrivals hold, for clocks that bare numbers
// or a single column do not convey.
func (b *binding) settleClock() {
	for _, r := range []role{arrival, start, end} {
		if i := b.roles[r].Column; b.has(r) && i >= 0 && b.spellsDates(&b.columns[i]) {
			b.columns[i].dates, b.columns[i].numbers = b.columns[i].numbers, 0
			b.log.Notef("took the 14 digits of %s for a date and time", b.names[i])
		}
	}
	choice, ok := b.roles[arrival]
	if !ok {
		choice, ok = b.roles[start]
	}
	if !ok || choice.Column < 0 {
		return
	}
	c := &b.columns[choice.Column]
	switch {
	case c.clocks > 0 && !c.dated():
		b.findDate(c)
	case c.dated() && b.everyCell(c, regexp.MustCompile(`^\d\d-\d\d-\d\d(\D|$)`).Match):
		b.log.Warnf("the dates in %s are read with the year last; if it comes first, write it with four digits", c.text)
	case c.numbers == 0 || c.unit != 0 || b.log.TimeUnitGiven:
	case c.least > 1985e4 && c.most < 2100e4 && b.everyCell(c, func(text []byte) bool { return b.isDate(append(slices.Clip(text), 'T')) }):
		b.log.Warnf("%s may hold dates, but is read as numbers in %s; write dates as 2026-03-04", c.text, unitName(b.log.TimeUnit))
	case c.least >= earliestSerial && c.most <= latestSerial && c.least != float64(int(c.least)) && c.most-c.least < float64(c.numbers)*10:
		b.log.Warnf("%s may hold a spreadsheet's day numbers, but is read in %s; if they are days, add --column %s='%[1]s*1d'",
			c.text, unitName(b.log.TimeUnit), b.roleOf(c))
	default:
		for _, unit := range []time.Duration{time.Millisecond, time.Microsecond, time.Nanosecond} {
			if unit != b.log.TimeUnit && c.least*unit.Seconds() > earliestEpoch && c.most*unit.Seconds() < latestEpoch {
				b.useEpoch(c, unit)
			}
		}
	}
}

// spellsDates reports whether all of a column's numbers are such as 20260304101500.
func (b *binding) spellsDates(c *column) bool {
	return c.least > 1985e10 && c.most < 2100e10 && c.unit == 0 && !b.log.TimeUnitGiven && b.everyCell(c, b.isDate)
}

func (b *binding) isDate(text []byte) bool {
	_, err := b.style.date(text)
	return err == nil
}

// everyCell reports whether a test holds for each cell of a column's sample that has a value.
func (b *binding) everyCell(c *column, holds func([]byte) bool) bool {
	return !slices.ContainsFunc(b.rows, func(row [][]byte) bool { return !isMissing(row[c.index]) && !holds(row[c.index]) })
}

// noticeUnits warns of a column that gives the unit of each row's times.
func (b *binding) noticeUnits() {
	for i := range b.columns {
		c := &b.columns[i]
		if (strings.HasSuffix(c.key, "unit") || strings.HasSuffix(c.key, "units")) && c.filled > 0 &&
			b.everyCell(c, func(text []byte) bool { return timeUnit(string(text)) != 0 }) &&
			!b.everyCell(c, func(text []byte) bool { return timeUnit(string(text)) == b.log.TimeUnit }) {
			b.log.Warnf("the units in %s are not applied, and bare numbers are read in %s; give --time-unit, or write each time with its unit, as in 25ms",
				c.text, unitName(b.log.TimeUnit))
		}
	}
}

func (b *binding) roleOf(c *column) role {
	if b.has(arrival) && b.roles[arrival].Column == c.index {
		return arrival
	}
	return start
}

// findDate pairs times of day with a column of dates.
func (b *binding) findDate(times *column) {
	i := slices.IndexFunc(b.columns, func(c column) bool { return c.dated() && c.clocks == 0 && arrival.rank(c.name) >= 0 })
	if i < 0 || b.roleOf(times) != arrival || b.has(start) || b.has(end) {
		b.log.Warnf("%s has times of day without dates, so a log that passes midnight is put in the wrong order; give each its date", times.text)
		return
	}
	b.clock, b.roles[arrival] = times.index, Choice{Column: i}
	b.log.Notef("took the time of day from %s", times.text)
}

// useEpoch deals with instants that count a small unit since 1970. If the
// lengths of time are bare numbers too, only the user knows whether they are
// in that unit.
func (b *binding) useEpoch(c *column, unit time.Duration) {
	stated := func(r role) bool {
		i := b.roles[r].Column
		return b.has(r) && i >= 0 && (b.columns[i].unit != 0 || b.columns[i].durations > 0)
	}
	if !stated(service) && !stated(response) {
		b.log.Warnf("%s looks like %s since 1970, but is read in %s; if all the times are in %[2]s, add --time-unit %[2]s",
			c.text, unitName(unit), unitName(b.log.TimeUnit))
		return
	}
	for r, choice := range b.roles {
		if r.isInstant() && choice.Column >= 0 && b.columns[choice.Column].unit == 0 {
			b.columns[choice.Column].unit = unit
		}
	}
}
