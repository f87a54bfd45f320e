package analytic_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func TestFredericksOnConstantService(t *testing.T) {
	for load, want := range map[float64]string{
		0.01: "0.00505 0.00504 0.00758 12.5 50.5",
		0.1:  "0.0556 0.0549 0.083 1.59 5.56",
		0.5:  "0.500 0.491 0.703 1.03 2.00",
		0.9:  "4.50 4.48 5.03 4.90 5.56",
		0.99: "49.5 49.5 50.1 49.9 50.5",
	} {
		root, moments, normal := analytic.Fredericks(dist.Exponential{Mean: 1 / load}, dist.Constant{Value: 1})
		exact := analytic.MG1(analytic.Queue{Rate: load, Service: 1, Servers: 1, ArrivalSCV: 1})
		digits(t, want, exact, root.Mean(), moments.Mean(), normal, 1/moments.Decay)
	}
	// It is exact for exponential service.
	root, _, _ := analytic.Fredericks(dist.Uniform{Min: 1, Max: 3}, dist.Exponential{Mean: 1.5})
	require.InDelta(t, 1-1.5*root.Decay, root.Weight, 1e-5)
}

func TestClockedSchedule(t *testing.T) {
	slots := analytic.Slots{Period: 10, Urgent: dist.Uniform{Max: 8}}
	backlog, ok := slots.Backlog(dist.Exponential{Mean: 5})
	require.True(t, ok)
	digits(t, "0.055303 0.723485", backlog.Decay, backlog.Weight)
	digits(t, "0.5113 0.3698 0.1399 0.0277", slots.LateStart(backlog, 1), slots.LateStart(backlog, 2), slots.LateStart(backlog, 5), slots.LateStart(backlog, 10))
	_, ok = slots.Backlog(dist.Exponential{Mean: 6})
	require.False(t, ok)

	// Fifty periods leave about a normal time, of mean 300 and deviation 16.33.
	require.InDelta(t, 0.5, slots.Overrun(300, 50), 1e-12)
	require.InDelta(t, 0.84, slots.Overrun(316.33, 50), 0.01)
}

func bandEnds(bands int) (ends []float64) {
	for j := 1; j < bands; j++ {
		ends = append(ends, 120*float64(j)/float64(bands))
	}
	return ends
}

func TestSizeBands(t *testing.T) {
	uniform := dist.Uniform{Max: 120}
	solve := func(service dist.Distribution, load float64, bands int) []float64 {
		waits := analytic.SizeBands(analytic.Class{Rate: load / 60, Service: service}, bandEnds(bands))
		return append(waits, analytic.Unsatisfied(service, bandEnds(bands), waits, 60, 1))
	}
	digits(t, "160 0.8333", solve(uniform, 0.8, 1)...)
	digits(t, "40 200 0.5", solve(uniform, 0.8, 2)...)
	digits(t, "33.68 42.11 72.73 290.91 0.25", solve(uniform, 0.8, 4)...)
	digits(t, "32.73 35.92 43.90 62.07 111.72 360 0.1667", solve(uniform, 0.8, 6)...)
	digits(t, "51.73 65.60 94.18 371.37 0.2176", solve(dist.Exponential{Mean: 60}, 0.8, 4)...)
	digits(t, "0.25", analytic.Unsatisfied(uniform, bandEnds(4), []float64{47.62, 58.82, 98.04, 333.33}, 60, 1))

	// One queue satisfies every job up to a load of 0.6, and none from 9/11.
	digits(t, "0 1", solve(uniform, 0.6, 1)[1], solve(uniform, 9./11, 1)[1])
	require.Positive(t, solve(uniform, 0.601, 1)[1])
	require.Less(t, solve(uniform, 0.817, 1)[1], 1.0)
	// Seven queues fail only the last, and eight a little of one more.
	require.InDelta(t, 1./7, solve(uniform, 0.8, 7)[7], 1e-9)
	require.InDelta(t, 1./8+0.01, solve(uniform, 0.8, 8)[8], 0.0099)
	// In the limit the longest jobs fail from a load of 0.627.
	longest := func(load float64) float64 {
		return analytic.SizeBands(analytic.Class{Rate: load / 60, Service: uniform}, []float64{119.9999})[1]
	}
	require.Less(t, longest(0.6265), 180.0)
	require.Greater(t, longest(0.6275), 180.0)
}

func TestShortestFirst(t *testing.T) {
	root := math.Sqrt(0.8)
	got := analytic.ShortestFirst([]analytic.Class{{Rate: 0.8 / 60, Service: dist.Uniform{Max: 120}}})
	require.InEpsilon(t, 80+16/root*math.Atanh(root), got[0], 2e-6)

	// With constant services it is Cobham's formula.
	classes := []analytic.Class{{Rate: 0.2, Service: dist.Constant{Value: 1}}, {Rate: 0.2, Service: dist.Constant{Value: 3}}}
	require.InEpsilonSlice(t, analytic.Priority(classes), analytic.ShortestFirst(classes), 1e-9)

	want := 0.0
	for x := 0.0005; x < 40; x += 0.001 {
		want += 0.001 * math.Exp(-x) * 0.9 / math.Pow(1-0.9*(1-math.Exp(-x)*(1+x)), 2)
	}
	require.InEpsilon(t, want, analytic.ShortestFirst([]analytic.Class{{Rate: 0.9, Service: dist.Exponential{Mean: 1}}})[0], 2e-5)
}

func TestSliceRenewal(t *testing.T) {
	for want, p := range map[string]analytic.Pass{
		"1.788302 3.575626 0.255472": analytic.SliceRenewal(2, 7, 0.035),
		"2.035507 4.285950 0.033925": analytic.SliceRenewal(2, 60, 0.035),
		"6.659438 81.01682 0.951348": analytic.SliceRenewal(16, 7, 0.07),
		"21.95813 691.6615 0.365969": analytic.SliceRenewal(16, 60, 0.07),
		"7 98 1":                     analytic.SliceRenewal(math.Inf(1), 7, 0.07),
	} {
		digits(t, want, p.Mean, p.Square, 1-p.Demoted)
	}
	early := func(service float64) float64 {
		return 1 - analytic.SliceRenewal(2, service, 0.035).Demoted*analytic.SliceRenewal(16, service, 0.07).Demoted
	}
	digits(t, "0.8485", 0.8*early(7)+0.2*early(60))
}

func TestBestSchedules(t *testing.T) {
	require.Equal(t, 6.0, analytic.PrivateMemories([]analytic.Task{{Length: 3, Need: 9}, {Length: 4, Need: 5}, {Length: 5, Need: 5}, {Length: 3, Need: 2}}, []float64{3, 10, 6}))
	require.Equal(t, math.Inf(1), analytic.PrivateMemories([]analytic.Task{{Length: 3, Need: 11}}, []float64{10}))
	require.Equal(t, 3, analytic.UnitPairs([]float64{3, 3, 3, 7, 7, 7}, 10))
	require.Equal(t, 4, analytic.UnitPairs([]float64{8, 1, 7, 9, 4}, 10))
	unit, byNeed, preemptive := analytic.OneResourceRatios(3)
	digits(t, "1.9 1.3333 2", unit, byNeed, preemptive)
	digits(t, "1.5 2.7 3", analytic.ListRatio(2, 1), analytic.ListRatio(10, 1), analytic.ListRatio(math.Inf(1), 2))
}

func pagedResponse(t *testing.T, users, limit int, paging float64) float64 {
	loads := analytic.PageLoads(limit, 0.5, func(m int) float64 { return 0.03 / (1 + math.Pow(30/float64(m), 2)) })
	s, err := analytic.FlowEquivalent(make([]analytic.Station, 2), analytic.Chain{Jobs: users, Think: 10, Demands: []float64{0.5, loads * paging}}, 128/limit)
	require.NoError(t, err)
	return s.Response[0]
}

func TestPageLimit(t *testing.T) {
	digits(t, "17.502 12.750 15.312", pagedResponse(t, 20, 128, 0.02), pagedResponse(t, 20, 64, 0.02), pagedResponse(t, 20, 42, 0.02))
	digits(t, "4.802 2.823 2.645", pagedResponse(t, 20, 128, 0.005), pagedResponse(t, 20, 64, 0.005), pagedResponse(t, 20, 42, 0.005))
	require.Less(t, pagedResponse(t, 14, 64, 0.005), pagedResponse(t, 14, 42, 0.005))
	require.Greater(t, pagedResponse(t, 15, 64, 0.005), pagedResponse(t, 15, 42, 0.005))
}

func TestPriorityCycles(t *testing.T) {
	solve := func(pause float64, bursts ...float64) []float64 {
		speeds, idle := analytic.PriorityCycles(bursts, pause)
		return append(speeds, idle)
	}
	require.InDeltaSlice(t, []float64{1. / 2, 3. / 10, 1. / 5}, solve(1, 1, 1), 1e-14)
	require.InDeltaSlice(t, []float64{1. / 3, 4. / 21, 1. / 14, 1. / 14}, solve(2, 1, 2, 3), 1e-14)
	digits(t, "21.739130 15.787495 7.595656 1.729616 0.0246632", solve(0.036, 0.01, 0.02, 0.04, 0.08)...)
	digits(t, "8.620690 5.062216 3.095155 2.128987 0.0246632", solve(0.036, 0.08, 0.04, 0.02, 0.01)...)
}

// Asztalos's three jobs, advanced at the speeds of processor sharing in place of priority.
func TestHybridUnderProcessorSharing(t *testing.T) {
	arrivals, cycles, bursts := []float64{0, 10, 25}, []float64{1000, 2000, 1500}, []float64{0.0644, 0.0104, 0.0244}
	elapsed := make([]float64, 3)
	for now := 0.0; slices.Contains(elapsed, 0); {
		var present []int
		var chains []analytic.Chain
		step := math.Inf(1)
		for i, arrival := range arrivals {
			if arrival > now {
				step = min(step, arrival-now)
			} else if elapsed[i] == 0 {
				present, chains = append(present, i), append(chains, analytic.Chain{Jobs: 1, Think: 0.036, Demands: bursts[i : i+1]})
			}
		}
		s, err := analytic.MVA(make([]analytic.Station, 1), chains)
		require.NoError(t, err)
		for k, i := range present {
			step = min(step, cycles[i]/s.Throughput[k])
		}
		now += step
		for k, i := range present {
			if cycles[i] -= step * s.Throughput[k]; cycles[i] < 1e-9 {
				elapsed[i] = now - arrivals[i]
			}
		}
	}
	digits(t, "137.2770 116.8657 122.2231", elapsed...)
}
