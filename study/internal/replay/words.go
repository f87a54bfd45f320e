package replay

import (
	"math"
	"strconv"

	"github.com/lindley-sim/lindley/sim/result"
)

// Count words a number of things.
func Count[N int | int64 | float64](n N, thing string) string {
	switch {
	case n == 1:
		return "1 " + thing
	case math.IsInf(float64(n), 1):
		return "unlimited " + thing + "s"
	}
	return result.Of(float64(n)).String() + " " + thing + "s"
}

// Figure rounds to three significant digits.
func Figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return result.Of(rounded).String()
}
