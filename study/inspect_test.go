package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/trace"
)

func inspected(t *testing.T, log, from, until string) *result.Table {
	t.Helper()
	in := study.InspectInput{Paths: []string{"-"}, Reading: trace.Options{Stdin: strings.NewReader(log)}, From: from, Until: until}
	table, err := study.Inspect(t.Context(), in, study.Options{})
	require.NoError(t, err)
	for _, row := range table.Rows {
		require.Equal(t, result.Measured, row.Kind)
	}
	return table
}

// listed returns the values that a metric has for all classes, in order.
func listed(table *result.Table, method, metric string, slices bool) (values []float64) {
	for _, row := range table.Rows {
		if row.Class == result.All && row.Metric == metric && row.Method == method && row.From.Defined() == slices {
			values = append(values, row.Value.Float())
		}
	}
	return values
}

func TestInspectGivesBuzenAndDenningsFigures(t *testing.T) {
	for name, c := range map[string]struct {
		log, until string
		want       map[string][]float64
	}{
		"figure 1, which starts with two jobs and ends with one": {
			"arrival,start,end\n-2,-2,3\n-1,3,4\n1,4,5\n6,6,9\n8,9,12\n", "10", map[string][]float64{
				"jobs_pmf": {0.1, 0.4, 0.3, 0.2}, "jobs_seen_pmf": {1.0 / 3, 1.0 / 3, 1.0 / 3}, "jobs_left_pmf": {0.25, 0.5, 0.25},
				"jobs_mean": {1.6}, "response_mean": {4}, "completions": {4}, "utilization": {0.9}, "flow_imbalance": {0.25},
			},
		},
		"figure 3": {
			"arrival,start,service\n0.5,0.5,2\n1,2.5,0.5\n1.5,3,0.5\n", "4", map[string][]float64{
				"jobs_pmf": {0.25, 0.25, 0.25, 0.25}, "jobs_seen_pmf": {1.0 / 3, 1.0 / 3, 1.0 / 3},
				"arrival_function": {1, 1, 1}, "service_function": {1, 1, 1}, "jobs_mean": {1.5},
			},
		},
		"figure 4": {
			"arrival,start,service\n2,2,1\n5,5,1\n8,8,1.5\n8.5,9.5,0.5\n12,12,2\n12.5,14,0.5\n13,14.5,0.5\n", "15", map[string][]float64{
				"jobs_pmf": {8.0 / 15, 4.0 / 15, 2.0 / 15, 1.0 / 15}, "jobs_seen_pmf": {4.0 / 7, 2.0 / 7, 1.0 / 7},
				"arrival_function": {0.5, 0.5, 0.5}, "service_function": {1, 1, 1},
				"jobs_mean": {11.0 / 15}, "jobs_seen_mean": {4.0 / 7}, "response_mean": {11.0 / 7}, "servers": {1},
				"flow_imbalance": {0}, "arrival_inhomogeneity": {0}, "service_inhomogeneity": {0},
			},
		},
	} {
		table := inspected(t, c.log, "0", c.until)
		for metric, want := range c.want {
			require.InDeltaSlice(t, want, listed(table, "recorded", metric, false), 1e-12, "%s: %s", name, metric)
		}
	}
}

func TestInspectAgreesWithCountingEachInstant(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		from := random.IntN(20)
		until := from + 1 + random.IntN(30)
		log, present, done := "arrival,wait,service,class\n", make([]int, until), 0
		for range 1 + random.IntN(25) {
			arrival, wait, service := random.IntN(40), random.IntN(3)*random.IntN(5), random.IntN(6)
			log += fmt.Sprintf("%d,%d,%d,c%d\n", arrival, wait, service, random.IntN(2))
			end := arrival + wait + service
			for time := arrival; time < min(end, until); time++ {
				present[time]++
			}
			if (end > from || arrival >= from) && end <= until && arrival < until {
				done++
			}
		}
		table := inspected(t, log, fmt.Sprint(from), fmt.Sprint(until))
		shares := listed(table, "recorded", "jobs_pmf", false)
		want := make([]float64, len(shares))
		for _, n := range present[from:] {
			want[n] += 1 / float64(until-from)
		}
		require.InDeltaSlice(t, want, shares, 1e-12, log)
		require.Equal(t, float64(done), figureBy(t, table, "recorded", "completions"), log)
		classes := 0.0
		for _, row := range table.Rows {
			if row.Metric == "jobs_mean" && row.Class != result.All {
				classes += row.Value.Float()
			}
		}
		require.InDelta(t, figureBy(t, table, "recorded", "jobs_mean"), classes, 1e-9)
	}
}

func TestInspectDescribesTheWorkload(t *testing.T) {
	steady := inspected(t, exponentialLog(20_000, 0.5), "", "")
	require.Equal(t, 1.0, figureBy(t, steady, "recorded", "regimes"))
	require.InDelta(t, 1, figureBy(t, steady, "recorded", "gap_scv"), 0.05)
	require.InDeltaSlice(t, []float64{1, 1}, listed(steady, "recorded", "arrival_dispersion", false)[:2], 0.1)
	require.InDelta(t, 0, figureBy(t, steady, "recorded", "service_autocorrelation"), 0.03)
	// Of exponential work, the longest hundredth of the jobs bring (1 + ln 100)/100.
	require.InEpsilon(t, (1+math.Log(100))/100, figureBy(t, steady, "recorded", "service_tail_share"), 0.05)

	// The rate doubles for a while, and service is Pareto with each value drawn twice running.
	service := 0.0
	changing := inspected(t, drawnLog(20_000, func(i int, r *rand.Rand) (float64, float64) {
		if i%2 == 0 {
			service = math.Pow(1-r.Float64(), -1/2.5)
		}
		if i >= 8000 && i < 12_000 {
			return r.ExpFloat64() / 2, service
		}
		return r.ExpFloat64(), service
	}), "", "")
	require.InEpsilonSlice(t, []float64{1, 2, 1}, listed(changing, "regime", "arrival_rate", true), 0.05)
	require.InDelta(t, 0.5, figureBy(t, changing, "recorded", "service_autocorrelation"), 0.05)
	require.InEpsilon(t, 2.5, figureBy(t, changing, "recorded", "service_tail_index"), 0.25)
	rates := listed(changing, "recorded", "arrival_rate", true)
	require.InEpsilon(t, 2, rates[len(rates)/2], 0.1)
}

func TestInspectFindsASlightChangeInALongLog(t *testing.T) {
	table := inspected(t, drawnLog(30_000, func(i int, r *rand.Rand) (float64, float64) {
		return r.ExpFloat64() / []float64{1, 1.2}[i/15_000], r.ExpFloat64()
	}), "", "")
	require.InEpsilonSlice(t, []float64{1, 1.2}, listed(table, "regime", "arrival_rate", true), 0.03)
}

func TestInspectKeepsUtilizationWithinOne(t *testing.T) {
	in := study.InspectInput{Paths: []string{"-"}, Reading: trace.Options{Stdin: strings.NewReader("arrival,wait,service\n0,0,4\n0,0,4\n")}, Servers: 1}
	table, err := study.Inspect(t.Context(), in, study.Options{})
	require.NoError(t, err)
	require.Equal(t, 1.0, figureBy(t, table, "recorded", "utilization"))
	require.Contains(t, saidIn(table), "2 servers were in use")
}

func TestInspectTakesEachFormOfAMoment(t *testing.T) {
	const log = "arrival,service\n2026-03-01T00:00:00Z,1\n2026-03-01T01:00:00Z,1\n2026-03-01T02:00:00Z,1\n"
	for _, from := range []string{"2026-03-01 00:30", "+30min", "+1800", "1772325000"} {
		require.Equal(t, 2.0, figureBy(t, inspected(t, log, from, ""), "recorded", "completions"), from)
	}
	for from, message := range map[string]string{"soon": "is no moment", "+3h": "is empty"} {
		in := study.InspectInput{Paths: []string{"-"}, Reading: trace.Options{Stdin: strings.NewReader(log)}, From: from, Until: "+1h"}
		_, err := study.Inspect(t.Context(), in, study.Options{})
		require.ErrorContains(t, err, message)
	}
}
