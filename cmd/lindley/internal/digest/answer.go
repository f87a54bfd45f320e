package digest

import (
	"math"
	"strings"

	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/sim/result"
)

// answer words the few figures that most people come for.
func (x *Index) answer() []string {
	var sentences []string
	say := func(clauses ...string) {
		var known []string
		for _, clause := range clauses {
			if clause != "" {
				known = append(known, clause)
			}
		}
		if text := strings.Join(known, "; "); text != "" {
			sentences = append(sentences, Capital(text)+".")
		}
	}
	// A model that is no network has metrics of its own, and puts the main one first.
	if len(x.figures) > 0 && (!x.queues() || !IsUsual(x.figures[0].metric) && x.Estimated == "simulated") {
		say(x.clause(x.figures[0]))
	}
	whole := func(metric string) string { return x.clause(x.Find(result.All, result.System, metric)) }
	say(whole("wait_mean"), whole("wait_p95"))
	say(whole("response_mean"), whole("throughput"))
	if row := x.Find(result.All, result.System, "loss_ratio").Best(); row != nil && row.Value.Float() > 0 {
		say(whole("loss_ratio"))
	}
	if row := x.Busiest(); row != nil && len(x.Resources) > 1 && row.Resource != result.System {
		say("the bottleneck is " + row.Resource + ", with a utilization of " + x.phrase(row))
	}
	for i := 0; len(sentences) == 0 && i < len(x.figures) && x.figures[i].point == ""; i++ {
		say(x.clause(x.figures[i]))
	}
	return sentences
}

func (x *Index) clause(f *Figure) string {
	row := f.Best()
	if row == nil {
		return x.boundsClause(f)
	}
	if math.IsInf(row.Value.Float(), 1) {
		return f.String() + " is infinite"
	}
	text := f.String() + " is " + x.phrase(row)
	if row == f.Estimate && f.Recorded != nil && f.Recorded.Value.Defined() && f.metric != "throughput" {
		text += " (" + x.Observed + ": " + x.phrase(f.Recorded) + ")"
	}
	return text
}

func (x *Index) boundsClause(f *Figure) string {
	low, high := f.Bounds()
	switch {
	case math.IsNaN(low) && (math.IsNaN(high) || math.IsInf(high, 1)):
		return ""
	case math.IsNaN(low):
		return f.String() + " is at most " + x.spoken(f.metric, high)
	case math.IsNaN(high):
		return f.String() + " is at least " + x.spoken(f.metric, low)
	}
	return f.String() + " is between " + x.spoken(f.metric, low) + " and " + x.spoken(f.metric, high)
}

func (x *Index) phrase(row *result.Row) string {
	text := x.spoken(row.Metric, row.Value.Float())
	if row.Kind == result.Approximation {
		return "about " + text
	}
	return text
}

// spoken writes a value with its unit. A very long or short time gets a handier one.
func (x *Index) spoken(metric string, value float64) string {
	unit, known := units.Lookup(x.Unit)
	switch measure := measureOf(metric); {
	case measure == rate:
		if seconds := unit.Seconds(); known && value > 0 && value < 0.01 && seconds < 3600 {
			if value/seconds >= 0.01 && seconds < 1 {
				return Round(value/seconds, estimateDigits) + " per s"
			}
			return Round(value/seconds*3600, estimateDigits) + " per h"
		}
		return Round(value, estimateDigits) + " per " + x.Unit
	case measure == share:
		return Amount(metric, value, 3)
	case measure != duration || math.IsInf(value, 0):
		return Round(value, estimateDigits)
	case !known || value == 0 || value >= 1 && value < 1000:
		return Round(value, estimateDigits) + " " + x.Unit
	}
	handy := unit
	for i, name := range units.Names() {
		if other, _ := units.Lookup(name); i == 0 || unit.Convert(value, other) >= 1 {
			handy = other
		}
	}
	return Round(unit.Convert(value, handy), estimateDigits) + " " + handy.String()
}
