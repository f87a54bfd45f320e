package value

import (
	"strings"
	"time"
)

// An Order says how to read a date such as 03/04/2026.
type Order int

// The orders. Under Unordered such a date is not read at all.
const (
	Unordered Order = iota
	DayFirst
	MonthFirst
)

// Date reads a date with an optional time and zone, as seconds since 1970. A
// time without a zone is in UTC. It takes the parts as they come, so that one
// pass reads ISO 8601, RFC 2822, ctime and web-server dates, which time.Parse
// would have to try in turn.
func Date(b []byte, order Order) (Exact, bool) {
	var d date
	for len(b) > 0 {
		n := d.take(b)
		if n == 0 {
			return Exact{}, false
		}
		b = b[n:]
	}
	year, month, day, ok := d.calendar(order)
	if !ok || month < 1 || month > 12 || day < 1 || d.hour > 24 || d.minute > 59 || d.second > 60 {
		return Exact{}, false
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if day > 28 && midnight.Day() != day {
		return Exact{}, false
	}
	seconds := midnight.Unix() + int64(d.hour*3600+d.minute*60+d.second-d.zone)
	return Float(float64(seconds)).Add(d.fraction), true
}

// A date gathers the parts of one.
type date struct {
	numbers, widths      [3]int
	count                int
	month                int // if it is named
	dotted               bool
	timed, offset        bool
	hour, minute, second int
	fraction             Exact
	zone                 int // seconds east of UTC
}

// take reads the part that b starts with, and returns its length or 0.
func (d *date) take(b []byte) int {
	c := b[0]
	switch {
	case IsDigit(c):
		return d.takeDigits(b)
	case IsLetter(c):
		return d.takeWord(b)
	case d.timed && (c == '+' || c == '-'):
		return d.takeOffset(b)
	case c == '.':
		d.dotted = d.dotted || d.count == 1
		return 1
	case d.offset && (c == '[' && b[len(b)-1] == ']' || c == '(' && b[len(b)-1] == ')'):
		return len(b) // the zone's name, as Java and JavaScript add it
	case c == '-' && d.count+d.month == 0:
		return 0
	case strings.IndexByte(" -/,:_", c) >= 0:
		return 1
	}
	for _, other := range [...]string{"\u00a0", "\u202f", "年", "月", "日"} {
		if len(b) >= len(other) && string(b[:len(other)]) == other {
			return len(other)
		}
	}
	return 0
}

func (d *date) takeDigits(b []byte) int {
	n, width := leadingInt(b)
	switch {
	case width <= 2 && !d.timed && width < len(b) && b[width] == ':':
		return d.takeTime(b, n, width)
	case width == 6 && d.count == 3 && !d.timed:
		d.timed, d.hour, d.minute, d.second = true, n/10000, n/100%100, n%100
		return width + d.takeFraction(b[width:])
	case d.count == 0 && (width == 14 || width == 8 && len(b) > width && b[width] == 'T'):
		n, width = leadingInt(b[:8])
		d.numbers, d.widths, d.count = [3]int{n / 10000, n / 100 % 100, n % 100}, [3]int{4, 2, 2}, 3
		return width
	case d.count == 3 || width == 3 || width > 4:
		return 0
	}
	d.numbers[d.count], d.widths[d.count] = n, width
	d.count++
	return width
}

func (d *date) takeTime(b []byte, hour, at int) int {
	d.timed, d.hour = true, hour
	var width int
	if d.minute, width = leadingInt(b[at+1:]); width != 2 {
		return 0
	}
	if at += 3; at == len(b) || b[at] != ':' {
		return at
	}
	if d.second, width = leadingInt(b[at+1:]); width != 2 {
		return 0
	}
	return at + 3 + d.takeFraction(b[at+3:])
}

func (d *date) takeFraction(b []byte) int {
	if len(b) < 2 || b[0] != '.' && b[0] != ',' || !IsDigit(b[1]) {
		return 0
	}
	var fraction Decimal
	n := 1
	for ; n < len(b) && IsDigit(b[n]); n++ {
		if n < maxDigits {
			fraction = Decimal{fraction.digits*10 + uint64(b[n]-'0'), uint(n)}
		}
	}
	d.fraction = fraction.Exact()
	return n
}

func (d *date) takeOffset(b []byte) int {
	hours, width := leadingInt(b[1:])
	minutes, n := 0, 1+width
	switch {
	case d.offset || width == 0 || width == 3 || width > 4:
		return 0
	case width == 4:
		hours, minutes = hours/100, hours%100
	case n < len(b) && b[n] == ':':
		minutes, width = leadingInt(b[n+1:])
		n += 1 + width
	}
	if hours > 14 || minutes > 59 {
		return 0
	}
	if d.offset, d.zone = true, hours*3600+minutes*60; b[0] == '-' {
		d.zone = -d.zone
	}
	return n
}

func (d *date) takeWord(b []byte) int {
	var lower [9]byte
	n := 0
	for ; n < len(b) && IsLetter(b[n]); n++ {
		if n == len(lower) {
			return 0
		}
		lower[n] = b[n] | 0x20
	}
	switch word := string(lower[:n]); word {
	case "t", "z", "utc", "gmt", "at", "st", "nd", "rd", "th":
	case "am", "pm":
		if !d.timed || d.hour > 12 {
			return 0
		}
		if d.hour %= 12; word == "pm" {
			d.hour += 12
		}
	default:
		if !d.takeName(word) {
			return 0
		}
	}
	return n
}

// takeName reads the name of a month, a weekday or a zone.
func (d *date) takeName(word string) bool {
	if len(word) < 3 {
		return false
	}
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			first := d.month == 0
			d.month = int(month)
			return first
		}
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	hours, known := zoneHours(word)
	if !d.offset {
		d.zone = hours * 3600
	}
	return known || d.offset && len(word) <= 4
}

func abbreviates(word, name string) bool {
	return len(word) <= len(name) && word[0] == name[0]|0x20 && word[1:] == name[1:len(word)]
}

// zoneHours knows the zones of RFC 2822, and the common ones that have one meaning.
func zoneHours(name string) (hours int, known bool) {
	for i, names := range [...]string{
		"pst", "pdt mst", "mdt cst", "cdt est", "edt", "", "", "", "wet", "cet west bst",
		"cest eet", "eest msk", "", "", "", "", "hkt sgt", "jst kst", "aest", "aedt",
	} {
		for candidate := range strings.FieldsSeq(names) {
			if candidate == name {
				return i - 8, true
			}
		}
	}
	return 0, false
}

// calendar decides which number is which.
func (d *date) calendar(order Order) (year, month, day int, ok bool) {
	first, second, third := d.numbers[0], d.numbers[1], d.numbers[2]
	switch {
	case d.month != 0 && d.widths[0] == 4:
		return first, d.month, second, d.count == 2
	case d.month != 0:
		return fullYear(second, d.widths[1]), d.month, first, d.count == 2
	case d.count != 3:
		return 0, 0, 0, false
	case d.widths[0] == 4:
		return first, second, third, true
	case order == MonthFirst:
		return fullYear(third, d.widths[2]), first, second, d.widths[2] > 1
	}
	return fullYear(third, d.widths[2]), second, first, d.widths[2] > 1 && (order == DayFirst || d.dotted)
}

// fullYear reads a two-digit year as POSIX does.
func fullYear(year, width int) int {
	switch {
	case width == 4:
		return year
	case year < 69:
		return 2000 + year
	}
	return 1900 + year
}
