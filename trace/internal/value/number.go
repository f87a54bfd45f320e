package value

import "math"

const (
	maxPower    = 22 // of ten, that a float64 holds exactly
	maxExponent = 400
)

var floatTens = [32]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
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
