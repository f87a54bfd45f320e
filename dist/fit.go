package dist

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist/internal/sample"
)

// A Fit is a distribution fitted to a sample, and how well it stands for it.
type Fit struct {
	Distribution Distribution
	Family       string // as a scenario names it; zeros in the sample make it a part of a [Mixture]
	Method       string // "likelihood", "moments", "transform" or "sample"

	Distance    float64 // the largest gap from the sample's distribution function
	MeanError   float64 // as a share of the sample's mean
	SecondError float64 // likewise, in the second moment

	Accepted bool
	Reason   string // why not, as a clause

	score float64 // Schwarz's criterion
}

// Waits depend on the first two moments, and a fit that looks good can miss
// them. The distance may be greater if chance explains it.
const (
	meanGate     = 0.01
	secondGate   = 0.05
	distanceGate = 0.02
	chanceGate   = 1.63 // Kolmogorov's limit at 1%, times the root of the sample's size
)

// A candidate is a fit that has not yet been judged.
type candidate struct {
	family, method string
	parameters     float64
	fit            func(*sample.Sample) Distribution // nil if the family has no member for the sample
}

// candidates lists, for each family, its fits in order of preference.
func candidates() [][]candidate {
	return [][]candidate{
		{{"exp", "likelihood", 1, func(s *sample.Sample) Distribution { return Exponential{s.Mean} }}},
		{{"erlang", "likelihood", 1.5, fitErlang}}, // a whole number counts for less than a real one
		{{"uniform", "likelihood", 2, fitUniform}},
		{{"gamma", "likelihood", 2, fitGamma}, {"gamma", "moments", 2, func(s *sample.Sample) Distribution { return Gamma{s.Mean, s.SCV} }}},
		{{"lognormal", "likelihood", 2, fitLogNormal}, {"lognormal", "moments", 2, func(s *sample.Sample) Distribution { return LogNormal{s.Mean, s.SCV} }}},
		{{"weibull", "likelihood", 2, fitWeibull}, {"weibull", "moments", 2, func(s *sample.Sample) Distribution { return Weibull{s.Mean, s.SCV} }}},
		{{"pareto", "likelihood", 2, fitPareto}},
		{{"geometric", "likelihood", 1, fitGeometric}},
		{{"hyperexp", "likelihood", 3, fitBranches(2)}},
		{{"hyperexp", "likelihood", 5, fitBranches(3)}},
		{{"coxian", "transform", 4, fitStages}},
	}
}

// FitSample fits every usual family to some observed values, and returns the
// fits with the best first. That one is always accepted.
//
// A fit is accepted if its mean is within 1% of the sample's, its second moment
// within 5%, and its distribution function within 0.02 or what chance explains.
// Accepted fits are ranked by Schwarz's criterion on a histogram, so that a
// parameter must earn its place. After them comes a short [Empirical] that keeps
// both moments, and then those rejected.
func FitSample(values []float64) ([]Fit, error) {
	if len(values) == 0 {
		return nil, errors.New("there are no values to fit")
	}
	if err := each("the values", values, nonNegative); err != nil {
		return nil, err
	}
	sorted := slices.Sorted(slices.Values(values))
	if last := sorted[len(sorted)-1]; last == sorted[0] {
		return []Fit{{Distribution: Constant{last}, Family: "constant", Method: "sample", Accepted: true}}, nil
	} else if last > 1e100 || last < 1e-100 {
		return nil, fmt.Errorf("the greatest value is %v, too far from 1 to fit; change the unit", last)
	}
	all := sample.New(sorted)
	accepted, rejected := fitFamilies(all)

	points, err := NewEmpirical(all.Condense(64, secondGate/10))
	if err != nil {
		return nil, err
	}
	fallback := judge(points, all)
	fallback.Family, fallback.Method, fallback.Accepted, fallback.Reason = "empirical", "sample", true, ""
	return slices.Concat(accepted, []Fit{fallback}, rejected), nil
}

func fitFamilies(all *sample.Sample) (accepted, rejected []Fit) {
	zeros := all.Share(0)
	positives := all.Above(0)
	if positives.SCV == 0 {
		return nil, nil
	}
	for _, family := range candidates() {
		for _, c := range family {
			d := c.fit(positives)
			if d == nil || d.Check() != nil {
				continue
			}
			score := positives.Deviance(d.CDF) + c.parameters*math.Log(positives.Size())
			if zeros > 0 {
				d = Mixture{Probs: []float64{zeros, 1 - zeros}, Parts: []Distribution{Constant{}, d}}
			}
			f := judge(d, all)
			if f.Family, f.Method, f.score = c.family, c.method, score; f.Accepted {
				accepted = append(accepted, f)
				break
			}
			rejected = append(rejected, f)
		}
	}
	slices.SortStableFunc(accepted, func(a, b Fit) int { return cmp.Compare(a.score, b.score) })
	slices.SortStableFunc(rejected, func(a, b Fit) int { return cmp.Compare(a.Distance, b.Distance) })
	return accepted, rejected
}

func judge(d Distribution, s *sample.Sample) Fit {
	f := Fit{
		Distribution: d, Distance: s.Distance(d.CDF),
		MeanError: d.Moment(1)/s.Mean - 1, SecondError: d.Moment(2)/(s.Mean*s.Mean*(1+s.SCV)) - 1,
	}
	switch limit := max(distanceGate, chanceGate/math.Sqrt(s.Size())); {
	case !(math.Abs(f.MeanError) <= meanGate):
		f.Reason = "its mean " + offBy(f.MeanError)
	case !(math.Abs(f.SecondError) <= secondGate):
		f.Reason = "its second moment " + offBy(f.SecondError)
	case !(f.Distance <= limit):
		f.Reason = fmt.Sprintf("its distribution function is up to %.3f from the sample's", f.Distance)
	default:
		f.Accepted = true
	}
	return f
}

func offBy(share float64) string {
	switch {
	case math.IsInf(share, 1):
		return "is infinite"
	case share > 100:
		return fmt.Sprintf("is %.3g times the sample's", 1+share)
	case share > 0:
		return fmt.Sprintf("is %.1f%% above the sample's", 100*share)
	}
	return fmt.Sprintf("is %.1f%% below the sample's", -100*share)
}
