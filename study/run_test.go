package study_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func TestEveryMetricOfMM1(t *testing.T) {
	const load = 0.6
	s := mm1(load)
	s.Model.Classes[0].Urgency = network.Const(2)
	want := map[string]float64{
		"throughput": load, "utilization": load, "jobs_mean": load / (1 - load), "queue_mean": load * load / (1 - load),
		"service_mean": 1, "wait_mean": load / (1 - load), "response_mean": 1 / (1 - load), "miss_ratio": load * math.Exp(-2*(1-load)),
	}
	for name, p := range map[string]float64{"p50": 0.5, "p90": 0.9, "p95": 0.95, "p99": 0.99} {
		want["wait_"+name], want["response_"+name] = math.Log(load/(1-p))/(1-load), -math.Log(1-p)/(1-load)
	}
	for name, options := range map[string]study.Options{
		"replications": {Jobs: 30_000},
		"batches":      {Jobs: 300_000, Replications: 1},
		"groups":       {Jobs: 3000, Replications: 120},
		"duration":     {Duration: 50_000},
		"precision":    {Precision: 0.02},
		"one to go on": {Precision: 0.02, Replications: 1},
	} {
		t.Run(name, func(t *testing.T) {
			table := mustValidate(t, s, options)
			require.False(t, table.Failed())
			require.Empty(t, table.Warnings)
			for metric, value := range want {
				for _, at := range [][2]string{{"all", "system"}, {"web", "system"}, {"all", "cpu"}, {"web", "cpu"}} {
					row := mustFind(t, table, at[0], at[1], metric)
					requireCovers(t, value, row)
					require.Less(t, halfWidth(row), value/10)
				}
			}
			points := 0
			for _, row := range table.Rows {
				switch x := row.At.Float(); {
				case row.Kind != result.Estimate:
					continue
				case row.Metric == "wait_cdf" && x < 10:
					requireCovers(t, 1-load*math.Exp(-(1-load)*x), row)
				case strings.HasSuffix(row.Metric, "_pmf") && x < 8:
					requireCovers(t, (1-load)*math.Pow(load, x), row)
				default:
					continue
				}
				points++
			}
			require.Greater(t, points, 40)
			if options.Jobs > 0 {
				row := mustFind(t, table, "all", "system", "completions")
				require.Equal(t, float64(options.Jobs), row.Value.Float())
				require.False(t, row.Low.Defined())
			}
			if row := mustFind(t, table, "all", "system", "response_mean"); options.Precision > 0 {
				require.LessOrEqual(t, halfWidth(row), options.Precision*row.Value.Float())
			}
		})
	}
}

func TestRowsDoNotDependOnWorkers(t *testing.T) {
	for _, options := range []study.Options{{Jobs: 300, Replications: 60}, {Precision: 0.03, Replications: 3}, {Duration: 999}} {
		for _, s := range []*scenarios.Scenario{mm1(0.5), mm1(1.5)} {
			options.Workers = 1
			want := mustRun(t, s, options)
			for _, options.Workers = range []int{2, 7} {
				require.Equal(t, want, mustRun(t, s, options))
			}
			other := options
			other.Seed = new(uint64)
			require.NotEqual(t, want.Rows, mustRun(t, s, other).Rows)
		}
	}
}

func TestNothingRandomHasNoIntervals(t *testing.T) {
	s := mm1(0)
	s.Model.Stations[0].Service = constant(3)
	s.Model.Classes[0].Arrivals = &network.Arrivals{Every: constant(4)}
	for _, options := range []study.Options{{}, {Jobs: 1003, Replications: 1}, {Jobs: 1000, Replications: 3}} {
		table := mustRun(t, s, options)
		for _, row := range table.Rows {
			require.False(t, row.Low.Defined() || row.High.Defined(), "%+v", row)
		}
		for metric, want := range map[string]float64{"throughput": 0.25, "utilization": 0.75, "response_p95": 3, "response_max": 3} {
			require.InEpsilon(t, want, mustFind(t, table, "all", "system", metric).Value.Float(), 1e-12, metric)
		}
	}
}

// Nothing completes in the first 500 units of time, and the response is always
// the same, so only the times between completions show this start.
func TestWarmUpRemovesTheStart(t *testing.T) {
	s := &scenarios.Scenario{Model: &network.Model{Classes: []network.Class{poissonClass("web", 1, network.Delay{Time: constant(500)})}}}
	for _, options := range []study.Options{{}, {Jobs: 10_000}, {Duration: 10_000}} {
		table := mustRun(t, s, options)
		requireCovers(t, 1, mustFind(t, table, "all", "system", "throughput"))
		requireCovers(t, 500, mustFind(t, table, "all", "system", "jobs_mean"))
		require.Contains(t, strings.Join(table.Notes, "\n"), "unfinished at the end")
	}

	s.Run.WarmUp = result.Of(0)
	table := mustRun(t, s, study.Options{Duration: 2000})
	requireCovers(t, 0.75, mustFind(t, table, "all", "system", "throughput"))
	require.Contains(t, strings.Join(table.Warnings, "\n"), "had not settled")
}

func TestOverload(t *testing.T) {
	// A formula hides the load from theory, so the growth has to show it.
	hidden := func(load float64) *scenarios.Scenario {
		s := mm1(load)
		s.Model.Stations[0].Service.Scale = network.Computed(network.Formula{
			Inputs: []network.Input{{Kind: network.JobsInput, Name: "cpu"}}, Eval: func([]float64) float64 { return 1 },
		})
		return s
	}
	for name, c := range map[string]struct {
		s       *scenarios.Scenario
		options study.Options
	}{
		"known":        {mm1(1.2), study.Options{}},
		"at the brink": {mm1(1), study.Options{}},
		"hidden":       {hidden(1.1), study.Options{}},
		"short":        {hidden(1.2), study.Options{Jobs: 1000}},
		"stopped":      {hidden(50), study.Options{Jobs: 1e9, Replications: 1}},
	} {
		t.Run(name, func(t *testing.T) {
			table := mustRun(t, c.s, c.options)
			require.Len(t, table.Warnings, 1)
			require.Contains(t, table.Warnings[0], "cpu is overloaded")
			require.InDelta(t, 1, mustFind(t, table, "all", "system", "throughput").Value.Float(), 0.05)
			for _, row := range table.Rows {
				require.Contains(t, []string{"completions", "throughput", "utilization", "service_mean", "loss_ratio"}, row.Metric)
			}
		})
	}

	finite := hidden(1.5)
	finite.Model.Stations[0].Capacity = network.Const(30_000)
	for _, s := range []*scenarios.Scenario{hidden(0.99), mm1(0.995), finite} {
		for _, options := range []study.Options{{Jobs: 200}, {Jobs: 20_000, Replications: 2}} {
			table := mustRun(t, s, options)
			require.NotContains(t, strings.Join(table.Warnings, "\n"), "overloaded")
			mustFind(t, table, "all", "system", "wait_mean")
		}
	}
}

func TestOverloadSparesWhatStaysSteady(t *testing.T) {
	s := mm1(0.5)
	m := s.Model
	m.Stations[0].Discipline = discipline.Rule{Name: "priority_preemptive"}
	m.Stations = append(m.Stations, network.Station{Name: "disk", Service: exponential(0.5)})
	m.Classes = append(m.Classes, poissonClass("batch", 1, network.Use{Station: "disk"}, network.Use{Station: "cpu"}))
	m.Classes[1].Priority = network.Const(1)
	table := mustRun(t, s, study.Options{})
	requireCovers(t, 2, mustFind(t, table, "web", "system", "response_mean"))
	requireCovers(t, 1, mustFind(t, table, "batch", "disk", "response_mean"))
	for _, at := range [][2]string{{"all", "system"}, {"batch", "system"}, {"all", "cpu"}, {"batch", "cpu"}} {
		_, ok := table.Find(at[0], at[1], "response_mean")
		require.False(t, ok, at)
	}
}

func TestJobsOutObeysLindleysRecursion(t *testing.T) {
	var out bytes.Buffer
	s := mm1(0.8)
	s.Run.WarmUpJobs = result.Of(50)
	table := mustRun(t, s, study.Options{Jobs: 500, Replications: 1, JobsOut: &out})
	lines, err := csv.NewReader(&out).ReadAll()
	require.NoError(t, err)
	require.Equal(t, "id,class,arrival,start,end,service,wait,response", strings.Join(lines[0], ","))
	require.Len(t, lines, 1+50+500)
	var free, sum float64
	for i, line := range lines[1:] {
		arrival, _ := strconv.ParseFloat(line[2], 64)
		service, _ := strconv.ParseFloat(line[5], 64)
		wait, _ := strconv.ParseFloat(line[6], 64)
		require.InDelta(t, max(0, free-arrival), wait, 1e-9)
		if free = arrival + wait + service; i >= 50 {
			sum += wait
		}
	}
	require.InEpsilon(t, sum/500, mustFind(t, table, "all", "system", "wait_mean").Value.Float(), 1e-9)
}

func TestProgressAndCancellation(t *testing.T) {
	var last study.Progress
	mustRun(t, mm1(0.5), study.Options{Jobs: 20_000, Progress: func(p study.Progress) {
		require.True(t, p.Stage != last.Stage || p.Done >= last.Done)
		last = p
	}})
	require.InDelta(t, 1, last.Done, 1e-9)

	for _, replications := range []int{1, 8} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := study.Run(ctx, mm1(0.5), study.Options{Jobs: 1e12, Replications: replications, Progress: func(study.Progress) { cancel() }})
		require.ErrorIs(t, err, context.Canceled)
	}
}

func TestMemoryDoesNotGrowWithTheRun(t *testing.T) {
	live := func(options study.Options) float64 {
		var most uint64
		looked := false
		options.Progress = func(p study.Progress) {
			if p.Stage == "simulating" && p.Done > 0.9 && !looked {
				var m runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&m)
				most, looked = m.HeapAlloc, true
			}
		}
		mustRun(t, mm1(0.5), options)
		require.True(t, looked)
		return float64(most)
	}
	small := live(study.Options{Jobs: 200, Replications: 100})
	require.Less(t, live(study.Options{Jobs: 200, Replications: 600}), small+1e6)
	require.Less(t, live(study.Options{Jobs: 1e6, Replications: 1}), small+1e6)
}

func TestShortAndEmptyRuns(t *testing.T) {
	for _, options := range []study.Options{{Jobs: 1}, {Jobs: 1, Replications: 1}, {Jobs: 33, Replications: 1}, {Duration: 1e-9}, {Jobs: 7, Replications: 2}} {
		mustRun(t, mm1(0.5), options)
	}
	table := mustRun(t, mm1(1e-9), study.Options{Duration: 10})
	require.Contains(t, table.Warnings[0], "no job completed")
	require.False(t, mustFind(t, table, "all", "system", "wait_mean").Value.Defined())
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]study.Options{
		"jobs must": {Jobs: -1}, "replications must": {Replications: -1}, "precision must": {Precision: 5}, "workers must": {Workers: -2},
		"duration must": {Duration: math.NaN()}, "keep one": {Jobs: 1, Duration: 1},
	} {
		_, err := study.Run(t.Context(), mm1(0.5), options)
		require.ErrorContains(t, err, want)
	}
	_, err := study.Validate(t.Context(), &scenarios.Scenario{}, study.Options{})
	require.ErrorContains(t, err, "no model")
}

// Rounds continue the same replications, whether those are kept or run again.
func TestRoundsEndWhereOneRunOfThatLengthDoes(t *testing.T) {
	s := mm1(0.5)
	s.Run.WarmUpJobs = result.Of(20)
	rounds := mustRun(t, s, study.Options{Precision: 0.006, Replications: 55})
	length := mustFind(t, rounds, "all", "system", "completions").Value.Float()
	require.Greater(t, length, 10_000.0)
	once := mustRun(t, s, study.Options{Jobs: int64(length), Replications: 55})
	require.Equal(t, once.Notes[:3], rounds.Notes[:3])
	for i, row := range once.Rows {
		if row.Low.Defined() && row.Value.Float() > 0 {
			require.InEpsilon(t, row.Value.Float(), rounds.Rows[i].Value.Float(), 1e-9, row)
			require.InEpsilon(t, row.High.Float(), rounds.Rows[i].High.Float(), 1e-6, row)
		}
	}
}

func TestAModelThatReadsTheClock(t *testing.T) {
	s := mustParse(t, strings.Replace(queueText, "{rate: rate}", `{rate: "time < 1000 ? 0.2 : 2"}`, 1))
	table := mustRun(t, s, study.Options{Duration: 1000})
	require.Empty(t, table.Warnings)
	requireCovers(t, 0.2, mustFind(t, table, "all", "system", "throughput"))
	require.Contains(t, mustRun(t, s, study.Options{Duration: 2000}).Warnings[0], "cpu was overloaded when the run ended")
}

func TestARunEndsWhenItsArrivalsDo(t *testing.T) {
	s := mustParse(t, strings.Replace(queueText, "{rate: rate}", `{rate: "time < 1000 ? 0.2 : 0"}`, 1))
	table := mustRun(t, s, study.Options{Jobs: 5000})
	require.Contains(t, table.Warnings[0], "ran out of jobs")
	requireCovers(t, 0.2, mustFind(t, table, "all", "system", "throughput"))
}

func TestARunThatTakesNoTimeIsALoop(t *testing.T) {
	s := mustParse(t, "version: 1\nclasses: {a: {terminals: {count: 3}, steps: [{delay: 0}]}}")
	_, err := study.Run(t.Context(), s, study.Options{Jobs: 500})
	require.ErrorContains(t, err, "a loop that takes no time")
}

func TestARunThatLosesEveryJobEnds(t *testing.T) {
	s := mustParse(t, "version: 1\npools: {p: {size: 1, admission: loss}}\n"+
		"classes: {a: {arrivals: {rate: 1}, steps: [{hold: p, units: 2, steps: [{delay: 1}]}]}}")
	table := mustRun(t, s, study.Options{Jobs: 50, Replications: 2})
	require.Contains(t, table.Warnings[0], "no job completed")
	require.Equal(t, result.Of(1), mustFind(t, table, "all", "system", "loss_ratio").Value)
}
