package analytic_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

// The matrix is from section 3 of Stewart, "A direct numerical method for queueing networks" (1979).
func TestStewartsMatrix(t *testing.T) {
	var chain analytic.MarkovChain
	for from, row := range [][]float64{{0, 0, 1.7, 0.4}, {0.8, 0, 0, 0}, {0.2, 1.5, 0, 0}, {0, 0.3, 0.2, 0}} {
		for to, rate := range row {
			chain.Add(from, to, rate)
		}
	}
	shares, err := chain.Stationary(t.Context())
	require.NoError(t, err)
	require.InEpsilonSlice(t, []float64{680. / 3567, 1599. / 3567, 744. / 3567, 544. / 3567}, shares, 1e-15)
}

func TestChainRefusesWhatIsNoRate(t *testing.T) {
	for _, rate := range []float64{-1, math.NaN(), math.Inf(1)} {
		var chain analytic.MarkovChain
		chain.Add(0, 1, rate)
		_, err := chain.Stationary(t.Context())
		require.ErrorContains(t, err, "cannot go from state 0 to state 1")
	}
	shares, err := new(analytic.MarkovChain).Stationary(t.Context())
	require.NoError(t, err)
	require.Equal(t, []float64{1}, shares)
}

// Two machines each fail once in 100 hours, and one repair at a time takes 10.
func ExampleMarkovChain() {
	var broken analytic.MarkovChain
	broken.Add(0, 1, 2.0/100)
	broken.Add(1, 2, 1.0/100)
	broken.Add(1, 0, 1.0/10)
	broken.Add(2, 1, 1.0/10)
	shares, err := broken.Stationary(context.Background())
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4f\n", shares)
	// Output: [0.8197 0.1639 0.0164]
}
