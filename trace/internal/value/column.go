package value

import (
	"encoding/binary"
	"math"
)

// A Column is a decimal in a line, and the text at the same place in the lines
// below. In a log written with a fixed format that text mostly has the same
// shape, and to confirm a shape costs a third as much as to [Scan] a number.
type Column struct {
	Text   []byte // from the decimal on, with Padding to spare
	Stride int    // the length of a line
}

// A shape is where the digits of a decimal lie. Any before the last eight of the
// whole part, as in seconds since 1970, are a prefix that has to stay as it is.
type shape struct {
	skip, point, length     uint
	prefix, prefixMask      uint64
	wholeShift, placesShift uint
	mark, end               byte // the bytes at point and length
	base, scale             uint64
	power                   float64
}

func shapeOf(text *[Padding]byte) (s shape, ok bool) {
	d, length := Scan(text)
	point := length - d.places - min(d.places, 1)
	if point-1 >= 14 || d.places >= uint(len(tens)) || text[point-1] == '.' {
		return s, false
	}
	s = shape{
		skip: max(point, 8) - 8, point: point, length: length, wholeShift: 64 - 8*min(point, 8), placesShift: 56 - 8*d.places,
		mark: text[point], end: text[length], scale: tens[d.places], power: floatTens[d.places],
	}
	s.prefixMask = 1<<(8*s.skip) - 1
	s.prefix, s.base = wordAt(text, 0)&s.prefixMask, d.digits-d.digits%(1e8*s.scale)
	return s, s.base+1e8*s.scale <= 1<<53
}

// wordAt returns eight bytes of text, with each digit as its value.
func wordAt(text *[Padding]byte, at uint) uint64 {
	return binary.LittleEndian.Uint64(text[at%16:at%16+8]) ^ ('0' * eachByte)
}

// Read puts the numbers below the first into every width-th place of rows, for
// at most so many lines and for as long as they have its shape. With rest, the
// place after each gets what the float64 leaves over. It returns how many it read.
func (c Column) Read(rows []float64, width, lines int, rest bool) int {
	s, ok := shapeOf((*[Padding]byte)(c.Text))
	if !ok {
		return 0
	}
	n := s.digits(c.Text[c.Stride:], c.Stride, rows, width, lines)
	for at := 0; at < n*width; at += width {
		digits := rows[at]
		x := digits / s.power
		if rows[at] = x; rest {
			rows[at+1] = math.FMA(-x, s.power, digits) / s.power
		}
	}
	return n
}

// digits is Read without the point. Inlined, it would run out of registers.
//
//go:noinline
func (s *shape) digits(text []byte, stride int, rows []float64, width, lines int) int {
	for n := range lines {
		cell := (*[Padding]byte)(text[n*stride : n*stride+Padding])
		whole, places := wordAt(cell, s.skip)<<(s.wholeShift%64), wordAt(cell, s.point+1)<<8<<(s.placesShift%64)
		if notDigits(whole)|notDigits(places) != 0 || wordAt(cell, 0)&s.prefixMask != s.prefix ||
			cell[s.point%Padding] != s.mark || cell[s.length%Padding] != s.end {
			return n
		}
		rows[n*width] = float64(int64(s.base + eightDigits(whole)*s.scale + eightDigits(places)))
	}
	return lines
}
