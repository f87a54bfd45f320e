package replay

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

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

// A miss is a verdict that a formula differs, with the row that it is about.
type miss struct {
	check int // in the table
	row   result.Row
}

// addFormulas sets the formulas of one queue beside the replay. A trace may
// break what they assume, so a miss differs and never fails.
func (p *playback) addFormulas(ctx context.Context) error {
	if load := p.offered(); load >= 1 && p.survey.gaps.mean() > 0 {
		p.warn("the queue is overloaded: the trace asks for %s times its capacity, so waits grow with the length of the trace", Figure(load))
	}
	f, flaw := p.predict()
	if flaw != "" {
		p.note("left out the queueing formulas: %s", flaw)
		return nil
	}
	p.note("the formulas take the trace's own moments: a load of %s, and an SCV of %s for gaps and %s for service",
		Figure(f.Load()), Figure(f.ArrivalSCV), Figure(f.ServiceSCV))
	var misses []miss
	enter := func(check result.Check, row result.Row) {
		if check.Verdict == result.Differs {
			misses = append(misses, miss{len(p.table.Checks), row})
		}
		p.table.Checks = append(p.table.Checks, check)
	}
	for _, row := range f.rows {
		switch {
		case row.Metric != "wait_mean" && row.Metric != "wait_p95" && row.Metric != "miss_ratio":
			// It would only repeat the verdict on one of these.
		case row.Kind == result.UpperBound:
			enter(p.judge(row, 0), row)
		default:
			enter(p.judge(row, formulaTolerance), row)
		}
	}
	for _, rows := range f.distributions {
		enter(p.judgeDistribution(rows, formulaGap))
	}
	p.table.Rows = append(append(p.table.Rows, f.rows...), slices.Concat(f.distributions...)...)
	return p.explain(ctx, f, misses)
}

// explain adds its cause to each miss, or finds it inconclusive.
func (p *playback) explain(ctx context.Context, f *prediction, misses []miss) (err error) {
	// A long trace whose waits follow from two moments has no order to blame.
	independent := math.Abs(p.sample.Total().System.All.Wait.Mean()/f.meanBy("allen-cunneen")-1) <= formulaTolerance
	var e *experiment
	if len(misses) > 0 && !p.Brief && (!independent || p.survey.services[0] <= wholeShuffled) {
		if e, err = p.experiment(ctx); err != nil {
			return err
		}
	}
	for _, m := range misses {
		check, causes := &p.table.Checks[m.check], f.causesByMoments(m.row.Method)
		if e != nil {
			if p.withinChance(e, m.row) {
				check.Verdict = result.Inconclusive
				check.Reason += fmt.Sprintf("; a trace of only %s may miss by as much through chance", Count(p.survey.services[0], "job"))
				continue
			}
			causes = p.causes(e, f, m.row.Method)
		}
		check.Reason += "; " + cmp.Or(blame(causes, p.table.TimeUnit), f.assumption(m.row.Method))
	}
	if e != nil {
		p.table.Rows = append(p.table.Rows, e.rows(p.feed.Trace)...)
		if !e.whole {
			p.note("causes come from shuffling the first %d jobs, at the load of the whole trace", len(e.stretch.Jobs))
		}
	}
	return nil
}

// assumption words what a method takes for granted, where no one cause stands out.
func (f *prediction) assumption(method string) string {
	switch {
	case method == "mmc":
		return fmt.Sprintf("it assumes exponential gaps and service, and these have an SCV of %s and %s", Figure(f.ArrivalSCV), Figure(f.ServiceSCV))
	case method == "relative-urgency":
		return "it is meant for Poisson arrivals, few misses, and urgencies well above the service times"
	case assumed(method) == shuffledAll:
		return "it assumes a long run of independent gaps and services"
	}
	return "it assumes Poisson arrivals, and these gaps have an SCV of " + Figure(f.ArrivalSCV)
}
