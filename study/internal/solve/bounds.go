package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/result"
)

// meanValueBounds gives Arthurs and Stuck's bounds, which need only the demands.
// A device's best case gives the upper bound, and its worst the lower.
func meanValueBounds(s *system, out *sheet) error {
	best, split, worst := s, s, s
	if s.ranged() {
		best, split, worst = analyseAs(s.ctx, s.stated, atBest), analyseAs(s.ctx, s.stated, atBestOnTheBus), analyseAs(s.ctx, s.stated, atWorst)
	}
	memory, err := best.memory()
	if err = cmp.Or(best.only(traitFormulas(pooled)...), err); err != nil {
		return err
	}
	fastest := best.fastest(memory)
	for r, time := range split.fastest(memory) {
		fastest[r] = max(fastest[r], time)
	}
	slowest := math.NaN()
	if worst.only(traitFormulas(pooled)...) == nil {
		slowest = worst.slowest(memory)
	}
	low, high, starves := make([]float64, len(fastest)), make([]float64, len(fastest)), s.starves()
	for r, c := range best.chains {
		low[r], high[r] = math.NaN(), float64(c.jobs)/(dist.Mean(c.think)+fastest[r])
		if starves {
			fastest[r] = c.alone()
		}
		out.add(result.LowerBound, place{c.name, result.System}, "response_mean", fastest[r])
	}
	// Other classes can only slow one down, but by how much depends on the disciplines.
	if c := best.chains[0]; len(best.chains) == 1 {
		low[0] = 1 / slowest
		out.add(result.LowerBound, whole(), "response_mean", fastest[0])
		for _, class := range []string{result.All, c.name} {
			out.add(result.UpperBound, place{class, result.System}, "response_mean", float64(c.jobs)*slowest-dist.Mean(c.think))
		}
	} else {
		out.add(result.LowerBound, whole(), "throughput", 1/slowest)
	}
	best.addThroughputs(out, result.LowerBound, low)
	best.addThroughputs(out, result.UpperBound, high)
	s.addUtilizations(out, best, worst, low, high)
	return nil
}

// starves reports whether a job may be passed over for ever by others of its
// chain. Those that finish are then quicker than Little's law would have them.
func (s *system) starves() bool {
	favours := slices.ContainsFunc(s.features, func(f feature) bool { return slices.Contains(traitFormulas(), f.key) })
	for i := range s.model.Classes {
		favours = favours || s.becomes(&chain{class: i})
	}
	for _, k := range s.named {
		if d, ok := s.deviceAt(k.name).(device.Disk); ok && d.Order == "sstf" {
			return true
		}
		switch k.rule {
		case fcfs, sharing, weightedSharing, "random", "turns", "round_robin":
		case priority, preemptivePriority, urgency, preemptiveUrgency, "edf":
			if favours {
				return true
			}
		default:
			return true
		}
	}
	return false
}

// alone returns the least mean time of a job that never waits.
func (c *chain) alone() float64 {
	time := 0.0
	for _, t := range c.sites {
		if !t.hold() && !t.forked {
			time += t.visits * t.mean
		}
	}
	return time
}

// fastest returns a lower bound on the response of each chain.
func (s *system) fastest(memory int) []float64 {
	stations, chains := s.demands()
	times := make([]float64, len(chains))
	for r, c := range chains {
		_, response := analytic.MeanValueBounds(stations, c, memory)
		times[r] = response.Low
	}
	return times
}

// slowest returns an upper bound on the mean time between completions, which is
// that of all terminals being of the most demanding chain.
func (s *system) slowest(memory int) float64 {
	stations, chains := s.demands()
	everyone, most := 0, 0.0
	for _, c := range chains {
		everyone += c.Jobs
	}
	for _, c := range chains {
		c.Jobs = everyone
		throughput, _ := analytic.MeanValueBounds(stations, c, memory)
		most = max(most, 1/throughput.Low)
	}
	return most
}

// demands lists every station, and then all delays as one more.
func (s *system) demands() ([]analytic.Station, []analytic.Chain) {
	index := map[*centre]int{}
	var stations []analytic.Station
	for _, k := range s.centres {
		if k.station != nil {
			index[k], stations = len(stations), append(stations, analytic.Station{Servers: k.size})
		}
	}
	index[nil], stations = len(stations), append(stations, analytic.Station{Servers: inf})
	chains := make([]analytic.Chain, len(s.chains))
	for r, c := range s.chains {
		chains[r] = analytic.Chain{Jobs: c.jobs, Think: dist.Mean(c.think), Demands: make([]float64, len(stations))}
		for _, t := range c.sites {
			if !t.hold() {
				chains[r].Demands[index[t.centre]] += t.visits * t.mean
			}
		}
	}
	return stations, chains
}

// addUtilizations bounds the utilizations, given bounds on the throughputs.
func (s *system) addUtilizations(out *sheet, best, worst *system, low, high []float64) {
	for _, u := range best.usages(low, unknownWaits) {
		if u.size < inf {
			out.add(result.LowerBound, u.place, "utilization", min(1, u.busy/u.size))
		}
	}
	if worst.only(traitFormulas(pooled)...) != nil {
		return
	}
	for _, u := range worst.usages(high, unknownWaits) {
		// The worst case leaves out a disk's wait for its bus, and charges an
		// interruption to the job that causes it.
		if u.size < inf && (worst == s || u.class == result.All && !u.pool && !s.onBus(u.resource)) {
			out.add(result.UpperBound, u.place, "utilization", min(1, u.busy/u.size))
		}
	}
}
