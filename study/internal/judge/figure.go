// Package judge gives the verdicts: it sets simulated and replayed figures
// against theory, known values and the laws that every run must obey.
package judge

import (
	"fmt"
	"math"
	"strconv"

	"github.com/lindley-sim/lindley/sim/result"
)

// rounding is the relative gap that two ways of working out one number may leave.
const rounding = 1e-9

// Figure judges a figure that has no margin of error by a reference. It passes
// if it lies within a relative tolerance of the reference, or on the right side
// of a bound. If not, it fails where the reference is binding, and else differs.
func Figure(observed, reference result.Row, tolerance float64, binding bool) result.Check {
	check := checkOf(reference)
	got, want := observed.Value.Float(), reference.Value.Float()
	if math.IsNaN(got) || math.IsNaN(want) {
		check.Verdict, check.Reason = result.Inconclusive, "there is no value to compare"
		return check
	}
	low, high := allowed(reference.Kind, want, float64((tolerance+rounding)*math.Abs(want)))
	switch {
	case got >= low && got <= high:
		check.Verdict = result.Pass
	case binding:
		check.Verdict = result.Fail
	default:
		check.Verdict = result.Differs
	}
	check.Reason = fmt.Sprintf("%s %s is %s", observed.Method, number(got), relation(got, reference.Kind, want))
	return check
}

func checkOf(reference result.Row) result.Check {
	return result.Check{
		Class: reference.Class, Resource: reference.Resource, Metric: reference.Metric,
		Method: reference.Method, Kind: reference.Kind, Params: reference.Params,
	}
}

// allowed returns the values that agree with a reference, give or take a tolerance.
func allowed(kind result.Kind, value, tolerance float64) (low, high float64) {
	if math.IsInf(value, 0) {
		tolerance = 0
	}
	switch kind {
	case result.LowerBound:
		return value - tolerance, math.Inf(1)
	case result.UpperBound:
		return math.Inf(-1), value + tolerance
	}
	return value - tolerance, value + tolerance
}

// relation words how a value stands to a reference: "3.1% above the exact 4".
func relation(got float64, kind result.Kind, want float64) string {
	name := map[result.Kind]string{
		"": "the expected ", result.Exact: "the exact ", result.Approximation: "the approximate ", result.Measured: "the recorded ",
		result.LowerBound: "the lower bound ", result.UpperBound: "the upper bound ",
	}[kind] + number(want)
	side, gap := "above ", math.Abs(got-want)/math.Abs(want)
	if got < want {
		side = "below "
	}
	switch {
	case got == want || gap <= rounding:
		return "equal to " + name
	case want == 0 || math.IsInf(want, 0) || math.IsInf(got, 0):
		return side + name
	case got >= 3*want && want > 0:
		return digits(got/want, 3) + " times " + name
	}
	return percent(gap) + " " + side + name
}

func number(x float64) string { return digits(x, 5) }

func percent(share float64) string { return digits(100*share, 2) + "%" }

// digits rounds to so many significant digits, and shuns an exponent where it can.
func digits(x float64, n int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', n, 64), 64)
	return result.Of(rounded).String()
}
