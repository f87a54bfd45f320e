package replay

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
)

// A replay agrees with a figure that it is within a tolerance of, or if the gap
// is a negligible share of the mean response.
const (
	recordedTolerance = 0.05
	formulaTolerance  = 0.1
	negligible        = 0.005
)

// judge compares the replay with a figure that does not bind it.
func (p *playback) judge(reference result.Row, tolerance float64) result.Check {
	replayed := p.replayed(reference)
	check := judge.Figure(replayed, reference, tolerance, false)
	gap := math.Abs(replayed.Value.Float() - reference.Value.Float())
	if check.Verdict == result.Differs && reference.Metric != "miss_ratio" && gap <= p.slack() {
		check.Verdict = result.Pass
		check.Reason += fmt.Sprintf(", but the gap is under %v%% of the mean response", 100*negligible)
	}
	return check
}

// slack returns the time that is too short to matter.
func (p *playback) slack() float64 { return negligible * p.sample.Total().System.All.Response.Mean() }

// addFormulas sets the formulas of one queue beside the replay. A trace may
// break what they assume, so a miss differs and never fails.
func (p *playback) addFormulas() {
	if load := p.offered(); load >= 1 && p.survey.gaps.mean() > 0 {
		p.warn("the queue is overloaded: the trace asks for %s times its capacity, so waits grow with the length of the trace", figure(load))
	}
	f, flaw := p.predict()
	if flaw != "" {
		p.note("left out the queueing formulas: %s", flaw)
		return
	}
	p.note("the formulas take the trace's own moments: a load of %s, and an SCV of %s for gaps and %s for service",
		figure(f.Load()), figure(f.ArrivalSCV), figure(f.ServiceSCV))
	p.table.Rows = append(p.table.Rows, f.rows...)
	for _, row := range f.rows {
		if row.Metric != "wait_mean" && row.Metric != "wait_p95" && row.Metric != "miss_ratio" {
			continue // it would only repeat the verdict on one of these
		}
		tolerance := formulaTolerance
		if row.Kind == result.UpperBound {
			tolerance = 0
		}
		check := p.judge(row, tolerance)
		if check.Verdict == result.Differs {
			check.Reason += "; " + f.assumption(row.Method)
		}
		p.table.Checks = append(p.table.Checks, check)
	}
}

// assumption words what a method takes for granted, and the trace may break.
func (f *prediction) assumption(method string) string {
	switch method {
	case "mmc":
		return fmt.Sprintf("it assumes an SCV of 1, and gaps have %s and service %s", figure(f.ArrivalSCV), figure(f.ServiceSCV))
	case "allen-cunneen", "kingman", "kingman-tail":
		return "it assumes independent gaps and services"
	}
	return fmt.Sprintf("it assumes Poisson arrivals, whose gaps are independent with an SCV of 1, and these have %s", figure(f.ArrivalSCV))
}
