package analytic_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func TestWalkeAndRosenbohmsExamples(t *testing.T) {
	exp := func(mean float64) dist.Distribution { return dist.Exponential{Mean: mean} }
	fixed := func(value float64) dist.Distribution { return dist.Constant{Value: value} }
	h2, err := dist.BalancedHyperExp(2.45, 12.4)
	require.NoError(t, err)
	for _, c := range []struct {
		load      float64
		services  []dist.Distribution
		urgencies []float64
		tail      string // the decay, the share that do not wait, and the share that miss
		waits     string
	}{
		{0.6, []dist.Distribution{exp(1), exp(3), exp(5), exp(7)}, []float64{5, 15, 25, 35}, "0.088889 0.466667 0.09014", "2.8235 4.0336 6.2338 10.9091"},
		{0.75, []dist.Distribution{fixed(1), fixed(3), fixed(5), fixed(7)}, []float64{15, 25, 35, 45}, "0.129032 0.225806 0.01613", "1.8462 2.9538 5.4857 13.7143"},
		{0.75, []dist.Distribution{fixed(7), fixed(5), fixed(3), fixed(1)}, []float64{15, 25, 35, 45}, "0.129032 0.225806 0.01613", "1.8462 2.9538 5.4857 13.7143"},
		{0.6, []dist.Distribution{h2, fixed(1), exp(3), h2}, []float64{9, 14, 25, 34}, "0.024196 0.670361 0.20073", "6.4112 9.1588 14.1545 24.7705"},
	} {
		classes, mean := make([]analytic.Class, 4), 0.0
		for i, service := range c.services {
			classes[i] = analytic.Class{Rate: c.load / 4 / dist.Mean(service), Service: service, Urgency: c.urgencies[i]}
			mean += c.urgencies[i] / 4
		}
		digits(t, c.waits, analytic.Priority(classes)...)
		miss := analytic.RelativeUrgency(classes, c.urgencies[0])[0]
		decay := math.Log(miss / analytic.RelativeUrgency(classes, c.urgencies[0]+1)[0])
		digits(t, c.tail, decay, 1-miss*math.Exp(decay*mean), miss)
		require.InDelta(t, miss, analytic.RelativeUrgency(classes, c.urgencies[3])[3], 1e-12, "every class misses as often")
	}
}

func TestPrioritiesConserveWork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var classes []analytic.Class
		var all analytic.Queue
		for range rapid.IntRange(1, 5).Draw(t, "classes") {
			mean, load := rapid.Float64Range(0.1, 10).Draw(t, "mean"), rapid.Float64Range(0.01, 0.19).Draw(t, "load")
			classes = append(classes, analytic.Class{Rate: load / mean, Service: dist.Exponential{Mean: mean}})
			all.Rate, all.Service, all.ServiceSCV = all.Rate+load/mean, all.Service+load, all.ServiceSCV+2*load*mean
		}
		all.Service /= all.Rate
		all.ServiceSCV = all.ServiceSCV/all.Rate/(all.Service*all.Service) - 1
		for _, waits := range [][]float64{analytic.Priority(classes), analytic.PreemptivePriority(classes)} {
			weighted := 0.0
			for i, c := range classes {
				weighted += c.Rate * dist.Mean(c.Service) * waits[i]
			}
			require.InEpsilon(t, all.Load()*analytic.MG1(all), weighted, 1e-10)
		}
	})
}

func TestTheFirstClassSurvivesOverload(t *testing.T) {
	service := dist.Exponential{Mean: 1}
	classes := []analytic.Class{{Rate: 0.5, Service: service}, {Rate: 3, Service: service}}
	// The server is never idle, so an arrival always finds a residual service of mean 1.
	require.Equal(t, []float64{2, math.Inf(1)}, analytic.Priority(classes))
	require.Equal(t, []float64{1, math.Inf(1)}, analytic.PreemptivePriority(classes))
}
