// Package cluster finds, in the log of a batch system, the rules that make jobs
// wait longer than their scheduler alone would: the capacity really in use,
// outages, hours closed to long jobs, limits for each user or queue, and the like.
//
// Each rule is read off the recorded schedule, as a few candidates. One is kept
// only if a replay with it comes nearer to the recorded waits. Nothing scales a
// wait or a service to make the figures agree.
package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/study/internal/parallel"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	hour = 3600
	week = 7 * 24 * hour
	// A rule is kept if it takes this share off the misfit.
	gain = 0.05
)

// Rules are how a cluster is run. The zero value of each but the first two is no rule.
type Rules struct {
	Servers   int
	Admission string

	held    bool    // jobs wait until the log says that they became eligible
	latency float64 // the least wait
	outages outages
	windows []window

	userJobs, userServers float64   // the most that one user may have
	queueServers          []float64 // the most that each class may have
	ranks                 []int     // of the classes, under priority admission
}

// A Step is a rule that was kept.
type Step struct {
	Name  string
	Rules Rules // with those before it
}

// A Log is the jobs of a cluster, with their sizes and recorded waits.
type Log struct {
	*replay.Stretch
	Workers int
}

// field returns a job's, or else the fallback.
func (l Log) field(name string, fallback func(*trace.Record) float64) func(*trace.Record) float64 {
	i := slices.Index(l.Fields, name)
	return func(job *trace.Record) float64 {
		if i < 0 || math.IsNaN(job.Fields[i]) {
			return fallback(job)
		}
		return job.Fields[i]
	}
}

func (l Log) size() func(*trace.Record) float64 {
	return l.field("size", func(*trace.Record) float64 { return 1 })
}

// length returns a reader of the time that the scheduler expects a job to take.
func (l Log) length() func(*trace.Record) float64 {
	return l.field(l.lengthField(), func(job *trace.Record) float64 { return job.Service })
}

func (l Log) lengthField() string {
	if l.complete("estimate") {
		return "estimate"
	}
	return "service"
}

// complete reports whether every job has a field.
func (l Log) complete(name string) bool {
	i := slices.Index(l.Fields, name)
	return i >= 0 && !slices.ContainsFunc(l.Jobs, func(job trace.Record) bool { return math.IsNaN(job.Fields[i]) })
}

// Waits replays the log under some rules, and returns how long each job took to start.
func (l Log) Waits(ctx context.Context, r Rules) ([]float64, error) {
	s, err := scenarios.Parse("the fitted model", []byte(l.Scenario(r)), nil)
	if err != nil {
		return nil, err
	}
	waits := make([]float64, len(l.Jobs))
	_, err = l.Play(ctx, s.Model, network.Options{Observe: func(o network.Outcome) { waits[o.Record] = max(o.Wait, o.Response-o.Service) }})
	return waits, s.Locate(err)
}

// misfit sorts the first n jobs into cells by their arrival and their length,
// and returns by how much the waits of the cells are off, as a share of all the
// recorded waits. So a rule must put waits where they were, and not only add some.
func (l Log) misfit(waits []float64, n int) float64 {
	const periods = 8
	lengths := []float64{hour, 4 * hour, 16 * hour}
	cells, total, length := make([]float64, periods*(len(lengths)+1)), 0.0, l.length()
	for i := range l.Jobs[:n] {
		if job := &l.Jobs[i]; job.Wait >= 0 {
			kind, _ := slices.BinarySearch(lengths, length(job))
			cells[kind*periods+i*periods/n] += waits[i] - job.Wait
			total += job.Wait
		}
	}
	// The cells are noisy, and by themselves would favour waits that are too short.
	var off, bias float64
	for _, cell := range cells {
		off, bias = off+math.Abs(cell), bias+cell
	}
	return (off + math.Abs(bias)/2) / total
}

// Fit adds rules to a start, the one that helps most first, for as long as one
// helps. It looks at the first n jobs only.
func (l Log) Fit(ctx context.Context, start Rules, n int, fixed Fixed) (steps []Step, err error) {
	known := l.withFields(n)
	causes := known.causes(start, fixed)
	waits, err := known.Waits(ctx, start)
	if err != nil {
		return nil, err
	}
	for rules, least := start, known.misfit(waits, n); ; {
		var trials []Step
		for _, c := range causes {
			trials = append(trials, Step{c.name, rules})
			c.apply(&trials[len(trials)-1].Rules)
		}
		best, limit := -1, min((1-gain)*least, least-0.01)
		err := parallel.InOrder(ctx, len(trials), parallel.Workers(l.Workers), 4,
			func(ctx context.Context, i int) (float64, error) {
				waits, err := known.Waits(ctx, trials[i].Rules)
				if err != nil {
					return math.Inf(1), ctx.Err() // the rule stalls or overloads the cluster
				}
				return known.misfit(waits, n), nil
			},
			func(i int, misfit float64) error {
				// A rule that does harm now will not help once others have added their waits.
				if causes[i].harms = misfit > (1+gain)*least; misfit < limit {
					best, limit = i, misfit
				}
				return nil
			})
		if err != nil || best < 0 {
			return steps, err
		}
		steps, rules, least = append(steps, trials[best]), trials[best].Rules, limit
		causes = slices.DeleteFunc(causes, func(c cause) bool { return c.harms || c.name == trials[best].Name })
	}
}

// withFields returns the first n jobs, with only the fields that every job of the whole log has.
func (l Log) withFields(n int) Log {
	part := Log{l.With(l.Jobs[:n]), l.Workers}
	part.Fields = slices.Clone(l.Fields)
	for i, name := range l.Fields {
		if (name == "estimate" || name == "user" || name == "held") && !l.complete(name) {
			part.Fields[i] = "partial_" + name
		}
	}
	return part
}
