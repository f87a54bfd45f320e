package stats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/stats"
)

func TestSketchAgreesWithSorting(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		var parts [3]stats.Sketch
		parts[0].Add(17)
		parts[0].Reset()
		values := make([]float64, 1+r.IntN(1<<r.IntN(11)))
		zeros, spread := r.Float64()*1.1, r.Float64()*20
		for i := range values {
			if r.Float64() > zeros {
				values[i] = math.Exp(spread * r.NormFloat64())
			}
			parts[r.IntN(3)].Add(values[i])
		}
		s := &parts[2]
		s.Merge(&parts[0])
		s.Merge(&parts[1])
		slices.Sort(values)
		n := len(values)
		require.EqualValues(t, n, s.Count())
		require.Equal(t, values[n-1], s.Max())
		for _, percent := range []int{1, 7, 50, 90, 95, 99, 100} {
			want := values[(percent*n+99)/100-1]
			require.InDelta(t, want, s.Quantile(float64(percent)/100), want*stats.SketchError)
			share := func(x float64) float64 {
				return float64(sort.Search(n, func(i int) bool { return values[i] > x })) / float64(n)
			}
			require.LessOrEqual(t, s.CDF(want), share(want*(1+stats.SketchError)))
			require.GreaterOrEqual(t, s.CDF(want), share(want*(1-stats.SketchError)))
		}
	}
}

func TestSketchOfNothingAndOfAConstant(t *testing.T) {
	var s stats.Sketch
	for _, x := range []float64{s.Mean(), s.Max(), s.Quantile(0.5), s.CDF(1)} {
		require.True(t, math.IsNaN(x))
	}
	for range 10 {
		s.Add(0.3)
	}
	require.Equal(t, 0.3, s.Quantile(0.5))
	require.Equal(t, 1.0, s.CDF(0.3))
}

func TestIntervalMatchesStudentsTable(t *testing.T) {
	e := stats.Mean([]float64{1, 2, 3, 4, 5})
	require.Equal(t, 3.0, e.Value)
	require.InDelta(t, 2.776445*math.Sqrt(0.5), e.HalfWidth(0.95), 1e-6)
	require.InDelta(t, 7.173182*math.Sqrt(0.5), e.HalfWidth(0.998), 1e-6)
	require.True(t, math.IsNaN(stats.Mean([]float64{1}).HalfWidth(0.95)))

	e = stats.Ratio([]float64{1, 7}, []float64{1, 3}) // residuals -1 and 1
	require.Equal(t, stats.Estimate{Value: 2, StdErr: 0.5, N: 2}, e)
}

func TestWarmUp(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	step, ramp := make([]float64, 2000), make([]float64, 2000)
	for i := range step {
		step[i], ramp[i] = r.Float64(), float64(i)
		if i < 300 {
			step[i] += 5
		}
	}
	cut, settled := stats.WarmUp(step)
	require.True(t, settled)
	require.InDelta(t, 325, cut, 25)
	_, settled = stats.WarmUp(ramp)
	require.False(t, settled)
}

func ExampleLevel() {
	var queue stats.Level
	queue.Set(1, 2)
	queue.Set(4, 1)
	fmt.Println(queue.Mean(8))
	// Output: 1.25
}

func TestSketchCountsPastTheWidthOfItsCounters(t *testing.T) {
	var a, b stats.Sketch
	for range 150_000 {
		a.Add(0, 1, 1, 4)
	}
	for range 50_000 {
		b.Add(0, 1)
	}
	b.Add(1e-9, 1e9) // so that its counters move
	b.Merge(&a)
	b.Merge(&a)
	const n = 1_300_002.0
	require.InDelta(t, 350_000/n, b.CDF(0), 1e-15)
	require.InDelta(t, 1_000_001/n, b.CDF(2), 1e-15)
	require.InEpsilon(t, 1, b.Quantile(1_000_001/n), stats.SketchError)
	require.InEpsilon(t, 4, b.Quantile(1_000_002/n), stats.SketchError)
	eighths := map[float64]int64{}
	for edge, count := range b.Eighths() {
		eighths[edge] = count
	}
	require.EqualValues(t, 650_000, eighths[1])
	require.EqualValues(t, 300_000, eighths[4])
}
