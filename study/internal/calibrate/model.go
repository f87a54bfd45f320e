package calibrate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/arrivals"
	"github.com/lindley-sim/lindley/study/internal/cluster"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// A model is one queue with its workload, fitted to some jobs.
type model struct {
	log      *replay.Stretch
	queue    queue
	groups   []group
	rate     float64
	process  arrivals.Process
	batch    dist.Distribution // the jobs that come at once; nil if one
	gap      law               // of a renewal process
	scenario *scenarios.Scenario

	// A cluster has rules: none but its queue, and all that were found.
	cluster      *cluster.Log
	plain, rules cluster.Rules
	found        []cluster.Step
}

// A group is a class of the model.
type group struct {
	name     string
	rank     int
	share    float64
	services []float64
	service  law

	// In a cluster:
	sizes  dist.Distribution
	length float64 // the mean of what its scheduler expects
}

func size(job *trace.Record) float64 {
	if len(job.Fields) == 0 {
		return 1
	}
	return job.Fields[0]
}

func span(jobs []trace.Record) float64 { return jobs[len(jobs)-1].Arrival - jobs[0].Arrival }

func rateOf(jobs []trace.Record) float64 { return float64(len(jobs)-1) / span(jobs) }

func works(jobs []trace.Record) []float64 {
	works := make([]float64, len(jobs))
	for i := range jobs {
		works[i] = size(&jobs[i]) * jobs[i].Service
	}
	return works
}

// offered returns the mean number of servers that jobs keep busy.
func offered(jobs []trace.Record) float64 { return rateOf(jobs) * stat.Mean(works(jobs), nil) }

// fit returns the model of some jobs.
func (c *calibration) fit(ctx context.Context, log *replay.Stretch) (m *model, err error) {
	m = &model{log: log, rate: rateOf(log.Jobs)}
	if m.queue, err = c.findQueue(ctx, log); err != nil {
		return nil, err
	}
	if c.cluster == nil {
		m.groupByClass()
	} else if err = c.findRules(ctx, m); err == nil {
		err = m.fitBands()
	}
	if err != nil {
		return nil, err
	}
	fitLaw := lawOf
	if c.cluster != nil {
		fitLaw = briefLawOf
	}
	for i := range m.groups {
		g := &m.groups[i]
		g.share = float64(len(g.services)) / float64(len(log.Jobs))
		if g.service, err = fitLaw(g.services); err != nil {
			return nil, fmt.Errorf("the service of %s: %w", g.name, err)
		}
	}
	var times, ends []float64
	for _, job := range log.Jobs {
		_, _, response := job.Times()
		times, ends = append(times, job.Arrival), append(ends, job.Arrival+response)
	}
	times, batches := arrivals.Batches(times)
	if batches != nil {
		if m.batch, err = sizesOf(batches, nil); err != nil {
			return nil, err
		}
	}
	if batches != nil || c.cluster != nil || !c.trace.HasWait && !c.trace.HasResponse {
		ends = nil
	}
	return c.chooseArrivals(ctx, m, arrivals.Fit(times, ends))
}

func (m *model) groupByClass() {
	for i, name := range m.log.Classes {
		m.groups = append(m.groups, group{name: name, rank: m.queue.ranks[i]})
	}
	for _, job := range m.log.Jobs {
		m.groups[job.Class].services = append(m.groups[job.Class].services, job.Service)
	}
	m.groups = slices.DeleteFunc(m.groups, func(g group) bool { return len(g.services) == 0 })
}

// replay plays the log's jobs up to one on a model's queue, and returns the times of those from another on.
func (c *calibration) replay(ctx context.Context, m *model, from, until int) (*network.Tally, error) {
	if c.cluster != nil {
		return c.replayRuled(ctx, m.rules.WithoutOutages(), from, until)
	}
	var totals network.Totals
	err := m.queue.play(ctx, c.log.With(c.log.Jobs[:until]), func(o network.Outcome) {
		if o.Record >= int64(from) {
			enter(&totals, o.Wait, o.Response)
		}
	})
	return tallyOf(&totals), err
}

// chooseArrivals takes the likeliest process that gives the mean wait which the
// jobs themselves give or, failing that, the one that comes nearest. A likelihood
// attends to the many short gaps, and waits to the few long bursts. A cluster
// always gets the nearest: its users heed the queue, and no process has that.
func (c *calibration) chooseArrivals(ctx context.Context, m *model, processes []arrivals.Process) (best *model, err error) {
	rounds, jobs := 7, min(len(m.log.Jobs), trialJobs)
	if m.cluster != nil && jobs > trialJobs/2 {
		rounds = 3 // it tries every process, and long runs vary less
	}
	var want float64
	if len(processes) > 1 {
		tally, err := c.replay(ctx, m, 0, len(m.log.Jobs))
		if err != nil {
			return nil, err
		}
		want = tally.System.All.Response.Mean()
	}
	least := math.Inf(1)
	for _, process := range processes {
		candidate, err := m.with(process)
		if err != nil || len(processes) == 1 {
			return candidate, err
		}
		if candidate.timed() {
			jobs = min(len(m.log.Jobs), maxPredicted) // a part of its cycle would not do
		}
		runs, err := c.simulate(ctx, candidate, outlook{rounds: rounds, jobs: jobs})
		if err != nil {
			return nil, err
		}
		responses := runs.values(tabulate.Key{Class: result.All, Resource: result.System, Metric: "response_mean"})
		off := math.Abs(math.Log(responses[rounds/2] / want))
		if spread := math.Log(responses[rounds-1] / responses[0]); m.cluster == nil && !(off > near+min(spread, 0.5)) {
			return candidate, nil
		}
		if best == nil || off < least {
			best, least = candidate, off
		}
	}
	return best, nil
}

// with returns the model with an arrival process, and its scenario.
func (m *model) with(process arrivals.Process) (_ *model, err error) {
	next := *m
	next.process = process
	if renewal, ok := process.(arrivals.Renewal); ok {
		if next.gap, err = lawOf(renewal.Gaps); err != nil {
			return nil, fmt.Errorf("the gaps between arrivals: %w", err)
		}
		// Only a coarse clock made these gaps seem to be anything else.
		if next.gap.Family == "exp" && next.gap.Distribution.CDF(0) < 0.01 {
			next.process = arrivals.Poisson{}
		}
	}
	next.scenario, err = scenarios.Parse("the fitted model", []byte(next.text()), nil)
	return &next, err
}

// period returns the time after which the rate of arrivals repeats, or 0 if it does not follow the clock.
func (m *model) period() float64 {
	switch p := m.process.(type) {
	case arrivals.Steps:
		return p.Period
	case arrivals.Smooth:
		return p.Span
	}
	return 0
}

func (m *model) timed() bool { return m.period() > 0 }

func (m *model) closed() bool {
	_, closed := m.process.(arrivals.Closed)
	return closed
}

// dispersion is the variance of the number of jobs in a long time over its mean.
func (m *model) dispersion() float64 {
	if m.batch == nil {
		return m.process.Dispersion()
	}
	return dist.Mean(m.batch) * (m.process.Dispersion() + dist.SCV(m.batch))
}

// loadError returns the relative standard error of the fitted load.
func (m *model) loadError() float64 {
	mean, variance := stat.MeanVariance(works(m.log.Jobs), nil)
	return math.Sqrt((m.dispersion() + variance/(mean*mean)) / float64(len(m.log.Jobs)))
}
