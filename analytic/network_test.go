package analytic_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/analytic"
)

type (
	stations = []analytic.Station
	chains   = []analytic.Chain
	solver   = func(stations, chains) (analytic.Steady, error)
)

func must(s analytic.Steady, err error) analytic.Steady {
	if err != nil {
		panic(err)
	}
	return s
}

func powerSums(_ stations, c chains) (analytic.Steady, error) { return analytic.PowerSums(c[0]) }

func closed(jobs int, think float64, demands ...float64) chains {
	return chains{{Jobs: jobs, Think: think, Demands: demands}}
}

// present returns the mean number of jobs at a station.
func present(s analytic.Steady, k int) (jobs float64) {
	for r, x := range s.Throughput {
		jobs += x * s.Residence[r][k]
	}
	return jobs
}

func times(factor float64, values []float64) []float64 {
	scaled := slices.Clone(values)
	for i := range scaled {
		scaled[i] *= factor
	}
	return scaled
}

func TestArthursAndStucksExactValues(t *testing.T) {
	for want, c := range map[string]chains{
		"0.521996 2.98869": closed(12, 20, 1.07, 0.65), "0.924155 12.4621": closed(30, 20, 1.07, 0.65),
		"0.107795 31.3843": closed(5, 15, 8.2, 5), "0.217651 7.97252": closed(5, 15, 3.5, 0.5),
	} {
		for _, solve := range []solver{analytic.MVA, analytic.Convolution, powerSums, analytic.Reiser} {
			s := must(solve(make(stations, 2), c))
			digits(t, want, s.Throughput[0], s.Response[0])
		}
	}
	for want, c := range map[string]chains{
		"0.791667": closed(4, 0.2, 1, 1), "0.686567": closed(4, 2, 1, 1), "0.179404": closed(4, 20, 1, 1), "0.857143": closed(2, 0, 0.5, 1),
	} {
		digits(t, want, must(analytic.MVA(make(stations, 2), c)).Throughput[0])
	}
}

func TestBuzenAndDenningsBoxSix(t *testing.T) {
	row := func(want string, solve solver, jobs int) {
		s := must(solve(make(stations, 3), closed(jobs, 0, 2, 2, 3)))
		r := s.Residence[0]
		digits(t, want, r[0], r[1]/2, r[2]/3, s.Throughput[0], present(s, 0), present(s, 2))
	}
	for _, solve := range []solver{analytic.MVA, analytic.Convolution, powerSums} {
		row("2 1 1 0.142857 0.285714 0.428571", solve, 1)
		row("2.57143 1.28571 1.42857 0.212121 0.545455 0.909091", solve, 2)
		row("3.09091 1.54545 1.90909 0.251908 0.778626 1.44275", solve, 3)
		row("3.55725 1.77863 2.44275 0.276956 0.985201 2.02960", solve, 4)
	}
	row("3.39445 1.69722 2.60555 0.273868 0.929632 2.14074", analytic.Schweitzer, 4)

	s := must(analytic.Convolution(make(stations, 3), closed(4, 0, 2, 2, 3)))
	digits(t, "14.4427", s.Response[0])
	digits(t, "80 96 108 108 81", times(473, s.Jobs[2])...)
	digits(t, "32 36 36 27", times(131, s.Seen[0][2])...)

	s = must(analytic.Convolution(stations{{}, {}, {Servers: 2}}, closed(4, 0, 2, 2, 3)))
	digits(t, "0.347216 4.00539 2.00270 1.16981", s.Throughput[0], s.Residence[0][0], s.Residence[0][1]/2, s.Residence[0][2]/3)
}

func TestConvolutionStaysStable(t *testing.T) {
	for jobs, want := range map[int]string{20: "0.791153", 60: "1.00000", 100: "1.00000"} {
		digits(t, want, must(analytic.Convolution(stations{{Servers: 4}}, closed(jobs, 20, 4))).Throughput[0])
	}
	// The second station never makes a job wait, and must act as more thinking.
	for _, jobs := range []int{300, 500, 2000} {
		s := must(analytic.Convolution(stations{{Servers: 48}, {Servers: math.Inf(1)}}, closed(jobs, 7e3, 1e3, 2e3)))
		want := analytic.FiniteSource(jobs, 9e3, 1e3, 48)
		require.InEpsilon(t, want.Response, s.Residence[0][0], 1e-11)
		require.InDeltaSlice(t, want.Jobs, s.Jobs[0], 1e-12)
	}
}

func TestAllensCentralServer(t *testing.T) {
	demands := func(drum, disk, toDrum float64) []float64 {
		return []float64{0.1, 10 * toDrum / drum, 10 * (0.9 - toDrum) / disk}
	}
	for _, c := range []struct {
		slots     int
		demands   []float64
		full      string // the CPU's utilization, throughput and response if the memory is always full
		terminals string
	}{
		{4, demands(25, 40, 0.2), "0.516586 5.165859 6.357866", ""},
		{15, demands(25, 40, 0.2), "0.571282 5.712824 4.504477", "5.7037 4.532"},
		{4, demands(31.25, 50, 0.2), "0.616300 6.163001 3.225861", ""},
		{15, demands(31.25, 50, 0.2), "0.712295 7.122953 1.039121", "6.7590 1.795"},
		{4, demands(40, 40, 0.45), "0.614045 6.140452 3.285446", ""},
	} {
		x := must(analytic.Convolution(make(stations, 3), closed(c.slots, 0, c.demands...))).Throughput[0]
		digits(t, c.full, x/10, x, 100/x-13)
		if c.terminals != "" {
			s := must(analytic.FlowEquivalent(make(stations, 3), closed(100, 13, c.demands...)[0], c.slots))
			digits(t, c.terminals, s.Throughput[0], s.Response[0])
		}
	}
	first := must(analytic.MVA(make(stations, 3), closed(4, 0, demands(25, 40, 0.2)...))).Throughput[0]
	both := must(analytic.MVA(make(stations, 3), closed(15, 0, demands(31.25, 50, 0.2)...))).Throughput[0]
	digits(t, "37.9 83.7", 100*(both/first-1), 100*(1-(100/both-13)/(100/first-13)))
	digits(t, "3.55 8.6525 18.093875 35.02588125", constants(4, 1, 0.8, 1.75)...)
	digits(t, "0.51658586 0.41326869 0.90402526", times(must(analytic.MVA(make(stations, 3), closed(4, 0, 1, 0.8, 1.75))).Throughput[0], []float64{1, 0.8, 1.75})...)
}

// constants returns the normalizing constants for 1, 2, … jobs.
func constants(jobs int, demands ...float64) (g []float64) {
	for n, last := 1, 1.0; n <= jobs; n++ {
		last /= must(analytic.PowerSums(closed(n, 0, demands...)[0])).Throughput[0]
		g = append(g, last)
	}
	return g
}

func TestKobayashisDrumsAndDisks(t *testing.T) {
	demands := slices.Concat([]float64{2}, slices.Repeat([]float64{0.16}, 10), slices.Repeat([]float64{0.4}, 5))
	g := constants(7, demands...)
	digits(t, "5.6 18.208 46.21312 103.452262 895.392349 11.026022", g[0], g[1], g[2], g[3], g[6], constants(4, demands[1:]...)[3])
	digits(t, "0.357143 0.615114 0.788001 0.893419 0.992070", 2/g[0], 2*g[0]/g[1], 2*g[1]/g[2], 2*g[2]/g[3], 2*g[5]/g[6])
	s, square := must(analytic.PowerSums(closed(4, 0, demands...)[0])), 0.0
	for n, p := range s.Jobs[0] {
		square += float64(n*n) * p
	}
	digits(t, "0.446710 2.18515 0.0762073 0.210556 6.25334", s.Throughput[0], present(s, 0), present(s, 1), present(s, 11), square)
}

func TestReisersVirtualChannels(t *testing.T) {
	channels := chains{
		{Jobs: 6, Demands: []float64{2, 2, 2, 0, 2, 0, 0, 0}},
		{Jobs: 8, Demands: []float64{0, 0.5, 0.5, 0.5, 0, 2, 0, 0}},
		{Jobs: 4, Demands: []float64{4, 4, 0, 0, 0, 0, 3, 0}},
		{Jobs: 8, Demands: []float64{1, 0, 0, 1, 0, 0, 0, 5}},
	}
	check := func(solve solver, throughputs, delays string) analytic.Steady {
		s, links := must(solve(make(stations, 8), channels)), make([]float64, 4)
		digits(t, throughputs, s.Throughput...)
		for r := range links {
			links[r] = s.Response[r] - s.Residence[r][4+r]
		}
		if delays != "" {
			digits(t, delays, links...)
		}
		return s
	}
	for _, solve := range []solver{analytic.MVA, analytic.Convolution} {
		s, jobs := check(solve, "0.187937 0.490562 0.0786077 0.199514", "28.9770 5.72654 47.1736 7.66179"), make([]float64, 8)
		for k := range jobs {
			jobs[k] = present(s, k)
		}
		digits(t, "4.89390 6.35956 1.44575 0.792720 0.554143 5.19078 0.291792 6.47136", jobs...)
	}
	check(analytic.Reiser, "0.186074 0.478040 0.0765039 0.197926", "29.2252 5.61099 48.5255 7.56491")
	check(analytic.Schweitzer, "0.186918 0.471173 0.0763575 0.194753", "")
}

func TestSevcikAndMitranisArrivalTheorem(t *testing.T) {
	s := must(analytic.Convolution(make(stations, 2), chains{{Jobs: 2, Think: 4, Demands: []float64{1, 2}}, {Jobs: 2, Think: 2, Demands: []float64{3, 1}}}))
	digits(t, "0.205703 0.207739", s.Throughput...)
	digits(t, "0.171079 0.270876 0.310591 0.192464 0.054990", s.Jobs[0]...)
	digits(t, "0.188119 0.321782 0.356436 0.133663", s.Seen[0][0]...)
	digits(t, "0.372549 0.392157 0.191176 0.044118", s.Seen[1][0]...)

	s = must(analytic.Convolution(stations{{}}, chains{{Rate: 0.3, Demands: []float64{1 / 0.6}}}))
	digits(t, "8 4 2 1", times(16, s.Seen[0][0][:4])...)
	digits(t, "1 1", times(2, must(analytic.Convolution(stations{{}}, closed(2, 1, 1))).Seen[0][0])...)
}

func TestRoodesClassChanges(t *testing.T) {
	x, jobs, use := analytic.Roode(3, 0, [][]float64{{1, 0.5}, {2, 0.5}})
	digits(t, "0.434343", x)
	digits(t, "0.636364 0.262626 1.83838 0.262626", slices.Concat(jobs...)...)
	digits(t, "0.395623 0.175084 0.797980 0.126263", slices.Concat(use...)...)
	digits(t, "0.395623 0.350168 0.398990 0.126263", use[0][0]/1, use[0][1]/0.5, use[1][0]/2, use[1][1]/1)
	digits(t, "4 10.75 24.75", constants(3, 1, 0.5, 2, 0.5)...)
	shared := must(analytic.MVA(make(stations, 2), closed(3, 0, 1.5, 2.5)))
	digits(t, "0.360294 0.602941 1.67647", shared.Throughput[0], present(shared, 0)/1.5, present(shared, 1)*2/2.5)
}

func randomNetwork(t *rapid.T, servers ...float64) (stations, chains) {
	st := make(stations, rapid.IntRange(1, 5).Draw(t, "stations"))
	for k := range st {
		st[k].Servers = rapid.SampledFrom(servers).Draw(t, "servers")
	}
	cs := make(chains, rapid.IntRange(1, 4).Draw(t, "chains"))
	for r := range cs {
		cs[r] = analytic.Chain{
			Jobs: rapid.IntRange(0, 5).Draw(t, "jobs"), Rate: 0.07, Think: float64(rapid.IntRange(0, 9).Draw(t, "think")),
			Demands: make([]float64, len(st)),
		}
		for k := range st {
			cs[r].Demands[k] = float64(rapid.IntRange(0, 6).Draw(t, "demand")) / 2
		}
		cs[r].Demands[0] += 0.1
	}
	return st, cs
}

func TestExactMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		st, cs := randomNetwork(t, 1, 1, math.Inf(1))
		a, b := must(analytic.MVA(st, cs)), must(analytic.Convolution(st, cs))
		require.InEpsilonSlice(t, a.Throughput, b.Throughput, 1e-11)
		require.InDeltaSlice(t, slices.Concat(a.Residence...), slices.Concat(b.Residence...), 1e-9)
	})
}

func TestDistributionsHaveTheMeansOfLittlesLaw(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		st, cs := randomNetwork(t, 1, 2, 3, 7)
		s := must(analytic.Convolution(st, cs))
		for k, pmf := range s.Jobs {
			var total, mean, busy, work float64
			for n, p := range pmf {
				total, mean, busy = total+p, mean+float64(n)*p, busy+min(float64(n), st[k].Servers)*p
			}
			for r, c := range cs {
				work += s.Throughput[r] * c.Demands[k]
			}
			require.InDeltaSlice(t, []float64{1, present(s, k), work}, []float64{total, mean, busy}, 1e-9)
		}
	})
}

func TestBoundsEncloseTheExactThroughput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		st, cs := randomNetwork(t, 1, 1, 1, 2, math.Inf(1))
		c := cs[0]
		c.Jobs = rapid.IntRange(1, 60).Draw(t, "population")
		within := func(x float64, b analytic.Bounds) {
			require.True(t, b.Low <= x*(1+1e-12) && x <= b.High*(1+1e-12), "%v, %v", x, b)
		}
		bounds, _ := analytic.MeanValueBounds(st, c, 0)
		exact := must(analytic.Convolution(st, chains{c})).Throughput[0]
		within(exact, bounds)
		require.InEpsilon(t, exact, must(analytic.FlowEquivalent(st, c, c.Jobs)).Throughput[0], 1e-11)
		bounds, _ = analytic.BalancedBounds(c)
		within(must(analytic.PowerSums(c)).Throughput[0], bounds)
	})
}

func TestAnOpenChainBeforeAMemory(t *testing.T) {
	// A delay behind three slots is M/M/3.
	s := must(analytic.FlowEquivalent(stations{{Servers: math.Inf(1)}}, analytic.Chain{Rate: 1, Demands: []float64{2}}, 3))
	require.InEpsilon(t, 2+8.0/9, s.Response[0], 1e-12)
	_, err := analytic.FlowEquivalent(stations{{}, {}}, analytic.Chain{Rate: 0.7, Demands: []float64{1, 1}}, 2)
	require.ErrorContains(t, err, "overload")
}

func TestHugeNetworksAreRefusedAtOnce(t *testing.T) {
	huge := slices.Repeat(closed(1000, 1, 1, 2), 70)
	for _, solve := range []solver{analytic.MVA, analytic.Convolution, analytic.Bard} {
		_, err := solve(make(stations, 2), huge)
		require.ErrorIs(t, err, analytic.ErrTooLarge)
	}
	require.InEpsilon(t, 0.5/70, must(analytic.Schweitzer(make(stations, 2), huge)).Throughput[0], 1e-4)
}
