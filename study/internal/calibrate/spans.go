package calibrate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// HasSpans reports whether a trace is made of the spans of distributed requests.
func HasSpans(t *trace.Trace) bool { return t.Format == "otlp" || t.Format == "jaeger" }

// RunSpans is [Run] for spans, which become a network and not one queue.
func RunSpans(ctx context.Context, t *trace.Trace, setup Setup, table *result.Table) (scenario string, err error) {
	c := &calibration{Setup: setup, trace: t, table: table}
	read, warnings := replay.Account(t)
	if table.Warnings = warnings; t.Count > MaxJobs {
		table.Warnings = append(table.Warnings, fmt.Sprintf("the fit takes the first %d of the %d spans", MaxJobs, t.Count))
	}
	requests, err := readRequests(ctx, t)
	if err != nil {
		return "", err
	}
	time := arrivalTime(requests)
	if time == 0 {
		return "", fmt.Errorf("%s: the spans take no time, so they have no rate; export more of them", t.Name)
	}
	whole, err := fitCalls(requests, time)
	if err != nil {
		return "", fmt.Errorf("%s: %w", t.Name, err)
	}
	conclusion := fmt.Sprintf("the model is not tested, since that takes %d requests at different times, and the log has %d", MinJobs, len(requests))
	if half := len(requests) / 2; len(requests) >= MinJobs && requests[0].start < requests[half-1].start && requests[half].start < requests[len(requests)-1].start {
		if conclusion, err = c.testSpans(ctx, requests[:half], requests[half:]); err != nil {
			return "", err
		}
	} else {
		table.Warnings = append(table.Warnings, conclusion)
	}
	about := []string{
		"a station is a service, and its work is a request's time there less that of its calls to others",
		"a span does not tell work from waiting, so each station has the most servers that were seen in use; set NAME_servers where the limit is known",
		"requests are Poisson at the rate of the log, which is too low if it was sampled; work that nobody waits for counts as a request of its own",
	}
	table.Params, table.Rows = whole.scenario.Params, append(table.Rows, whole.rows...)
	table.Notes = slices.Concat([]string{conclusion}, read[:1], about)
	heading := Comment(fmt.Sprintf("Fitted by lindley calibrate %s to %s in %s (%s), which arrived over %s s.",
		table.Version, replay.Count(len(requests), "request"), t.Name, t.Format, Number(time)))
	for _, line := range about {
		heading += Comment("- " + line)
	}
	return heading + TestComments(conclusion, table.Checks) + whole.scenario.Text(), nil
}

// arrivalTime returns the time over which requests came, with one gap for each.
// Those that came all at once are spread over the longest of them.
func arrivalTime(requests []*visit) float64 {
	n := float64(len(requests))
	if span := requests[len(requests)-1].start - requests[0].start; span > 0 {
		return span * n / (n - 1)
	}
	longest := 0.0
	for _, r := range requests {
		longest = max(longest, r.length())
	}
	return longest * n
}

// testSpans fits some requests, predicts the others, and adds the outcome to the table.
func (c *calibration) testSpans(ctx context.Context, first, held []*visit) (conclusion string, err error) {
	fitted, err := fitCalls(first, arrivalTime(first))
	if err != nil {
		return "", fmt.Errorf("%s: %w", c.trace.Name, err)
	}
	c.Progress("calibrating", 0.5)
	runs, err := c.simulate(ctx, &model{scenario: fitted.scenario}, outlook{
		rounds: predictions, jobs: min(len(held), maxPredicted), doubt: 1 / math.Sqrt(float64(len(first))),
	})
	if err != nil {
		return "", err
	}
	totals := network.Totals{Completions: int64(len(held))}
	for _, r := range held {
		totals.Wait.Add(0)
		totals.Response.Add(r.length())
	}
	tally := &network.Tally{Classes: []string{"jobs"}, System: network.Usage{All: totals, ByClass: []*network.Totals{&totals}}}
	truth := tabulate.Of(tally, replay.Recorded, result.Measured)
	for _, metric := range []string{"throughput", "response_mean", "response_p95"} {
		predicted := runs.forecast(systemKey(metric))
		actual, _ := truth.Row(systemKey(metric))
		if metric == "throughput" {
			actual.Value = result.Of(float64(len(held)) / arrivalTime(held))
		}
		c.table.Rows = append(c.table.Rows, predicted.Row(), actual)
		c.table.Checks = append(c.table.Checks, predicted.Judge(actual, totals.Response.Mean()))
	}
	return Conclude(c.table, c.table.Checks, []string{spanCause(first, held)}), nil
}

func spanCause(first, held []*visit) string {
	length := func(requests []*visit) (mean float64) {
		for _, r := range requests {
			mean += r.length() / float64(len(requests))
		}
		return mean
	}
	rate, slower := float64(len(held))/arrivalTime(held)/(float64(len(first))/arrivalTime(first)), length(held)/length(first)
	if max(math.Abs(rate-1), math.Abs(slower-1)) > near {
		return fmt.Sprintf("the workload changed between the halves, by %s in the rate of requests and %s in their length", Change(rate), Change(slower))
	}
	return "the parts of a request are slow together, or overlap, in ways that the model does not have"
}
