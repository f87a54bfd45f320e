// Package replicate runs a model often enough, and long enough, to estimate its
// figures: it finds the warm-up, spreads replications over threads, stops at a
// precision, and notices overload.
package replicate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// A Subject is what is to be simulated.
type Subject struct {
	// Start begins a replication. It is called from several threads.
	Start func(network.Options) (standalone.Replica, error)
	// Model is nil if the subject is no network.
	Model *network.Model
	// Overloads holds the load on each resource that is known to be overloaded.
	Overloads map[string]float64
	// Settle and Remarks, if set, give the warm-up and the notes of a subject that is no network.
	Settle  func() (network.Limit, bool)
	Remarks func() []string
}

// A Plan says how much to simulate. What is left at zero has a default.
type Plan struct {
	Seed         uint64
	Replications int
	Jobs         int64
	Duration     float64
	Precision    float64
	WarmUp       result.Number // a time
	WarmUpJobs   result.Number

	// Enough, if set, ends the rounds of a run without Jobs or Duration before
	// its precision is reached.
	Enough func(*tabulate.Sample) bool

	Workers  int
	Observe  func(network.Outcome) // of the first replication, warm-up included
	Progress func(stage string, done float64)
}

// An Outcome is what a simulation found.
type Outcome struct {
	Sample          *tabulate.Sample
	Notes, Warnings []string
	Overloaded      bool

	unbounded map[[2]string]bool // by class and resource
	left      int64              // jobs unfinished at the ends of the replications
}

// Defaults and limits.
const (
	defaultPrecision = 0.01
	maxReplications  = 10_000_000
	// A run of given length has 10 replications. One that goes on to a precision
	// needs as many jobs however they are split, so it has more, if they are cheap.
	fewReplications  = 10
	manyReplications = 20
	batches          = 20 // of a single replication
	maxGroups        = 50 // further replications share these, which keeps memory constant
	// maxVisits caps a run to a precision. It is work, and never wall time.
	maxVisits = 200_000_000
	// Where nothing is random, the only error is from where the run is cut.
	certainVisits = 200_000
)

// A simulation is the state of one call of [Run].
type simulation struct {
	Subject
	Plan
	Outcome

	traits   traits
	optional bool // the number of replications is ours to choose
	warmUp   network.Limit
	length   float64 // of each replication so far, in jobs or else in time
	replicas []*replica
	ended    int // replications that could go no further
	overload overload
}

// Run simulates a subject.
func Run(ctx context.Context, subject Subject, plan Plan) (*Outcome, error) {
	if err := plan.Check(); err != nil {
		return nil, err
	}
	s := &simulation{Subject: subject, Plan: plan, traits: traitsOf(subject.Model)}
	s.Sample = &tabulate.Sample{Method: tabulate.Simulation, Kind: result.Estimate}
	s.overload.know(subject.Overloads)
	first, err := s.prepare(ctx)
	if err != nil {
		return nil, err
	}
	s.Sample.Replications = s.Replications
	for length, round := first, 1; ; length, round = 2*length, round+1 {
		if err := s.round(ctx, round, length); err != nil {
			return nil, err
		}
		if err := s.suspect(ctx, s.Sample.Total(), s.Replications); err != nil {
			return nil, err
		}
		s.Sample.Steady = !s.traits.timed && s.ended == 0 && !s.overload.found()
		if s.fixed() || s.overload.found() || s.ended == s.Replications || s.precise() || s.capped() ||
			s.Enough != nil && s.Enough(s.Sample) {
			break
		}
	}
	if err := s.checkClock(ctx); err != nil {
		return nil, err
	}
	s.describe()
	return &s.Outcome, nil
}

// checkClock lets the engine find the loop that takes no time, if a run was over before any had passed.
func (s *simulation) checkClock(ctx context.Context) error {
	if s.Model == nil || s.ended > 0 || s.Sample.Total().Duration > 0 {
		return nil
	}
	r, err := s.start(ctx, 0, nil)
	if err == nil {
		_, err = r.advance(network.Limit{Jobs: s.warmUp.Jobs + int64(s.length)})
	}
	if err == nil {
		_, err = r.advance(network.Limit{Time: math.Nextafter(r.Now(), math.Inf(1))})
	}
	return err
}

// Check says what is wrong with a plan, if anything.
func (p *Plan) Check() error {
	switch {
	case p.Replications < 0 || p.Replications > maxReplications:
		return fmt.Errorf("replications must be from 1 to %d, not %d", maxReplications, p.Replications)
	case p.Jobs < 0 || p.Jobs > 1<<52:
		return fmt.Errorf("jobs must be from 1 to 2^52, not %d", p.Jobs)
	case !(p.Duration >= 0) || math.IsInf(p.Duration, 1):
		return fmt.Errorf("duration must be a finite time above 0, not %v", p.Duration)
	case p.Jobs > 0 && p.Duration > 0:
		return errors.New("both jobs and duration are given; keep one")
	case !(p.Precision >= 0 && p.Precision < 1):
		return fmt.Errorf("precision must be above 0 and below 1, such as 0.01 for 1%%, not %v", p.Precision)
	case p.Workers < 0:
		return fmt.Errorf("workers must be 1 or more, not %d", p.Workers)
	}
	for _, n := range [...]result.Number{p.WarmUp, p.WarmUpJobs} {
		if n.Float() < 0 || math.IsInf(n.Float(), 1) {
			return fmt.Errorf("the warm-up must be finite and 0 or more, not %v", n)
		}
	}
	return nil
}

// fixed reports whether the length of the run is settled before it starts.
func (s *simulation) fixed() bool { return s.Jobs > 0 || s.Duration > 0 }

// limit returns the point that lies a length past another.
func (s *simulation) limit(from network.Limit, length float64) network.Limit {
	if s.Duration > 0 {
		return network.Limit{Time: from.Time + length}
	}
	return network.Limit{Jobs: from.Jobs + int64(length)}
}

// halfWidth returns the widest relative interval among the figures that decide
// the precision: throughput and mean response, or else the first of a model's own.
func (s *simulation) halfWidth() float64 {
	names := []string{"throughput", "response_mean"}
	if system := &s.Sample.Total().System; s.Model == nil && system.All.Completions == 0 {
		names = []string{system.Metrics[0].Name}
	}
	widest := 0.0
	for _, name := range names {
		e, _ := s.Sample.Estimate(tabulate.Key{Class: result.All, Resource: result.System, Metric: name})
		widest = max(widest, e.HalfWidth())
	}
	return widest
}

func (s *simulation) precise() bool {
	if !s.Sample.Random {
		return Visits(s.Sample.Total()) >= certainVisits
	}
	target := cmp.Or(s.Precision, defaultPrecision)
	// Batches that remember each other give an interval that is too short.
	return s.halfWidth() <= target && !s.Sample.Settling().Shows && (s.Replications > 1 || s.Sample.Settling().Memory < shortBatches)
}

// capped reports whether another round would pass the cap.
func (s *simulation) capped() bool {
	return 2*max(Visits(s.Sample.Total()), s.length*float64(s.Replications)) > maxVisits
}

// Visits measures the work that went into a tally.
func Visits(t *network.Tally) float64 {
	var n int64
	for i := range t.Stations {
		n += t.Stations[i].Arrivals
	}
	return float64(max(n, t.System.Arrivals))
}
