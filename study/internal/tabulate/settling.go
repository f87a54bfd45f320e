package tabulate

import "math"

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
		memory := min(1, square(level.StdErr/rise.StdErr))
		s.settling.Memory = max(s.settling.Memory, float64(memory*min(1, level.Value/whole)))
		if bias := float64(memory * math.Abs(rise.Value)); math.Abs(rise.Value) > s.halfWidth(rise, 0.999) {
			s.settling.Bias = max(s.settling.Bias, bias/whole)
			s.settling.Shows = s.settling.Shows || bias > level.StdErr && bias > whole/1000
		}
	}
	// The jobs present may be as many as ever, and yet younger at the start than at the end.
	ageing := s.ratio(cell{}, signed, func(g *digest) (float64, float64) {
		return g.term(cell{}, presentTime) - g.term(cell{}, responseSum), g.term(cell{}, presentTime)
	}).spread
	if bias := math.Abs(ageing.Value); s.total.System.All.Lost == 0 && bias > s.halfWidth(ageing, 0.999) {
		response := s.termRatio(cell{}, amount, responseSum, completions).spread
		s.settling.Bias = max(s.settling.Bias, bias)
		s.settling.Shows = s.settling.Shows || bias > max(response.StdErr/response.Value, 0.001)
	}
	return *s.settling
}

// allowance returns the relative error to allow for the start. The estimates of
// Bias and Memory hold only while they are small: a run that is all transient
// says nothing of where it would end.
func (s Settling) allowance() float64 {
	reach := float64(3*s.Bias) + float64(4*max(s.Memory-0.05, 0))
	if reach >= 1 {
		return math.Inf(1)
	}
	return reach / (1 - reach)
}

func square(x float64) float64 { return float64(x * x) }
