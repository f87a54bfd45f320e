package report

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func TestWatchAgainstEachJobInEachSlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var stays [][3]float64
		text, now := "id,class,arrival,start,end,service,wait,response\n", 0.0
		for i := range rapid.IntRange(1, 20).Draw(t, "jobs") {
			start := now + rapid.Float64Range(0, 9).Draw(t, "wait")
			end := start + rapid.Float64Range(0.01, 99).Draw(t, "service")
			stays, text = append(stays, [3]float64{now, start, end}), text+fmt.Sprintf("%d,\"a,\n\"\"b\",%v,%v,%v,,,\nlost,a,%[2]v,,,,,\n", i, now, start, end)
			now += rapid.Float64Range(0, 50).Draw(t, "gap")
		}
		var w Watch
		cut := rapid.IntRange(0, len(text)).Draw(t, "cut")
		fmt.Fprint(&w, text[:cut])
		fmt.Fprint(&w, text[cut:])
		require.Len(t, w.first, len(stays))
		require.Equal(t, "a,\n\"b", w.first[0].Group)
		present, waiting := w.present.means(), w.waiting.means()
		for i := range timeSlices {
			var want [3]float64
			for _, stay := range stays {
				for k := range want {
					want[k] += max(0, min(stay[k]/w.width, float64(i+1))-max(stay[0]/w.width, float64(i)))
				}
			}
			if math.Abs(want[2]-present[i])+math.Abs(want[1]-waiting[i]) > 1e-9 {
				t.Fatalf("slice %d has %v waiting and %v present, not %v", i, waiting[i], present[i], want[1:])
			}
		}
	})
}

func reportOn(t *testing.T, text string) *report {
	t.Helper()
	s, err := scenarios.Parse("test.yaml", []byte(text), nil)
	require.NoError(t, err)
	table, err := study.Solve(t.Context(), s, study.Options{})
	require.NoError(t, err)
	return &report{Input: Input{Command: "solve", Table: table, Scenario: s}, index: digest.NewIndex(table)}
}

func TestLoadCurveOfMM1(t *testing.T) {
	for _, arrivals := range []string{"{rate: 0.5}", "{every: {dist: exp, mean: 2}}"} {
		r := reportOn(t, "version: 1\nstations: {s: {service: {dist: exp, mean: 1}}}\nclasses: {c: {arrivals: "+arrivals+", steps: [{use: s}]}}")
		plan, at := r.planLoads()
		require.InDelta(t, 1.92, plan.loads[len(plan.loads)-1], 1e-9)
		for _, load := range plan.loads {
			table, err := at(t.Context(), load)
			require.NoError(t, err)
			row := digest.NewIndex(table).Find(result.All, result.System, "response_mean").Best()
			require.NotNil(t, row, arrivals)
			require.InEpsilon(t, 1/(1-0.5*load), row.Value.Float(), 1e-9)
		}
	}
}

func TestGraphFollowsTheSteps(t *testing.T) {
	r := reportOn(t, `
version: 1
stations: {a: {service: 1}, b: {service: 1}, c: {service: 1}, d: {service: 1}, e: {service: 1}, f: {service: 1}, g: {service: 1}}
pools: {m: {size: 2}}
classes:
  users:
    terminals: {count: 3}
    steps:
      - hold: m
        steps:
          - walk: {start: a, routes: {a: {b: 0.75, done: 0.25}, b: {a: 1}}}
      - repeat: 2
        steps: [{use: c}]
      - use: d
      - choose: [{p: 0.2, steps: [{use: e}]}, {p: 0.8, steps: [{use: [f, g]}]}]
`)
	g := &graph{report: r, places: map[string]int{}}
	g.follow(r.model())
	var edges []string
	for _, e := range g.edges {
		edges = append(edges, g.nodes[e.From].Lines[0]+">"+g.nodes[e.To].Lines[0]+e.Label)
	}
	require.ElementsMatch(t, []string{
		"users>m", "m>a", "a>b0.75", "b>a", "a>c0.25", "c>c", "c>d",
		"d>e0.2", "d>f0.4", "d>g0.4", "e>users", "f>users", "g>users",
	}, edges)
}
