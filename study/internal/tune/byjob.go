package tune

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	maxReplayed = 20_000 // jobs, since a search replays them hundreds of times
	// A model predicts if it is off, job by job, by no more than this share of the mean response.
	tolerated = 0.1
)

// byJob takes the least mean absolute residual, a job's recorded response less
// its replayed one (Asztalos, A hybrid simulation/analytical model of a batch
// computer system, 1979).
type byJob struct {
	*tuning
	n int
}

func (y *byJob) jobs() int { return y.n }

func (y *byJob) describe() string {
	return fmt.Sprintf("tuned job by job, for the least mean absolute error in the responses of the first %d", y.n)
}

// responses replays the first n jobs, and those that arrived before they had left.
func (y *byJob) responses(m *network.Model, n, replication int) ([]float64, error) {
	jobs, last, played := y.log.Jobs, 0.0, n
	for _, job := range jobs[:n] {
		_, _, response := job.Times()
		last = max(last, job.Arrival+response)
	}
	for played < min(len(jobs), 2*n) && jobs[played].Arrival < last {
		played++
	}
	responses := make([]float64, n)
	_, err := y.log.With(jobs[:played]).Play(y.ctx, m, network.Options{Seed: y.table.Seed, Replication: replication, Observe: func(o network.Outcome) {
		if o.Record >= 0 && o.Record < int64(n) {
			responses[o.Record] = o.Response
		}
	}})
	return responses, err
}

// residuals returns those of the jobs from one to another that have a recorded
// response, the jobs' numbers, and their mean response.
func (y *byJob) residuals(responses []float64, from, until int) (residuals []float64, jobs []int, mean float64) {
	for i := from; i < until; i++ {
		if recorded := y.log.Jobs[i].Response; recorded >= 0 {
			residuals, jobs, mean = append(residuals, recorded-responses[i]), append(jobs, i), mean+recorded
		}
	}
	return residuals, jobs, mean / float64(len(jobs))
}

func sizes(values []float64, unit float64) []float64 {
	sizes := make([]float64, len(values))
	for i, x := range values {
		sizes[i] = math.Abs(x) / unit
	}
	return sizes
}

func (y *byJob) cost(m *network.Model, n int) (float64, error) {
	responses, err := y.responses(m, n, 0)
	residuals, _, mean := y.residuals(responses, 0, n)
	return stat.Mean(sizes(residuals, mean), nil), err
}

// sensitivity is that of Huber's estimate with its corner at the median
// residual, which is close to the least absolute error and has a curvature.
func (y *byJob) sensitivity(x []float64) (*sensitivity, error) {
	responses, slopes, err := y.slopes(x, func(m *network.Model) ([]float64, error) { return y.responses(m, y.n, 0) })
	if err != nil {
		return nil, err
	}
	residuals, jobs, mean := y.residuals(responses, 0, y.n)
	sorted := slices.Sorted(slices.Values(sizes(residuals, 1)))
	s, corner := newSensitivity(len(slopes)), max(sorted[len(sorted)/2], resolution*mean)
	for k, r := range residuals {
		if math.Abs(r) <= corner {
			s.bend(slopes, jobs[k], 1)
		}
		s.pull(slopes, jobs[k], k*blocks/len(jobs), min(max(r, -corner), corner))
	}
	return s, nil
}

func (y *byJob) test(x []float64) (rows []result.Row, checks []result.Check, causes []string, err error) {
	m, err := y.model(x)
	if err != nil {
		return nil, nil, nil, err
	}
	responses, err := y.responses(m, y.n, 0)
	if err != nil {
		return nil, nil, nil, y.scenario.Locate(err)
	}
	before, err := y.responses(y.scenario.Model, y.n, 0)
	if err != nil {
		return nil, nil, nil, err
	}
	held, jobs, mean := y.residuals(responses, y.n/2, y.n)
	if len(held) < 2 {
		return nil, nil, nil, fmt.Errorf("%s records no times in its second half, so nothing can be tested", y.trace.Name)
	}
	rows = y.heldOut(responses, held, jobs)

	off := stat.Mean(sizes(held, mean), nil)
	rows = append(rows, testRow("response_error", off))
	check := checkOn("response_error", off <= tolerated, "a held-out job's response is off by %s%% of the mean, on average", replay.Figure(100*off))
	fitted, _, fittedMean := y.residuals(responses, 0, y.n/2)
	untuned, _, _ := y.residuals(before, y.n/2, y.n)
	d := diagnosis{stretch: y.log, served: replay.NeedsService(m), jobs: jobs, held: held, fitted: fitted, untuned: untuned, mean: mean, fittedMean: fittedMean}
	d.run()
	if len(d.causes) == 0 {
		d.causes = []string{"no value of these parameters gives the recorded times; fit others too, or add what the scenario lacks"}
	}
	return append(rows, d.rows...), append([]result.Check{check}, d.checks...), d.causes, nil
}

// heldOut sets the responses of the held-out jobs beside their record.
func (y *byJob) heldOut(responses, residuals []float64, jobs []int) (rows []result.Row) {
	var predicted, recorded stats.Sketch
	errors := make([]float64, min(blocks, len(jobs)))
	for k, i := range jobs {
		predicted.Add(responses[i])
		recorded.Add(y.log.Jobs[i].Response)
		errors[k*len(errors)/len(jobs)] += residuals[k] * float64(len(errors)) / float64(len(jobs))
	}
	add := func(metric string, half float64, of func(*stats.Sketch) float64) {
		value := of(&predicted)
		row := calibrate.Forecast{Key: systemKey(metric), Value: value, Low: max(0, value-half), High: value + half}.Row()
		rows = append(rows, row, recordedRow(systemKey(metric), of(&recorded)))
	}
	add("response_mean", stats.Mean(errors).HalfWidth(tabulate.Confidence), (*stats.Sketch).Mean)
	add("response_p50", math.NaN(), func(s *stats.Sketch) float64 { return s.Quantile(0.5) })
	add("response_p95", math.NaN(), func(s *stats.Sketch) float64 { return s.Quantile(0.95) })
	return rows
}

func systemKey(metric string) tabulate.Key {
	return tabulate.Key{Class: result.All, Resource: result.System, Metric: metric}
}

func recordedRow(key tabulate.Key, value float64) result.Row {
	return result.Row{Class: key.Class, Resource: key.Resource, Metric: key.Metric, Value: result.Of(value), Method: replay.Recorded, Kind: result.Measured}
}

// testRow returns the row of a figure of the residuals.
func testRow(metric string, value float64) result.Row {
	return calibrate.Forecast{Key: systemKey(metric), Value: value, Low: math.NaN(), High: math.NaN()}.Row()
}

// checkOn returns the verdict on a [testRow].
func checkOn(metric string, passes bool, format string, args ...any) result.Check {
	check := result.Check{
		Class: result.All, Resource: result.System, Metric: metric, Method: calibrate.Predicted, Kind: result.Estimate,
		Verdict: result.Differs, Reason: fmt.Sprintf(format, args...),
	}
	if passes {
		check.Verdict = result.Pass
	}
	return check
}
