package analytic_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// digits checks that each value rounds to the figure in its place in a list.
func digits(t *testing.T, figures string, values ...float64) {
	t.Helper()
	list := strings.Fields(strings.ReplaceAll(figures, ",", " "))
	require.Len(t, values, len(list))
	for i, figure := range list {
		want, err := strconv.ParseFloat(figure, 64)
		require.NoError(t, err)
		mantissa, exponent, _ := strings.Cut(figure, "e")
		_, decimals, point := strings.Cut(mantissa, ".")
		power, _ := strconv.Atoi(exponent)
		tolerance := 0.5000001 * math.Pow10(power-len(decimals))
		if !point {
			tolerance = 1e-9 * max(1, want) // a whole number is meant exactly
		}
		require.InDelta(t, want, values[i], tolerance, "figure %d of %s", i+1, figures)
	}
}
