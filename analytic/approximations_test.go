package analytic_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

func TestBardsOrderOfArrival(t *testing.T) {
	st := slices.Repeat(stations{{InOrder: true}}, 3)
	users := func(n int) chains {
		return chains{
			{Jobs: n, Demands: []float64{126, 100, 20}, Visits: []float64{18, 5, 10}},
			{Jobs: n, Demands: []float64{88, 104, 45}, Visits: []float64{8, 13, 15}},
		}
	}
	digits(t, "1153.90 1208.40", must(analytic.Bard(st, users(5))).Response...)
	digits(t, "12022.5 9315.96", must(analytic.Bard(st, users(50))).Response...)
	digits(t, "40350 24830.77", must(analytic.BardLimit(st, users(150), analytic.Extensions{})).Response...)
	s := must(analytic.BardLimit(st, users(100), analytic.Extensions{}))
	third := 20*s.Throughput[0] + 45*s.Throughput[1]
	digits(t, "26900 16553.85 0.346190 30.6 68.8", s.Response[0], s.Response[1], third, 20/(1-third), 45/(1-third))
}

func TestBardsExtensions(t *testing.T) {
	check := func(want string, jobs [2]int, demands [][]float64, more analytic.Extensions) analytic.Steady {
		s := must(analytic.BardLimit(make(stations, len(demands[0])), chains{{Jobs: jobs[0], Demands: demands[0]}, {Jobs: jobs[1], Demands: demands[1]}}, more))
		digits(t, want, s.Response...)
		return s
	}
	check("1050 600", [2]int{100, 50}, [][]float64{{5, 2}, {1, 4}}, analytic.Extensions{Overlap: [][]float64{{2, 3}, {3, 2}}})
	check("860 1075", [2]int{100, 50}, [][]float64{{5, 3}, {1, 5}}, analytic.Extensions{Overlap: [][]float64{{2, 2}, {3, 4}}})
	check("15 120", [2]int{10, 10}, [][]float64{{1}, {4}}, analytic.Extensions{Priorities: []float64{2, 1}, Costs: []float64{1}})
	s := check("44.3303 54.6606", [2]int{20, 10}, [][]float64{{1}, {3}}, analytic.Extensions{Sizes: []float64{1, 2}, Memory: 8})
	digits(t, "39.1652 2.3303 2.8348", s.Response[0]-s.Residence[0][0], s.Throughput[0]*s.Residence[0][0], s.Throughput[1]*s.Residence[1][0])
}

func TestAllensTwoMomentNetwork(t *testing.T) {
	s := must(analytic.AllenNetwork([]analytic.Node{
		{Service: 4, SCV: 2, Entry: 1, Routes: []float64{0, 0.5, 0.5}}, {Service: 10, SCV: 2}, {Service: 10, SCV: 3},
	}, 4))
	r := s.Residence[0]
	digits(t, "0.10371 4.6432 17.232 22.618", s.Throughput[0], r[0]-4, 2*r[1]-10, 2*r[2]-10)
	// The waits give back the SCVs of the arrivals.
	arrivals := func(wait, load, service, scv float64) float64 { return 2*wait*(1-load)/load/service - scv }
	x := s.Throughput[0]
	digits(t, "1.2747 1.1998 1.1998", arrivals(r[0]-4, 4*x, 4, 2), arrivals(2*r[1]-10, 5*x, 10, 2), arrivals(2*r[2]-10, 5*x, 10, 3))
}

func TestPujolleAndSoula(t *testing.T) {
	for want, c := range map[string][4]float64{
		"7.6129 3.8276": {0.9, 0.84, 0.5, 0}, "15.8216 5.7136": {0.95, 0.89, 0.5, 0}, "9 5.25": {0.9, 0.84, 1, 1}, "19 8.0909": {0.95, 0.89, 1, 1},
	} {
		s := must(analytic.PujolleSoula([]analytic.Node{
			{Service: c[0], SCV: c[2], Entry: 1, Routes: []float64{0, 0.5}}, {Service: c[1], SCV: c[3], Routes: []float64{0.5, 0.5}},
		}, 0.5, 1))
		digits(t, want, present(s, 0), present(s, 1))
	}
	alone := func(servers, gaps, services float64) float64 {
		return present(must(analytic.PujolleSoula([]analytic.Node{{Servers: servers, Service: servers, SCV: services, Entry: 1}}, 0.8, gaps)), 0)
	}
	digits(t, "2.33470 5.44264 4.49461", alone(1, 0.5, 0.5), alone(1, 2, 1), alone(2, 1, 1))

	gaps := func(s float64) (float64, float64) {
		return analytic.FeedbackGaps(analytic.Queue{Rate: 1, Service: 0.25}, 0.5, s)
	}
	completions, returns := gaps(1)
	digits(t, "0.70000 0.57947", completions, returns)
	const h = 1e-4
	above, returnsAbove := gaps(h)
	below, returnsBelow := gaps(-h)
	mean := (below - above) / (2 * h)
	digits(t, "0.50000 2.00000 1.00000", mean, (above+below-2)/(h*h)/(mean*mean)-1, (returnsBelow-returnsAbove)/(2*h))
}

func TestBalboAndDenningsFit(t *testing.T) {
	jobs := [][]float64{
		{.586885, .176746, .074259, .046051, .116059}, {.586885, .210086, .114639, .061745, .026644}, {.173770, .125889, .173143, .239797, .287401},
	}
	visits := []float64{1, 0.7, 0.2}
	fitted, err := analytic.FitProductForm(times(0.0147541, visits), jobs)
	require.NoError(t, err)
	require.InEpsilonSlice(t,
		[]float64{16.867, 26.745, 45.106, 242.859, 33.315, 48.215, 53.073, 55.426, 365.213, 309.313, 281.133, 240.828}, slices.Concat(fitted...), 5e-4)

	st := make(stations, 3)
	for k := range st {
		for _, time := range fitted[k] {
			st[k].Speeds = append(st[k].Speeds, 1/time)
		}
	}
	s := must(analytic.Convolution(st, closed(4, 0, visits...)))
	require.InDeltaSlice(t, slices.Concat(jobs...), slices.Concat(s.Jobs...), 1e-5)
	require.InEpsilon(t, 0.0147541, s.Throughput[0], 1e-4)

	s = must(analytic.MVA(st[:0:0], closed(1, 1)))
	require.Equal(t, []float64{1}, s.Throughput, "a network may have no stations")
	s = must(analytic.MVA(make(stations, 3), closed(8, 0, 28, 28, 56)))
	digits(t, "0.49556 0.9556 0.9556 6.0888", 28*s.Throughput[0], present(s, 0), present(s, 1), present(s, 2))

	jobs[0][4] = 0
	_, err = analytic.FitProductForm(visits, jobs)
	require.ErrorContains(t, err, "every number")
}

func m2(compute float64) analytic.Executors {
	return analytic.Executors{
		Count: 6, Terminals: 10, Think: 10000, Swap: 300, Quantum: 500, Compute: compute, LocalGap: 200, RemoteGap: 200, LocalIO: 30, Bus: 6,
		Arms: 2, Seek: func(k float64) float64 { return 7 + 43/(1.5*(k+1)) }, Accesses: 3.5, Channel: 5, CPU: 2.5,
	}
}

func TestGuillemaudsThreeLevels(t *testing.T) {
	crowded, alone := m2(140), m2(140)
	crowded.Count, crowded.RemoteGap = 14, 20
	alone.Count, alone.Quantum = 1, math.Inf(1)
	for want, e := range map[string]analytic.Executors{
		"451.160 53.587": m2(20), "885.726 53.769": m2(140), "3726.368 54.747": m2(440), "9039.602 126.339": crowded, "817.909 53.583": alone,
	} {
		response, request := analytic.ThreeLevel(e)
		digits(t, want, response, request)
	}
	for want, compute := range map[string]float64{"504.726": 40, "628.390": 80, "1379.055": 220, "2258.426": 320} {
		response, _ := analytic.ThreeLevel(m2(compute))
		digits(t, want, response)
	}
	shares, responses, requests := analytic.Levels(m2(140))
	digits(t, "0.826587 0.157175 0.015249 0.000949 885.2546", append(shares[:4], responses[1])...)
	resident := 140 * (1 + 30./200 + requests[1]/200)
	ends := -math.Expm1(-500 / resident)
	digits(t, "198.5083 0.919443 524.7930 0.482114", resident, ends, resident+300/ends, 10*(resident+300/ends)/(10000+responses[1]))

	arm := analytic.Station{}
	for k := 1.0; k <= 6; k++ {
		arm.Speeds = append(arm.Speeds, 1/alone.Seek(k))
	}
	for i, want := range []string{"47.5833 21.0158", "58.2686 34.3238", "69.7657 43.0011", "82.2727 48.6188", "95.8532 52.1631", "110.4506 54.3229"} {
		s := must(analytic.Convolution(stations{arm, arm, {}, {}}, closed(i+1, 0, 0.5, 0.5, 17.5, 8.75)))
		digits(t, want, s.Response[0], 1000*s.Throughput[0])
	}
	digits(t, "57.14", 1000*must(analytic.Convolution(stations{arm, arm, {}, {}}, closed(100, 0, 0.5, 0.5, 17.5, 8.75))).Throughput[0])
}
