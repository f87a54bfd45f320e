// Package units knows the names of time units, and reads durations such as 25ms.
package units

import (
	"fmt"
	"strconv"
	"strings"
)

// A Unit is a unit of time. The zero Unit is the second.
type Unit struct {
	name string
	// Lengths are whole numbers of nanoseconds, so that the ratio of two is
	// rounded once: 25ms is then the same number as 0.025.
	nanoseconds float64
}

// Names lists the short name of each unit, from the smallest up.
func Names() []string { return []string{"ns", "us", "ms", "s", "min", "h", "d"} }

// Lookup returns the unit with a short or a full name. It does not know "m",
// which may be minutes or a slip for "ms".
func Lookup(name string) (Unit, bool) {
	switch strings.ToLower(name) {
	case "ns", "nsec", "nanosecond", "nanoseconds":
		return Unit{"ns", 1}, true
	case "us", "µs", "μs", "usec", "microsecond", "microseconds":
		return Unit{"us", 1e3}, true
	case "ms", "msec", "millisecond", "milliseconds":
		return Unit{"ms", 1e6}, true
	case "s", "sec", "secs", "second", "seconds":
		return Unit{}, true
	case "min", "mins", "minute", "minutes":
		return Unit{"min", 60e9}, true
	case "h", "hr", "hrs", "hour", "hours":
		return Unit{"h", 3600e9}, true
	case "d", "day", "days":
		return Unit{"d", 86400e9}, true
	}
	return Unit{}, false
}

// Parse is [Lookup] with an error for the user.
func Parse(name string) (Unit, error) {
	u, ok := Lookup(name)
	if !ok {
		return u, fmt.Errorf("there is no time unit %q; use one of %s", name, strings.Join(Names(), ", "))
	}
	return u, nil
}

// String returns the short name of the unit.
func (u Unit) String() string {
	if u.name == "" {
		return "s"
	}
	return u.name
}

func (u Unit) length() float64 {
	if u.name == "" {
		return 1e9
	}
	return u.nanoseconds
}

// Convert returns x of u, expressed in another unit.
func (u Unit) Convert(x float64, to Unit) float64 {
	if u.length() >= to.length() {
		return x * (u.length() / to.length())
	}
	return x / (to.length() / u.length())
}

// Seconds returns the length of the unit.
func (u Unit) Seconds() float64 { return u.Convert(1, Unit{}) }

// Duration reads a number with an optional unit, such as "25ms" or "2 h", and
// expresses it in u. A bare number is in u already.
func (u Unit) Duration(text string) (float64, error) {
	number, name := Split(text)
	x, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a time; write a number with an optional unit, such as 25ms", text)
	}
	if name == "" {
		return x, nil
	}
	from, err := Parse(name)
	return from.Convert(x, u), err
}

// Split cuts text after its last digit or point, into a number and a unit.
func Split(text string) (number, unit string) {
	end := strings.LastIndexAny(text, "0123456789.") + 1
	return strings.TrimSpace(text[:end]), strings.TrimSpace(text[end:])
}
