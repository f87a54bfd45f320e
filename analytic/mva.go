package analytic

import (
	"cmp"
	"slices"
)

// maxSteps limits the plain arithmetic steps of one solution.
const maxSteps = 3e8

// MVA solves a product-form network exactly by mean value analysis (Reiser,
// 1979). Chains may be open or closed, and each station is one server or a pure
// delay. The cost grows with the product of the populations.
//
// A network has product form if each station shares its servers, serves the
// latest job at once, or serves in order with one exponential time for all.
func MVA(stations []Station, chains []Chain) (Steady, error) {
	if slices.ContainsFunc(stations, func(s Station) bool { return s.Servers > 1 && s.Servers < inf }) {
		return Steady{}, errServers
	}
	return simplified(stations, chains, func(closed []Chain) ([][]float64, error) {
		return recur(closed, backlogs(make([]Station, len(stations)), closed))
	})
}

// Bard approximates a closed network with stations that are InOrder: each
// arrival waits for the mean service of those that it would find with one job
// fewer in its chain (Bard, 1979, eq. 14). Otherwise it is [MVA].
func Bard(stations []Station, chains []Chain) (Steady, error) {
	if slices.ContainsFunc(chains, func(c Chain) bool { return c.Jobs == 0 }) {
		return Steady{}, errOpen
	}
	return simplified(stations, chains, func(closed []Chain) ([][]float64, error) {
		return recur(closed, backlogs(stations, closed))
	})
}

// A backlog says how a chain fares at each station. Its residence is its demand
// plus cost times the backlog found, and each job present adds weight to that.
type backlog struct{ cost, weight []float64 }

func backlogs(stations []Station, chains []Chain) []backlog {
	list := make([]backlog, len(chains))
	for r, c := range chains {
		list[r] = backlog{slices.Clone(c.Demands), make([]float64, len(stations))}
		for k, st := range stations {
			if list[r].weight[k] = 1; st.InOrder && c.Demands[k] > 0 {
				list[r].cost[k], list[r].weight[k] = c.Visits[k], c.Demands[k]/c.Visits[k]
			}
		}
	}
	return list
}

// recur returns the residence times of closed chains at single servers, going
// through every smaller population.
func recur(chains []Chain, rules []backlog) ([][]float64, error) {
	const maxKept = 1 << 24
	width := len(chains[0].Demands)
	// With the largest chain counted slowest, the fewest populations need be kept.
	order, strides := make([]int, len(chains)), make([]int, len(chains))
	for r := range order {
		order[r] = r
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(chains[a].Jobs, chains[b].Jobs) })
	last := order[len(order)-1]
	if n := vectors(chains); n*float64(len(chains)*(width+4)) > maxSteps || n/float64(chains[last].Jobs+1)*float64(width) > maxKept {
		return nil, ErrTooLarge
	}
	total := 1
	for _, r := range order {
		strides[r], total = total, total*(chains[r].Jobs+1)
	}
	kept := strides[last] + 1
	found, times, jobs := make([]float64, kept*width), table(len(chains), width), make([]int, len(chains))
	for i, slot := 1, 0; i < total; i++ {
		for _, r := range order {
			if jobs[r]++; jobs[r] <= chains[r].Jobs {
				break
			}
			jobs[r] = 0
		}
		if slot++; slot == kept {
			slot = 0
		}
		now := found[slot*width:][:width]
		clear(now)
		for r, n := range jobs {
			fewer := slot - strides[r]
			if fewer < 0 {
				fewer += kept
			}
			if n > 0 {
				rules[r].arrive(&chains[r], n, found[fewer*width:][:width], now, times[r])
			}
		}
	}
	return times, nil
}

// arrive sets the times of a chain of n jobs from the backlog that its arrivals
// find, and adds its part to the backlog now.
func (b *backlog) arrive(c *Chain, n int, found, now, times []float64) {
	demands, cost, weight := c.Demands[:len(times)], b.cost[:len(times)], b.weight[:len(times)]
	found, now = found[:len(times)], now[:len(times)]
	cycle := c.Think
	for k := range times {
		times[k] = demands[k] + cost[k]*found[k]
		cycle += times[k]
	}
	throughput := float64(n) / cycle
	for k, time := range times {
		now[k] += throughput * time * weight[k]
	}
}
