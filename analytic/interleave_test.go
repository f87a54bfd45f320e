package analytic

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCyclesDoNotOpenAsOftenAsModulesAreAskedFor(t *testing.T) {
	for _, c := range []struct {
		chain        [][]float64
		asked, opens []float64
	}{
		{[][]float64{{0.9, 0.1}, {0.5, 0.5}}, []float64{5.0 / 6, 1.0 / 6}, []float64{0.9, 0.1}},
		{[][]float64{{0.6, 0.3, 0.1}, {0.1, 0.7, 0.2}, {0.4, 0.1, 0.5}}, []float64{13.0 / 38, 16.0 / 38, 9.0 / 38}, []float64{0.336597, 0.469150, 0.194253}},
	} {
		follows, _ := firstConflicts(c.chain)
		require.InDeltaSlice(t, c.asked, equilibrium(c.chain), 1e-12)
		require.InDeltaSlice(t, c.opens, equilibrium(follows), 5e-7)
	}
}
