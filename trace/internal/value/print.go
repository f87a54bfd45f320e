package value

import (
	"bytes"
	"math"
	"strconv"
)

// one is the number of the parts in which a Clock counts a fraction.
const one = 1e18

// A Clock prints times that are kept as offsets from an origin. It adds in
// decimal, so that a time which was read from a log is printed with the same
// digits.
type Clock struct {
	origin       float64
	whole, parts int64
	step         int64 // the parts in the last digit that is sure; 0 if floats are added
}

// NewClock returns the Clock that starts at origin.
func NewClock(origin Exact) Clock {
	if !(origin.Hi >= 1e-3 && origin.Hi < 4e18) {
		return Clock{origin: origin.Hi}
	}
	high := math.Floor(origin.Hi)
	rest := origin.Add(Float(-high))
	low := math.Floor(rest.Hi)
	// An Exact has 31 digits, and the whole part uses some of them.
	step := math.Pow10(max(0, int(math.Log10(origin.Hi))-11))
	parts := rest.Add(Float(-low)).Mul(one).Div(step)
	top := math.Floor(parts.Hi)
	rounded := int64(top) + int64(math.Round(parts.Minus(Float(top))))
	return Clock{origin.Hi, int64(high) + int64(low), rounded * int64(step), int64(step)}
}

// Append appends the time that lies offset after the origin.
func (c Clock) Append(dst []byte, offset float64) []byte {
	if c.step == 0 || !(offset >= 0 && offset < 4e18) {
		return AppendFloat(dst, c.origin+offset)
	}
	start := len(dst)
	dst = strconv.AppendFloat(dst, math.Abs(offset), 'f', -1, 64)
	digits, fraction, _ := bytes.Cut(dst[start:], []byte("."))
	var whole, parts int64
	for _, digit := range digits {
		whole = whole*10 + int64(digit-'0')
	}
	var up int64
	if len(fraction) > 18 {
		fraction, up = fraction[:18], int64(fraction[18]-'0')/5
	}
	for _, digit := range fraction {
		parts = parts*10 + int64(digit-'0')
	}
	parts = parts*int64(floatTens[18-len(fraction)]) + up + c.parts
	parts = (parts + c.step/2) / c.step * c.step
	dst = strconv.AppendInt(dst[:start], c.whole+whole+parts/one, 10)
	if parts %= one; parts == 0 {
		return dst
	}
	point := len(dst)
	dst = strconv.AppendInt(dst, one+parts, 10) // the leading 1 keeps the zeros after it
	dst[point] = '.'
	return bytes.TrimRight(dst, "0")
}

// AppendFloat appends the shortest form of x that reads back the same. A
// missing value is empty.
func AppendFloat(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return dst
	case math.IsInf(x, 1):
		return append(dst, "inf"...)
	case x != 0 && (size < 1e-9 || size >= 1e21):
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}
