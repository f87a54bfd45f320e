package digest

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// Significant digits. JSON and CSV keep them all.
const (
	estimateDigits = 4
	exactDigits    = 6
)

// Round writes x with so many significant digits, or more if they come before the point.
func Round(x float64, digits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 0) || size == 0:
		return result.Of(x).String()
	case size < 1e-4 || size >= 1e12:
		return strconv.FormatFloat(x, 'g', digits, 64)
	}
	text := strconv.FormatFloat(x, 'f', decimals(x, digits), 64)
	// Zeros at the end show the precision, unless the value really ends before them.
	if back, _ := strconv.ParseFloat(text, 64); math.Abs(back-x) <= 1e-12*math.Abs(x) {
		return strconv.FormatFloat(back, 'f', -1, 64)
	}
	return text
}

func decimals(x float64, digits int) int {
	return max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x)))))
}

// Amount writes a value of a metric, shares in per cent.
func Amount(metric string, x float64, digits int) string {
	if measureOf(metric) == share && !math.IsNaN(x) {
		return Round(100*x, digits) + "%"
	}
	return Round(x, digits)
}

func valueOf(row *result.Row, digits int) string {
	if row == nil {
		return ""
	}
	return Amount(row.Metric, row.Value.Float(), digits)
}

// margin writes the longer arm of a row's interval or, if that is lopsided, its ends.
func margin(row *result.Row) string {
	if row == nil || !row.Low.Defined() || !row.High.Defined() || !row.Value.Defined() {
		return ""
	}
	value := row.Value.Float()
	above, below := row.High.Float()-value, value-row.Low.Float()
	switch arm := max(above, below); {
	case !(arm > 1e-12*math.Abs(value)):
		return ""
	case math.Abs(above-below) > max(arm/5, math.Abs(value)/20):
		return "(" + Amount(row.Metric, row.Low.Float(), 2) + " to " + Amount(row.Metric, row.High.Float(), 2) + ")"
	default:
		return "± " + Amount(row.Metric, arm, 2)
	}
}

// gap says how far x lies from a reference, in proportion.
func gap(x, reference float64) string {
	ratio := x / reference
	switch {
	case x == reference:
		return "0%"
	case !(ratio >= 0) || math.IsInf(ratio, 0) || math.IsInf(reference, 0):
		return ""
	case ratio >= 10:
		return Round(ratio, 2) + "x"
	case math.Abs(ratio-1) < 0.0005:
		return "0.0%"
	case math.Abs(ratio-1) < 0.0995 || ratio < 0.01 && ratio > 0:
		return fmt.Sprintf("%+.1f%%", 100*(ratio-1))
	}
	return fmt.Sprintf("%+.0f%%", 100*(ratio-1))
}

// sign is the relation that a value of theory claims to the truth.
func sign(kind result.Kind) string {
	switch kind {
	case result.Exact:
		return "= "
	case result.LowerBound:
		return "≥ "
	case result.UpperBound:
		return "≤ "
	case result.Approximation:
		return "≈ "
	}
	return ""
}

// Brief writes the best that is known of a figure, for a cell.
func (f *Figure) Brief(digits int) string {
	if row := f.Best(); row != nil {
		return strings.TrimPrefix(sign(row.Kind), "= ") + valueOf(row, digits)
	}
	low, high := f.Bounds()
	least, most := Amount(f.metric, low, digits), Amount(f.metric, high, digits)
	switch {
	case least == most:
		return least
	case least == "":
		return "≤ " + most
	case most == "":
		return "≥ " + least
	}
	return least + " to " + most
}
