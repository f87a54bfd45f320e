package analytic_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func markovian(rate, service float64, servers int) analytic.Queue {
	return analytic.Queue{Rate: rate, Service: service, Servers: servers, ArrivalSCV: 1, ServiceSCV: 1}
}

func TestAllensTerminalRooms(t *testing.T) {
	for _, c := range []struct {
		rooms   float64
		servers int
		want    string
	}{
		{1, 1, "50 146.607"}, {1, 2, "3.24675 8.67266"}, {2, 1, "13.6364 49.7208"}, {4, 1, "5.55556 15.8680"}, {5, 1, "4.28571 7.65064"},
	} {
		wait := analytic.MMc(markovian(1/(48*c.rooms), 30, c.servers))
		digits(t, c.want, wait.Mean(), wait.Quantile(0.9))
		require.InDelta(t, 0.1, wait.Exceeds(wait.Quantile(0.9)), 1e-12)
	}
	wait := analytic.MMc(markovian(1.0/48, 30, 1)).Mean()
	digits(t, "80 1.04167 1.66667 0.148810", wait+30, wait/48, (wait+30)/48, analytic.ErlangC(2, 0.625))
	require.Zero(t, analytic.MMc(markovian(0.05, 1, 1)).Quantile(0.9), "fewer than a tenth wait at all")
}

func TestAllensTimeSharing(t *testing.T) {
	twenty, thirty := analytic.FiniteSource(20, 3, 0.2, 1), analytic.FiniteSource(30, 3, 0.2, 1)
	digits(t, "0.045593216 1.191085 5.68390 4.772034", twenty.Jobs[0], twenty.Response, twenty.Response*twenty.Throughput, twenty.Throughput)
	digits(t, "0.00022118 3.001327 15.0033 4.998894", thirty.Jobs[0], thirty.Response, thirty.Response*thirty.Throughput, thirty.Throughput)
	digits(t, "4.75 152.0", 100*(thirty.Throughput/twenty.Throughput-1), 100*(thirty.Response/twenty.Response-1))
}

func TestKleinrocksSharedCapacity(t *testing.T) {
	for _, c := range []struct {
		servers        int
		rate, capacity float64
		want           string
	}{
		{2, 0.8, 1, "0.711111 3.55556 5.55556 11.125 7.125"},
		{1, 0.8, 1, "0.8 4 5 6.125 6.125"},
		{2, 1.6, 2, "0.711111 1.77778 2.77778 5.5625 3.5625"},
		{1, 1.6, 2, "0.8 2 2.5 3.0625 3.0625"},
		{2, 0.4, 1, "0.228571 0.380952 2.38095 5.08333 4.41667"},
		{10, 0.8, 1, "0.409180 2.04590 12.0459 51.125 15.125"},
	} {
		q := markovian(c.rate, float64(c.servers)/c.capacity, c.servers)
		wait := analytic.MMc(q)
		digits(t, c.want, wait.Weight, wait.Mean(), q.Service+wait.Mean(), q.Service+analytic.Kingman(q), q.Service+analytic.HeavyTraffic(q))
	}
	constant := analytic.Queue{Rate: 0.8, Service: 1, ArrivalSCV: 1}
	digits(t, "10 3 4.125", 2+analytic.MG1(markovian(0.4, 2, 1)), 1+analytic.MG1(constant), 1+analytic.Kingman(constant))
	digits(t, "40 0.8", 8+analytic.MG1(markovian(0.1, 8, 1)), 0.16+analytic.MG1(markovian(5, 0.16, 1)))
}

func TestErlangsFormulasAgreeWithTheChain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		servers := rapid.IntRange(1, 2000).Draw(t, "servers")
		q := markovian(float64(servers)*rapid.Float64Range(0.01, 0.95).Draw(t, "load"), 1, servers)
		require.InDelta(t, analytic.MMcK(q, servers).Jobs[servers], analytic.ErlangB(servers, q.Rate), 1e-12)
		wait := analytic.MMc(q).Mean()
		require.InDelta(t, analytic.MMcK(q, servers+1000).Response, 1+wait, 1e-9)
		require.InDelta(t, wait, analytic.AllenCunneen(q), 1e-12)
		require.LessOrEqual(t, wait, analytic.HeavyTraffic(q))
		require.LessOrEqual(t, analytic.HeavyTraffic(q), analytic.Kingman(q))
	})
}

func TestOverloadIsInfinite(t *testing.T) {
	for _, rate := range []float64{1, 1.5} {
		q := markovian(rate, 1, 1)
		classes := []analytic.Class{{Rate: rate, Service: dist.Exponential{Mean: 1}}}
		for i, wait := range []float64{
			analytic.MMc(q).Mean(), analytic.MMc(q).Quantile(0.5), analytic.MG1(q), analytic.ProcessorSharing(q), analytic.AllenCunneen(q),
			analytic.Kingman(q), analytic.HeavyTraffic(q), analytic.Priority(classes)[0], analytic.PreemptivePriority(classes)[0],
		} {
			require.True(t, math.IsInf(wait, 1), "formula %d gives %v", i, wait)
		}
	}
}

func TestKingmanTail(t *testing.T) {
	for _, rate := range []float64{0.001, 0.5, 0.999} {
		bound, ok := analytic.KingmanTail(dist.Exponential{Mean: 1 / rate}, dist.Exponential{Mean: 1})
		require.True(t, ok)
		require.InEpsilon(t, 1-rate, bound.Decay, 1e-8)
	}
	// For D/M/1 the decay is μ(1-σ), where σ = exp(-μ(1-σ)/λ).
	bound, _ := analytic.KingmanTail(dist.Constant{Value: 2}, dist.Exponential{Mean: 1})
	require.InDelta(t, 1, bound.Decay+math.Exp(-2*bound.Decay), 1e-12)

	bound, ok := analytic.KingmanTail(dist.Constant{Value: 2}, dist.Constant{Value: 1})
	require.True(t, ok)
	require.Less(t, bound.Exceeds(0.1), 1e-20, "no job ever waits")

	_, ok = analytic.KingmanTail(dist.Exponential{Mean: 2}, dist.LogNormal{Mean: 1, SCV: 2})
	require.False(t, ok)
	_, ok = analytic.KingmanTail(dist.Exponential{Mean: 1}, dist.Exponential{Mean: 1})
	require.False(t, ok)
}
