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
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	hour = 3600
	week = 7 * 24 * hour
)

// Rules are how a cluster is run. The zero value of each but the first two is no rule.
type Rules struct {
	Servers   int
	Admission string

	held    bool         // jobs wait until the log says that they became eligible
	latency float64      // the time that the scheduler takes to notice a job
	outages [][2]float64 // spells in which nothing starts
	windows []window

	userJobs, userServers float64   // the most that one user may have
	queueServers          []float64 // the most that each class may have, or 0
	ranks                 []int     // of the classes, under priority admission
}

// WithoutOutages returns the rules for a time to come, whose outages no log can tell.
func (r Rules) WithoutOutages() Rules {
	r.outages = nil
	return r
}

// WithOutagesOf returns the rules with the outages that a log had, and reports whether it had any.
func (r Rules) WithOutagesOf(l Log) (Rules, bool) {
	r.outages = l.outages(l.schedule(), float64(r.Servers))
	return r, len(r.outages) > 0
}

// Lengths returns those at which the rules start to treat a job otherwise, in rising order.
func (r Rules) Lengths() (lengths []float64) {
	for _, w := range r.windows {
		lengths = append(lengths, w.above, w.upTo)
	}
	return slices.DeleteFunc(slices.Compact(lengths), func(x float64) bool { return math.IsInf(x, 0) })
}

// A Log is the jobs of a cluster, with their sizes and recorded waits.
type Log struct {
	*replay.Stretch
	workers int
	// Whether every job has each of these fields.
	estimates, users, holds bool
}

// NewLog returns the log of some jobs, which so many workers are to fit.
func NewLog(jobs *replay.Stretch, workers int) *Log {
	complete := func(name string) bool {
		i := slices.Index(jobs.Fields, name)
		return i >= 0 && !slices.ContainsFunc(jobs.Jobs, func(job trace.Record) bool { return math.IsNaN(job.Fields[i]) })
	}
	return &Log{jobs, workers, complete("estimate"), complete("user"), complete("held")}
}

// First returns the log of the first n jobs.
func (l Log) First(n int) Log {
	l.Stretch = l.With(l.Jobs[:min(n, len(l.Jobs))])
	return l
}

// A reader returns a number of a job.
type reader func(*trace.Record) float64

// field reads a job's, or else gives the fallback.
func (l Log) field(name string, fallback float64) reader {
	i := slices.Index(l.Fields, name)
	return func(job *trace.Record) float64 {
		if i < 0 || math.IsNaN(job.Fields[i]) {
			return fallback
		}
		return job.Fields[i]
	}
}

func (l Log) size() reader { return l.field("size", 1) }

// HasEstimates reports whether the jobs say how long they will take.
func (l Log) HasEstimates() bool { return l.estimates }

// Length returns a reader of the time that the scheduler expects a job to take.
func (l Log) Length() func(*trace.Record) float64 {
	if l.estimates {
		return l.field("estimate", 0)
	}
	return func(job *trace.Record) float64 { return job.Service }
}

// Waits replays the log under some rules, and returns how long each job took to start.
func (l Log) Waits(ctx context.Context, r Rules) ([]float64, error) {
	s, err := scenarios.Parse("the fitted model", []byte(l.Scenario(r, Workload{})), nil)
	if err == nil && len(r.outages) > 0 {
		s, err = s.With(map[string]string{"in_outage": "0"})
	}
	if err != nil {
		return nil, err
	}
	waits := make([]float64, len(l.Jobs))
	_, err = l.Play(ctx, s.Model, network.Options{Observe: func(o network.Outcome) {
		if waits[o.Record] = o.Wait; r.held || r.latency > 0 {
			waits[o.Record] = max(o.Wait, o.Response-o.Service)
		}
	}})
	return waits, s.Locate(err)
}
