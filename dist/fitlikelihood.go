package dist

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist/internal/sample"
)

// These are the estimates of greatest likelihood, for values above 0 that are not all alike.

func fitUniform(s *sample.Sample) Distribution {
	return Uniform{Min: s.Sorted[0], Max: s.Sorted[len(s.Sorted)-1]}
}

func fitGeometric(s *sample.Sample) Distribution {
	if slices.ContainsFunc(s.Sorted, func(x float64) bool { return x != math.Floor(x) }) {
		return nil
	}
	return Geometric{s.Mean}
}

// logMoments returns the mean and the variance of log(X/mean).
func logMoments(s *sample.Sample) (mean, variance float64) {
	logs := make([]float64, len(s.Sorted))
	for i, x := range s.Sorted {
		logs[i] = math.Log(x / s.Mean)
	}
	return stat.PopMeanVariance(logs, nil)
}

func fitLogNormal(s *sample.Sample) Distribution {
	mu, variance := logMoments(s)
	return LogNormal{Mean: s.Mean * math.Exp(mu+variance/2), SCV: math.Expm1(variance)}
}

func fitPareto(s *sample.Sample) Distribution {
	mu, _ := logMoments(s)
	return Pareto{Shape: 1 / (mu - math.Log(s.Sorted[0]/s.Mean)), Min: s.Sorted[0]}
}

// shapeWhere returns the shape at which a rising function passes 0.
func shapeWhere(f func(shape float64) float64) float64 {
	low, high := 1e-3, 1e9
	for range 45 {
		if middle := math.Sqrt(low * high); f(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func gammaShape(s *sample.Sample) float64 {
	mu, _ := logMoments(s)
	return shapeWhere(func(shape float64) float64 { return mathext.Digamma(shape) - math.Log(shape) - mu })
}

func fitGamma(s *sample.Sample) Distribution { return Gamma{Mean: s.Mean, SCV: 1 / gammaShape(s)} }

func fitErlang(s *sample.Sample) Distribution {
	k := math.Round(gammaShape(s))
	if k < 2 || k > 20 { // beyond that, a whole shape is a coincidence
		return nil
	}
	return Erlang{K: int(k), Mean: s.Mean}
}

func fitWeibull(s *sample.Sample) Distribution {
	// Powers are taken of the values over the greatest, so that none overflows.
	mu, _ := logMoments(s)
	top := s.Points[len(s.Points)-1]
	mu += math.Log(s.Mean / top)
	sums := func(shape float64) (powers, logs float64) {
		for i, x := range s.Points {
			term := s.Weights[i] * math.Pow(x/top, shape)
			powers, logs = powers+term, logs+term*math.Log(x/top)
		}
		return powers, logs
	}
	shape := shapeWhere(func(shape float64) float64 {
		powers, logs := sums(shape)
		return logs/powers - 1/shape - mu
	})
	powers, _ := sums(shape)
	return Weibull{Mean: top * math.Pow(powers, 1/shape) * math.Gamma(1+1/shape), SCV: math.Expm1(weibullSpread(1 / shape))}
}

// fitBranches fits a hyperexponential distribution by expectation and
// maximisation, each round of which keeps the mean.
func fitBranches(n int) func(*sample.Sample) Distribution {
	return func(s *sample.Sample) Distribution {
		if s.SCV <= 1 {
			return nil
		}
		d := HyperExp{Probs: make([]float64, n), Means: make([]float64, n)}
		low, high := s.Sorted[len(s.Sorted)/4], s.Mean*(1+s.SCV)
		for i := range n {
			d.Probs[i], d.Means[i] = 1/float64(n), low*math.Pow(high/low, float64(i)/float64(n-1))
		}
		for round, last := 0, math.Inf(-1); round < 1000; round++ {
			likelihood := d.improve(s)
			if !((likelihood-last)*s.Size() > 1e-4) {
				break
			}
			last = likelihood
		}
		return d
	}
}

// improve makes one round in place, and returns the mean log-likelihood before it.
func (d HyperExp) improve(s *sample.Sample) float64 {
	n := len(d.Probs)
	probs, totals, heights, parts := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range n {
		heights[k] = math.Log(d.Probs[k] / d.Means[k])
	}
	likelihood := 0.0
	for i, x := range s.Points {
		for k := range n {
			parts[k] = heights[k] - x/d.Means[k]
		}
		top := slices.Max(parts)
		for k := range n {
			parts[k] = math.Exp(parts[k] - top)
		}
		density := sum(parts)
		likelihood += s.Weights[i] * (top + math.Log(density))
		for k := range n {
			share := s.Weights[i] * parts[k] / density
			probs[k], totals[k] = probs[k]+share, totals[k]+share*x
		}
	}
	for k := range n {
		d.Probs[k], d.Means[k] = probs[k], totals[k]/probs[k]
	}
	return likelihood
}
