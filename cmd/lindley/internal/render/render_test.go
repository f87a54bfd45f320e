package render_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/render"
	"github.com/lindley-sim/lindley/sim/result"
)

func row(metric, method string, kind result.Kind, value float64) result.Row {
	return result.Row{Class: result.All, Resource: result.System, Metric: metric, Method: method, Kind: kind, Value: result.Of(value)}
}

func check(r result.Row, verdict result.Verdict, reason string) result.Check {
	return result.Check{Class: r.Class, Resource: r.Resource, Metric: r.Metric, Method: r.Method, Kind: r.Kind, Verdict: verdict, Reason: reason}
}

func text(t require.TestingT, table *result.Table) string {
	var screen render.Screen
	var out strings.Builder
	screen.Page(digest.Of("replay", table))
	_, err := screen.WriteTo(&out)
	require.NoError(t, err)
	return out.String()
}

func TestTextSetsTheSidesTogether(t *testing.T) {
	rows := []result.Row{
		row("throughput", "replay", result.Estimate, 38.12345),
		row("wait_mean", "replay", result.Estimate, 0.041234),
		row("wait_mean", "recorded", result.Measured, 0.042),
		row("wait_mean", "mmc", result.Approximation, 0.061851),
		row("wait_mean", "kingman", result.LowerBound, 0.01),
		row("wait_mean", "kingman", result.UpperBound, 0.09),
		row("throughput", "capacity", result.UpperBound, 50),
	}
	table := &result.Table{Scenario: "a.log", TimeUnit: "s", Rows: rows, Notes: []string{"read 9 jobs"}, Checks: []result.Check{
		check(rows[2], result.Pass, ""), check(rows[3], result.Differs, "bursty arrivals"),
		check(rows[4], result.Pass, ""), check(rows[5], result.Pass, ""), check(rows[6], result.Pass, ""),
	}}
	require.Equal(t, `Replay of a.log

Mean wait is 41.23 ms (recorded: 42 ms).
Throughput is 38.12 per s.
5 checks: 4 pass, 1 differs, none fails.

Whole system
                   recorded  replayed  match  theory        off by  method    verdict
  mean wait (s)       0.042   0.04123  pass   ≈ 0.06185       +50%  mmc       differs
                                              0.01 to 0.09          kingman   pass
  throughput (/s)               38.12         ≤ 50                  capacity  pass

Checks that did not pass
  differs: mean wait (mmc): bursty arrivals

Notes
  - read 9 jobs
`, text(t, table))
}

func TestTextFitsAndStaysText(t *testing.T) {
	name := rapid.StringOfN(rapid.RuneFrom([]rune("ab 日\x1b\n\t")), 1, 150, -1)
	number := rapid.SampledFrom([]float64{0, 1e-300, 0.5, 123456.789, -98765432101.5, 1e300, math.Inf(1), math.NaN()})
	rapid.Check(t, func(t *rapid.T) {
		table := &result.Table{Scenario: name.Draw(t, "title"), TimeUnit: "ms", Notes: []string{name.Draw(t, "note")}}
		classes := []string{result.All, name.Draw(t, "class"), "b"}
		for range 12 {
			r := row(
				rapid.SampledFrom([]string{"wait_mean", "wait_p95", "throughput", "utilization"}).Draw(t, "metric"), name.Draw(t, "method"),
				rapid.SampledFrom([]result.Kind{result.Estimate, result.Measured, result.Exact, result.UpperBound}).Draw(t, "kind"), number.Draw(t, "value"))
			r.Class, r.Low, r.High = rapid.SampledFrom(classes).Draw(t, "of"), result.Of(number.Draw(t, "low")), result.Of(number.Draw(t, "high"))
			table.Rows, table.Checks = append(table.Rows, r), append(table.Checks, check(r, result.Fail, r.Method))
		}
		for line := range strings.Lines(text(t, table)) {
			require.LessOrEqual(t, twwidth.Width(line), render.Width, line)
			require.False(t, strings.ContainsAny(line, "\x1b\t"), line)
		}
	})
}

func awkward() *result.Table {
	first, second := row("wait_mean", "mmc", result.Exact, math.Inf(1)), row("wait_cdf", "replay", result.Estimate, math.NaN())
	first.Class, first.Params = `=cmd|"a,b"`, result.Params{"n": {Number: -2}}
	second.At, second.Params = result.Of(0), result.Params{"rule": {Word: "ps"}}
	return &result.Table{Scenario: `x,"rows":[]`, Rows: []result.Row{first, second}, Warnings: []string{"<b>"}}
}

func TestJSONIsTheTable(t *testing.T) {
	for _, table := range []*result.Table{awkward(), {}} {
		var out strings.Builder
		require.NoError(t, render.JSON(&out).Finish(table))
		want, err := json.Marshal(table)
		require.NoError(t, err)
		require.JSONEq(t, string(want), out.String())
	}
}

func TestJSONHoldsManyChecks(t *testing.T) {
	var out bytes.Buffer
	stream := render.JSON(&out)
	part := &result.Table{Checks: []result.Check{{Reason: strings.Repeat("x", 1<<20)}}}
	for range 5 {
		require.NoError(t, stream.Add(part))
	}
	require.NoError(t, stream.Finish(part))
	var back result.Table
	require.NoError(t, json.Unmarshal(out.Bytes(), &back))
	require.Equal(t, slices.Repeat(part.Checks, 6), back.Checks)
}

func TestCSV(t *testing.T) {
	var out strings.Builder
	require.NoError(t, render.CSV(&out).Finish(awkward()))
	records, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	require.NoError(t, err)
	require.Equal(t, [][]string{
		{"class", "resource", "metric", "value", "ci_low", "ci_high", "method", "kind", "at", "from", "until", "param_n", "param_rule"},
		{`'=cmd|"a,b"`, "system", "wait_mean", "inf", "", "", "mmc", "exact", "", "", "", "-2", ""},
		{"all", "system", "wait_cdf", "", "", "", "replay", "estimate", "0", "", "", "", "ps"},
	}, records)
}

func TestPartsMakeTheWhole(t *testing.T) {
	whole := awkward()
	whole.Rows[1].Params = result.Params{"n": {Number: 3}}
	whole.Checks = []result.Check{check(whole.Rows[0], result.Pass, "a"), check(whole.Rows[1], result.Fail, "b")}
	for _, format := range []func(io.Writer) render.Stream{render.JSON, render.CSV} {
		var once, inParts strings.Builder
		require.NoError(t, format(&once).Finish(whole))
		stream := format(&inParts)
		require.NoError(t, stream.Add(&result.Table{Scenario: whole.Scenario}))
		for i := range whole.Rows {
			require.NoError(t, stream.Add(&result.Table{Rows: whole.Rows[i : i+1], Checks: whole.Checks[i : i+1]}))
		}
		require.NoError(t, stream.Finish(&result.Table{Warnings: whole.Warnings}))
		require.Equal(t, once.String(), inParts.String())
	}
}
