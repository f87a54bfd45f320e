// Package arrivals fits processes to the times at which jobs arrived, by
// maximum likelihood: Poisson, renewal, a rate that changes in steps or
// smoothly, a Markov-modulated process for bursts, and users who wait for their jobs.
package arrivals

import (
	"cmp"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

// A Process is one of the types of this package.
type Process interface {
	// Dispersion is the variance of the count in a long time over its mean,
	// beyond any that a known change of rate brings.
	Dispersion() float64
}

// Poisson has independent exponential gaps.
type Poisson struct{}

// Renewal has independent gaps of any distribution.
type Renewal struct{ Gaps []float64 }

func (Poisson) Dispersion() float64 { return 1 }

func (r Renewal) Dispersion() float64 {
	var sum, squares float64
	for _, gap := range r.Gaps {
		sum, squares = sum+gap, squares+gap*gap
	}
	return max(0, squares/sum*float64(len(r.Gaps))/sum-1)
}

// A candidate is a fitted process with its log-likelihood, less the penalty of
// the Bayesian information criterion.
type candidate struct {
	Process
	score float64
}

// A sample is arrival times after a first one at 0. The last ends the observation.
type sample struct {
	times, gaps []float64
	n, span     float64
}

func (s *sample) penalty(parameters int) float64 { return float64(parameters) * math.Log(s.n) / 2 }

// poisson returns the log-likelihood of so many arrivals in a time, at their own rate.
func poisson(count, time float64) float64 {
	if count == 0 {
		return 0
	}
	return count*math.Log(count/time) - count
}

// Fit returns Poisson and the processes that explain the times better, best
// first. The times are seconds, in order, and not all the same. The ends, at
// which the jobs left, may be nil.
func Fit(times, ends []float64) []Process {
	s := sampleOf(times)
	simplest := candidate{Poisson{}, poisson(s.n, s.span) - s.penalty(1)}
	candidates := []candidate{s.renewal(), s.steps(), s.smooth(), s.modulated(), s.closed(times, ends)}
	for _, period := range []float64{day, 7 * day, s.period()} {
		candidates = append(candidates, s.cycle(period))
	}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.Process == nil || !(c.score > simplest.score) })
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	var processes []Process
	for _, c := range append(candidates, simplest) {
		processes = append(processes, c.Process)
	}
	return processes
}

// clock returns how many times equal the one before, and the longest that a tick of their clock can be.
func clock(times []float64) (ties int, tick float64) {
	tick = 1
	for i, t := range times[1:] {
		if gap := t - times[i]; gap == 0 {
			ties++
		} else {
			tick = min(tick, gap)
		}
	}
	return ties, tick
}

// Batches returns the distinct times and the number of jobs at each, if more
// come together than a coarse clock explains. Otherwise it returns the times and nil.
func Batches(times []float64) (distinct, sizes []float64) {
	const fewest, ticks = 20, 20
	ties, tick := clock(times)
	if 20*ties < len(times) || len(times)-ties < fewest {
		return times, nil
	}
	var gaps []float64
	for i, t := range times {
		if i == 0 || t > times[i-1] {
			distinct, sizes, gaps = append(distinct, t), append(sizes, 0), append(gaps, t-times[max(0, i-1)])
		}
		sizes[len(sizes)-1]++
	}
	if slices.Sort(gaps); gaps[len(gaps)/2] < ticks*tick {
		return times, nil
	}
	return distinct, sizes
}

// sampleOf spreads times that a log has rounded together over its tick. No
// likelihood could otherwise tell a coarse clock from a burst.
func sampleOf(times []float64) *sample {
	ties, tick := clock(times)
	times = slices.Clone(times)
	if ties > 0 && 1000*ties > len(times) {
		stream := dist.NewStream(0, 0, "ticks")
		for i := range times {
			times[i] += float64(tick * stream.Float64())
		}
		slices.Sort(times)
	}
	s := &sample{n: float64(len(times) - 1), span: times[len(times)-1] - times[0]}
	for i, t := range times[1:] {
		s.times, s.gaps = append(s.times, t-times[0]), append(s.gaps, t-times[i])
	}
	return s
}

// renewal scores a histogram of the gaps, so that it stands for every family.
func (s *sample) renewal() candidate {
	const bins, belowMean, perOctave = 96, 64, 3
	var counts [bins]float64
	mean := s.span / s.n
	for _, gap := range s.gaps {
		counts[int(min(max(0, math.Floor(perOctave*math.Log2(gap/mean))+belowMean), bins-1))]++
	}
	// The few gaps that are as good as 0 join the first bin that is due to have some.
	score, count, low := poisson(s.n, s.span)-s.penalty(3), 0.0, 0.0
	for i, more := range counts {
		high := math.Exp2(float64(i+1-belowMean) / perOctave)
		if count += more; count > 0 && (count >= 10 || high >= 1) {
			logShare := math.Log(-math.Expm1(low-high)) - low
			score += count*(math.Log(count/s.n)-logShare) - 0.5 // half for what a free bin gains by chance
			count = 0
		}
		if count == 0 && (high*s.n >= 10 || more > 0) {
			low = high
		}
	}
	return candidate{Renewal{s.gaps}, score}
}
