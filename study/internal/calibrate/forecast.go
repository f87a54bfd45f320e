package calibrate

import (
	"fmt"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// Predicted is the method of what a fitted model says of jobs that it has not seen.
const Predicted = "predicted"

// A forecast passes if it is near the record, or fairly near and within its
// interval. A right model misses a 95% interval once in twenty, so to differ
// takes more: as much as a failed check does elsewhere.
const (
	near, fair = 0.1, 0.25
	negligible = 0.01 // of the mean response
	certain    = 0.998
)

// A Forecast is a figure that a recording is to have, with its 95% interval.
type Forecast struct {
	Key              tabulate.Key
	Value, Low, High float64
	doubt            float64 // a factor beyond the interval that chance still explains
}

// Around returns the forecast of a figure from an estimate of its logarithm.
// A recording is off by so many times that estimate's error.
func Around(key tabulate.Key, log stats.Estimate, times float64) Forecast {
	half := times * log.HalfWidth(tabulate.Confidence)
	return Forecast{
		Key: key, Value: math.Exp(log.Value), Low: math.Exp(log.Value - half), High: math.Exp(log.Value + half),
		doubt: math.Exp(times*log.HalfWidth(certain) - half),
	}
}

// Row returns the row of the forecast.
func (f Forecast) Row() result.Row {
	return result.Row{
		Class: f.Key.Class, Resource: f.Key.Resource, Metric: f.Key.Metric, At: f.Key.At, Method: Predicted, Kind: result.Estimate,
		Value: result.Of(f.Value), Low: result.Of(f.Low), High: result.Of(f.High),
	}
}

// Judge sets the forecast against what happened, where jobs had the given mean response.
func (f Forecast) Judge(actual result.Row, response float64) result.Check {
	want, source := actual.Value.Float(), "recorded"
	if actual.Method != replay.Recorded {
		source = "replayed"
	}
	check := result.Check{
		Class: actual.Class, Resource: actual.Resource, Metric: actual.Metric, Method: actual.Method, Kind: actual.Kind, Verdict: result.Differs,
		Reason: fmt.Sprintf("predicted %s (%s to %s), against the %s %s", replay.Figure(f.Value), replay.Figure(f.Low), replay.Figure(f.High), source, replay.Figure(want)),
	}
	if want > 0 {
		check.Reason += ": " + Change(f.Value/want)
	}
	off, doubt := math.Abs(f.Value/want-1), max(1, f.doubt)
	switch {
	case off <= near || off <= fair && want >= f.Low && want <= f.High,
		actual.Metric != "throughput" && math.Abs(f.Value-want) <= negligible*response:
		check.Verdict = result.Pass
	case want >= f.Low/doubt && want <= f.High*doubt:
		check.Verdict = result.Inconclusive
		check.Reason += ", which chance can explain in a log of this length"
	}
	return check
}

// Change words a ratio: "+12.0%", or "5.2 times".
func Change(ratio float64) string {
	if ratio >= 3 {
		return replay.Figure(ratio) + " times"
	}
	return strings.Replace(fmt.Sprintf("%+.1f%%", 100*(ratio-1)), "-0.0%", "+0.0%", 1)
}

// Worst returns the worst of some verdicts, none of which is a failure.
func Worst(checks []result.Check) result.Verdict {
	verdict := result.Pass
	for _, check := range checks {
		if check.Verdict == result.Differs || verdict == result.Pass {
			verdict = check.Verdict
		}
	}
	return verdict
}

const firstHalf = "fitted to the first half of the log, "

// Conclude says plainly whether a model predicts. If it does not, it gives the
// causes, and adds a warning to the table.
func Conclude(table *result.Table, checks []result.Check, causes []string) string {
	const fitted = firstHalf + "the model "
	switch Worst(checks) {
	case result.Pass:
		return fitted + "predicts the second"
	case result.Inconclusive:
		return fitted + "is off the second by no more than chance can explain, and only a longer log would tell more"
	}
	table.Warnings = append(table.Warnings, "the model does not predict the held-out jobs, so do not trust the times that it gives")
	return fitted + "does not predict the second: " + strings.Join(causes, "; and ")
}
