package solve_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/study/internal/markov"
)

// On random models the exact methods must agree to nine digits, the bounds must
// hold the exact values, and the simulator must contradict neither. On a correct
// program the chance of any contradiction, over all the models, is 0.2%.
func TestSolversBoundsAndSimulatorAgree(t *testing.T) {
	models, jobs := 240, int64(1000)
	if os.Getenv("LINDLEY_LONG") != "" {
		models, jobs = 2400, 10_000
	}
	ran, compared, simulated := 0, map[string]int{}, map[string]int{}
	for seed := range models {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			ran++
			text := invent(seed)
			t.Log("\n" + text)
			s := parse(t, text)
			table, err := study.Validate(t.Context(), s, study.Options{Jobs: jobs, Replications: 10, Family: models, Workers: 1})
			require.NoError(t, err)
			for method := range compareTheory(t, append(table.Rows, chainRows(t, s.Model, table.Rows)...)) {
				compared[method]++
			}
			passed := map[string]bool{}
			for _, check := range table.Checks {
				require.NotEqual(t, result.Fail, check.Verdict, "%v", check)
				if check.Verdict == result.Pass && check.Metric == "jobs_mean" && !passed[check.Method] {
					passed[check.Method] = true
					simulated[check.Method]++
				}
			}
		})
	}
	t.Logf("models on which a method met another: %v; and the simulator: %v", compared, simulated)
	if ran < models {
		return
	}
	for _, method := range strings.Fields(`mmc mg1 mmck mg1k cobham processor-sharing erlang-loss multirate finite-source finite-source-mg1
		mva convolution power-sums window-link fork-join unequal-servers threshold shorter-queue coupled-processors markov-chain
		mean-value-bounds balanced-bounds capacity-bound kingman kingman-tail`) {
		require.Positive(t, compared[method], "no model tests %s", method)
	}
	require.Greater(t, simulated["markov-chain"], models/4)
}

// chainRows returns the answer of the Markov chain where solve has left it out as needless.
func chainRows(t *testing.T, m *network.Model, have []result.Row) []result.Row {
	const method = "markov-chain"
	if slices.ContainsFunc(have, func(row result.Row) bool { return row.Method == method }) {
		return nil
	}
	chain, err := markov.Solve(t.Context(), m)
	if err != nil || !chain.Exact {
		t.Log("no chain:", err)
		return nil
	}
	var rows []result.Row
	add := func(class, resource, metric string, at, value float64) {
		rows = append(rows, result.Row{Class: class, Resource: resource, Metric: metric, At: result.Of(at), Value: result.Of(value), Method: method, Kind: result.Exact})
	}
	for _, f := range chain.Figures {
		add(f.Class, f.Resource, f.Metric, math.NaN(), f.Value)
	}
	for _, c := range chain.Counts {
		for metric, pmf := range map[string][]float64{"jobs_pmf": c.OverTime, "jobs_seen_pmf": c.Seen} {
			for n, p := range pmf {
				add(result.All, c.Resource, metric, float64(n), p)
			}
		}
	}
	return rows
}

// compareTheory sets each exact value and bound against every exact value of
// another method, and returns the methods that met on more than a flow.
func compareTheory(t *testing.T, rows []result.Row) map[string]bool {
	name := func(row result.Row) string {
		return fmt.Sprint(row.Class, " ", row.Resource, " ", row.Metric, " ", row.At)
	}
	exact, met := map[string][]result.Row{}, map[string]bool{}
	for _, row := range rows {
		if row.Kind == result.Exact {
			exact[name(row)] = append(exact[name(row)], row)
		}
	}
	for _, row := range rows {
		for _, truth := range exact[name(row)] {
			value, want := row.Value.Float(), truth.Value.Float()
			slack := 1e-9 * max(want, 0.01)
			tooHigh, tooLow := value > want+slack, value < want-slack
			switch row.Kind {
			case result.Exact:
			case result.LowerBound:
				tooLow = false
			case result.UpperBound:
				tooHigh = false
			default:
				continue
			}
			if tooHigh || tooLow {
				require.Failf(t, "methods disagree", "%s is %v by %s (%s), but %v by %s", name(row), value, row.Method, row.Kind, want, truth.Method)
			}
			if row.Method != truth.Method && (strings.HasSuffix(row.Metric, "_mean") || row.Metric == "loss_ratio") && row.Metric != "service_mean" {
				met[row.Method] = true
			}
		}
	}
	return met
}
