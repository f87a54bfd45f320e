package arrivals

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
)

const maxDegree = 5

// Smooth is a Poisson process whose rate is the exponential of a polynomial in
// time/Span (Materna, An approach to the construction of workload models, 1979).
type Smooth struct {
	Coefficients []float64 // from the constant up
	Span         float64
}

func (Smooth) Dispersion() float64 { return 1 }

// rate returns that at a share x of the span.
func (p Smooth) rate(x float64) float64 {
	sum := 0.0
	for _, a := range slices.Backward(p.Coefficients) {
		sum = sum*x + a
	}
	return math.Exp(sum)
}

// Peak returns the greatest rate, nearly.
func (p Smooth) Peak() (peak float64) {
	const points = 1000
	for i := range points + 1 {
		peak = max(peak, p.rate(float64(i)/points))
	}
	return peak
}

// gentle reports whether the curve can be written with a few digits, and brings
// so many jobs. One that is fitted to a spike may slip between the nodes of its integral.
func (p Smooth) gentle(jobs float64) bool {
	const steepest, nodes = 2000, 1000
	return floats.Norm(p.Coefficients, math.Inf(1)) < steepest && math.Abs(p.Span*quad.Fixed(p.rate, 0, 1, nodes, nil, 0)/jobs-1) < 0.01
}

func (s *sample) smooth() (best candidate) {
	for degree := 1; degree <= maxDegree; degree++ {
		p, likelihood := s.polynomial(degree)
		if score := likelihood - s.penalty(degree+1); p.gentle(s.n) && (best.Process == nil || score > best.score) {
			best = candidate{p, score}
		}
	}
	return best
}

// polynomial maximises the log-likelihood, which is concave, by damped Newton steps.
func (s *sample) polynomial(degree int) (Smooth, float64) {
	const nodes = 64
	terms := degree + 1
	xs, weights := make([]float64, nodes), make([]float64, nodes)
	quad.Legendre{}.FixedLocations(xs, weights, 0, 1)
	seen := make([]float64, terms)
	for _, t := range s.times {
		addPowers(seen, t/s.span, 1)
	}
	// measure returns the log-likelihood, and the integrals of the rate times each power.
	measure := func(p Smooth) (likelihood float64, expected []float64) {
		expected = make([]float64, 2*terms)
		for i, x := range xs {
			addPowers(expected, x, weights[i]*s.span*p.rate(x))
		}
		for j, a := range p.Coefficients {
			likelihood += a * seen[j]
		}
		return likelihood - expected[0], expected
	}
	p := Smooth{make([]float64, terms), s.span}
	p.Coefficients[0] = math.Log(s.n / s.span)
	likelihood, expected := measure(p)
	for range 100 {
		slope, curvature := mat.NewVecDense(terms, nil), mat.NewDense(terms, terms, nil)
		for j := range terms {
			slope.SetVec(j, seen[j]-expected[j])
			curvature.SetRow(j, expected[j:j+terms])
		}
		var step mat.VecDense
		if step.SolveVec(curvature, slope) != nil || mat.Dot(&step, slope) < 1e-18*s.n {
			break
		}
		for size := 1.0; size > 1e-6; size /= 2 {
			next := Smooth{slices.Clone(p.Coefficients), s.span}
			for j := range terms {
				next.Coefficients[j] += size * step.AtVec(j)
			}
			if higher, moments := measure(next); higher >= likelihood {
				p, likelihood, expected = next, higher, moments
				break
			}
		}
	}
	return p, likelihood
}

func addPowers(sums []float64, x, weight float64) {
	for j := range sums {
		sums[j] += weight
		weight *= x
	}
}
