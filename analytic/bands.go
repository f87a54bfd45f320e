package analytic

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

// SizeBands returns the exact mean wait in each band, when Poisson jobs at one
// server are ranked by the band that their service falls in, the shortest first
// and without preemption (De Carlini, Mazzeo and Savy, 1979). Each band but the
// last ends at one of the rising ends.
func SizeBands(c Class, ends []float64) []float64 {
	const panels = 200
	return bandWaits([]Class{c}, ends, panels)
}

// bandWaits is Cobham's formula, with the load of each band integrated over so many panels.
func bandWaits(classes []Class, ends []float64, panels int) []float64 {
	load, residual := work(1, classes...), work(2, classes...)/2
	waits, above, from := make([]float64, len(ends)+1), 0.0, 0.0
	for i := range waits {
		through := load
		if i < len(ends) {
			through = above
			for _, c := range classes {
				through += c.Rate * partialMean(c.Service, from, ends[i], panels)
			}
			through, from = min(through, load), ends[i]
		}
		if waits[i] = inf; load < 1 {
			waits[i] = residual / ((1 - above) * (1 - through))
		}
		above = through
	}
	return waits
}

// partialMean returns E[X; from < X ≤ to], by parts and Simpson's rule.
func partialMean(d dist.Distribution, from, to float64, panels int) float64 {
	top, step := d.CDF(to), (to-from)/float64(panels)
	total, left := from*(top-d.CDF(from)), top-d.CDF(from)
	for i := range panels {
		x := from + step*float64(i)
		right := top - d.CDF(x+step)
		total += step * (left + 4*(top-d.CDF(x+step/2)) + right) / 6
		left = right
	}
	return total
}

// Unsatisfied returns the share of jobs whose band's mean wait is more than
// allowance plus factor times their own service. The factor must be above 0.
func Unsatisfied(service dist.Distribution, ends, waits []float64, allowance, factor float64) float64 {
	share, from := 0.0, 0.0
	for i, wait := range waits {
		to := inf
		if i < len(ends) {
			to = ends[i]
		}
		if limit := min(to, (wait-allowance)/factor); limit > from {
			share += service.CDF(limit) - service.CDF(from)
		}
		from = to
	}
	return share
}

// ShortestFirst returns the mean wait of each class when a free server takes the
// shortest job, and of equal ones the earliest. It is the limit of [SizeBands],
// exact but for a relative error of integration of about 1e-6.
func ShortestFirst(classes []Class) []float64 {
	var ends []float64
	for _, c := range classes {
		points := quantiles(c.Service, 1000)
		for rest := 0.05; rest > 1e-12; rest *= 0.97 {
			points = append(points, quantile(c.Service, 1-rest))
		}
		for _, x := range points {
			// A value that occurs again and again needs a band of its own.
			if just := x * (1 - 1e-12); c.Service.CDF(x)-c.Service.CDF(just) > 1e-9 {
				ends = append(ends, just)
			}
		}
		ends = append(ends, points...)
	}
	ends = slices.Compact(slices.Sorted(slices.Values(append(ends, 0))))
	waits, means := bandWaits(classes, ends, 1), make([]float64, len(classes))
	for r, c := range classes {
		below := 0.0
		for i, wait := range waits {
			through := 1.0
			if i < len(ends) {
				through = c.Service.CDF(ends[i])
			}
			if through > below && !math.IsNaN(wait) {
				means[r] += (through - below) * wait
			}
			below = through
		}
	}
	return means
}
