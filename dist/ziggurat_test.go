package dist

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestExponentialsAgreeWithTheirPortableTwin(t *testing.T) {
	a, b := NewStream(1, 0, "twin"), NewStream(1, 0, "twin")
	edges := 0
	for round := range 5000 {
		got, want := make([]float64, round%40), make([]float64, round%40)
		n, layer, x := exponentialsWithin(a, got, 0.3)
		wantN, wantLayer, wantX := portableExponentials(b, want, 0.3)
		require.Equal(t, wantN, n)
		require.Equal(t, want, got)
		require.Equal(t, b, a)
		if n < len(got) {
			edges++
			require.Equal(t, wantLayer, layer)
			require.InDelta(t, wantX, x, 0)
		}
	}
	require.Greater(t, edges, 1000)
}
