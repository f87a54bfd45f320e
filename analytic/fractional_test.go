package analytic_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

func ExampleFractional() {
	stations := make([]analytic.Station, 2)
	batch := []analytic.Chain{{Demands: []float64{1, 1}}}
	steady, _ := analytic.Fractional(analytic.MVA, stations, batch, []float64{1.5})
	fmt.Printf("%.4f jobs a second, between 1/2 for one job and 2/3 for two\n", steady.Throughput[0])
	// Output: 0.5833 jobs a second, between 1/2 for one job and 2/3 for two
}

// measuredMainframe is Kienzle and Sevcik's IBM 370/165: a processor, two
// channels and sixteen disks, with batch, interactive and short student jobs.
func measuredMainframe() ([]analytic.Station, []analytic.Chain) {
	devices := [][4]float64{ // the rate, then the operations of a job of each class
		{2.07, 33.33, 1.02, 2.41}, {84.65, 488.7, 16.4, 16.3}, {99.22, 404.0, 48.1, 13.0},
		{47.58, 126.0, 0.12, 9.91}, {31.74, 11.6, 1.48, 0.95}, {18.80, 3.5, 0.44, 0.28}, {37.56, 224.9, 0, 0},
		{33.96, 112.7, 10.7, 5.0}, {23.43, 7.8, 3.4, 0}, {16.07, 2.1, 0.27, 0.17}, {32.20, 11.3, 1.4, 0.93},
		{51.56, 3.7, 0.47, 0.30}, {27.80, 1.8, 0.34, 0.06}, {21.78, 66.1, 4.9, 1.3}, {36.60, 172.9, 0, 0},
		{54.45, 17.0, 2.2, 1.4}, {39.76, 28.8, 3.7, 2.4}, {55.53, 0, 31.7, 2.9}, {70.11, 102.4, 3.4, 3.7},
	}
	chains := make([]analytic.Chain, 3)
	for _, device := range devices {
		for r := range chains {
			chains[r].Demands = append(chains[r].Demands, device[1+r]/device[0])
		}
	}
	return make([]analytic.Station, len(devices)), chains
}

func TestFractionalGivesKienzleAndSevciksMixes(t *testing.T) {
	const interval = 2108
	stations, chains := measuredMainframe()
	solve := func(levels ...float64) (s analytic.Steady, utilization [3]float64) {
		s, err := analytic.Fractional(analytic.MVA, stations, chains, levels)
		require.NoError(t, err)
		for r, chain := range chains {
			for k := range utilization {
				utilization[k] += s.Throughput[r] * chain.Demands[k]
			}
		}
		return s, utilization
	}
	s, u := solve(2.165, 2.017, 0.6015)
	x := s.Throughput
	require.Equal(t, "57.21 1044.3 303.5", fmt.Sprintf("%.2f %.1f %.1f", x[0]*interval, x[1]*interval, x[2]*interval))
	require.Equal(t, "[0.8488 0.2804 0.3695]", fmt.Sprintf("%.4f", u))
	require.Equal(t, "1.071 0.660 0.418", fmt.Sprintf("%.3f %.3f %.3f", x[0]*s.Residence[0][0], x[1]*s.Residence[1][0], x[2]*s.Residence[2][0]))

	s, u = solve(2, 2, 1)
	require.Equal(t, "[0.023914 0.475360 0.246740] 0.9066", fmt.Sprintf("%.6f %.4f", s.Throughput, u[0]))
}

func TestFractionalGivesKienzleAndSevciksTerminals(t *testing.T) {
	const terminals, think = 23, 12.0
	stations, chains := measuredMainframe()
	var served [4]float64
	for n := 1; n <= 3; n++ {
		s, err := analytic.Fractional(analytic.MVA, stations, chains, []float64{2.1, float64(n), 0.73})
		require.NoError(t, err)
		served[n] = s.Throughput[1]
	}
	require.Equal(t, "[0.27236 0.48750 0.65999]", fmt.Sprintf("%.5f", served[1:]))
	present := func(limit int) float64 {
		o := analytic.BirthDeath(terminals,
			func(n int) float64 { return float64(terminals-n) / think },
			func(n int) float64 { return served[min(n, limit)] })
		return o.Throughput * o.Response
	}
	for limit, want := range map[float64]string{2.4: "0.5565 16.32 29.33", 2.5: "0.5737 16.12 28.09", 2.6: "0.5910 15.91 26.92"} {
		jobs := (3-limit)*present(2) + (limit-2)*present(3)
		throughput := (terminals - jobs) / think
		require.Equal(t, want, fmt.Sprintf("%.4f %.2f %.2f", throughput, jobs, jobs/throughput))
	}
}
