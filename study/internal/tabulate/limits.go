package tabulate

import (
	"math"

	"github.com/lindley-sim/lindley/sim/stats"
)

// shortGroup is the number of jobs in a group at which its limits are doubled.
const shortGroup = 200

// Limits returns the range that holds the true value but for a small chance.
//
// A verdict needs a far smaller chance than a row's 5%, and that far out
// Student's interval is too short: queueing figures are skewed, so a low value
// tends to come with a low variance. The limits therefore reach as far as the
// interval on a linear or on a logarithmic scale, whichever is further, and
// allow for events too rare to have been seen and for what is left of the start.
func (e Estimate) Limits(chance float64) (low, high float64) {
	s := e.sample
	if math.IsNaN(e.Value) || s.Random && e.spread.N < 2 {
		return math.Inf(-1), math.Inf(1)
	}
	half, unseen, slack := 0.0, 0.0, e.edge()
	if s.Random {
		settling := s.Settling()
		// The shorter the groups, the further they are from normal.
		short := float64(5*settling.Memory) + shortGroup*float64(len(s.groups))/max(s.count(e.at), 1)
		half = float64(s.halfWidth(e.doubt(), 1-chance) * (1 + short))
		// A share of nearly all jobs can lack just the first few, in every replication alike.
		if e.Random() && e.shape != share {
			slack = rounding
		}
		if e.Random() || e.sparse {
			slack += settling.allowance()
		}
		if e.shape == amount {
			slack += e.rare(chance)
		}
		if e.sparse {
			unseen = -math.Log(chance) / s.bursts(e.at)
		}
	}
	if math.IsInf(unseen, 1) {
		return math.Inf(-1), math.Inf(1)
	}
	low, high = e.sampled(chance, half, unseen)
	reach := math.Inf(1)
	if !math.IsInf(slack, 1) {
		reach = float64(slack * math.Abs(e.Value))
	}
	// A run starts empty, so however short it is, its delays are not far too long.
	if e.at.place == 0 && (e.tailed || e.shape == quantile) {
		return max(low-reach, low/2), high + reach
	}
	return low - reach, high + reach
}

// rare returns the share of a mean that jobs too rare to have been seen may add,
// at a few times the mean each. If all so far were alike, the others may be far greater.
func (e Estimate) rare(chance float64) float64 {
	size := 3.0
	if !e.Random() {
		size = 30
	}
	return -size * math.Log(chance) / max(e.sample.count(e.at), 1)
}

// doubt is the spread of e. Counts of a few jobs can agree by chance in every
// group, so that of a share has at least a tenth of the variance of independent jobs.
func (e Estimate) doubt() stats.Estimate {
	spread, jobs := e.spread, e.sample.count(e.at)
	variance := float64(spread.Value * (1 - spread.Value))
	if isShare := e.shape == share || e.shape == below || e.shape == quantile; isShare && variance*jobs > 0.1 {
		spread.StdErr = max(spread.StdErr, math.Sqrt(variance/jobs/10))
	}
	return spread
}

// sampled returns the limits that sampling alone sets, given Student's half-width
// and the share of the jobs that may meet with something not yet seen.
func (e Estimate) sampled(chance, half, unseen float64) (low, high float64) {
	s := e.sample
	switch e.shape {
	case extreme:
		if low, high = e.Value, e.Value; s.Random {
			high = math.Inf(1)
		}
	case signed:
		low, high = e.Value-half, e.Value+half
	case amount:
		low, high = max(e.Value-half, 0), above(e.Value, half, float64(unseen*e.unit))
		if e.tailed && s.Random {
			high *= 1 + s.Unmet
		}
		// A high mean delay comes with a high variance, so the skew spares this side.
		if plain := s.halfWidth(e.spread, 1-chance); e.tailed && s.Replications > 1 && half > e.Value/2 && e.Value > 0 {
			low = max(low, min(e.Value/2, float64(e.Value*math.Exp(-plain/e.Value))))
		}
	case share:
		low, high = shareLimits(e.Value, e.Value, half, unseen)
	case below:
		least, most := e.shares()
		low, high = shareLimits(least, most, half, unseen)
	case quantile:
		least, most := shareLimits(e.argument, e.argument, half, unseen)
		if low, high = e.quantiles(least, most); most == 1 {
			high = math.Inf(1)
		}
	}
	return low, high
}

// count returns the jobs that a figure rests on or, in a model without jobs, its steps.
func (s *Sample) count(at cell) float64 {
	if t := s.totals(at); len(s.total.System.ByClass) > 0 || t.Completions > 0 {
		return float64(t.Completions + t.Lost)
	}
	steps := 0.0
	for _, g := range s.groups {
		steps += g.length
	}
	return steps
}

// bursts returns how many independent chances a run has had to meet a rare event,
// such as a loss. These come in bursts of up to a hundred, or of as many jobs as
// a queue takes to forget its state, which the error of the mean response shows.
func (s *Sample) bursts(at cell) float64 {
	count, response := s.count(at), s.termRatio(at, amount, responseSum, completions).spread
	if response.StdErr > 0 {
		return min(count/100, square(response.Value/response.StdErr)/2)
	}
	return count / 100
}

// above returns the upper limit of a value that cannot be negative.
func above(value, half, unseen float64) float64 {
	if value == 0 || half == 0 {
		return value + half + unseen
	}
	return float64(value*math.Exp(half/value)) + unseen
}

func shareLimits(least, most, half, unseen float64) (low, high float64) {
	return max(1-above(1-least, half, unseen), 0), min(above(most, half, unseen), 1)
}

// edge returns the relative error that a figure can have because the run was
// cut with jobs under way. In a random figure it is part of the spread.
func (e Estimate) edge() float64 {
	s := e.sample
	if !s.Steady {
		return rounding
	}
	t := s.totals(e.at)
	present := t.Present / s.total.Duration
	return rounding + float64(s.Replications)*(2+float64(2*present))/max(s.count(e.at), 1)
}
