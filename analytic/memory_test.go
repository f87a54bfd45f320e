package analytic_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

var threePages = [][]float64{{0.6, 0.3, 0.1}, {0.1, 0.7, 0.2}, {0.4, 0.1, 0.5}}

func expectation(pmf []float64) (mean float64) {
	for k, p := range pmf {
		mean += float64(k) * p
	}
	return mean
}

func skewedShares(r *rand.Rand, n int) []float64 {
	shares, total := make([]float64, n), 0.0
	for i := range shares {
		shares[i] = math.Pow(r.Float64(), 3) + 1e-4
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func TestThreeWaysToTheWorkingSetAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		n, window, stay := 1+r.IntN(6), 1+r.IntN(12), r.Float64()
		shares := skewedShares(r, n)
		var easton, general [][]float64
		for i := range n {
			easton, general = append(easton, make([]float64, n)), append(general, skewedShares(r, n))
			for j, p := range shares {
				easton[i][j] = (1 - stay) * p
			}
			easton[i][i] += stay
		}
		size, miss := analytic.WorkingSet(easton, window)
		closedSize, closedMiss := analytic.EastonWorkingSet(shares, stay, window)
		require.InDeltaSlice(t, []float64{closedSize, closedMiss}, []float64{size, miss}, 1e-10)

		size, miss = analytic.WorkingSet(general, window)
		require.InDelta(t, size, expectation(analytic.WorkingSetSizes(general, window)), 1e-10)
		require.InDelta(t, size+miss, expectation(analytic.WorkingSetSizes(general, window+1)), 1e-10)
	}
}

// listedLRU sums over every order that the top of the stack can have.
func listedLRU(shares []float64, top []int, size int) (hits float64) {
	held := 0.0
	for _, i := range top {
		held += shares[i]
	}
	if len(top) == size {
		return held
	}
	for i, p := range shares {
		if !slices.Contains(top, i) {
			hits += p / (1 - held) * listedLRU(shares, append(top, i), size)
		}
	}
	return hits
}

func TestLRUHitsAgainstEveryOrderOfTheStack(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		shares := skewedShares(r, 1+r.IntN(6))
		for size, hits := range analytic.LRUHits(shares, len(shares)) {
			require.InDelta(t, listedLRU(shares, nil, size), hits, 1e-11)
			require.LessOrEqual(t, analytic.FIFOHits(shares, size), hits+1e-11)
		}
	}
	alike := slices.Repeat([]float64{1.0 / 400}, 400)
	for size, hits := range analytic.LRUHits(alike, 300) {
		require.InDelta(t, float64(size)/400, hits, 1e-11)
	}
	require.InDelta(t, 0.75, analytic.FIFOHits(alike, 300), 1e-11)
}

func TestCacheSpeedUp(t *testing.T) {
	var gains []float64
	for _, hits := range []float64{0, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1} {
		gains = append(gains, analytic.CacheSpeedUp(hits, 1, 4))
	}
	digits(t, "1 1.600 1.818 2.105 2.500 2.759 3.077 3.478 4", gains...)
}

func TestBandwidth(t *testing.T) {
	digits(t, "1.140000", expectation(analytic.Bandwidth([][]float64{{0.9, 0.1}, {0.5, 0.5}})))
	digits(t, "0 0.627490 0.281472 0.091038 1.641", append(analytic.Bandwidth(threePages), analytic.BandwidthBound(threePages))...)
	for modules, figures := range map[int]string{4: "2.218750 2.828125 3.185547", 8: "3.245018 4.367527 5.086961", 16: "4.704258 6.556387 7.808527"} {
		var means []float64
		for buffer := range 3 {
			means = append(means, expectation(analytic.UniformBandwidth(modules, buffer)))
		}
		digits(t, figures, means...)
	}
	alike := slices.Repeat([][]float64{slices.Repeat([]float64{0.125}, 8)}, 8)
	require.InDeltaSlice(t, analytic.UniformBandwidth(8, 0), analytic.Bandwidth(alike), 1e-12)
	require.True(t, math.IsNaN(analytic.Bandwidth([][]float64{{0, 1}, {1, 0}})[1]), "the first module opens every cycle")

	r := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		chain := make([][]float64, 1+r.IntN(6))
		for i := range chain {
			chain[i] = skewedShares(r, len(chain))
		}
		require.LessOrEqual(t, expectation(analytic.Bandwidth(chain)), analytic.BandwidthBound(chain)+1e-12)
	}
}
