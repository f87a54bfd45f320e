package judge_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
)

func TestAuditFindsEachKindOfFault(t *testing.T) {
	m := &network.Model{
		Stations: []network.Station{{Name: "cpu", Servers: network.Const(2), Capacity: network.Const(5), Service: network.Draw{Dist: dist.Exponential{Mean: 1}}}},
		Classes:  []network.Class{{Name: "web", Arrivals: &network.Arrivals{Rate: network.Const(2)}, Steps: []network.Step{network.Use{Station: "cpu"}}}},
	}
	for want, spoil := range map[string]func(*network.Totals){
		"":                  func(*network.Totals) {},
		"audit-little":      func(t *network.Totals) { t.Present *= 1.0001 },
		"audit-utilization": func(t *network.Totals) { t.Busy *= 0.9999 },
		"audit-flow":        func(t *network.Totals) { t.Lost-- },
	} {
		run, err := network.Start(m, network.Options{})
		require.NoError(t, err)
		require.NoError(t, run.Advance(network.Limit{Jobs: 100}))
		run.Collect()
		require.NoError(t, run.Advance(network.Limit{Jobs: 1000}))
		tally := run.Collect()
		spoil(&tally.Stations[0].All)
		checks := judge.Audit(m, tally)
		require.Len(t, checks, 3)
		for _, check := range checks {
			require.Equal(t, check.Method == want, check.Verdict == result.Fail, check.Reason)
		}
	}
}

func TestFigure(t *testing.T) {
	for _, c := range []struct {
		got     float64
		kind    result.Kind
		binding bool
		verdict result.Verdict
		reason  string
	}{
		{10.4, result.Measured, false, result.Pass, "replay 10.4 is 4% above the recorded 10"},
		{40, result.Approximation, false, result.Differs, "replay 40 is 4 times the approximate 10"},
		{2, result.UpperBound, true, result.Pass, "replay 2 is 80% below the upper bound 10"},
		{2, result.LowerBound, true, result.Fail, "replay 2 is 80% below the lower bound 10"},
	} {
		check := judge.Figure(result.Row{Method: "replay", Value: result.Of(c.got)}, result.Row{Kind: c.kind, Value: result.Of(10)}, 0.05, c.binding)
		require.Equal(t, c.verdict, check.Verdict)
		require.Equal(t, c.reason, check.Reason)
	}
}
