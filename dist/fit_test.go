package dist_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lindley-sim/lindley/dist"
)

func sampleOf(d dist.Distribution, n int) []float64 { return specimen{name: "fit", d: d}.draw(n) }

func find(t *testing.T, fits []dist.Fit, family, method string) dist.Fit {
	t.Helper()
	i := slices.IndexFunc(fits, func(f dist.Fit) bool { return f.Family == family && f.Method == method })
	require.NotEqual(t, -1, i, "no %s by %s", family, method)
	return fits[i]
}

// requireGate works the moments out afresh.
func requireGate(t *testing.T, f dist.Fit, values []float64) {
	t.Helper()
	var first, second float64
	for _, x := range values {
		first, second = first+x/float64(len(values)), second+x*x/float64(len(values))
	}
	require.True(t, f.Accepted)
	require.NoError(t, f.Distribution.Check())
	require.InDelta(t, first, f.Distribution.Moment(1), 0.01*first)
	require.InDelta(t, second, f.Distribution.Moment(2), 0.05*second)
}

func TestFitFindsTheFamily(t *testing.T) {
	for family, d := range map[string]dist.Distribution{
		"constant":  dist.Constant{Value: 0.1},
		"exp":       dist.Exponential{Mean: 0.02},
		"erlang":    dist.Erlang{K: 4, Mean: 3},
		"uniform":   dist.Uniform{Min: 2, Max: 9},
		"gamma":     dist.Gamma{Mean: 5, SCV: 2.5},
		"lognormal": dist.LogNormal{Mean: 1e4, SCV: 0.8},
		"weibull":   dist.Weibull{Mean: 2, SCV: 0.2},
		"pareto":    dist.Pareto{Shape: 5, Min: 2},
		"geometric": dist.Geometric{Mean: 6},
		"hyperexp":  dist.HyperExp{Probs: []float64{0.9, 0.1}, Means: []float64{1, 12}},
		"coxian":    dist.Coxian{Means: []float64{1, 1, 15}, Continue: []float64{1, 0.1}},
		"empirical": dist.Mixture{Probs: []float64{0.7, 0.3}, Parts: []dist.Distribution{dist.Uniform{Min: 1, Max: 2}, dist.Gamma{Mean: 20, SCV: 0.01}}},
	} {
		t.Run(family, func(t *testing.T) {
			values := sampleOf(d, 20_000)
			best := must(dist.FitSample(values))[0]
			require.Equal(t, family, best.Family)
			requireGate(t, best, values)
			for _, x := range values[:100] {
				require.InDelta(t, d.CDF(x), best.Distribution.CDF(x), 0.02)
			}
		})
	}
}

// No nearby parameters may be more likely, by gonum's densities.
func TestFitsAreMostLikely(t *testing.T) {
	values := sampleOf(dist.Gamma{Mean: 3, SCV: 0.6}, 700)
	fits := must(dist.FitSample(values))
	for family, logDensity := range map[string]func(mean, scv float64) func(float64) float64{
		"gamma": func(mean, scv float64) func(float64) float64 {
			return distuv.Gamma{Alpha: 1 / scv, Beta: 1 / (mean * scv)}.LogProb
		},
		"lognormal": func(mean, scv float64) func(float64) float64 {
			return distuv.LogNormal{Mu: math.Log(mean) - math.Log1p(scv)/2, Sigma: math.Sqrt(math.Log1p(scv))}.LogProb
		},
		"weibull": func(mean, scv float64) func(float64) float64 {
			hazard := func(x float64) float64 { return -math.Log1p(-dist.Weibull{Mean: mean, SCV: scv}.CDF(x)) }
			shape := math.Log2(hazard(2) / hazard(1))
			return distuv.Weibull{K: shape, Lambda: math.Pow(hazard(1), -1/shape)}.LogProb
		},
	} {
		d := find(t, fits, family, "likelihood").Distribution
		likelihood := func(meanFactor, scvFactor float64) (total float64) {
			f := logDensity(dist.Mean(d)*meanFactor, dist.SCV(d)*scvFactor)
			for _, x := range values {
				total += f(x)
			}
			return total
		}
		for _, factor := range []float64{0.9999, 1.0001} {
			require.Less(t, likelihood(factor, 1), likelihood(1, 1), family)
			require.Less(t, likelihood(1, factor), likelihood(1, 1), family)
		}
	}
}

func TestFitThatLooksGoodButMissesAMomentIsRejected(t *testing.T) {
	values := append(sampleOf(dist.Exponential{Mean: 1}, 10_000), 60, 60)
	fits := must(dist.FitSample(values))
	exp := find(t, fits, "exp", "likelihood")
	require.Less(t, exp.Distance, 0.02)
	require.False(t, exp.Accepted)
	require.Regexp(t, `^its second moment is 2\d\.\d% below the sample's$`, exp.Reason)
	requireGate(t, fits[0], values)
}

func TestFitKeepsZerosApart(t *testing.T) {
	values := append(sampleOf(dist.Exponential{Mean: 2}, 7500), make([]float64, 2500)...)
	best := must(dist.FitSample(values))[0]
	require.Equal(t, "exp", best.Family)
	require.InDelta(t, 0.25, best.Distribution.CDF(0), 1e-12)
	requireGate(t, best, values)
}

func TestBestFitAlwaysPassesTheGate(t *testing.T) {
	rounded := sampleOf(dist.LogNormal{Mean: 3, SCV: 9}, 3000)
	for i, x := range rounded {
		rounded[i] = math.Round(x)
	}
	for _, values := range [][]float64{
		{0}, {0, 1}, {1, 2}, {0, 0, 5, 5}, {1, 1, 1, 1e9}, {1e-90, 1e90}, {1, 1 + 1e-15, 1 + 2e-15}, {5e-324, 1, 2}, rounded,
		sampleOf(dist.Pareto{Shape: 0.7, Min: 1}, 3000), sampleOf(dist.Gamma{Mean: 1, SCV: 200}, 3000), sampleOf(dist.Gamma{Mean: 1, SCV: 1e-9}, 300),
	} {
		fits := must(dist.FitSample(values))
		requireGate(t, fits[0], values)
		for _, f := range fits {
			require.Equal(t, f.Accepted, f.Reason == "")
		}
	}
	for _, values := range [][]float64{nil, {-1}, {1, math.NaN()}, {1, 1e300}} {
		_, err := dist.FitSample(values)
		require.Error(t, err)
	}
}

// The figures are from Lazowska and Addison, "Selecting parameter values for servers of the phase type" (1979).
func TestLazowskaAndAddison(t *testing.T) {
	at := []float64{0.2, 0.4, 0.6, 0.8, 1}
	transform := func(d dist.Distribution) (values []float64) {
		for _, s := range at {
			values = append(values, real(d.Transform(complex(s, 0))))
		}
		return values
	}
	server := func(t1, t2, t3, p float64) dist.Distribution {
		return must(dist.NewPhaseType([]float64{1, 0, 0}, [][]float64{{-1 / t1, p / t1, (1 - p) / t1}, {0, -1 / t2, 0}, {0, 0, -1 / t3}}))
	}
	observed := []float64{0.463, 0.276, 0.184, 0.130, 0.096}
	fitted, known := must(dist.FitTransform(8.7, at, observed)), server(2.1228, 77.68, 2.1228, 0.05896)
	require.InEpsilon(t, 8.7, dist.Mean(fitted), 1e-12)
	// The known fit has the smaller relative error, but the method minimises the absolute one.
	require.InEpsilonSlice(t, observed, transform(known), 0.0085)
	require.Less(t, floats.Distance(observed, transform(fitted), 2), floats.Distance(observed, transform(known), 2))
	require.InEpsilonSlice(t, observed, transform(must(dist.FitTransform(8.7, at, transform(known)))), 0.0085)
	require.InDelta(t, 3.0, math.Sqrt(dist.SCV(known)), 0.05)

	// Two servers with the observed mean and variance have quite other transforms.
	low := dist.HyperExp{Probs: []float64{0.010964, 0.989036}, Means: []float64{748.44, 0.49958}}
	high := dist.HyperExp{Probs: []float64{0.001202, 0.998798}, Means: []float64{2253.84, 5.99809}}
	require.InDeltaSlice(t, []float64{0.900, 0.824, 0.761, 0.706, 0.659}, transform(low), 0.001)
	require.InDeltaSlice(t, []float64{0.454, 0.294, 0.217, 0.172, 0.143}, transform(high), 0.001)
	for _, d := range []dist.Distribution{low, high} {
		require.InDeltaSlice(t, []float64{8.7, 12.7}, []float64{dist.Mean(d), math.Sqrt(dist.SCV(d))}, 0.005)
		require.InDeltaSlice(t, transform(d), transform(must(dist.FitTransform(dist.Mean(d), at, transform(d)))), 1e-4)
	}

	const scale = 2.33 / 53
	require.InDelta(t, 53.08, dist.Mean(server(3.16, 213, 2.58, 0.225)), 0.005)
	seconds := server(0.139, 9.37, 0.113, 0.225)
	require.InEpsilonSlice(t, []float64{0.139, 9.37, 0.113}, []float64{3.16 * scale, 213 * scale, 2.58 * scale}, 0.004)
	for p, span := range map[float64][2]float64{0.5: {0.27415, 0.27425}, 0.9: {7.7375, 7.7385}, 0.99: {29.305, 29.315}} {
		require.Less(t, seconds.CDF(span[0]), p)
		require.Greater(t, seconds.CDF(span[1]), p)
	}
}

func ExampleFitSample() {
	observed := make([]float64, 50_000)
	dist.Fill(dist.LogNormal{Mean: 2, SCV: 0.5}, dist.NewStream(1, 0, "log"), observed)
	fits, err := dist.FitSample(observed)
	if err != nil {
		panic(err)
	}
	best := fits[0]
	fmt.Printf("%s, mean %.1f, scv %.1f\n", best.Family, dist.Mean(best.Distribution), dist.SCV(best.Distribution))
	// Output: lognormal, mean 2.0, scv 0.5
}

// Points of a distribution function, joined by straight lines, make a mixture of
// uniform distributions.
func ExampleFitTransform() {
	measured := dist.Mixture{
		Probs: []float64{0.5, 0.3, 0.15, 0.05},
		Parts: []dist.Distribution{dist.Uniform{Max: 1}, dist.Uniform{Min: 1, Max: 3}, dist.Uniform{Min: 3, Max: 10}, dist.Uniform{Min: 10, Max: 100}},
	}
	var at, values []float64
	for i := range 50 {
		s := float64(i+1) / 50
		at, values = append(at, s), append(values, real(measured.Transform(complex(s, 0))))
	}
	server, err := dist.FitTransform(dist.Mean(measured), at, values)
	if err != nil {
		panic(err)
	}
	fmt.Printf("mean %.3f, at 0.5: %.2f for %.2f\n", dist.Mean(server), real(server.Transform(0.5)), values[24])
	// Output: mean 4.575, at 0.5: 0.52 for 0.52
}
