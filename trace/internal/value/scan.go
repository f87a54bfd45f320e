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
	// Padding is how many bytes [Scan] looks at, and so the room that a text needs after its end.
	Padding = 32

	maxDigits = 19 // that always fit a uint64
	eachByte  = 0x0101010101010101
)

var tens = [8]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7}

// A Decimal is a number as it was written: digits, and how many follow the point.
type Decimal struct {
	digits uint64
	places uint
}

// Scan reads an unsigned decimal of up to 19 digits at the start of text, and
// returns its length, which is 0 if there is none. Inlined, it would run out of registers.
//
//go:noinline
func Scan(text *[Padding]byte) (d Decimal, length uint) {
	fraction := uint(0) // where it starts
	if units := text[0] - '0'; text[1] == '.' && units <= 9 {
		d.digits, length, fraction = uint64(units), 2, 2
	}
	for length <= Padding-8 {
		word := binary.LittleEndian.Uint64(text[length:length+8]) ^ ('0' * eachByte)
		others := notDigits(word)
		if others == 0 {
			d.digits, length = d.digits*1e8+eightDigits(word), length+8
			continue
		}
		n := uint(bits.TrailingZeros64(others)) >> 3 & 7
		d.digits, length = d.digits*tens[n]+eightDigits(word<<8<<(56-8*n)), length+n
		count := length
		switch {
		case fraction > 0:
			d.places, count = length-fraction, count-1
		case text[length%Padding] == '.':
			length++
			fraction = length
			continue
		}
		if count-1 < maxDigits {
			return d, length
		}
		break
	}
	return d, 0
}

// notDigits has the top bit of the first byte of word that is above 9, and perhaps of later ones.
func notDigits(word uint64) uint64 { return ((word + 0x76*eachByte) | word) & (0x80 * eachByte) }

// eightDigits returns the number whose digits are the bytes of word, from the first on.
func eightDigits(word uint64) uint64 {
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// Short reports whether a float64 holds all the digits of d.
func (d Decimal) Short() bool { return d.digits < 1<<53 }

// Float returns the float64 nearest to d, which must be short.
func (d Decimal) Float() float64 { return float64(int64(d.digits)) / floatTens[d.places%32] }

// Rest returns what x, the Float of d, leaves over.
func (d Decimal) Rest(x float64) float64 {
	power := floatTens[d.places%32]
	return math.FMA(-x, power, float64(int64(d.digits))) / power
}

// Exact returns d with all its digits.
func (d Decimal) Exact() Exact {
	if !d.Short() {
		return Uint(d.digits).Div(floatTens[d.places%32])
	}
	x := d.Float()
	return Exact{x, d.Rest(x)}
}
