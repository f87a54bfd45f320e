package study_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/study"
)

// clusterJournal returns eight weeks of jobs as a cluster with some rules served them.
func clusterJournal(t *testing.T, pools, steps string) string {
	t.Helper()
	random, now := rand.New(rand.NewPCG(11, 12)), 0.0
	log := "arrival,service,size,user\n"
	for range 1600 {
		log += fmt.Sprintf("%.0f,%d,%d,%d\n", now, []int{1000, 3000, 20_000}[random.IntN(3)]+random.IntN(500), 1<<random.IntN(4), random.IntN(3))
		now += 3000 * random.ExpFloat64()
	}
	var out strings.Builder
	in := piped(log, study.Queue{})
	in.Scenario = scenarioFrom(t, "version: 1\nstations: {work: {servers: inf}}\npools: {"+pools+"}\nclasses: {jobs: {steps: ["+steps+"]}}", nil)
	replayOf(t, in, study.Options{JobsOut: &out})
	return out.String()
}

func TestCalibrateFindsTheRulesOfACluster(t *testing.T) {
	const cluster, work = "cluster: {size: 24, admission: easy}", "{hold: cluster, units: job.size, steps: [{use: work}]}"
	for _, c := range []struct{ found, pools, steps string }{
		{"the queue is fcfs with 16 servers", "cluster: {size: 16}", work},
		{"a user has at most 2 jobs", cluster + ", users: {size: 2, per: user}", "{hold: users, steps: [" + work + "]}"},
		{
			"jobs of over 1h are let in for 12 hours a day", cluster + ", night: {size: {period: 24h, table: {0: 0, 12h: 1}}}",
			"{if: job.service > 4h, steps: [{hold: night, steps: []}]}, " + work,
		},
		{"nothing starts in 2 outages", "cluster: {admission: easy, size: {table: {0: 24, 10d: 0, 12d: 24, 40d: 0, 41d: 24}}}", work},
	} {
		journal := clusterJournal(t, c.pools, c.steps)
		table, text := calibrated(t, journal, study.CalibrateInput{})
		require.Contains(t, text, c.found)
		method, set := "replay", map[string]string{}
		if strings.Contains(c.found, "outages") {
			method, set["in_outage"] = "known-outages", "0" // no log foretells an outage
		}
		require.InEpsilon(t, figureBy(t, table, "recorded", "wait_mean"), figureBy(t, table, method, "wait_mean"), 0.1, c.found)

		in := piped(journal, study.Queue{})
		in.Scenario = scenarioFrom(t, text, set)
		again := replayOf(t, in, study.Options{})
		require.InEpsilon(t, figureBy(t, again, "recorded", "response_mean"), figureBy(t, again, "replay", "response_mean"), 0.01, c.found)
		require.InEpsilon(t, figureBy(t, again, "recorded", "wait_mean"), figureBy(t, again, "replay", "wait_mean"), 0.1, c.found)
	}
}

func TestCalibrateDrawsTheJobsOfAClusterToo(t *testing.T) {
	journal := clusterJournal(t, "cluster: {size: 16, admission: easy}", "{hold: cluster, units: job.size, steps: [{use: work}]}")
	table, text := calibrated(t, journal, study.CalibrateInput{})
	require.Equal(t, 16.0, table.Params["servers"].Number)
	require.NotContains(t, table.Notes[0], "does not predict")
	run, err := study.Run(t.Context(), scenarioFrom(t, text, nil), study.Options{Replications: 2, Jobs: 20_000})
	require.NoError(t, err)
	replayed := replayOf(t, piped(journal, study.Queue{Discipline: "easy"}), study.Options{})
	require.InEpsilon(t, figureBy(t, replayed, "replay", "utilization"), figureBy(t, run, "simulation", "utilization"), 0.03)
	require.NotContains(t, text, "under these rules", "the scheduler alone explains this log")

	// The same file takes the log's jobs, and its load holds for those too.
	in := piped(journal, study.Queue{})
	in.Scenario = scenarioFrom(t, text, map[string]string{"load": "1.5", "servers": "32"})
	plain := piped(journal, study.Queue{Discipline: "easy", Servers: 32})
	plain.Load = 1.5
	require.Equal(t, figureBy(t, replayOf(t, plain, study.Options{}), "replay", "wait_mean"), figureBy(t, replayOf(t, in, study.Options{}), "replay", "wait_mean"))
}

// The bounds are the held-out errors that the manual gives, rounded up.
func TestCalibrateOnRealClusters(t *testing.T) {
	logs := map[string]float64{"slurm/xdmod*": 0.08, "gridengine/wynton*": 0.11}
	if os.Getenv("LINDLEY_LONG") != "" {
		maps.Copy(logs, map[string]float64{"swf/SDSC*": 0.11, "swf/meta*": 0.11, "swf/KTH-SP2-1996.*": 0.25, "swf/KTH*filtered*": 0.26, "pbs/torque*": 0.95})
	}
	for log, bound := range logs {
		table, text := calibrated(t, "", study.CalibrateInput{Paths: []string{realLog(t, log)}})
		require.InEpsilon(t, figureBy(t, table, "recorded", "wait_mean"), figureBy(t, table, "replay", "wait_mean"), bound, log)
		_, body, _ := strings.Cut(text, "\nversion:")
		require.Less(t, strings.Count(body, "\n"), 110, log)
	}
}

// Jobs are killed at their limits, or take the processors that they asked for.
func TestClusterLogsWithOtherColumns(t *testing.T) {
	killed := map[string]string{"service": "min(service, limit)", "estimate": "limit"}
	for _, c := range []struct {
		log     string
		servers float64
		columns map[string]string
		metric  string
		want    float64
	}{
		{"KTH-SP2-1996.*", 0, killed, "wait_mean", 6887.38},
		{"SDSC*", 0, killed, "wait_mean", 3641.38},
		{"metacentrum*", 2176, killed, "wait_mean", 1358.57},
		{"KTH*filtered*", 0, map[string]string{"size": "requested"}, "response_mean", 15694.51},
		{"KTH*filtered*", 0, map[string]string{"size": "requested", "estimate": "service"}, "response_mean", 15187.6077},
	} {
		in := study.ReplayInput{Paths: []string{realLog(t, "swf/"+c.log)}, Queue: study.Queue{Servers: c.servers, Discipline: "easy"}}
		in.Reading.Columns = c.columns
		in.Reading.Compile = func(text string) (names []string, eval func([]float64) float64, err error) {
			f, err := formula.Compile(text, formula.Scope{AnyVariable: true})
			require.NoError(t, err)
			for _, input := range f.Inputs {
				names = append(names, input.Name)
			}
			return names, f.Eval, nil
		}
		require.InDelta(t, c.want, figureBy(t, replayOf(t, in, study.Options{}), "replay", c.metric), 0.005, c.log)
	}
}
