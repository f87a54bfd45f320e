package ctmc

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// grid returns independent queues, each with room for side-1 jobs and its own
// load and pace, and their steady state.
func grid(side int, loads, paces []float64) (states int, edges []Edge, want []float64) {
	states = int(math.Round(math.Pow(float64(side), float64(len(loads)))))
	want = make([]float64, states)
	for state := range states {
		want[state] = 1
		for k, stride := 0, 1; k < len(loads); k, stride = k+1, stride*side {
			n := state / stride % side
			if want[state] *= math.Pow(loads[k], float64(n)); n > 0 {
				edges = append(edges, Edge{int32(state), int32(state - stride), paces[k]}, Edge{int32(state - stride), int32(state), paces[k] * loads[k]})
			}
		}
	}
	normalize(want)
	return states, edges, want
}

func TestAgreesWithADenseSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		n := 2 + random.IntN(150)
		var edges []Edge
		dense := mat.NewDense(n, n, nil)
		ring := random.Perm(n)
		for k := range n + random.IntN(2*n) {
			from, to := ring[k%n], ring[(k+1)%n]
			if k >= n {
				to = (from + 1 + random.IntN(n-1)) % n
			}
			rate := math.Pow(10, 3*random.Float64())
			edges = append(edges, Edge{int32(from), int32(to), rate})
			dense.Set(to, from, dense.At(to, from)+rate)
			dense.Set(from, from, dense.At(from, from)-rate)
		}
		unit, want := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
		for j := range n {
			dense.Set(0, j, 1)
		}
		unit.SetVec(0, 1)
		require.NoError(t, want.SolveVec(dense, unit))

		eliminated, err := Stationary(t.Context(), n, edges)
		require.NoError(t, err)
		require.InDeltaSlice(t, want.RawVector().Data, eliminated, 1e-11)
		iterated, err := newMatrix(n, edges).iterate(t.Context())
		require.NoError(t, err)
		require.InDeltaSlice(t, eliminated, iterated, 1e-11)
	}
}

func TestEliminationKeepsTheSmallestShares(t *testing.T) {
	n, edges, want := grid(12, []float64{1e-9, 1e8}, []float64{1e6, 1e-6})
	got, err := Stationary(t.Context(), n, edges)
	require.NoError(t, err)
	require.InEpsilonSlice(t, want, got, 1e-13)
}

// The two ends are equally likely, with a valley of 1e-900 between them.
func TestSharesBeyondTheRangeOfAFloat(t *testing.T) {
	var edges []Edge
	for i := range int32(600) {
		up, down := 1.0, 1000.0
		if i >= 300 {
			up, down = down, up
		}
		edges = append(edges, Edge{i, i + 1, up}, Edge{i + 1, i, down})
	}
	got, err := Stationary(t.Context(), 601, edges)
	require.NoError(t, err)
	require.InEpsilonSlice(t, []float64{0.4995, 0.4995}, []float64{got[0], got[600]}, 1e-12)
}

func TestIterationOnHardChains(t *testing.T) {
	for name, c := range map[string]struct {
		side         int
		loads, paces []float64
	}{
		"heavy load":      {100, []float64{0.95, 0.9}, []float64{1, 1}},
		"far apart paces": {20, []float64{0.8, 1.2, 0.9}, []float64{1e4, 1, 1e-4}},
		"steep":           {20, []float64{1e-8, 50, 0.1}, []float64{1, 1, 1}},
		"many dimensions": {4, []float64{0.5, 1, 2, 0.7, 0.9, 3}, []float64{1, 10, 0.1, 1, 5, 0.01}},
	} {
		t.Run(name, func(t *testing.T) {
			n, edges, want := grid(c.side, c.loads, c.paces)
			got, err := newMatrix(n, edges).iterate(t.Context())
			require.NoError(t, err)
			require.Less(t, floats.Distance(want, got, 1), 1e-10)
			for i, share := range want {
				if share > 1e-15 {
					require.InEpsilon(t, share, got[i], 1e-5)
				}
			}
		})
	}
}

func TestStatesLeftForGood(t *testing.T) {
	got, err := Stationary(t.Context(), 5, []Edge{{0, 3, 1}, {0, 2, 1}, {2, 0, 1}, {3, 1, 1}, {1, 3, 3}, {4, 2, 1}})
	require.NoError(t, err)
	require.Equal(t, []float64{0, 0.25, 0, 0.75, 0}, got)

	_, err = Stationary(t.Context(), 3, []Edge{{0, 1, 1}, {0, 2, 1}})
	require.ErrorContains(t, err, "more than one set of states")
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, side := range []int{8, 25} {
		n, edges, _ := grid(side, []float64{1, 1, 1}, []float64{1, 1, 1})
		_, err := Stationary(ctx, n, edges)
		require.ErrorIs(t, err, context.Canceled)
	}
}
