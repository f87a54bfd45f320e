package dist_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/lindley-sim/lindley/dist"
)

// A specimen is a distribution with its mean and SCV, worked out on paper.
type specimen struct {
	name      string
	d         dist.Distribution
	mean, scv float64
	// pole is the θ from which E[exp(θX)] is infinite.
	pole float64
	// atoms are where a discrete distribution lies.
	atoms []float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func upTo(n int) []float64 {
	counts := make([]float64, n)
	for i := range counts {
		counts[i] = float64(i + 1)
	}
	return counts
}

var inf = math.Inf(1)

// A new distribution needs a line here, and is then tested in every way below.
func specimens() []specimen {
	return []specimen{
		{"constant", dist.Constant{Value: 2.5}, 2.5, 0, inf, []float64{2.5}},
		{"exponential", dist.Exponential{Mean: 0.04}, 0.04, 1, 25, nil},
		{"uniform", dist.Uniform{Min: 1, Max: 4}, 2.5, 0.12, inf, nil},
		{"uniform point", dist.Uniform{Min: 3, Max: 3}, 3, 0, inf, []float64{3}},
		{"erlang 3", dist.Erlang{K: 3, Mean: 6}, 6, 1. / 3, 0.5, nil},
		{"erlang 40", dist.Erlang{K: 40, Mean: 2}, 2, 0.025, 20, nil},
		{"hyperexp", dist.HyperExp{Probs: []float64{0.5, 0, 0.5, 0}, Means: []float64{1, 50, 3, 99}}, 2, 1.5, 1. / 3, nil},
		{"hyperexp balanced", must(dist.BalancedHyperExp(2, 4)), 2, 4, (1 - math.Sqrt(0.6)) / 2, nil},
		{"gamma narrow", dist.Gamma{Mean: 3, SCV: 0.4}, 3, 0.4, 1 / 1.2, nil},
		{"gamma 1", dist.Gamma{Mean: 4, SCV: 1}, 4, 1, 0.25, nil},
		{"gamma wide", dist.Gamma{Mean: 0.5, SCV: 4}, 0.5, 4, 0.5, nil},
		{"lognormal narrow", dist.LogNormal{Mean: 5, SCV: 0.01}, 5, 0.01, 0, nil},
		{"lognormal wide", dist.LogNormal{Mean: 2, SCV: 3}, 2, 3, 0, nil},
		{"weibull narrow", dist.Weibull{Mean: 2, SCV: 0.02}, 2, 0.02, inf, nil},
		{"weibull rayleigh", dist.Weibull{Mean: 1, SCV: 4/math.Pi - 1}, 1, 4/math.Pi - 1, inf, nil},
		{"weibull 1", dist.Weibull{Mean: 2, SCV: 1}, 2, 1, 0.5, nil},
		{"weibull wide", dist.Weibull{Mean: 3, SCV: 5}, 3, 5, 0, nil},
		{"pareto light", dist.Pareto{Shape: 9, Min: 8}, 9, 1. / 63, 0, nil},
		{"pareto heavy", must(dist.ParetoWithMean(3, 1.5)), 3, inf, 0, nil},
		{"geometric", dist.Geometric{Mean: 4}, 4, 0.75, math.Log(4. / 3), upTo(120)},
		{"geometric 1", dist.Geometric{Mean: 1}, 1, 0, inf, upTo(2)},
		{"empirical", must(dist.NewEmpirical([]float64{4, 0, 1, 4, 9}, []float64{1, 1, 2, 4, 0})), 2.75, 10.25/7.5625 - 1, inf, []float64{0, 1, 4}},
		{"empirical even", must(dist.NewEmpirical(upTo(7), nil)), 4, 0.25, inf, upTo(7)},
		{"coxian", dist.Coxian{Means: []float64{1, 2, 4, 99}, Continue: []float64{1, 0.25, 0}}, 4, 0.75, 0.25, nil},
		// Each phase leads to the other or ends with equal chance, so that the time is exponential.
		{"phase type", must(dist.NewPhaseType([]float64{0.3, 0, 0.7}, [][]float64{{-4, 0, 2}, {0, -0.1, 0}, {2, 0, -4}})), 0.5, 1, 2, nil},
		{"phase type loop", must(dist.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 1}, {0.5, -1}})), 4, 0.75, 1 - math.Sqrt(0.5), nil},
		{"mixture", dist.Mixture{
			Probs: []float64{0.5, 0.25, 0.25, 0},
			Parts: []dist.Distribution{dist.Constant{}, dist.Uniform{Min: 1, Max: 3}, dist.Exponential{Mean: 2}, dist.Pareto{Shape: 1, Min: 1}},
		}, 1, 25. / 12, 0.5, nil},
	}
}

func forAll(t *testing.T, test func(*testing.T, specimen)) {
	t.Helper()
	for _, s := range specimens() {
		t.Run(s.name, func(t *testing.T) { test(t, s) })
	}
}

func (s specimen) draw(n int) []float64 {
	values := make([]float64, n)
	dist.Fill(s.d, dist.NewStream(1, 0, s.name), values)
	return values
}

// expect returns E[f(X)] from the distribution function alone, as f(0) plus
// the integral of f'(x) P(X > x).
func (s specimen) expect(f, slope func(float64) float64) float64 {
	total := 0.0
	if s.atoms != nil {
		for _, x := range s.atoms {
			total += f(x) * (s.d.CDF(x) - s.d.CDF(x-1e-9))
		}
		return total
	}
	// The pieces shrink towards 0, and end at the corners of the specimens.
	edges := []float64{0}
	for x := 0x1p-30; x < 1e5 && s.d.CDF(edges[len(edges)-1]) < 1; x += min(x, 0.25+math.Floor(x/64)) {
		edges = append(edges, x)
	}
	for i := 1; i < len(edges); i++ {
		total += quad.Fixed(func(x float64) float64 { return slope(x) * (1 - s.d.CDF(x)) }, edges[i-1], edges[i], 12, nil, 0)
	}
	return f(0) + total
}

func TestMoments(t *testing.T) {
	forAll(t, func(t *testing.T, s specimen) {
		require.NoError(t, s.d.Check())
		require.InDelta(t, 1, s.d.Moment(0), 1e-15)
		require.InEpsilon(t, s.mean, dist.Mean(s.d), 1e-14)
		if math.IsInf(s.scv, 1) {
			require.Equal(t, inf, dist.SCV(s.d))
			return
		}
		require.InDelta(t, s.scv, dist.SCV(s.d), 1e-13)
		for k := 1.0; k <= 3; k++ {
			want := s.expect(func(x float64) float64 { return math.Pow(x, k) }, func(x float64) float64 { return k * math.Pow(x, k-1) })
			require.InEpsilon(t, want, s.d.Moment(int(k)), math.Pow(100, k-6)*10, "moment %v", k)
		}
	})
}

func TestCDFRisesFromZeroToOne(t *testing.T) {
	forAll(t, func(t *testing.T, s specimen) {
		require.Zero(t, s.d.CDF(-1))
		require.Zero(t, s.d.CDF(-inf))
		require.InDelta(t, 1, s.d.CDF(inf), 1e-15)
		last := 0.0
		for x := 0.0; x < 1e30; x = 1.3*x + 1e-3 {
			p := s.d.CDF(x)
			require.True(t, p >= last-1e-14 && p <= 1, "CDF(%v) = %v after %v", x, p, last)
			last = p
		}
	})
}

func TestTransformAgreesWithCDF(t *testing.T) {
	forAll(t, func(t *testing.T, s specimen) {
		require.InDelta(t, 0, cmplx.Abs(s.d.Transform(0)-1), 1e-15)
		for _, z := range []complex128{0.01, 1, 0.3 + 2i, 0.5 - 9i, 12 + 5i} {
			f := func(x float64) complex128 { return cmplx.Exp(-z * complex(x, 0)) }
			want := complex(
				s.expect(func(x float64) float64 { return real(f(x)) }, func(x float64) float64 { return real(-z * f(x)) }),
				s.expect(func(x float64) float64 { return imag(f(x)) }, func(x float64) float64 { return imag(-z * f(x)) }),
			)
			require.InDelta(t, 0, cmplx.Abs(s.d.Transform(z)-want), 1e-10, "at %v", z)
		}
		for _, z := range []complex128{1e-300, 1e-9i, 3i, 1 + 1e4i, 1e12, 1e9 + 1e12i} {
			require.LessOrEqual(t, cmplx.Abs(s.d.Transform(z)), 1+1e-12, "at %v", z)
		}
	})
}

func TestTransformBelowZero(t *testing.T) {
	forAll(t, func(t *testing.T, s specimen) {
		require.Equal(t, complex(inf, 0), s.d.Transform(complex(-min(s.pole*1.0001+1e-9, 1e6), 0)))
		if s.pole == 0 {
			return
		}
		theta := min(s.pole/4, 1)
		want := s.expect(func(x float64) float64 { return math.Exp(theta * x) }, func(x float64) float64 { return theta * math.Exp(theta*x) })
		got := s.d.Transform(complex(-theta, 0))
		require.InEpsilon(t, want, real(got), 1e-9)
		require.Zero(t, imag(got))
	})
}

// The limits are those of Kolmogorov and of the normal law, at about 1 in 100,000.
func TestSamplesFollowCDF(t *testing.T) {
	const n = 200_000
	forAll(t, func(t *testing.T, s specimen) {
		values := s.draw(n)
		slices.Sort(values)
		require.GreaterOrEqual(t, values[0], 0.0)
		total := 0.0
		for i, x := range values {
			total += x
			if i%97 == 0 {
				count, _ := slices.BinarySearch(values, math.Nextafter(x, inf))
				require.InDelta(t, s.d.CDF(x), float64(count)/n, 2.5/math.Sqrt(n), "at %v", x)
			}
		}
		if s.scv < inf {
			require.InDelta(t, s.mean, total/n, 4.5*s.mean*math.Sqrt(s.scv/n)+1e-12)
		}
	})
}

// The largest gap from the distribution function says nothing of the far tails,
// for which the ziggurats have code of their own.
func TestTails(t *testing.T) {
	const n = 4_000_000
	for _, tail := range []struct {
		d      dist.Distribution
		points []float64
	}{
		{dist.Exponential{Mean: 1}, []float64{1e-4, 0.05, 6, 7.7, 9, 11}},
		{dist.LogNormal{Mean: math.Exp(0.5), SCV: math.E - 1}, []float64{math.Exp(-4), math.Exp(-3), 1, math.Exp(3), math.Exp(3.66), math.Exp(4)}},
	} {
		values := specimen{name: "tail", d: tail.d}.draw(n)
		for _, point := range tail.points {
			count, p := 0, tail.d.CDF(point)
			for _, x := range values {
				if x <= point {
					count++
				}
			}
			require.InDelta(t, n*p, count, 4.5*math.Sqrt(n*p*(1-p)), "%T at %v", tail.d, point)
		}
	}
}

func TestFillDrawsWhatSampleWould(t *testing.T) {
	forAll(t, func(t *testing.T, s specimen) {
		stream := dist.NewStream(1, 0, s.name)
		one := make([]float64, 5000)
		for i := range one {
			one[i] = s.d.Sample(stream)
		}
		require.Equal(t, one, s.draw(len(one)))
		require.Zero(t, testing.AllocsPerRun(10, func() {
			s.d.Sample(stream)
			dist.Fill(s.d, stream, one[:32])
		}))
	})
}

func TestWeibullShape(t *testing.T) {
	for _, shape := range []float64{0.06, 0.3, 0.999, 2, 30, 199, 201, 1000} {
		mean := math.Gamma(1 + 1/shape)
		d := dist.Weibull{Mean: mean, SCV: math.Gamma(1+2/shape)/(mean*mean) - 1}
		require.InEpsilon(t, 1-math.Exp(-2), d.CDF(math.Pow(2, 1/shape)), 1e-8, "shape %v", shape)
	}
}

func TestBadParameters(t *testing.T) {
	second := func(_ dist.Distribution, err error) error { return err }
	for want, err := range map[string]error{
		"a constant must be":             dist.Constant{Value: -1}.Check(),
		"above 0, not NaN":               dist.Exponential{Mean: math.NaN()}.Check(),
		"above 0, not +Inf":              dist.Gamma{Mean: inf, SCV: 1}.Check(),
		"max (1) must not be below":      dist.Uniform{Min: 2, Max: 1}.Check(),
		"min must be":                    dist.Uniform{Min: -2, Max: 1}.Check(),
		"k must be":                      dist.Erlang{Mean: 1}.Check(),
		"use a constant":                 dist.LogNormal{Mean: 1}.Check(),
		"scv must be at most":            dist.Weibull{Mean: 1, SCV: 1e20}.Check(),
		"shape must be a finite":         dist.Pareto{Min: 1}.Check(),
		"the count starts at 1":          dist.Geometric{Mean: 0.5}.Check(),
		"add up to 1, not 0":             dist.HyperExp{}.Check(),
		"add up to 1, not 0.9":           dist.HyperExp{Probs: []float64{0.5, 0.4}, Means: []float64{1, 2}}.Check(),
		"each of probs must be between":  dist.HyperExp{Probs: []float64{1.5, -0.5}, Means: []float64{1, 2}}.Check(),
		"each of means":                  dist.HyperExp{Probs: []float64{1}, Means: []float64{0}}.Check(),
		"1 probs and 2 means":            dist.HyperExp{Probs: []float64{1}, Means: []float64{1, 2}}.Check(),
		"must come from NewEmpirical":    new(dist.Empirical).Check(),
		"continue needs 1 probabilities": dist.Coxian{Means: []float64{1, 2}}.Check(),
		"each of continue":               dist.Coxian{Means: []float64{1, 2}, Continue: []float64{2}}.Check(),
		"part 1: mean must be":           dist.Mixture{Probs: []float64{1}, Parts: []dist.Distribution{dist.Exponential{}}}.Check(),
		"part 1 has no distribution":     dist.Mixture{Probs: []float64{1}, Parts: []dist.Distribution{nil}}.Check(),
		"must come from NewPhaseType":    new(dist.PhaseType).Check(),
		"1 rows of 1 numbers":            second(dist.NewPhaseType([]float64{1}, [][]float64{{-1, 0}})),
		"has 2 on the diagonal":          second(dist.NewPhaseType([]float64{1}, [][]float64{{2}})),
		"row 1 of rates adds up to 1":    second(dist.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 2}, {0, -1}})),
		"the time never ends":            second(dist.NewPhaseType([]float64{1, 0}, [][]float64{{-1, 1}, {2, -2}})),
		"initial must add up to 1":       second(dist.NewPhaseType([]float64{0.5}, [][]float64{{-1}})),
		"for less use erlang":            second(dist.BalancedHyperExp(1, 0.5)),
		"for the mean to be finite":      second(dist.ParetoWithMean(1, 1)),
		"at least one number":            second(dist.NewEmpirical(nil, nil)),
		"2 values and 1 weights":         second(dist.NewEmpirical([]float64{1, 2}, []float64{1})),
		"each of values":                 second(dist.NewEmpirical([]float64{-1}, nil)),
		"the sum of weights must be a f": second(dist.NewEmpirical([]float64{1}, []float64{0})),
	} {
		require.ErrorContains(t, err, want)
	}
}

func BenchmarkFill(b *testing.B) {
	for _, s := range specimens() {
		b.Run(s.name, func(b *testing.B) {
			stream, block := dist.NewStream(1, 0, s.name), make([]float64, 32)
			for i := 0; i < b.N; i += len(block) {
				dist.Fill(s.d, stream, block)
			}
		})
	}
}

func BenchmarkTransform(b *testing.B) {
	for _, s := range specimens() {
		b.Run(s.name, func(b *testing.B) {
			for b.Loop() {
				s.d.Transform(complex(2/s.mean, 20/s.mean))
			}
		})
	}
}
