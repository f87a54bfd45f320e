package analytic

import "slices"

// PowerSums solves one closed chain at single servers in product form exactly,
// from the sums of the powers of its demands (Kobayashi, 1979). It shares no step
// with [MVA] or [Convolution], and so is a check on both. It gives Jobs but not Seen.
func PowerSums(chain Chain) (Steady, error) {
	jobs, width := chain.Jobs, len(chain.Demands)
	if float64(jobs)*(float64(jobs)/2+4*float64(width)) > maxWideSteps/4 {
		return Steady{}, ErrTooLarge
	}
	powers, sums := slices.Repeat([]wide{widen(1)}, width), make([]wide, jobs+2)
	sums[1] = widen(chain.Think) // a delay is the limit of many small stations
	g := make([]wide, jobs+1)
	g[0] = widen(1)
	for n := 1; n <= jobs; n++ {
		for k, d := range chain.Demands {
			powers[k] = powers[k].times(widen(d))
			sums[n] = sums[n].plus(powers[k])
		}
		for i := 1; i <= n; i++ {
			g[n] = g[n].plus(sums[i].times(g[n-i]))
		}
		g[n] = g[n].times(widen(1 / float64(n)))
	}
	s := newSteady(1, width)
	s.Jobs = table(width, jobs+1)
	for k, d := range chain.Demands {
		power, atLeast := widen(1), 1.0
		for n := 1; n <= jobs; n++ {
			// Dividing by the throughput here leaves the residence time.
			s.Residence[0][k] += d * power.times(g[jobs-n]).over(g[jobs-1])
			power = power.times(widen(d))
			more := power.times(g[jobs-n]).over(g[jobs])
			s.Jobs[k][n-1], atLeast = max(0, atLeast-more), more
		}
		s.Jobs[k][jobs] = atLeast
	}
	return s.settle([]Chain{chain}), nil
}
