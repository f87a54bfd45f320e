package calibrate

import (
	"context"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// A trial sets a model against jobs that it has not seen.
type trial struct {
	model        *model
	held         *replay.Stretch
	replayed     *network.Tally   // the held-out jobs on the model's queue
	truth        *tabulate.Sample // what they recorded or, if nothing, that replay
	rows         []result.Row
	checks       []result.Check
	lead, remark string // before and after the conclusion
	notes        []string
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
	if t.replayed, err = c.replay(ctx, t.model, half, len(c.log.Jobs)); err != nil {
		return nil, err
	}
	t.observe(c.trace.HasWait)
	if err := c.predict(ctx, t); err != nil {
		return nil, err
	}
	if t.judgeQueue(); c.cluster != nil {
		err = c.accountForRules(ctx, t)
	}
	return t, err
}

// predict simulates the model, and judges that by the held-out jobs.
func (c *calibration) predict(ctx context.Context, t *trial) error {
	o := outlook{
		rounds: predictions, jobs: min(len(t.held.Jobs), maxPredicted),
		start: t.held.Jobs[0].Arrival - c.log.Jobs[0].Arrival, doubt: min(t.model.loadError(), 0.25),
	}
	runs, err := c.simulate(ctx, t.model, o)
	if err != nil {
		return err
	}
	t.notes = append(t.notes, fmt.Sprintf(
		"predictions are for the %d held-out jobs: an interval holds 95%% of the recordings of that length, and covers the doubt in the fitted load", len(t.held.Jobs)))
	keys := []tabulate.Key{systemKey("throughput"), systemKey("wait_mean"), systemKey("wait_p95"), systemKey("wait_p99"), systemKey("response_mean"), systemKey("response_p95")}
	for _, at := range tabulate.Points(&t.truth.Total().System.All.Wait) {
		keys = append(keys, tabulate.Key{Class: result.All, Resource: result.System, Metric: "wait_cdf", At: result.Of(at)})
	}
	for _, key := range keys {
		predicted := runs.forecast(key)
		actual, _ := t.truth.Row(key)
		if key.Metric == "throughput" {
			actual.Value = result.Of(t.throughput(c.trace.HasWait))
		}
		t.rows = append(t.rows, predicted.Row(), actual)
		if key.Metric == "throughput" || key.Metric == "wait_mean" || key.Metric == "wait_p95" {
			t.checks = append(t.checks, predicted.Judge(actual, t.truth.Total().System.All.Response.Mean()))
		}
	}
	if Worst(t.checks) != result.Pass && c.cluster == nil {
		return c.testAtLoad(ctx, t, o)
	}
	return nil
}

// judgeQueue sets the replay of the held-out jobs against their record. A model
// whose queue is wrong may still come near the record, by luck.
func (t *trial) judgeQueue() {
	if t.truth.Method != replay.Recorded {
		return
	}
	replayed, _ := tabulate.Of(t.replayed, replay.Method, result.Estimate).Row(systemKey("wait_mean"))
	check := result.Check{
		Class: replayed.Class, Resource: replayed.Resource, Metric: replayed.Metric, Method: replayed.Method, Kind: replayed.Kind, Verdict: result.Pass,
		Reason: fmt.Sprintf("on the model's queue the held-out jobs themselves wait %s, against the recorded %s",
			replay.Figure(replayed.Value.Float()), replay.Figure(t.truth.Total().System.All.Wait.Mean())),
	}
	if recorded := t.truth.Total().System.All.Wait.Mean(); recorded > 0 {
		check.Reason += ": " + Change(replayed.Value.Float()/recorded)
	}
	if t.otherQueue() {
		check.Verdict = result.Differs
	}
	t.rows, t.checks = append(t.rows, replayed), append(t.checks, check)
}

// otherQueue reports whether the real system made the held-out jobs wait otherwise than the model's queue does.
func (t *trial) otherQueue() bool {
	actual := &t.truth.Total().System.All
	return math.Abs(t.replayed.System.All.Wait.Mean()-actual.Wait.Mean()) > max(fair*actual.Wait.Mean(), negligible*actual.Response.Mean())
}

// testAtLoad predicts again, told the load of the held-out jobs. That is what a
// question about another load relies on.
func (c *calibration) testAtLoad(ctx context.Context, t *trial, o outlook) error {
	o.rounds, o.doubt, o.shift = predictions/3, 0, math.Log(offered(t.held.Jobs)/offered(t.model.log.Jobs))
	if t.model.timed() || t.model.closed() || math.Abs(o.shift) < 0.01 || math.Abs(o.shift) > 2 {
		return nil
	}
	runs, err := c.simulate(ctx, t.model, o)
	if err != nil {
		return err
	}
	row := runs.forecast(systemKey("wait_mean")).Row()
	row.Method = "predicted-at-load"
	t.rows = append(t.rows, row)
	t.remark = fmt.Sprintf("; at the second half's own load (%s) it gives a mean wait of %s s, against %s s",
		Change(math.Exp(o.shift)), replay.Figure(row.Value.Float()), replay.Figure(t.truth.Total().System.All.Wait.Mean()))
	return nil
}

// observe finds what became of the held-out jobs.
func (t *trial) observe(recorded bool) {
	t.truth = tabulate.Of(t.replayed, replay.Method, result.Estimate)
	var totals network.Totals
	for _, job := range t.held.Jobs {
		if wait, _, response := job.Times(); recorded && job.Wait >= 0 {
			enter(&totals, wait, response)
		}
	}
	if totals.Completions > 0 {
		t.truth = tabulate.Of(tallyOf(&totals), replay.Recorded, result.Measured)
	}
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

// tied returns the share of the jobs that arrive at the same instant as the one before.
func tied(jobs []trace.Record) (share float64) {
	for i, job := range jobs[1:] {
		if job.Arrival == jobs[i].Arrival {
			share += 1 / float64(len(jobs))
		}
	}
	return share
}

// causes holds each part of the model to account: the queue by a replay, the
// load by the two halves, and the order of the jobs if both are cleared.
func (t *trial) causes() (causes []string) {
	replayed, recorded := t.replayed.System.All.Wait.Mean(), t.truth.Total().System.All.Wait.Mean()
	if t.otherQueue() {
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
	case recorded == 0:
		return []string{"no held-out job waited, so the system may have more servers than the log shows; give their number with --servers"}
	case t.truth.Method != replay.Recorded && t.model.batch == nil && tied(t.held.Jobs) > fair:
		return []string{"the log's clock is so coarse that jobs seem to come at once, which lengthens the replayed waits; the model spreads them out, and may be the better guide"}
	case t.model.closed():
		return []string{"fewer jobs arrive when many are present, but not as from users who think; a full queue may turn them away, which a capacity in the scenario models"}
	case len(t.rows) > 2 && t.rows[2].Value.Float() < recorded:
		return []string{"long jobs or arrivals come in runs that the model does not have; replay names them, and is the better guide"}
	}
	return []string{"the jobs come more evenly than the model has them, as when a full queue turns them away or users hold back while it is long; replay is the better guide"}
}
