package solve_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/study"
)

func erraticCPU(t *testing.T, set map[string]string) (*scenarios.Scenario, solved) {
	t.Helper()
	s, err := scenarios.Load("erratic-cpu", set)
	require.NoError(t, err)
	table, err := study.Solve(t.Context(), s, study.Options{})
	require.NoError(t, err)
	return s, solved{table, t}
}

// measuredTimes returns the mean time between completions at each queue length.
// As many jobs leave with n present as arrive to find n-1.
func measuredTimes(s solved, method, station string, jobs int) (times []float64) {
	for n := 1; n <= jobs; n++ {
		row := func(metric string, at int) float64 {
			return s.value(fmt.Sprint(method, " all ", station, " ", metric, " exact ", at))
		}
		times = append(times, row("jobs_pmf", n)/row("jobs_seen_pmf", n-1)/s.value(method+" all "+station+" throughput"))
	}
	return times
}

// Measured service times for each queue length make a worse product form than their means do.
func TestBalboAndDenningsLoadDependentModel(t *testing.T) {
	for cv, want := range map[string]float64{"2": 0.50984, "5": 0.73607, "10": 0.86344} {
		_, s := erraticCPU(t, map[string]string{"cv": cv})
		stations := make([]analytic.Station, 3)
		for k, name := range []string{"cpu", "fast", "slow"} {
			for _, time := range measuredTimes(s, "markov-chain", name, 8) {
				stations[k].Speeds = append(stations[k].Speeds, 1/time)
			}
		}
		steady, err := analytic.Convolution(stations, []analytic.Chain{{Jobs: 8, Demands: []float64{1, 0.7, 0.2}}})
		require.NoError(t, err)
		require.InDelta(t, want, 1-steady.Jobs[0][0], 5e-6)
	}
	_, s := erraticCPU(t, map[string]string{"jobs": "4"})
	require.InDeltaSlice(t, []float64{16.766, 25.343, 49.782, 325.359}, measuredTimes(s, "markov-chain", "cpu", 4), 5e-4)
}

func TestBalboAndDenningsMeansAloneOverstate(t *testing.T) {
	for want, set := range map[float64]map[string]string{9.2: {"cv": "6"}, 15.6: {"cv": "10"}, 15.2: {"cpu": "56"}} {
		_, s := erraticCPU(t, set)
		require.InDelta(t, want, 100*(s.value("homogeneous all cpu utilization")/s.value("markov-chain all cpu utilization")-1), 0.05)
	}
}

func TestARunIsFittedByAProductForm(t *testing.T) {
	s, _ := erraticCPU(t, map[string]string{"jobs": "4"})
	table, err := study.Run(t.Context(), s, study.Options{})
	require.NoError(t, err)
	for n, want := range []float64{16.867, 26.745, 45.106, 242.859} {
		require.InEpsilon(t, want, solved{table, t}.value(fmt.Sprint("fitted-product-form all cpu service_fitted approximation ", n+1)), 0.05)
	}
}
