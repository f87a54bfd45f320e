package jobsout

import (
	"bytes"
	"math"
	"strconv"
)

// A Clock says how the time of a run maps to that of a trace. The origin is in
// two parts, since one float64 cannot hold a date to the microsecond.
type Clock struct {
	Whole int64   // the trace's time when the run's is 0
	Part  float64 // added to Whole
	Unit  float64 // of the trace, in the run's unit
}

func (c Clock) appendInstant(line []byte, t float64) []byte {
	t = t/c.Unit + c.Part
	if c.Whole <= 0 || !(t >= 0 && t < 1e15) {
		return AppendNumber(line, float64(c.Whole)+t)
	}
	// Fifteen digits hide the rounding of the sum above, and lose nothing else.
	decimals := 14
	for limit := 10.0; t >= limit; limit *= 10 {
		decimals--
	}
	var scratch [32]byte
	whole, part, _ := bytes.Cut(strconv.AppendFloat(scratch[:0], t, 'f', decimals, 64), []byte("."))
	var since int64
	for _, digit := range whole {
		since = 10*since + int64(digit-'0')
	}
	line = strconv.AppendInt(line, c.Whole+since, 10)
	if part = bytes.TrimRight(part, "0"); len(part) > 0 {
		line = append(append(line, '.'), part...)
	}
	return line
}

// AppendNumber appends the shortest text that reads back as x, or none for NaN.
func AppendNumber(line []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return line
	case math.IsInf(x, 1):
		return append(line, "inf"...)
	case size == 0:
		return append(line, '0')
	case size >= 1e-6 && size < 1e21:
		return strconv.AppendFloat(line, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, x, 'e', -1, 64)
}
