package analytic_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func TestInversionAgreesWithClosedForms(t *testing.T) {
	exp := dist.Exponential{Mean: 1}
	for _, rate := range []float64{0.05, 0.6, 0.99} {
		for _, x := range []float64{0, 1e-3, 0.5, 3, 40, 700} {
			require.InDelta(t, rate*math.Exp((rate-1)*x), analytic.MG1Wait(rate, exp, x), 3e-8)
			require.InDelta(t, math.Exp((rate-1)*x), analytic.MG1Response(rate, exp, exp, x), 3e-8)
		}
	}
	// Erlang's formula for M/D/1, which has corners at the multiples of the service.
	one := dist.Constant{Value: 1}
	for _, rate := range []float64{0.2, 0.5, 0.9} {
		for _, x := range []float64{0.1, 0.5, 0.9, 0.99, 0.999, 1, 1.003, 1.02, 1.5, 2, 3, 5, 9.5} {
			within := 0.0
			for k := 0.0; k <= x; k++ {
				within += (1 - rate) * math.Pow(rate*(k-x), k) / math.Gamma(k+1) * math.Exp(rate*(x-k))
			}
			tolerance := 1e-6
			if x != 1 && math.Abs(x-1) < 0.05 {
				tolerance = 1e-4
			}
			require.InDelta(t, 1-within, analytic.MG1Wait(rate, one, x), tolerance, "load %v at %v", rate, x)
		}
	}
	require.InDelta(t, 1, analytic.MG1Response(0.5, one, one, 0.999), 0)
	require.InDelta(t, 0.5, analytic.MG1Response(0.5, one, one, 1), 0)
}

// sometimes takes no time, except with some chance.
type sometimes struct {
	dist.Distribution
	chance float64
}

func (d sometimes) Moment(k int) float64 { return d.chance * d.Distribution.Moment(k) }
func (d sometimes) Transform(s complex128) complex128 {
	return complex(1-d.chance, 0) + complex(d.chance, 0)*d.Distribution.Transform(s)
}

func TestArthursAndStucksWindowLink(t *testing.T) {
	link := func(transmit float64, window int, scv float64) analytic.Occupancy {
		return analytic.MG1K(1/transmit, sometimes{dist.Exponential{Mean: (scv + 1) / 2}, 2 / (scv + 1)}, window)
	}
	digits(t, "0.666667 0.833333 0.642857 0.519231", link(1, 2, 1).Throughput, link(1, 5, 1).Throughput, link(1, 5, 9).Throughput, link(1, 5, 99).Throughput)
	o := link(0.5, 5, 9)
	digits(t, "0.488206 0.803792 0.196208 0.598104", o.Jobs[0]/(1-o.Jobs[5]), o.Throughput, o.Jobs[0], o.Jobs[5])
}

func TestGeneralServiceCoversTheExponential(t *testing.T) {
	for _, rate := range []float64{0.01, 0.8, 1, 30} {
		for _, jobs := range []int{1, 2, 17, 400} {
			require.InDeltaSlice(t, analytic.MMcK(markovian(rate, 1, 1), jobs).Jobs, analytic.MG1K(rate, dist.Exponential{Mean: 1}, jobs).Jobs, 1e-11)
			throughput, response := analytic.FiniteSourceMG1(jobs, 1/rate, dist.Exponential{Mean: 1})
			want := analytic.FiniteSource(jobs, 1/rate, 1, 1)
			require.InEpsilonSlice(t, []float64{want.Throughput, want.Response}, []float64{throughput, response}, 1e-11)
		}
	}
	// With room to spare it is M/G/1, and under a flood the server is never idle.
	require.InEpsilon(t, 3, analytic.MG1K(0.8, dist.Constant{Value: 1}, 200).Response, 1e-9)
	require.InEpsilon(t, 1, analytic.MG1K(2000, dist.Constant{Value: 1}, 9).Throughput, 1e-12)
}
