package arrivals

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	maxSteps  = 12
	maxCuts   = 200 // places at which a step is tried
	minCycles = 2
	day       = 86400.0
)

// Steps is a Poisson process whose rate changes at given times, and then starts again.
type Steps struct {
	Starts, Rates []float64
	Period        float64
	// Cyclic says that the log itself repeats. Otherwise Period is its length.
	Cyclic bool
}

func (Steps) Dispersion() float64 { return 1 }

// steps finds the best partition by dynamic programming.
func (s *sample) steps() candidate {
	cuts := min(maxCuts, len(s.times)/20)
	count := func(i int) int { return i * len(s.times) / max(cuts, 1) }
	time := func(i int) float64 {
		if i == 0 {
			return 0
		}
		return s.times[count(i)-1]
	}
	best, last := make([]float64, cuts+1), make([]int, cuts+1)
	for j := 1; j <= cuts; j++ {
		best[j] = math.Inf(-1)
		for i := range j {
			length := time(j) - time(i)
			if score := best[i] + poisson(float64(count(j)-count(i)), length) - s.penalty(3); length > 0 && score > best[j] {
				best[j], last[j] = score, i
			}
		}
	}
	p := Steps{Period: s.span}
	for j := cuts; j > 0; j = last[j] {
		i := last[j]
		p.Starts, p.Rates = append(p.Starts, time(i)), append(p.Rates, float64(count(j)-count(i))/(time(j)-time(i)))
	}
	if len(p.Rates) < 2 || len(p.Rates) > maxSteps {
		return candidate{}
	}
	slices.Reverse(p.Starts)
	slices.Reverse(p.Rates)
	return candidate{p, best[cuts] + s.penalty(2)}
}

// cycle fits equal steps that repeat with a period: the hours of a day, the
// quarter days of a week, or twelfths of anything else.
func (s *sample) cycle(period float64) candidate {
	steps := 12
	switch period {
	case day:
		steps = 24
	case 7 * day:
		steps = 28
	}
	if !(s.span >= minCycles*period) || period < s.span/s.n*float64(steps) {
		return candidate{}
	}
	width, counts := period/float64(steps), make([]float64, steps)
	for _, t := range s.times {
		counts[min(int(math.Mod(t, period)/width), steps-1)]++
	}
	p, score := Steps{Period: period, Cyclic: true}, -s.penalty(steps+1)
	for i, count := range counts {
		start := float64(i) * width
		time := math.Floor(s.span/period)*width + min(max(0, math.Mod(s.span, period)-start), width)
		p.Starts, p.Rates = append(p.Starts, start), append(p.Rates, count/time)
		score += poisson(count, time)
	}
	return candidate{p, score}
}

// period returns that of the strongest wave in the counts, or +Inf if none
// stands out from its neighbours as a true cycle does.
func (s *sample) period() float64 {
	const bins, padding = 2048, 32
	counts := make([]float64, bins*padding)
	for i := range bins {
		counts[i] = -s.n / bins
	}
	for _, t := range s.times {
		counts[min(int(t/s.span*bins), bins-1)]++
	}
	waves := fourier.NewFFT(len(counts)).Coefficients(nil, counts)
	peak := (minCycles + 1) * padding
	for k := peak; k < len(waves); k++ {
		if cmplx.Abs(waves[k]) > cmplx.Abs(waves[peak]) {
			peak = k
		}
	}
	var around []float64
	for k := max(padding, peak-10*padding); k < min(len(waves), peak+10*padding); k += padding / 2 {
		around = append(around, cmplx.Abs(waves[k]))
	}
	if slices.Sort(around); cmplx.Abs(waves[peak]) < 5*around[len(around)/2] {
		return math.Inf(1)
	}
	return s.span * padding / float64(peak)
}
