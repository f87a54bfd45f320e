package value

import (
	"bytes"
	"unicode/utf8"
)

// A Mark is the sign between a number's whole part and its fraction.
type Mark byte

// The marks, and what a number can show of them.
const (
	NoMark     Mark = 0
	Point      Mark = '.'
	Comma      Mark = ','
	EitherMark Mark = '?' // as in 1,234
)

// Loose reads a number as people and spreadsheets write it: with a decimal
// comma, groups of thousands, or full-width digits. It also returns the mark
// that the number shows. One that could have either is read with the mark
// given, and without one as if the point were the mark.
func Loose(b []byte, given Mark) (x Exact, shown Mark, ok bool) {
	var room [64]byte
	text, ok := narrow(room[:0], b)
	if !ok {
		return x, NoMark, false
	}
	shown = markOf(text)
	mark := shown
	if shown == EitherMark || shown == NoMark {
		mark = Point
		if given == Comma {
			mark = Comma
		}
	}
	plain := text[:0]
	for i, fraction := 0, false; i < len(text); i++ {
		switch c := text[i]; {
		case Mark(c) == mark:
			plain, fraction = append(plain, '.'), true
		case c != '.' && c != ',' && c != ' ':
			plain = append(plain, c)
		case fraction || i == 0 || !IsDigit(text[i-1]) || digitsAt(text, i+1) != 3:
			return x, NoMark, false
		}
	}
	x, ok = Number(plain)
	return x, shown, ok
}

// narrow appends b in ASCII, with a blank for each sign that can only part groups.
func narrow(dst, b []byte) ([]byte, bool) {
	for len(b) > 0 && len(dst) < cap(dst) {
		r, n := utf8.DecodeRune(b)
		if r >= '！' && r <= '～' {
			r -= '！' - '!'
		}
		switch {
		case r == '\u00a0', r == '\u202f', r == '\u2009', r == '\'', r == '’', n == 1 && b[0] == 0xa0:
			r = ' '
		case r == '−':
			r = '-'
		case r >= utf8.RuneSelf:
			return nil, false
		}
		dst, b = append(dst, byte(r)), b[n:]
	}
	return dst, len(b) == 0
}

func markOf(text []byte) Mark {
	last := bytes.LastIndexAny(text, ".,")
	if last < 0 {
		return NoMark
	}
	mark := Mark(text[last])
	_, from := sign(text)
	switch whole := text[from:last]; {
	case bytes.IndexByte(whole, byte(mark)) >= 0:
		return Point + Comma - mark
	case len(whole) > 0 && len(whole) <= 3 && whole[0] != '0' && len(text)-last == 4 && digitsAt(text, last+1) == 3:
		return EitherMark
	}
	return mark
}

func digitsAt(text []byte, at int) int {
	_, n := leadingInt(text[at:])
	return n
}
