package dist

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/lindley-sim/lindley/dist/internal/sample"
)

// FitTransform returns the three-stage distribution with a given mean whose
// Laplace transform comes nearest, by least squares, to values at the points at.
//
// This is the method of Lazowska and Addison, "Selecting parameter values for
// servers of the phase type" (1979). In a closed network the transform over the
// range of a server's arrival rates matters more than its variance, so take
// about 50 even points over that range. Many sets of stages fit about equally
// well: judge the result by its transform and not by its parameters.
func FitTransform(mean float64, at, values []float64) (Coxian, error) {
	if len(at) == 0 || len(at) != len(values) {
		return Coxian{}, fmt.Errorf("there are %d points and %d values; give a value for each of one or more points", len(at), len(values))
	}
	if err := cmp.Or(positive("mean", mean), each("the points", at, positive), each("the values", values, probability)); err != nil {
		return Coxian{}, err
	}
	return searchStages(mean, func(t stages) float64 { return t.misfit(at, values) }), nil
}

// fitStages fits the transform of a sample up to several times its own rate.
// That says little of the far tail, so the second moment is held near as well.
func fitStages(s *sample.Sample) Distribution {
	const points, reach = 50, 8
	at, values := make([]float64, points), make([]float64, points)
	for i := range at {
		at[i] = reach * float64(i+1) / points / s.Mean
		values[i] = average(s.Weights, func(k int) float64 { return math.Exp(-at[i] * s.Points[k]) })
	}
	return searchStages(s.Mean, func(t stages) float64 {
		excess := max(0, math.Abs(math.Log(t.secondMoment()/(s.Mean*s.Mean*(1+s.SCV))))-secondGate/2)
		return t.misfit(at, values) + 100*excess*excess
	})
}

// stages are a first exponential time and then, with probability p, a long one
// or else a short one.
type stages struct{ first, long, short, p float64 }

// stagesOf maps any three numbers to stages with the given mean.
func stagesOf(mean float64, x []float64) stages {
	share := func(x float64) float64 { return 1 / (1 + math.Exp(-max(-20, min(x, 20)))) }
	t := stages{first: mean * share(x[0]), p: share(x[2])}
	rest := mean * share(-x[0])
	t.short = rest * share(x[1])
	t.long = t.short + rest*share(-x[1])/t.p
	return t
}

func (t stages) misfit(at, values []float64) float64 {
	squares := 0.0
	for i, s := range at {
		gap := (t.p/(1+t.long*s)+(1-t.p)/(1+t.short*s))/(1+t.first*s) - values[i]
		squares += gap * gap
	}
	return squares
}

func (t stages) secondMoment() float64 {
	return 2 * (t.first*(t.first+t.p*t.long+(1-t.p)*t.short) + t.p*t.long*t.long + (1-t.p)*t.short*t.short)
}

// searchStages starts from several places, since the cost has flat stretches and false floors.
func searchStages(mean float64, cost func(stages) float64) Coxian {
	problem := optimize.Problem{Func: func(x []float64) float64 { return cost(stagesOf(mean, x)) }}
	best := stagesOf(mean, []float64{0, 0, 0})
	for _, first := range []float64{-4, -1} {
		for _, short := range []float64{-3, 1} {
			for _, p := range []float64{-5, -1} {
				settings := &optimize.Settings{FuncEvaluations: 1000, Converger: &optimize.FunctionConverge{Relative: 1e-6, Iterations: 40}}
				found, err := optimize.Minimize(problem, []float64{first, short, p}, settings, &optimize.NelderMead{SimplexSize: 1})
				if err == nil && found.F < cost(best) {
					best = stagesOf(mean, found.X)
				}
			}
		}
	}
	// A long exponential time is a short one and then, most often, a long one.
	return Coxian{Means: []float64{best.first, best.short, best.long}, Continue: []float64{1, best.p * (1 - best.short/best.long)}}
}
