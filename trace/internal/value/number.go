package value

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const (
	// Padding is the room that [Scan] needs after the end of a number.
	Padding = 8

	maxDigits   = 19 // that always fit a uint64
	maxPower    = 22 // of ten, that a float64 holds exactly
	maxExponent = 400
)

var (
	tens      = [16]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}
	floatTens = [32]float64{
		1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
		1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
	}
)

// A Decimal is a number as it was written: digits, and how many follow the point.
type Decimal struct {
	digits uint64
	places int
}

// Scan reads an unsigned decimal of up to 19 digits at b[at:], and returns
// where it ends, or -1 if there is none. Some other byte must follow it, with
// [Padding] after that.
//
// It is written by hand because parsing numbers is most of a replay's time. It
// takes eight bytes at once and does not branch on the count of digits (Lemire,
// "Number parsing at a gigabyte per second", 2021).
func Scan(b []byte, at int) (d Decimal, end int) {
	const each = 0x0101010101010101
	point := -1
	for end = at; ; {
		word := binary.LittleEndian.Uint64(b[end:]) ^ '0'*each
		n := bits.TrailingZeros64(((word+0x76*each)|word)&(0x80*each)) >> 3
		word <<= uint(64 - 8*n)
		word = (word * (10<<8 + 1)) >> 8 & 0x00ff00ff00ff00ff
		word = (word * (100<<16 + 1)) >> 16 & 0x0000ffff0000ffff
		d.digits = d.digits*tens[n&15] + (word*(10000<<32+1))>>32
		end += n
		if n == 8 {
			continue
		}
		if point >= 0 || b[end] != '.' {
			break
		}
		end++
		point = end
	}
	count := end - at
	if point >= 0 {
		d.places, count = end-point, count-1
	}
	if uint(count-1) >= maxDigits {
		return d, -1
	}
	return d, end
}

// Exact returns d with all its digits.
func (d Decimal) Exact() Exact {
	if d.digits >= 1<<53 {
		return Uint(d.digits).Div(floatTens[d.places&31])
	}
	whole, power := float64(int64(d.digits)), floatTens[d.places&31]
	quotient := whole / power
	return Exact{quotient, math.FMA(-quotient, power, whole) / power}
}

// Float returns the float64 nearest to d.
func (d Decimal) Float() float64 {
	if d.digits >= 1<<53 {
		return d.Exact().Hi
	}
	return float64(int64(d.digits)) / floatTens[d.places&31]
}

// Number reads all of b as a finite decimal, with an optional sign and exponent.
func Number(b []byte) (Exact, bool) {
	x, n := leadingNumber(b)
	return x, n > 0 && n == len(b)
}

// FloatOr returns the number in b, or NaN.
func FloatOr(b []byte) float64 {
	if x, ok := Number(b); ok {
		return x.Hi
	}
	return math.NaN()
}

// leadingNumber reads the number that b starts with, and returns its length or 0.
func leadingNumber(b []byte) (Exact, int) {
	negative, start := sign(b)
	x, exponent, n := mantissa(b[start:])
	if n == 0 {
		return x, 0
	}
	n += start
	if n < len(b) && b[n]|0x20 == 'e' {
		down, skip := sign(b[n+1:])
		if power, length := leadingInt(b[n+1+skip:]); length > 0 {
			if down {
				power = -power
			}
			exponent, n = exponent+power, n+1+skip+length
		}
	}
	for exponent = max(exponent, -maxExponent); exponent < 0; exponent += min(-exponent, maxPower) {
		x = x.Div(floatTens[min(-exponent, maxPower)])
	}
	for exponent = min(exponent, maxExponent); exponent > 0; exponent -= maxPower {
		x = x.Mul(floatTens[min(exponent, maxPower)])
	}
	if !x.Known() || math.IsInf(x.Hi, 0) {
		return x, 0
	}
	if negative {
		x = x.Neg()
	}
	return x, n
}

// mantissa reads digits with an optional point, as x times ten to the exponent.
func mantissa(b []byte) (x Exact, exponent, length int) {
	var high, low uint64 // the first 19 digits that count, and the next 15
	lowDigits, digits, point := 0, 0, false
	for ; length < len(b); length++ {
		c := b[length]
		if c == '.' && !point {
			point = true
			continue
		}
		switch {
		case !IsDigit(c):
		case high < 1e18:
			high = high*10 + uint64(c-'0')
		case lowDigits < 15:
			low, lowDigits = low*10+uint64(c-'0'), lowDigits+1
		default:
			exponent++
		}
		if !IsDigit(c) {
			break
		}
		digits++
		if point {
			exponent--
		}
	}
	if digits == 0 {
		return x, 0, 0
	}
	if x = Uint(high); lowDigits > 0 {
		x = x.Mul(floatTens[lowDigits]).Add(Uint(low))
	}
	return x, exponent, length
}

func sign(b []byte) (negative bool, length int) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[0] == '-', 1
	}
	return false, 0
}

// leadingInt reads the digits that b starts with. It stops growing at a billion.
func leadingInt(b []byte) (n, length int) {
	for ; length < len(b) && IsDigit(b[length]); length++ {
		if n < 1e8 {
			n = n*10 + int(b[length]-'0')
		}
	}
	return n, length
}

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return (c|0x20)-'a' <= 'z'-'a' }
