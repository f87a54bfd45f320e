package tune

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	// Each point of a search simulates twice the log's jobs, within these.
	minSimulated, maxSimulated = 5_000, 50_000
	// No figure counts as known more closely than this share, lest it alone decide the fit.
	finest = 0.002
)

// byFigures takes the parameters whose simulated figures are nearest the
// recorded ones, each weighed by its own precision: the method of simulated
// moments. Every point has the same random numbers.
type byFigures struct {
	*tuning
	traced  bool
	keys    []tabulate.Key
	floor   float64 // is added to each time before its logarithm is taken, as a wait may be 0
	records map[[2]int]*record
}

// A record is the logarithms of the figures of a run of jobs.
type record struct {
	logs   []stats.Estimate
	blocks [][]float64 // by figure
}

func newByFigures(u *tuning, traced bool) *byFigures {
	y := &byFigures{tuning: u, traced: traced, records: map[[2]int]*record{}}
	y.floor = y.sample(0, y.jobs()).Total().System.All.Response.Mean() / 100
	metrics := []string{"throughput", "response_mean", "response_p50", "response_p95"}
	if u.trace.HasWait && u.trace.HasService {
		metrics = append(metrics, "wait_mean", "wait_p95", "service_mean")
	}
	for _, metric := range metrics {
		y.keys = append(y.keys, systemKey(metric))
	}
	for _, class := range u.log.Classes {
		known := traced || slices.ContainsFunc(u.scenario.Model.Classes, func(c network.Class) bool { return c.Name == class && len(c.Steps) > 0 })
		for _, metric := range metrics {
			if known && len(u.log.Classes) > 1 && !strings.Contains(metric, "_p") {
				y.keys = append(y.keys, tabulate.Key{Class: class, Resource: result.System, Metric: metric})
			}
		}
	}
	return y
}

func (y *byFigures) jobs() int { return len(y.log.Jobs) }

func (y *byFigures) simulated() int { return min(max(minSimulated, 2*y.jobs()), maxSimulated) }

func (y *byFigures) describe() string {
	return fmt.Sprintf("the scenario does not replay the log job by job, so it is tuned to %d figures of the first %d jobs: throughput, and means and quantiles of their times",
		len(y.keys), y.jobs())
}

// sample returns what the jobs from one to another recorded.
func (y *byFigures) sample(from, until int) *tabulate.Sample {
	jobs := y.log.Jobs
	t := &network.Tally{Classes: y.log.Classes, Duration: (jobs[until-1].Arrival - jobs[max(from-1, 0)].Arrival)}
	if len(t.Classes) == 0 {
		t.Classes = []string{"jobs"}
	}
	for range t.Classes {
		t.System.ByClass = append(t.System.ByClass, new(network.Totals))
	}
	for _, job := range jobs[from:until] {
		wait, service, response := job.Times()
		for _, totals := range []*network.Totals{&t.System.All, t.System.ByClass[job.Class]} {
			totals.Completions++
			if totals.Service += service; job.Response >= 0 {
				totals.Wait.Add(wait)
				totals.Response.Add(response)
			}
		}
	}
	return tabulate.Of(t, "", "")
}

// logs returns those of the figures of a sample, with NaN for one that it lacks.
func (y *byFigures) logs(sample *tabulate.Sample) []float64 {
	logs := make([]float64, len(y.keys))
	for i, key := range y.keys {
		if e, ok := sample.Estimate(key); ok {
			logs[i] = math.Log(e.Value + y.floorOf(key))
		} else {
			logs[i] = math.NaN()
		}
	}
	return logs
}

func (y *byFigures) floorOf(key tabulate.Key) float64 {
	if key.Metric == "throughput" {
		return 0
	}
	return y.floor
}

// record returns the figures of some jobs, with errors from the spread of their blocks.
func (y *byFigures) record(from, until int) *record {
	if r := y.records[[2]int{from, until}]; r != nil {
		return r
	}
	r := &record{blocks: make([][]float64, len(y.keys))}
	count := min(blocks, (until-from)/5)
	for b := range count {
		for i, x := range y.logs(y.sample(from+b*(until-from)/count, from+(b+1)*(until-from)/count)) {
			r.blocks[i] = append(r.blocks[i], x)
		}
	}
	for i, x := range y.logs(y.sample(from, until)) {
		e := stats.Mean(r.blocks[i])
		e.Value, e.StdErr = x, max(e.StdErr, finest) // NaN if some block lacks the figure
		r.logs = append(r.logs, e)
	}
	y.records[[2]int{from, until}] = r
	return r
}

// simulate returns the logarithms of the model's figures. One that takes the
// log's jobs gets those from one to another.
func (y *byFigures) simulate(m *network.Model, from, until int) ([]float64, error) {
	options := network.Options{Seed: y.table.Seed, Watch: y.ctx.Err}
	if y.traced {
		t, err := y.log.With(y.log.Jobs[from:min(until, from+y.simulated())]).Play(y.ctx, m, options)
		if err != nil {
			return nil, err
		}
		return y.logs(tabulate.Of(t, "", "")), nil
	}
	run, err := network.Start(m, options)
	if err != nil {
		return nil, err
	}
	if err = run.Advance(network.Limit{Jobs: int64(y.simulated() / 10)}); err == nil {
		run.Collect()
		err = run.Advance(network.Limit{Jobs: run.Completed() + int64(y.simulated())})
	}
	if overload := new(network.OverloadError); errors.As(err, &overload) {
		err = nil // its figures so far still show the way down
	}
	return y.logs(tabulate.Of(run.Collect(), "", "")), err
}

func (y *byFigures) cost(m *network.Model, n int) (cost float64, err error) {
	logs, err := y.simulate(m, 0, n)
	if err != nil {
		return 0, err
	}
	for i, e := range y.record(0, n).logs {
		if z := (logs[i] - e.Value) / e.StdErr; !math.IsNaN(e.StdErr) {
			cost += z * z
		}
	}
	return cost, nil
}

func (y *byFigures) sensitivity(x []float64) (*sensitivity, error) {
	_, slopes, err := y.slopes(x, func(m *network.Model) ([]float64, error) { return y.simulate(m, 0, y.jobs()) })
	s, r := newSensitivity(len(slopes)), y.record(0, y.jobs())
	s.widen = math.Sqrt(1 + float64(y.jobs())/float64(y.simulated()))
	if y.traced {
		s.widen = math.Sqrt(1 + max(1, float64(y.jobs())/float64(y.simulated())))
	}
	for k, e := range r.logs {
		if math.IsNaN(e.StdErr) {
			continue
		}
		weight, n, centre := 1/(e.StdErr*e.StdErr), float64(len(r.blocks[k])), stats.Mean(r.blocks[k]).Value
		s.bend(slopes, k, weight)
		for b, x := range r.blocks[k] {
			s.pull(slopes, k, b, weight*(x-centre)/n)
		}
	}
	return s, err
}

func (y *byFigures) test(x []float64) (rows []result.Row, checks []result.Check, causes []string, err error) {
	half := y.jobs() / 2
	m, err := y.model(x)
	if err != nil {
		return nil, nil, nil, err
	}
	logs, err := y.simulate(m, half, y.jobs())
	if err != nil {
		return nil, nil, nil, y.scenario.Locate(err)
	}
	first, held := y.record(0, half), y.record(half, y.jobs())
	cause := "the system or its workload changed between the halves"
	for i, key := range y.keys {
		e, floor := first.logs[i], y.floorOf(key)
		if z := (logs[i] - e.Value) / e.StdErr; math.Abs(z) > 4 && !y.traced || math.Abs(z) > 8 {
			cause = fmt.Sprintf("no value of these parameters gives even the first half's %s; fit others too, or add what the scenario lacks", key.Metric)
		}
		// The held-out half has an error of its own, and the fit one as large.
		e.Value = logs[i]
		f := calibrate.Around(key, e, math.Sqrt2)
		f.Value, f.Low, f.High = max(0, f.Value-floor), max(0, f.Low-floor), f.High-floor
		actual := recordedRow(key, max(0, math.Exp(held.logs[i].Value)-floor))
		rows = append(rows, f.Row(), actual)
		if key.Class == result.All && key.Metric != "response_p50" && key.Metric != "service_mean" {
			checks = append(checks, f.Judge(actual, 100*y.floor))
		}
	}
	return rows, checks, []string{cause}, nil
}
