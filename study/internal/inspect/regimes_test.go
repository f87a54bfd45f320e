package inspect

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestHomogeneityOfTransitionCounts(t *testing.T) {
	// Lin's first two windows: the supervisor leaves for a problem program or for idleness.
	q, freedom, _ := homogeneity(&transitions{{0, 13058, 2374}, {13058}, {2374}}, &transitions{{0, 19442, 381}, {19442}, {381}})
	require.InDelta(t, 2182.74, q, 0.005)
	require.Equal(t, 1, freedom)

	a := &transitions{{60, 20}, {20, 100}}
	q, freedom, p := homogeneity(a, &transitions{{45, 35}, {35, 85}})
	require.InDelta(t, 11.5409, q, 0.00005)
	require.Equal(t, 2, freedom)
	require.InDelta(t, 0.0031, p, 0.00005)

	q, _, p = homogeneity(a, &transitions{{57, 23}, {23, 97}})
	require.InDelta(t, 0.5412, q, 0.00005)
	require.InDelta(t, 0.763, p, 0.0005)
}
