package analytic

import (
	"errors"
	"slices"
)

// FitProductForm finds the product-form network that has the measured queue
// lengths of any closed one (Balbo and Denning, 1979). It describes the
// measurement, and does not predict.
//
// For each station it takes the throughput, and the share of the time that 0, 1,
// …, N jobs were there, each above 0. It returns the mean time between
// completions at each station while it holds 1, …, N jobs. With only two
// stations, that is one of many answers.
func FitProductForm(throughput []float64, jobs [][]float64) ([][]float64, error) {
	if len(jobs) < 2 || slices.ContainsFunc(jobs, func(p []float64) bool { return len(p) < 2 || len(p) != len(jobs[0]) || !(slices.Min(p) > 0) }) {
		return nil, errors.New("the fit needs two stations or more, and at each some time with every number of jobs")
	}
	width, top := len(jobs), len(jobs[0])-1
	times, before := table(width, top), table(width, top)
	for k, p := range jobs {
		copy(times[k], slices.Repeat([]float64{(1 - p[0]) / throughput[k]}, top))
	}
	const settled = 1e-11
	for sweep := 0.0; sweep < min(1e5, maxWideSteps/float64(width*width*(top+1)*(top+1))); sweep++ {
		for k, p := range jobs {
			copy(before[k], times[k])
			g := constantsWithout(k, throughput, times)
			for n := 1; n <= top; n++ {
				times[k][n-1] = p[n] / (throughput[k] * p[n-1]) * g[top-n+1].over(g[top-n])
			}
		}
		// The distributions fix the times only up to one factor.
		factor, moved := 0.0, 0.0
		for n, time := range times[0] {
			factor += jobs[0][n+1] / time / throughput[0]
		}
		for k := range times {
			for n := range times[k] {
				times[k][n] *= factor
			}
			moved = max(moved, change(before[k], times[k]))
		}
		if moved < settled {
			return times, nil
		}
	}
	return nil, errUnsettled
}

// constantsWithout returns the normalizing constants of all stations but one.
func constantsWithout(skip int, visits []float64, times [][]float64) []wide {
	g := make([]wide, len(times[0])+1)
	g[0] = widen(1)
	for k := range times {
		for n := len(g) - 1; n > 0 && k != skip; n-- {
			weight := widen(1)
			for m := 1; m <= n; m++ {
				weight = weight.times(widen(visits[k] * times[k][m-1]))
				g[n] = g[n].plus(weight.times(g[n-m]))
			}
		}
	}
	return g
}
