package value

import (
	"bytes"
	"math"

	"github.com/lindley-sim/lindley/internal/units"
)

const secondsPerDay = 86400

// Duration reads a length of time that says its own unit, in seconds: 25ms,
// 1h30m, PT1.5S, 1:02:03, 2-01:02:03, "2 days, 1:02:03". Two numbers with a
// colon between them are minutes and seconds.
func Duration(b []byte) (total Exact, ok bool) {
	negative, n := sign(b)
	b = b[n:]
	iso, monthly := false, false // an M before the T of ISO 8601 is a month
	if len(b) > 1 && b[0] == 'P' {
		iso, monthly, b = true, true, b[1:]
	}
	for len(b) > 0 {
		if iso && b[0] == 'T' {
			monthly, b = false, b[1:]
		}
		part, n := clockDuration(b)
		if n == 0 {
			if part, n = unitDuration(b); n == 0 || monthly && b[n-1] == 'M' {
				return total, false
			}
		}
		total, ok, b = total.Add(part), true, bytes.TrimLeft(b[n:], ", ")
	}
	if negative {
		total = total.Neg()
	}
	return total, ok && math.Abs(total.Hi) < math.Inf(1)
}

// unitDuration reads the number and unit that b starts with.
func unitDuration(b []byte) (Exact, int) {
	if len(b) == 0 || !IsDigit(b[0]) && b[0] != '.' {
		return Exact{}, 0
	}
	x, from := leadingNumber(b)
	if from == 0 {
		return x, 0
	}
	from = len(b) - len(bytes.TrimLeft(b[from:], " \u00a0"))
	to := from
	for to < len(b) && (IsLetter(b[to]) || b[to] > 0x7f) {
		to++
	}
	name := b[from:to]
	if len(name) == 2 && name[0] == 'D' && name[1] == 'T' {
		name, to = name[:1], to-1
	}
	if len(name) == 1 && name[0]|0x20 == 'm' {
		return x.Mul(60), to
	}
	unit, ok := units.Lookup(string(name))
	if !ok {
		return x, 0
	}
	return x.Mul(math.Round(unit.Seconds() * 1e9)).Div(1e9), to
}

// clockDuration reads all of b as [[DAYS-]HOURS:]MINUTES:SECONDS.
func clockDuration(b []byte) (Exact, int) {
	colons := bytes.Count(b, []byte(":"))
	if colons == 0 || colons > 2 {
		return Exact{}, 0
	}
	length, days := len(b), 0
	if n, width := leadingInt(b); width > 0 && colons == 2 && (b[width] == '-' || b[width] == '.') {
		days, b = n, b[width+1:]
	}
	var minutes int64
	for range colons {
		n, width := leadingInt(b)
		if width == 0 || width > 8 || b[width] != ':' {
			return Exact{}, 0
		}
		minutes, b = minutes*60+int64(n), b[width+1:]
	}
	seconds, ok := Number(b)
	if !ok || !IsDigit(b[0]) || seconds.Hi >= 61 {
		return Exact{}, 0
	}
	return seconds.Add(Float(float64(int64(days)*secondsPerDay + minutes*60))), length
}
