package analytic_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

func TestArthursAndKaufmansStore(t *testing.T) {
	store := func(shared int, requests ...analytic.Request) []float64 {
		lost, size, used := analytic.Multirate(shared, requests), shared, 0.0
		for i, r := range requests {
			size, used = size+r.Reserved, used+r.Load*float64(r.Units)*(1-lost[i])
		}
		return append(lost, used/float64(size))
	}
	of := func(load float64, units int) analytic.Request { return analytic.Request{Load: load, Units: units} }
	digits(t, "25 53 70", times(137, store(4, of(1, 1), of(1, 2)))...)
	digits(t, "0.017647 0.086767 0.659999", store(40, of(12, 1), of(4, 4))...)
	digits(t, "0.054980 0.062689 0.703574", store(160, of(0.1, 1), of(12, 10))...)
	digits(t, "0.005468 0.060524 0.700848", store(161, of(0.1, 1), of(12, 10))...)
	digits(t, "0.001989 0.085942 0.716731", store(160, of(5, 1), of(12, 10))...)
	digits(t, "0.002867 0.084799 0.713104", store(161, of(5, 1), of(12, 10))...)
	digits(t, "0.001143 0.009310 0.085327 0.860290", store(2000, of(600, 1), of(75, 8), of(9, 64))...)
	digits(t, "0.082734 0.243705 0.183453 0.457194", store(3,
		analytic.Request{Load: 2, Units: 1, Reserved: 2}, analytic.Request{Load: 1, Units: 2, Reserved: 2}, analytic.Request{Load: 0.5, Units: 3, Reserved: 3})...)

	lost := store(40, of(12, 1), of(4, 4))
	byMean, byVariance := analytic.MultirateErlang(40, []analytic.Request{of(12, 1), of(4, 4)})
	digits(t, "0.034927 0.023693 0.048181", (12*lost[0]+4*lost[1])/16, byMean, byVariance)

	byMean, _ = analytic.MultirateErlang(3000, []analytic.Request{of(990, 3)})
	require.InEpsilon(t, analytic.ErlangB(1000, 990), byMean, 1e-12)
	require.InEpsilon(t, byMean, store(3000, of(990, 3))[0], 1e-12)
	require.InDelta(t, 1, store(3, of(1, 4))[0], 1e-15, "it never fits")
}
