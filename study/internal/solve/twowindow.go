package solve

import (
	"math"
	"reflect"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxWindowStates is the product of the windows up to which the recursion is quick.
const maxWindowStates = 1e8

// twoWindows solves a lone job that forks into two runs of exponential services,
// each at a station of its own, and apart from that only lets time pass.
func twoWindows(s *system, out *sheet) error {
	fork, pause, think, ok := s.loneFork()
	if !ok || len(fork.Branches) != 2 || fork.Copies.Given() {
		return errOtherShape
	}
	a, first := s.sender(fork.Branches[0])
	b, second := s.sender(fork.Branches[1])
	if first == nil || second == nil || first == second || float64(a.Window)*float64(b.Window) > maxWindowStates {
		return errOtherShape
	}
	longer := max(float64(a.Window)/a.Rate, float64(b.Window)/b.Rate)
	for _, answer := range []struct {
		sending    float64
		time, rate result.Kind
	}{{analytic.TwoWindows(a, b), result.Exact, result.Exact}, {longer, result.LowerBound, result.UpperBound}} {
		cycle := answer.sending + pause + think
		out.add(answer.time, whole(), "response_mean", answer.sending+pause)
		out.add(answer.rate, whole(), "throughput", 1/cycle)
		for i, sender := range []analytic.Sender{a, b} {
			at := place{result.All, []*network.Station{first, second}[i].Name}
			out.add(answer.rate, at, "throughput", float64(sender.Window)/cycle)
			out.add(answer.rate, at, "utilization", float64(sender.Window)/sender.Rate/cycle)
		}
	}
	return nil
}

// loneFork returns the only fork of the only job, and the means of its delays and of its thinking.
func (s *system) loneFork() (fork network.Fork, pause, think float64, ok bool) {
	classes := s.model.Classes
	if len(classes) != 1 || classes[0].Terminals == nil || classes[0].Terminals.Count != 1 {
		return fork, 0, 0, false
	}
	forks := 0
	for _, step := range classes[0].Steps {
		switch step := step.(type) {
		case network.Fork:
			fork, forks = step, forks+1
		case network.Delay:
			pause += spanOfDraw(fixed(step.Time, 0)).mean
		default:
			return fork, 0, 0, false
		}
	}
	think = spanOfDraw(fixed(classes[0].Terminals.Think, 0)).mean
	return fork, pause, think, forks == 1 && pause+think < inf
}

// sender reads a branch that repeats one plain visit. The station is nil for any other.
func (s *system) sender(steps []network.Step) (analytic.Sender, *network.Station) {
	if len(steps) != 1 {
		return analytic.Sender{}, nil
	}
	repeat, ok := steps[0].(network.Repeat)
	if !ok || repeat.While.Given() || len(repeat.Steps) != 1 {
		return analytic.Sender{}, nil
	}
	use, ok := repeat.Steps[0].(network.Use)
	if !ok || !reflect.DeepEqual(use, network.Use{Station: use.Station, Service: use.Service}) {
		return analytic.Sender{}, nil
	}
	k := s.named[use.Station]
	st, window, time := k.station, spanOfCount(fixed(repeat.Count, 1)), k.timeOf(use)
	if window.variance != 0 || window.mean < 1 || window.mean > math.MaxInt32 || time == nil || !exponential(time) ||
		st.Servers.Or(1) != 1 || st.Capacity.Given() {
		return analytic.Sender{}, nil
	}
	return analytic.Sender{Window: int(window.mean), Rate: 1 / dist.Mean(time)}, st
}
