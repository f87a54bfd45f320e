package solve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// kurinckxPujolle takes queues side by side as independent, though their
// routing or their speeds tie them together.
func kurinckxPujolle(s *system, out *sheet) error {
	const states, longest = 20_000, 100
	b := s.bank()
	if b == nil || b.pool != nil || len(b.stations) < 2 || !b.tied() {
		return errOtherShape
	}
	var invalid error
	queues := analytic.Parallel{Rates: func(jobs []int, joining, leaving []float64) {
		if !b.rates(jobs, joining, leaving) && invalid == nil {
			invalid = fmt.Errorf("with %v jobs in the queues, a speed is not above 0 or the routing does not add up to 1", jobs)
		}
	}}
	cut := min(math.Floor(math.Pow(states, 1/float64(len(b.stations))))-1, longest)
	for _, st := range b.stations {
		queues.Room = append(queues.Room, int(min(st.Capacity.Or(inf), max(cut, 1))))
	}
	found, err := queues.Approximate()
	if err = cmp.Or(invalid, err); err != nil {
		return err
	}
	for k, q := range found {
		if room := queues.Room[k]; float64(room) < b.stations[k].Capacity.Or(inf) && !(q.Jobs[room] < 1e-6) {
			return fmt.Errorf("the queue at station %q passes %d jobs, the most that it can follow", b.stations[k].Name, room)
		}
	}
	b.addQueues(out, result.Approximation, found)
	return nil
}

// tied reports whether one queue can affect another, in a way that rates knows.
func (b *bank) tied() bool {
	varies := func(n network.Number) bool { return n.Formula() != nil }
	tied := slices.ContainsFunc(b.stations, func(st network.Station) bool {
		return varies(st.Speed) && slices.ContainsFunc(st.Speed.Formula().Inputs, func(in network.Input) bool { return in.Name != st.Name })
	})
	for _, t := range b.streams {
		if t.shares == nil && t.rule != "shortest_queue" {
			return false
		}
		tied = tied || t.shares == nil || slices.ContainsFunc(t.shares, varies)
	}
	return tied
}

// rates sets the rates of joining and leaving each queue, and reports whether they make sense.
func (b *bank) rates(jobs []int, joining, leaving []float64) bool {
	valid := true
	for k, st := range b.stations {
		joining[k], leaving[k] = 0, b.service[k]*b.value(st.Speed, jobs)
		valid = valid && (jobs[k] == 0 || leaving[k] > 0 && leaving[k] < inf)
	}
	for _, t := range b.streams {
		shares, total := b.shares(t, jobs), 0.0
		for _, share := range shares {
			total, valid = total+share, valid && share >= 0
		}
		valid = valid && (t.shares == nil || math.Abs(total-1) < 1e-4)
		for i, k := range t.to {
			joining[k] += t.rate * shares[i] / total
		}
	}
	return valid
}

// shares returns how much of a stream goes to each of its stations, in proportion.
func (b *bank) shares(t stream, jobs []int) []float64 {
	shares := make([]float64, len(t.to))
	if t.shares != nil {
		for i, share := range t.shares {
			shares[i] = b.value(share, jobs)
		}
		return shares
	}
	lengths := make([]float64, len(t.to))
	for i, k := range t.to {
		if lengths[i] = float64(jobs[k]); lengths[i] >= b.stations[k].Capacity.Or(inf) {
			lengths[i] = inf
		}
	}
	for i, length := range lengths {
		if length == slices.Min(lengths) {
			shares[i] = 1
		}
	}
	return shares
}
