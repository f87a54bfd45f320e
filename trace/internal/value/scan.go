package value

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Parsing numbers is most of a replay's time, so the usual kind is parsed by
// hand: eight bytes at once, with no branch on the count of digits (Lemire,
// "Number parsing at a gigabyte per second", 2021).

const (
	// Padding is the room that [Scan] needs after the end of the text.
	Padding = 16

	maxDigits = 19 // that always fit a uint64
	eachByte  = 0x0101010101010101
)

var tens = [16]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// A decimal is a number as it was written: digits, and how many follow the point.
type decimal struct {
	digits uint64
	places int
}

// Scan reads an unsigned decimal of up to 19 digits at b[at:], and returns
// where it ends, or -1 if there is none. Some other byte must follow it, with
// [Padding] after that. Unless whole is set, the result may lack its low part.
func Scan(b []byte, at int, whole bool) (x Exact, end int) {
	window := (*[16]byte)(b[at:])
	word := binary.LittleEndian.Uint64(window[:])
	count := countDigits(word)
	d := decimal{digits: digitsValue(word, count)}
	if end = at + count; count == 8 {
		d.digits, end = moreDigits(b, end, d.digits)
		count = end - at
	}
	if b[end] == '.' {
		end++
		for point := end; ; {
			word = binary.LittleEndian.Uint64(b[end : end+8])
			n := countDigits(word)
			d.digits = d.digits*tens[n&15] + digitsValue(word, n)
			if end += n; n < 8 {
				d.places = end - point
				break
			}
		}
	}
	switch {
	case uint(count+d.places-1) >= maxDigits:
		return x, -1
	case whole || d.digits >= 1<<53:
		return d.exact(), end
	}
	return Exact{Hi: float64(int64(d.digits)) / floatTens[d.places&31]}, end
}

func moreDigits(b []byte, at int, digits uint64) (uint64, int) {
	for ; IsDigit(b[at]); at++ {
		digits = digits*10 + uint64(b[at]-'0')
	}
	return digits, at
}

// countDigits returns how many of the eight bytes of word, from the first on, are digits.
func countDigits(word uint64) int {
	word ^= '0' * eachByte
	return bits.TrailingZeros64(((word+0x76*eachByte)|word)&(0x80*eachByte)) >> 3
}

// digitsValue returns the value of the first n bytes of word.
func digitsValue(word uint64, n int) uint64 {
	word = word << uint(64-8*n) & (0x0f * eachByte)
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

func (d decimal) exact() Exact {
	power := floatTens[d.places&31]
	if d.digits >= 1<<53 {
		return Uint(d.digits).Div(power)
	}
	whole := float64(int64(d.digits))
	quotient := whole / power
	return Exact{quotient, math.FMA(-quotient, power, whole) / power}
}
