package analytic

import "slices"

// Extensions are what [BardLimit] can add to a network. Each may be left out.
type Extensions struct {
	// Overlap has further demands, by chain and station, that a job makes side by
	// side, going on when the last is met.
	Overlap [][]float64

	// A job waits in order of arrival for its chain's entry of Sizes, out of
	// Memory, and holds it until it ends.
	Sizes  []float64
	Memory float64

	// With Priorities, the first station is shared so that each job gets service
	// in proportion to its chain's. Service is the time at each station times its
	// entry of Costs; without those, only the first station counts.
	Priorities, Costs []float64
}

// BardLimit approximates a closed network of single servers by its limit for
// large populations (Bard, 1979). A station that is not saturated takes no time
// in that limit. Stations share their server, unless they are InOrder. The
// response includes the wait for memory, and only the longest of the overlapping parts.
func BardLimit(stations []Station, chains []Chain, more Extensions) (Steady, error) {
	if slices.ContainsFunc(stations, func(s Station) bool { return s.Servers > 1 || len(s.Speeds) > 0 }) {
		return Steady{}, errServers
	}
	if slices.ContainsFunc(chains, func(c Chain) bool { return c.Jobs == 0 }) {
		return Steady{}, errOpen
	}
	width := len(stations)
	l := limit{more, chains, backlogs(stations, chains), newSteady(len(chains), width)}
	// Each station has a backlog, and last comes the wait for memory. Each grows
	// or shrinks with the load on it, until that is 1 or the backlog is gone.
	levels, loads, before := slices.Repeat([]float64{1}, width+1), make([]float64, width+1), make([]float64, len(chains))
	if more.Sizes == nil {
		levels[width] = 0
	}
	const settled, enough, gone = 1e-13, 1e-4, 1e-100
	off := inf
	for round := 0.0; round < min(2e5, maxSteps/16/float64(len(chains)*(width+4))) && off > settled; round++ {
		copy(before, l.Throughput)
		l.apply(levels, loads)
		off = change(before, l.Throughput)
		for k, load := range loads {
			if levels[k] *= load; levels[k] < gone && load > 0 {
				levels[k] = gone // and no less, so that it can come back
			}
			off = max(off, load-1)
		}
	}
	if !(off <= enough) {
		return Steady{}, errUnsettled
	}
	return l.Steady, nil
}

type limit struct {
	Extensions
	chains []Chain
	rules  []backlog
	Steady
}

// apply works out the times at some backlogs, and the loads that follow.
func (l *limit) apply(levels, loads []float64) {
	clear(loads)
	memory := len(levels) - 1
	for r, c := range l.chains {
		times, longest := l.Residence[r], 0.0
		for k := range times {
			times[k] = l.rules[r].cost[k] * levels[k]
			if l.Overlap != nil {
				longest = max(longest, l.Overlap[r][k]*levels[k])
			}
		}
		if l.Priorities != nil && c.Demands[0] > 0 {
			times[0] = max(c.Demands[0], l.service(c)/l.Priorities[r]*levels[0]-sum(times[1:])-c.Think)
		}
		inside := sum(times) + longest
		l.Response[r] = inside + levels[memory]
		l.Throughput[r] = float64(c.Jobs) / (c.Think + l.Response[r])
		for k, d := range c.Demands {
			if l.Overlap != nil {
				d += l.Overlap[r][k]
				times[k] += l.Overlap[r][k] * levels[k]
			}
			loads[k] += l.Throughput[r] * d
		}
		if l.Sizes != nil {
			loads[memory] += l.Throughput[r] * inside * l.Sizes[r] / l.Memory
		}
	}
}

func (l *limit) service(c Chain) float64 {
	if l.Costs == nil {
		return c.Demands[0]
	}
	total := 0.0
	for k, d := range c.Demands {
		total += l.Costs[k] * d
	}
	return total
}
