package replicate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/study/internal/parallel"
)

// A replica is a replication with what is kept of it from round to round.
type replica struct {
	standalone.Replica
	origin network.Limit // where its warm-up ended
	left   int64         // jobs present when it was last collected
	over   bool          // it can go no further
	watch  func() error
}

// A stretch is the part of a replication that one tally covers.
type stretch struct {
	*replica
	tally    *network.Tally
	length   float64
	overload *network.OverloadError
}

// start begins a replication. Those below 0 are the pilots.
func (s *simulation) start(ctx context.Context, number int, observe func(network.Outcome)) (*replica, error) {
	r := &replica{watch: ctx.Err}
	var err error
	r.Replica, err = s.Start(network.Options{Seed: s.Seed, Replication: number, Observe: observe, Watch: func() error { return r.watch() }})
	return r, err
}

// advance is Advance, to which overload is an outcome and no error.
func (r *replica) advance(limit network.Limit) (*network.OverloadError, error) {
	err := r.Advance(limit)
	if overload, ok := errors.AsType[*network.OverloadError](err); ok {
		return overload, nil
	}
	return nil, err
}

// round takes every replication on to a length.
func (s *simulation) round(ctx context.Context, round int, length float64) error {
	meter := &meter{stage: "simulating", report: s.Progress, whole: float64(s.Replications)}
	if !s.fixed() {
		meter.stage = fmt.Sprintf("simulating, round %d", round)
	}
	from := s.length
	s.length = length
	if s.Replications == 1 {
		return s.inBatches(ctx, meter, from, length)
	}
	if round == 1 && !s.fixed() {
		s.replicas = make([]*replica, min(s.Replications, maxGroups))
	}
	err := parallel.InOrder(ctx, s.Replications, parallel.Workers(s.Workers), 1,
		func(ctx context.Context, i int) (stretch, error) { return s.extend(ctx, meter, i, from, length) },
		func(i int, st stretch) error {
			if s.enter(i%maxGroups, st); i == 0 && round == 1 && s.optional && !s.Sample.Random {
				return errAllAlike
			}
			return nil
		})
	if errors.Is(err, errAllAlike) {
		s.Replications, s.Sample.Replications, err = 1, 1, nil
	}
	return err
}

var errAllAlike = errors.New("nothing is random, so one replication is enough")

// inBatches takes a single replication on to a length. Each round after the
// first doubles the length, so half as many batches, twice as long, are added.
func (s *simulation) inBatches(ctx context.Context, meter *meter, from, to float64) error {
	count := float64(batches)
	switch {
	case from > 0:
		s.Sample.Pair()
		count /= 2
	case s.Duration == 0:
		count = min(count, to)
	}
	if s.replicas == nil {
		s.replicas = make([]*replica, 1)
	}
	meter.whole = count
	for k, last := 1.0, from; k <= count && s.ended == 0; k++ {
		next := to
		if k < count {
			next = from + (to-from)*k/count
		}
		st, err := s.extend(ctx, meter, 0, last, next)
		if err != nil {
			return err
		}
		s.enter(s.Sample.Groups(), st)
		last = next
	}
	return nil
}

// extend runs replication i from one length to another, warming it up if it is new.
func (s *simulation) extend(ctx context.Context, meter *meter, i int, from, to float64) (stretch, error) {
	st := stretch{length: to - from}
	if s.Duration == 0 {
		st.length = math.Trunc(to) - math.Trunc(from)
	}
	err := s.resume(ctx, i, from, &st)
	if err != nil || st.over {
		return stretch{}, err
	}
	told := 0.0
	st.watch = func() error {
		told += meter.add(min(s.share(st.replica, from, to), 1) - told)
		return ctx.Err()
	}
	if st.overload == nil {
		st.overload, err = st.advance(s.limit(st.origin, to))
	}
	meter.add(1 - told)
	st.tally = st.Collect()
	return st, err
}

// resume brings replication i to a length. Only the first few are kept between
// rounds, so that memory stays bounded. The others are run again up to there,
// which is rare, as so many seldom need a second round.
func (s *simulation) resume(ctx context.Context, i int, length float64, st *stretch) error {
	if length > 0 && i < len(s.replicas) {
		st.replica = s.replicas[i]
		return nil
	}
	if err := s.warm(ctx, i, st); err != nil || length == 0 {
		return err
	}
	_, err := st.advance(s.limit(st.origin, length))
	st.left, st.over = st.Collect().System.All.Unfinished, st.Ended()
	return err
}

// warm starts replication i and runs its warm-up. If overload cuts that short,
// the warm-up is all there is, and it is kept.
func (s *simulation) warm(ctx context.Context, i int, st *stretch) (err error) {
	var observe func(network.Outcome)
	if i == 0 {
		observe = s.Observe
	}
	if st.replica, err = s.start(ctx, i, observe); err != nil {
		return err
	}
	if s.warmUp != (network.Limit{}) {
		if st.overload, err = st.advance(s.warmUp); st.overload == nil {
			st.Collect()
		}
	}
	st.origin = network.Limit{Jobs: st.Completed(), Time: st.Now()}
	if i < len(s.replicas) {
		s.replicas[i] = st.replica
	}
	return err
}

// share returns how far a replication has come from one length to another.
func (s *simulation) share(r *replica, from, to float64) float64 {
	done := float64(r.Completed() - r.origin.Jobs)
	if s.Duration > 0 {
		done = r.Now() - r.origin.Time
	}
	return (done - from) / (to - from)
}

// enter adds a stretch to the sample.
func (s *simulation) enter(group int, st stretch) {
	if st.tally == nil {
		return
	}
	s.Sample.Add(group, st.tally, st.length)
	s.Sample.Random = s.Sample.Random || st.Random()
	s.left += st.tally.System.All.Unfinished - st.left
	st.left = st.tally.System.All.Unfinished
	s.overload.stoppedBy(st.overload)
	if st.over = st.overload != nil || st.Ended(); st.over {
		s.ended++
	}
}

// A meter adds up the progress of several threads.
type meter struct {
	stage       string
	report      func(stage string, done float64)
	lock        sync.Mutex
	done, whole float64
}

// add reports some more progress, and returns it.
func (m *meter) add(more float64) float64 {
	if m.report != nil && more > 0 {
		m.lock.Lock()
		defer m.lock.Unlock()
		m.done += more
		m.report(m.stage, m.done/m.whole)
	}
	return more
}
