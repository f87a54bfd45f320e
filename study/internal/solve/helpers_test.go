package solve_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func parse(t testing.TB, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("test.yaml", []byte("version: 1\n"+text), nil)
	require.NoError(t, err)
	return s
}

type solved struct {
	*result.Table
	t testing.TB
}

// solution solves a scenario, and checks what must hold of any answer.
func solution(t testing.TB, text string) solved {
	t.Helper()
	table, err := study.Solve(t.Context(), parse(t, text), study.Options{})
	require.NoError(t, err)
	seen, exact := map[string]bool{}, map[string]result.Row{}
	for _, row := range table.Rows {
		figure := fmt.Sprint(row.Class, " ", row.Resource, " ", row.Metric, " ", row.At)
		require.False(t, seen[figure+row.Method+string(row.Kind)], "%v twice", row)
		seen[figure+row.Method+string(row.Kind)] = true
		value := row.Value.Float()
		require.GreaterOrEqual(t, value, 0.0, "%v", row)
		truth, known := exact[figure]
		if !known {
			if row.Kind == result.Exact {
				exact[figure] = row
			}
			continue
		}
		slack := 1e-6*truth.Value.Float() + 1e-8
		if row.Kind == result.Exact || row.Kind == result.LowerBound {
			require.LessOrEqual(t, value, truth.Value.Float()+slack, "%v against %v", row, truth)
		}
		if (row.Kind == result.Exact || row.Kind == result.UpperBound) && value != truth.Value.Float() {
			require.GreaterOrEqual(t, value, truth.Value.Float()-slack, "%v against %v", row, truth)
		}
	}
	return solved{table, t}
}

// value finds "method class resource metric", with a kind after it if there are several.
func (s solved) value(name string) float64 {
	s.t.Helper()
	for _, row := range s.Rows {
		if strings.HasPrefix(fmt.Sprint(row.Method, " ", row.Class, " ", row.Resource, " ", row.Metric, " ", row.Kind, " ", row.At, " "), name+" ") {
			return row.Value.Float()
		}
	}
	require.Fail(s.t, "no row "+name, "%s", strings.Join(s.Notes, "\n"))
	return 0
}

// is checks a row to six digits.
func (s solved) is(name string, want float64) {
	s.t.Helper()
	require.InDelta(s.t, want, s.value(name), 5e-6*want+1e-12, name)
}

func (s solved) leftOut(method, reason string) {
	s.t.Helper()
	require.False(s.t, slices.ContainsFunc(s.Rows, func(row result.Row) bool { return row.Method == method }), "%s gave rows", method)
	for _, note := range s.Notes {
		list, why, _ := strings.Cut(strings.TrimPrefix(note, "left out "), ": ")
		if slices.Contains(strings.Split(list, ", "), method) {
			require.Contains(s.t, why, reason)
			return
		}
	}
	require.Fail(s.t, "no note on "+method, "%s", strings.Join(s.Notes, "\n"))
}

// simulated sets every row of theory against a run. Each method named must
// have passed some checks, and no exact value or bound may be contradicted.
func simulated(t *testing.T, text string, methods ...string) {
	t.Helper()
	simulatedFor(t, 20_000, text, methods...)
}

// simulatedFor is like simulated, with so many jobs in each replication.
func simulatedFor(t *testing.T, jobs int64, text string, methods ...string) {
	t.Helper()
	solution(t, text)
	table, err := study.Validate(t.Context(), parse(t, text), study.Options{Jobs: jobs, Replications: 10, Family: 50})
	require.NoError(t, err)
	passed := map[string]int{}
	for _, check := range table.Checks {
		require.NotEqual(t, result.Fail, check.Verdict, "%v", check)
		if check.Verdict == result.Pass && check.Metric != "throughput" && check.Metric != "service_mean" {
			passed[check.Method]++
		}
	}
	for _, method := range methods {
		require.GreaterOrEqual(t, passed[method], 2, "%s\n%s", method, strings.Join(table.Notes, "\n"))
	}
}
