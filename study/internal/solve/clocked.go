package solve

import (
	"errors"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// clockedSchedule solves two tasks that one clock releases to a preemptive server.
// The less urgent one takes turns through a pool, so its wait there is that for
// its own earlier releases.
func clockedSchedule(s *system, out *sheet) error {
	slots, task, ok := s.clocked()
	if !ok {
		return errOtherShape
	}
	if slots.Urgent.CDF(slots.Period) < 1 {
		return errors.New("the urgent task can overrun its slot")
	}
	backlog, ok := slots.Backlog(task.time)
	if !ok {
		return errors.New("the deferrable task has a heavy tail")
	}
	p := place{result.All, task.within.centre.name}
	for _, late := range []float64{1, 2, 5, 10, 20, 50} {
		at := late * slots.Period
		out.addAt(result.Approximation, p, "wait_cdf", at, 1-slots.LateStart(backlog, late))
		if exponential(task.time) {
			// Each slot's leftover then ends the backlog with the same probability.
			out.addAt(result.Exact, p, "wait_cdf", at, 1-math.Pow(1-backlog.Decay*task.mean, late+1))
		}
	}
	return nil
}

// clocked returns the slots and the deferrable visit of a model of that shape.
func (s *system) clocked() (slots analytic.Slots, task *site, ok bool) {
	if len(s.chains) != 2 || s.opened() != nil {
		return slots, nil, false
	}
	high, low := s.chains[0], s.chains[1]
	if len(high.sites) > len(low.sites) {
		high, low = low, high
	}
	if len(high.sites) != 1 || len(low.sites) != 2 || s.becomes(high) || s.becomes(low) {
		return slots, nil, false
	}
	urgent, turn, task := high.sites[0], low.sites[0], low.sites[1]
	period, periodic := constant(high.gap)
	first, second := &s.model.Classes[high.class], &s.model.Classes[low.class]
	ok = periodic && dist.SCV(low.gap) == 0 && dist.Mean(low.gap) == period &&
		first.Arrivals.First.Or(period) == second.Arrivals.First.Or(period) &&
		first.Priority.Or(0) < second.Priority.Or(0) && len(first.Steps) == 1 && len(second.Steps) == 1 &&
		once(first.Steps) && turn.hold() && once(turn.steps) && turn.visits == 1 &&
		task.within == turn && turn.claim() == turn.centre.size && turn.centre.rule == fcfs &&
		task.centre != nil && task.centre == urgent.centre && task.centre.rule == preemptivePriority && task.centre.size == 1
	return analytic.Slots{Period: period, Urgent: urgent.time}, task, ok
}

// once reports whether steps are one plain visit.
func once(steps []network.Step) bool {
	if len(steps) != 1 {
		return false
	}
	_, ok := steps[0].(network.Use)
	return ok
}
