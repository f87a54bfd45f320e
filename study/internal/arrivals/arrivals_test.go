package arrivals

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
)

func TestMaternasRate(t *testing.T) {
	s := sampleOf([]float64{0, 2, 3.5, 4.5, 5.5, 6.2, 7, 7.6, 8.1, 8.7, 9.2, 9.6, 10})
	for degree, want := range []struct {
		alphas     []float64
		likelihood float64
	}{
		{[]float64{0.182322}, -9.812141},
		{[]float64{-1.240681, 0.239058}, -7.309283},
		{[]float64{-1.546239, 0.371240, -0.011312}, -7.277300},
	} {
		p, likelihood := s.polynomial(degree)
		require.InDelta(t, want.likelihood, likelihood, 5e-7)
		for j, alpha := range want.alphas {
			require.InDelta(t, alpha, p.Coefficients[j]/math.Pow(10, float64(j)), 5e-7)
		}
		expected := func(from, until float64) float64 { return 10 * quad.Fixed(p.rate, from/10, until/10, 32, nil, 0) }
		require.InDelta(t, 12, expected(0, 10), 1e-6)
		if degree == 1 {
			var shares []float64
			for i, time := range s.times {
				shares = append(shares, 1-math.Exp(-expected(time-s.gaps[i], time)))
			}
			slices.Sort(shares)
			distance := 0.0
			for i, share := range shares {
				distance = max(distance, share-float64(i)/12, float64(i+1)/12-share)
			}
			require.InDelta(t, 0.52364, distance, 5e-6)
		}
	}
}

func TestTheForwardAlgorithmAgreesWithMatrixExponentials(t *testing.T) {
	m, gaps := Modulated{Rates: [2]float64{0.5, 4}, Stays: [2]float64{10, 2}}, []float64{0.1, 3, 0, 0.2, 7}
	share := mat.NewDense(1, 2, []float64{5.0 / 13, 8.0 / 13})
	for _, gap := range gaps {
		var move mat.Dense
		move.Exp(mat.NewDense(2, 2, []float64{-0.6 * gap, 0.1 * gap, 0.5 * gap, -4.5 * gap}))
		next := new(mat.Dense)
		next.Product(share, &move, mat.NewDiagDense(2, m.Rates[:]))
		share = next
	}
	require.InDelta(t, math.Log(mat.Sum(share)), m.likelihood(gaps), 1e-10)
}

// thinned draws n Poisson arrivals at a rate of at most 4.
func thinned(n int, rate func(t float64) float64) (times []float64) {
	random := rand.New(rand.NewPCG(1, 1))
	for now := 0.0; len(times) < n; {
		if now += random.ExpFloat64() / 4; 4*random.Float64() < rate(now) {
			times = append(times, now)
		}
	}
	return times
}

func TestFitTellsTheProcessesApart(t *testing.T) {
	const n = 6000
	steady := thinned(n, func(float64) float64 { return 2 })
	require.Equal(t, []Process{Poisson{}}, Fit(steady, nil))

	coarse := slices.Clone(steady)
	for i := range coarse {
		coarse[i] = math.Floor(coarse[i])
	}
	require.Equal(t, Poisson{}, Fit(coarse, nil)[0], "a clock that counts seconds makes no bursts")

	var everyThird []float64
	for chunk := range slices.Chunk(steady, 3) {
		everyThird = append(everyThird, chunk[0])
	}
	require.InEpsilon(t, 1.0/3, Fit(everyThird, nil)[0].(Renewal).Dispersion(), 0.1)

	steps := Fit(thinned(n, func(t float64) float64 { return []float64{1, 3, 2}[min(2, int(t/1000))] }), nil)[0].(Steps)
	require.InEpsilonSlice(t, []float64{1, 3, 2}, steps.Rates, 0.1)
	require.InDeltaSlice(t, []float64{0, 1000, 2000}, steps.Starts, 30)

	smooth := Fit(thinned(n, func(t float64) float64 { return math.Exp(t/3000 - 0.2) }), nil)[0].(Smooth)
	require.Len(t, smooth.Coefficients, 2)
	require.InEpsilon(t, 1.0/3000, smooth.Coefficients[1]/smooth.Span, 0.1)

	wave := Fit(thinned(n, func(t float64) float64 { return 2 + 1.5*math.Sin(2*math.Pi*t/250) }), nil)[0].(Steps)
	require.True(t, wave.Cyclic)
	require.InEpsilon(t, 250, wave.Period, 0.01)

	random, phase, until := rand.New(rand.NewPCG(2, 2)), 1, 0.0
	rates, stays := [2]float64{0.5, 4}, [2]float64{40, 10}
	bursts := Fit(thinned(n, func(t float64) float64 {
		for t > until {
			phase = 1 - phase
			until += stays[phase] * random.ExpFloat64()
		}
		return rates[phase]
	}), nil)[0].(Modulated)
	for i := range 2 {
		require.InDelta(t, math.Log(rates[i]), math.Log(bursts.Rates[i]), 3*bursts.RateErrors[i])
		require.InDelta(t, math.Log(stays[i]), math.Log(bursts.Stays[i]), 3*bursts.StayErrors[i])
		require.Less(t, bursts.StayErrors[i], 0.2)
	}
}
