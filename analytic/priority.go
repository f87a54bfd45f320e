package analytic

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// A Class is one of several Poisson streams before a single server.
type Class struct {
	Rate    float64
	Service dist.Distribution
	Urgency float64 // the wait tolerated; only [RelativeUrgency] reads it
}

// work returns the rate times the k-th moment of service, over all classes.
func work(k int, classes ...Class) float64 {
	total := 0.0
	for _, c := range classes {
		if c.Rate > 0 {
			total += c.Rate * c.Service.Moment(k)
		}
	}
	return total
}

// Priority returns the exact mean wait of each class, the first going first,
// when service is never interrupted (Cobham, 1954).
func Priority(classes []Class) []float64 {
	// Past saturation the server is never idle, and the class that saturates
	// it gets only what is left, so the residual service is of those shares.
	residual, spare := 0.0, 1.0
	for _, c := range classes {
		if load := work(1, c); load > 0 && spare > 0 {
			residual += work(2, c) / 2 * min(1, spare/load)
			spare -= load
		}
	}
	waits, above := make([]float64, len(classes)), 0.0
	for i, c := range classes {
		through := above + work(1, c)
		waits[i] = inf
		if through < 1 {
			waits[i] = residual / ((1 - above) * (1 - through))
		}
		above = through
	}
	return waits
}

// PreemptivePriority is like [Priority] when a job interrupts any of a later
// class, which resumes afterwards. The wait includes the interruptions.
func PreemptivePriority(classes []Class) []float64 {
	waits, above, residual := make([]float64, len(classes)), 0.0, 0.0
	for i, c := range classes {
		through := above + work(1, c)
		residual += work(2, c) / 2
		waits[i] = inf
		if through < 1 {
			waits[i] = (dist.Mean(c.Service)*above + residual/(1-through)) / (1 - above)
		}
		above = through
	}
	return waits
}

// RelativeUrgency approximates, for each class, the probability of waiting
// longer than t when a free server takes the job whose urgency runs out first
// (Walke and Rosenbohm, 1979). It is meant for probabilities below 0.05, a load
// above 0.6, and urgencies well above the service times. With equal urgencies it
// is a two-moment fit to M/G/1 in order of arrival. The result is NaN if service
// has no third moment.
func RelativeUrgency(classes []Class, t float64) []float64 {
	load, urgency := work(1, classes...), 0.0
	for _, c := range classes {
		urgency += work(1, c) * c.Urgency / load
	}
	mean := work(2, classes...) / (2 * (1 - load))
	square := 2*mean*mean + work(3, classes...)/(3*(1-load))
	decay := 2 * mean / square

	tails := make([]float64, len(classes))
	for i, c := range classes {
		switch {
		case load >= 1:
			tails[i] = 1
		case math.IsInf(square, 1):
			tails[i] = math.NaN()
		default:
			tails[i] = min(load, mean*decay*math.Exp(-decay*(t+urgency-c.Urgency)))
		}
	}
	return tails
}
