package study_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// raised returns a catalogue entry with its main parameter, the first that is a
// number, 10% higher. A count is rounded up.
func raised(t *testing.T, name string) *scenarios.Scenario {
	s, err := scenarios.Load(name, nil)
	require.NoError(t, err)
	var file struct{ Params yaml.MapSlice }
	require.NoError(t, yaml.Unmarshal([]byte(s.Text()), &file))
	for _, item := range file.Params {
		main := item.Key.(string)
		if p := s.Params[main]; p.Word == "" {
			for _, x := range []float64{1.1 * p.Number, math.Ceil(1.1*p.Number - 1e-9)} {
				if changed, err := s.With(map[string]string{main: strconv.FormatFloat(x, 'g', 12, 64)}); err == nil {
					require.NotEqual(t, s.Params, changed.Params)
					return changed
				}
			}
			t.Fatalf("%s cannot be raised", main)
		}
	}
	t.Fatal("no parameter is a number")
	return nil
}

// contradicted reports whether validation fails one of the known values.
func contradicted(t *testing.T, s *scenarios.Scenario, jobs int64) bool {
	table, err := study.Validate(t.Context(), s, study.Options{Jobs: jobs})
	require.NoError(t, err)
	return slices.ContainsFunc(table.Checks, func(c result.Check) bool { return c.Method == "expect" && c.Verdict == result.Fail })
}

// No entry may pass for want of checks.
func TestEveryEntryFailsWithItsMainParameterTenPercentOff(t *testing.T) {
	entries, err := scenarios.List()
	require.NoError(t, err)
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			s := raised(t, e.Name)
			// What fails without its side cases, or in a short run, fails all the
			// more in full. Trying those first saves most of the time.
			main := *s
			main.Expect = slices.DeleteFunc(slices.Clone(s.Expect), func(e scenarios.Expect) bool { return len(e.Set) > 0 })
			short := s.Trace == (scenarios.Trace{}) && s.Run.Duration == 0 && (s.Run.Jobs == 0 || s.Run.Jobs >= 2000)
			if short && (contradicted(t, &main, 200) || contradicted(t, s, max(500, s.Run.Jobs/10))) {
				return
			}
			require.True(t, contradicted(t, s, 0), "it passes with %v", s.Changed())
		})
	}
}

// The papers' cases that would make their entries too slow to validate.
func TestFurtherSimulatedCases(t *testing.T) {
	if os.Getenv("LINDLEY_LONG") == "" {
		t.Skip("set LINDLEY_LONG=1")
	}
	for _, c := range []struct {
		name         string
		set          map[string]string
		want, margin float64
	}{
		{"page-limit", map[string]string{"limit": "128"}, 17.41, 0.10},
		{"page-limit", map[string]string{"limit": "42"}, 15.37, 0.09},
		{"page-limit", map[string]string{"limit": "128", "paging": "5ms"}, 4.74, 0.05},
		{"page-limit", map[string]string{"limit": "64", "paging": "5ms"}, 2.77, 0.04},
		{"common-service-ratio", nil, 3.593, 0.030},
		{"common-service-ratio", map[string]string{"scv": "1"}, 3.339, 0.034},
		{"common-service-ratio", map[string]string{"scv": "4"}, 3.067, 0.028},
	} {
		s, err := scenarios.Load(c.name, c.set)
		require.NoError(t, err)
		table, err := study.Run(t.Context(), s, study.Options{Replications: 20, Jobs: 2 * s.Run.Jobs})
		require.NoError(t, err)
		row, _ := table.Find(result.All, result.System, "response_mean")
		require.InDelta(t, c.want, row.Value.Float(), 1.5*math.Hypot(c.margin, row.High.Float()-row.Value.Float()), "%s %v", c.name, c.set)
	}
}

func TestTerminalsThatAnExecutorOfM2ServesWithinASecond(t *testing.T) {
	for compute, most := range map[string]int{"80": 17, "140": 11, "220": 6} {
		for terminals, fits := range map[int]bool{most: true, most + 1: false} {
			s, err := scenarios.Load("m2", map[string]string{"compute": compute, "terminals": strconv.Itoa(terminals)})
			require.NoError(t, err)
			table, err := study.Solve(t.Context(), s, study.Options{})
			require.NoError(t, err)
			i := slices.IndexFunc(table.Rows, func(r result.Row) bool {
				return r.Method == "three-level" && r.Resource == result.System && r.Metric == "response_mean"
			})
			require.Equal(t, fits, table.Rows[i].Value.Float() <= 1000, "compute %s, %d terminals", compute, terminals)
		}
	}
}

func TestOverallServiceOfTheUrgencyExamples(t *testing.T) {
	for name, want := range map[string][3]string{
		"relative-urgency":      {"2.386", "1.534", "20 125"},
		"fixed-length-requests": {"2.386", "0.822", "30 125"},
		"erratic-requests":      {"1.86", "2.96", "20.5 94.25"},
	} {
		s, err := scenarios.Load(name, nil)
		require.NoError(t, err)
		var moments [3]float64
		for _, c := range s.Model.Classes {
			for k := range moments {
				moments[k] += c.Arrivals.Rate.Or(0) * c.Steps[0].(network.Use).Service.Dist.Moment(k)
			}
		}
		mean := moments[1] / moments[0]
		for i, got := range []float64{mean, math.Sqrt(moments[2]/moments[0]/mean/mean - 1)} {
			require.Equal(t, want[i], strconv.FormatFloat(got, 'f', len(want[i])-2, 64), name)
		}
		// Each type has a quarter of the load.
		var urgencies []float64
		for _, c := range s.Model.Classes {
			urgencies = append(urgencies, c.Urgency.Or(0))
		}
		urgency, variance := stat.PopMeanVariance(urgencies, nil)
		require.Equal(t, want[2], fmt.Sprint(urgency, variance), name)
	}
	branches, err := dist.BalancedHyperExp(2.45, 12.4)
	require.NoError(t, err)
	require.Equal(t, "0.96118 1.27448 31.5555", fmt.Sprintf("%.5f %.5f %.4f", slices.Max(branches.Probs), slices.Min(branches.Means), slices.Max(branches.Means)))
}
