package arrivals

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

const (
	scoutGaps   = 5_000   // on which each start is tried
	maxFitGaps  = 100_000 // on which the best is finished
	minSwitches = 10      // with fewer, the changes are steps and no process
)

// Modulated is a Poisson process that switches between a calm and a burst,
// each lasting an exponential time.
type Modulated struct {
	Rates, Stays [2]float64 // calm first
	// The standard errors of their logarithms, which are NaN if they cannot be told.
	RateErrors, StayErrors [2]float64
}

func (m Modulated) mean() float64 {
	return (m.Rates[0]*m.Stays[0] + m.Rates[1]*m.Stays[1]) / (m.Stays[0] + m.Stays[1])
}

func (m Modulated) Dispersion() float64 {
	cycle, swing := m.Stays[0]+m.Stays[1], (m.Rates[1]-m.Rates[0])*m.Stays[0]*m.Stays[1]
	return 1 + 2*swing*swing/(cycle*cycle*cycle*m.mean())
}

// likelihood is the forward algorithm. Between arrivals the phase moves by the
// exponential of a 2×2 matrix, which has a closed form.
func (m Modulated) likelihood(gaps []float64) float64 {
	up, down := 1/m.Stays[0], 1/m.Stays[1]
	half := (m.Rates[0] + up - m.Rates[1] - down) / 2
	root := math.Sqrt(half*half + up*down)
	slowest := root - (m.Rates[0]+up+m.Rates[1]+down)/2
	// The projection on the slower mode.
	p00, p01, p10, p11 := (root-half)/(2*root), up/(2*root), down/(2*root), (root+half)/(2*root)
	calm := m.Rates[0] * m.Stays[0] / (m.Rates[0]*m.Stays[0] + m.Rates[1]*m.Stays[1])
	sum, product := 0.0, 1.0
	for _, gap := range gaps {
		fade := math.Exp(-2 * root * gap)
		a, b := calm*p00+(1-calm)*p10, calm*p01+(1-calm)*p11
		a, b = (a+fade*(calm-a))*m.Rates[0], (b+fade*(1-calm-b))*m.Rates[1]
		calm, sum = a/(a+b), sum+slowest*gap
		if product *= a + b; product < 1e-100 || product > 1e100 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return sum + math.Log(product)
}

// modulated searches over the logarithms of the parameters, in units of the mean gap.
func (s *sample) modulated() candidate {
	unit := s.span / s.n
	process := func(x []float64) Modulated {
		return Modulated{
			Rates: [2]float64{math.Exp(x[0]) / unit, math.Exp(x[1]) / unit},
			Stays: [2]float64{math.Exp(x[2]) * unit, math.Exp(x[3]) * unit},
		}
	}
	cost := func(n int) func([]float64) float64 {
		return func(x []float64) float64 {
			if l := process(x).likelihood(s.gaps[:min(n, len(s.gaps))]); l < math.Inf(1) {
				return -l
			}
			return math.Inf(1)
		}
	}
	var x []float64
	for _, stay := range []float64{1, 3.5, 6} {
		if next := descend(cost(scoutGaps), []float64{-0.7, 0.7, stay, stay - 0.7}, 1, 0.05); x == nil || cost(maxFitGaps)(next) < cost(maxFitGaps)(x) {
			x = next
		}
	}
	if process(x).likelihood(s.gaps) < poisson(s.n, s.span)+s.penalty(1) {
		return candidate{} // no polish will make up for three more parameters
	}
	if x = descend(cost(maxFitGaps), x, 0.1, 0.002); x[0] > x[1] {
		x = []float64{x[1], x[0], x[3], x[2]}
	}
	m := process(x)
	if switches := 2 * s.span / (m.Stays[0] + m.Stays[1]); switches < minSwitches || switches > 10*s.n {
		return candidate{}
	}
	score := m.likelihood(s.gaps) - s.penalty(3) // the fourth is spared, to win a tie with the renewal process that it may equal
	scale := 1 / (unit * m.mean())
	m.Rates = [2]float64{m.Rates[0] * scale, m.Rates[1] * scale}
	errors := standardErrors(cost(maxFitGaps), x)
	m.RateErrors, m.StayErrors = [2]float64(errors[:2]), [2]float64(errors[2:])
	return candidate{m, score}
}

func descend(cost func([]float64) float64, start []float64, step, tolerance float64) []float64 {
	settings := &optimize.Settings{FuncEvaluations: 600, Converger: &optimize.FunctionConverge{Absolute: tolerance, Iterations: 20}}
	found, _ := optimize.Minimize(optimize.Problem{Func: cost}, start, settings, &optimize.NelderMead{SimplexSize: step})
	if found == nil || math.IsInf(found.F, 0) {
		return start // and the score will reject it
	}
	return found.X
}

// standardErrors inverts the curvature of a negative log-likelihood at its least.
func standardErrors(cost func([]float64) float64, x []float64) []float64 {
	var curvature mat.SymDense
	fd.Hessian(&curvature, cost, x, &fd.Settings{Formula: fd.Central, Step: 0.01})
	for i := range x {
		// A rate of 0 leaves its own logarithm free, and must not spoil the others.
		curvature.SetSym(i, i, curvature.At(i, i)+1e-2)
	}
	var inverse mat.Dense
	failed := inverse.Inverse(&curvature) != nil
	errors := make([]float64, len(x))
	for i := range errors {
		if errors[i] = math.NaN(); !failed {
			errors[i] = math.Sqrt(inverse.At(i, i))
		}
	}
	return errors
}
