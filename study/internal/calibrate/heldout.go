package calibrate

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// A prediction passes if it is within near of the record, or within fair and
// its own interval. Beyond fair but within that interval, the log is too short to tell.
const (
	near, fair = 0.1, 0.25
	negligible = 0.01 // of the mean response
)

// A trial sets a model against jobs that it has not seen.
type trial struct {
	model    *model
	held     *replay.Stretch
	replayed *network.Tally   // the held-out jobs on the model's queue
	truth    *tabulate.Sample // what they recorded or, if nothing, that replay
	rows     []result.Row
	checks   []result.Check
}

func systemKey(metric string) tabulate.Key {
	return tabulate.Key{Class: result.All, Resource: result.System, Metric: metric}
}

// test fits the first half of the log, and predicts the second.
func (c *calibration) test(ctx context.Context) (t *trial, err error) {
	half := len(c.log.Jobs) / 2
	t = &trial{held: c.log.With(c.log.Jobs[half:])}
	if t.model, err = c.fit(ctx, c.log.With(c.log.Jobs[:half])); err != nil {
		return nil, err
	}
	c.Progress("calibrating", 0.3)
	if err := t.observe(ctx, c.trace.HasWait); err != nil {
		return nil, err
	}
	runs, err := c.simulate(ctx, t.model, outlook{
		rounds: predictions, jobs: min(len(t.held.Jobs), maxPredicted),
		start: t.held.Jobs[0].Arrival - c.log.Jobs[0].Arrival, doubt: min(t.model.loadError(), 0.25),
	})
	if err != nil {
		return nil, err
	}
	keys := []tabulate.Key{systemKey("throughput"), systemKey("wait_mean"), systemKey("wait_p95"), systemKey("wait_p99"), systemKey("response_mean"), systemKey("response_p95")}
	for _, at := range tabulate.Points(&t.truth.Total().System.All.Wait) {
		keys = append(keys, tabulate.Key{Class: result.All, Resource: result.System, Metric: "wait_cdf", At: result.Of(at)})
	}
	for _, key := range keys {
		predicted := runs.row(key)
		actual, _ := t.truth.Row(key)
		if key.Metric == "throughput" {
			actual.Value = result.Of(t.throughput(c.trace.HasWait))
		}
		t.rows = append(t.rows, predicted, actual)
		if key.Metric == "throughput" || key.Metric == "wait_mean" || key.Metric == "wait_p95" {
			t.checks = append(t.checks, t.judge(predicted, actual))
		}
	}
	return t, nil
}

// observe finds what became of the held-out jobs.
func (t *trial) observe(ctx context.Context, recorded bool) (err error) {
	if t.replayed, err = t.model.queue.play(ctx, t.held, nil); err != nil {
		return err
	}
	t.truth = tabulate.Of(t.replayed, replay.Method, result.Estimate)
	var totals network.Totals
	for _, job := range t.held.Jobs {
		if wait, _, response := job.Times(); recorded && job.Wait >= 0 {
			totals.Completions++
			totals.Wait.Add(wait)
			totals.Response.Add(response)
		}
	}
	if totals.Completions > 0 {
		tally := &network.Tally{Classes: []string{"jobs"}, System: network.Usage{All: totals, ByClass: []*network.Totals{&totals}}}
		t.truth = tabulate.Of(tally, replay.Recorded, result.Measured)
	}
	return nil
}

// throughput counts the completions between the first held-out arrival and the
// last, so that the jobs which outlast the log do not stretch the time.
func (t *trial) throughput(recorded bool) float64 {
	if !recorded {
		return rateOf(t.held.Jobs)
	}
	from, until, done := t.held.Jobs[0].Arrival, t.held.Jobs[len(t.held.Jobs)-1].Arrival, 0.0
	for _, part := range []*replay.Stretch{t.model.log, t.held} {
		for _, job := range part.Jobs {
			if _, _, response := job.Times(); job.Arrival+response > from && job.Arrival+response <= until {
				done++
			}
		}
	}
	return done / (until - from)
}

func (t *trial) judge(predicted, actual result.Row) result.Check {
	got, want := predicted.Value.Float(), actual.Value.Float()
	off, inside := math.Abs(got/want-1), want >= predicted.Low.Float() && want <= predicted.High.Float()
	check := result.Check{
		Class: actual.Class, Resource: actual.Resource, Metric: actual.Metric, Method: actual.Method, Kind: actual.Kind, Verdict: result.Differs,
		Reason: fmt.Sprintf("predicted %s (%s to %s), against %s %s", replay.Figure(got),
			replay.Figure(predicted.Low.Float()), replay.Figure(predicted.High.Float()), t.source(), replay.Figure(want)),
	}
	if want > 0 {
		check.Reason += ": " + Change(got/want)
	}
	switch slight := negligible * t.truth.Total().System.All.Response.Mean(); {
	case off <= near || inside && off <= fair || actual.Metric != "throughput" && math.Abs(got-want) <= slight:
		check.Verdict = result.Pass
	case inside:
		check.Verdict = result.Inconclusive
		check.Reason += fmt.Sprintf(", which is within the chance of only %d jobs", len(t.held.Jobs))
	}
	return check
}

func (t *trial) source() string {
	if t.truth.Method == replay.Recorded {
		return "the recorded"
	}
	return "the replayed"
}

// Change words a ratio: "+12%", or "5.2 times".
func Change(ratio float64) string {
	if ratio >= 3 {
		return replay.Figure(ratio) + " times"
	}
	return fmt.Sprintf("%+.1f%%", 100*(ratio-1))
}

// conclusion says plainly whether the model predicts, and if not, why.
func (t *trial) conclusion() (text string, verdict result.Verdict) {
	verdict = result.Pass
	for _, check := range t.checks {
		if check.Verdict == result.Differs || verdict == result.Pass {
			verdict = check.Verdict
		}
	}
	switch verdict {
	case result.Pass:
		return "fitted to the first half of the log, the model predicts the second", verdict
	case result.Inconclusive:
		return "fitted to the first half of the log, the model agrees with the second only within wide limits; a longer log would tell more", verdict
	}
	return "fitted to the first half of the log, the model does not predict the second: " + strings.Join(t.causes(), "; and "), verdict
}

// causes holds each part of the model to account: the queue by a replay, the
// load by the two halves, and the order of the jobs if both are cleared.
func (t *trial) causes() (causes []string) {
	actual := &t.truth.Total().System.All
	replayed, recorded := t.replayed.System.All.Wait.Mean(), actual.Wait.Mean()
	if math.Abs(replayed-recorded) > max(fair*recorded, negligible*actual.Response.Mean()) {
		cause := "it holds jobs back while servers are free, by limits, reservations or downtime"
		if replayed > recorded {
			cause = "it has more capacity, or serves in a better order"
		}
		causes = append(causes, fmt.Sprintf("the real system is not this queue, on which the same jobs wait %s s and not %s s: %s",
			replay.Figure(replayed), replay.Figure(recorded), cause))
	}
	rate := rateOf(t.held.Jobs) / t.model.rate
	load := offered(t.held.Jobs) / offered(t.model.log.Jobs)
	if shift := max(math.Abs(math.Log(load)), math.Abs(math.Log(rate))); shift > max(0.02, min(near, 3*t.model.loadError())) {
		causes = append(causes, fmt.Sprintf("the workload changed between the halves, by %s in the rate of arrivals and %s in the work of a job",
			Change(rate), Change(load/rate)))
	}
	switch {
	case len(causes) > 0:
		return causes
	case t.rows[2].Value.Float() < recorded:
		return []string{"long jobs or arrivals come in runs that the model does not have; replay names them, and is the better guide"}
	}
	return []string{"the jobs come more evenly than the model has them, as when users wait for one answer before they ask again; replay --terminals models that"}
}
