package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"math"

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
	gap      Law     // of a renewal process
	caution  float64 // the estimates of jobs with sizes, over their service
	scenario *scenarios.Scenario

	// A cluster has rules: none but its queue, and all that were found.
	plain, rules cluster.Rules
	found        []cluster.Step
}

// A group is a class of the model.
type group struct {
	name     string
	rank     int
	share    float64
	services []float64
	service  Law
	sizes    dist.Distribution // nil if each job takes one server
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
	if err := cmp.Or(c.findRules(ctx, m, len(log.Jobs)), m.fitServices()); err != nil {
		return nil, err
	}
	if c.Traced {
		return m.with(arrivals.Poisson{})
	}
	times := make([]float64, len(log.Jobs))
	for i, job := range log.Jobs {
		times[i] = job.Arrival
	}
	return c.chooseArrivals(ctx, m, arrivals.Fit(times, 86400))
}

func (m *model) fitServices() (err error) {
	groups, sizes := make([]group, len(m.log.Classes)), make([][]float64, len(m.log.Classes))
	var estimates, services float64
	for _, job := range m.log.Jobs {
		groups[job.Class].services = append(groups[job.Class].services, job.Service)
		if len(job.Fields) > 0 {
			sizes[job.Class] = append(sizes[job.Class], job.Fields[0])
			estimates, services = estimates+job.Fields[1], services+job.Service
		}
	}
	m.caution = estimates / services
	for i, g := range groups {
		if len(g.services) == 0 {
			continue
		}
		g.name, g.rank, g.share = m.log.Classes[i], m.queue.ranks[i], float64(len(g.services))/float64(len(m.log.Jobs))
		g.service, err = LawOf(g.services)
		if err == nil && sizes[i] != nil {
			g.sizes, err = sizesOf(sizes[i], g.services)
		}
		if err != nil {
			return fmt.Errorf("the service of %s: %w", g.name, err)
		}
		m.groups = append(m.groups, g)
	}
	return nil
}

// sizesOf weighs each size by its service, so that a size and a service drawn
// apart still bring the work that they did together.
func sizesOf(sizes, services []float64) (dist.Distribution, error) {
	if stat.Mean(services, nil) == 0 {
		services = nil
	}
	all, err := dist.NewEmpirical(sizes, services)
	if err != nil {
		return nil, err
	}
	// The rarest sizes, which together bring a hundredth of the service at most, are left out.
	values, probs := all.Points()
	for i, p := range probs {
		if len(values) > maxListed/2 && p < 0.01/float64(len(values)) {
			probs[i] = 0
		}
	}
	return dist.NewEmpirical(values, probs)
}

// replay plays the log's jobs from one to another on a model's queue.
func (c *calibration) replay(ctx context.Context, m *model, from, until int) (*network.Tally, error) {
	if c.cluster.Stretch != nil {
		return c.replayRuled(ctx, m.rules.WithoutOutages(), from, until)
	}
	return m.queue.play(ctx, c.log.With(c.log.Jobs[from:until]), nil)
}

// chooseArrivals takes the likeliest process that gives the mean wait which the
// jobs themselves give or, failing that, the one that comes nearest. A likelihood
// attends to the many short gaps, and waits to the few long bursts.
func (c *calibration) chooseArrivals(ctx context.Context, m *model, processes []arrivals.Process) (best *model, err error) {
	const rounds = 7
	jobs := min(len(m.log.Jobs), trialJobs)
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
		if spread := math.Log(responses[rounds-1] / responses[0]); !(off > near+min(spread, 0.5)) {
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
		if next.gap, err = LawOf(renewal.Gaps); err != nil {
			return nil, fmt.Errorf("the gaps between arrivals: %w", err)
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

// loadError returns the relative standard error of the fitted load.
func (m *model) loadError() float64 {
	mean, variance := stat.MeanVariance(works(m.log.Jobs), nil)
	return math.Sqrt((m.process.Dispersion() + variance/(mean*mean)) / float64(len(m.log.Jobs)))
}
