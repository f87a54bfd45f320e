package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

// args holds the numbers under each key of a recipe, in the recipe's order.
type args [][]float64

// A recipe is one way to state a distribution.
type recipe struct {
	family string
	keys   string // separated by spaces
	make   func(args) (dist.Distribution, error)
}

func recipes() []recipe {
	return []recipe{
		{"constant", "value", one(func(x float64) dist.Distribution { return dist.Constant{Value: x} })},
		{"constant", "mean", one(func(x float64) dist.Distribution { return dist.Constant{Value: x} })},
		{"exp", "mean", one(func(mean float64) dist.Distribution { return dist.Exponential{Mean: mean} })},
		{"exp", "rate", exponentialWithRate},
		{"uniform", "min max", two(func(low, high float64) dist.Distribution { return dist.Uniform{Min: low, Max: high} })},
		{"erlang", "mean k", erlang},
		{"hyperexp", "mean scv", func(a args) (dist.Distribution, error) { return dist.BalancedHyperExp(a[0][0], a[1][0]) }},
		{"hyperexp", "probs means", func(a args) (dist.Distribution, error) { return dist.HyperExp{Probs: a[0], Means: a[1]}, nil }},
		{"gamma", "mean scv", spread(func(mean, scv float64) dist.Distribution { return dist.Gamma{Mean: mean, SCV: scv} })},
		{"lognormal", "mean scv", spread(func(mean, scv float64) dist.Distribution { return dist.LogNormal{Mean: mean, SCV: scv} })},
		{"weibull", "mean scv", spread(func(mean, scv float64) dist.Distribution { return dist.Weibull{Mean: mean, SCV: scv} })},
		{"pareto", "shape min", two(func(shape, low float64) dist.Distribution { return dist.Pareto{Shape: shape, Min: low} })},
		{"pareto", "mean shape", func(a args) (dist.Distribution, error) { return dist.ParetoWithMean(a[0][0], a[1][0]) }},
		{"pareto", "mean scv", paretoWithSCV},
		{"coxian", "means continue", func(a args) (dist.Distribution, error) { return dist.Coxian{Means: a[0], Continue: a[1]}, nil }},
		{"coxian", "rates continue", coxianWithRates},
		{"phase_type", "initial rates", phaseType},
		{"geometric", "mean", one(func(mean float64) dist.Distribution { return dist.Geometric{Mean: mean} })},
		{"geometric", "p", geometricWithP},
		{"empirical", "values", func(a args) (dist.Distribution, error) { return dist.NewEmpirical(a[0], nil) }},
		{"empirical", "values weights", func(a args) (dist.Distribution, error) { return dist.NewEmpirical(a[0], a[1]) }},
	}
}

func one(f func(float64) dist.Distribution) func(args) (dist.Distribution, error) {
	return func(a args) (dist.Distribution, error) { return f(a[0][0]), nil }
}

func two(f func(x, y float64) dist.Distribution) func(args) (dist.Distribution, error) {
	return func(a args) (dist.Distribution, error) { return f(a[0][0], a[1][0]), nil }
}

// spread is [two] for a mean and an scv, which may be 0.
func spread(f func(mean, scv float64) dist.Distribution) func(args) (dist.Distribution, error) {
	return two(func(mean, scv float64) dist.Distribution {
		if scv == 0 {
			return dist.Constant{Value: mean}
		}
		return f(mean, scv)
	})
}

func exponentialWithRate(a args) (dist.Distribution, error) {
	switch rate := a[0][0]; {
	case !(rate > 0):
		return nil, fmt.Errorf("rate must be above 0, not %v", rate)
	case math.IsInf(rate, 1):
		return dist.Constant{}, nil
	default:
		return dist.Exponential{Mean: 1 / rate}, nil
	}
}

func erlang(a args) (dist.Distribution, error) {
	k := a[1][0]
	if !(k >= 1 && k <= math.MaxInt32 && k == math.Floor(k)) {
		return nil, fmt.Errorf("k must be a whole number, 1 or more, not %v", k)
	}
	return dist.Erlang{K: int(k), Mean: a[0][0]}, nil
}

func paretoWithSCV(a args) (dist.Distribution, error) {
	scv := a[1][0]
	if !(scv > 0) {
		return nil, fmt.Errorf("scv must be above 0, not %v", scv)
	}
	return dist.ParetoWithMean(a[0][0], 1+math.Sqrt(1+1/scv))
}

func coxianWithRates(a args) (dist.Distribution, error) {
	means := make([]float64, len(a[0]))
	for i, rate := range a[0] {
		if !(rate > 0) {
			return nil, fmt.Errorf("rates must be above 0, not %v", rate)
		}
		means[i] = 1 / rate
	}
	return dist.Coxian{Means: means, Continue: a[1]}, nil
}

func phaseType(a args) (dist.Distribution, error) {
	phases := len(a[0])
	if phases == 0 || len(a[1]) != phases*phases {
		return nil, fmt.Errorf("initial has %d phases, so rates needs %[1]d rows of %[1]d numbers", phases)
	}
	return dist.NewPhaseType(a[0], slices.Collect(slices.Chunk(a[1], phases)))
}

func geometricWithP(a args) (dist.Distribution, error) {
	p := a[0][0]
	if !(p > 0 && p <= 1) {
		return nil, fmt.Errorf("p must be above 0 and at most 1, not %v", p)
	}
	return dist.Geometric{Mean: 1 / p}, nil
}
