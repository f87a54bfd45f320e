package tabulate

import "math"

// cluster is how many rare events, such as losses, are allowed for in one burst.
const cluster = 100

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
		half = float64(s.halfWidth(e.spread, 1-chance) * (1 + float64(5*settling.Memory)))
		if e.Random() {
			slack = rounding + float64(3*settling.Bias)
		}
		if e.sparse {
			unseen = -cluster * math.Log(chance) / float64(s.totals(e.at).Completions)
		}
	}
	switch e.shape {
	case extreme:
		if s.Random {
			return e.Value, math.Inf(1)
		}
		low, high = e.Value, e.Value
	case signed:
		low, high = e.Value-half, e.Value+half
	case amount:
		low, high = max(e.Value-half, 0), above(e.Value, half, float64(unseen*e.unit))
		if e.tailed && s.Random {
			high *= 1 + s.Unmet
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
	slack = float64(slack * math.Abs(e.Value))
	return low - slack, high + slack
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
	return rounding + float64(s.Replications)*(2+float64(2*present))/float64(max(t.Completions, 1))
}

// Settling tells how well the groups of a sample have forgotten their start.
type Settling struct {
	// Memory is roughly the time that the model takes to forget its state, as a
	// share of the length of a group.
	Memory float64
	// Bias is roughly the relative error that the start has left in the means. It
	// is 0 unless the number of jobs has clearly moved between start and end.
	Bias float64
	// Shows is true if that error is more than the standard error.
	Shows bool
}

// Settling compares the mean number of jobs at each place with its growth from
// start to end. If a level relaxes in a time τ, then over a time T the variance
// of its mean is about τ/T times that of its growth, and a start that is off by
// D leaves a bias of about Dτ/T.
func (s *Sample) Settling() Settling {
	if s.settling != nil {
		return *s.settling
	}
	if s.settling = new(Settling); !s.Steady {
		return Settling{}
	}
	groups, whole := float64(len(s.groups)), s.total.System.All.Present/s.total.Duration
	for place := range s.usages() {
		at := cell{place, 0}
		level := s.termRatio(at, amount, presentTime, duration).spread
		rise := s.ratio(at, signed, func(g *digest) (float64, float64) {
			return g.term(at, growth), max(1, float64(s.Replications)/groups)
		}).spread
		if !(rise.StdErr > 0 && level.Value > 0) {
			continue
		}
		memory := min(1, math.Pow(level.StdErr/rise.StdErr, 2))
		s.settling.Memory = max(s.settling.Memory, float64(memory*min(1, level.Value/whole)))
		if bias := float64(memory * math.Abs(rise.Value)); math.Abs(rise.Value) > s.halfWidth(rise, 0.999) {
			s.settling.Bias = max(s.settling.Bias, bias/whole)
			s.settling.Shows = s.settling.Shows || bias > level.StdErr && bias > whole/1000
		}
	}
	return *s.settling
}
