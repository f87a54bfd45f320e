package study_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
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
		{"jobs are admitted by fcfs", "cluster: {size: 16}", work},
		{"a user has at most 2 jobs", cluster + ", users: {size: 2, per: user}", "{hold: users, steps: [" + work + "]}"},
		{
			"closed to jobs longer than", cluster + ", night: {size: {period: 24h, table: {0: 0, 12h: 1}}}",
			"{if: job.service > 4h, steps: [{hold: night, steps: []}]}, " + work,
		},
		{"nothing starts in 2 outages", "cluster: {admission: easy, size: {table: {0: 24, 10d: 0, 12d: 24, 40d: 0, 41d: 24}}}", work},
	} {
		journal := clusterJournal(t, c.pools, c.steps)
		table, text := calibrated(t, journal, study.CalibrateInput{Traced: true})
		require.Contains(t, text, c.found)
		method := "replay"
		if strings.Contains(c.found, "outages") {
			method = "explained" // no log foretells an outage
		}
		require.InEpsilon(t, figureBy(t, table, "recorded", "wait_mean"), figureBy(t, table, method, "wait_mean"), 0.1, c.found)

		in := piped(journal, study.Queue{})
		in.Scenario = scenarioFrom(t, text, nil)
		again := replayOf(t, in, study.Options{})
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
}

// These are the logs on which the rules come within a fifth of the held-out mean wait.
func TestCalibrateOnRealClusters(t *testing.T) {
	logs := []string{"swf/SDSC*", "slurm/xdmod*", "gridengine/wynton*"}
	if os.Getenv("LINDLEY_LONG") != "" {
		logs = append(logs, "swf/KTH-SP2-1996.*")
	}
	for _, log := range logs {
		table, _ := calibrated(t, "", study.CalibrateInput{Paths: []string{realLog(t, log)}, Traced: true})
		require.InEpsilon(t, figureBy(t, table, "recorded", "wait_mean"), figureBy(t, table, "replay", "wait_mean"), 0.2, log)
		require.Equal(t, result.Pass, verdictBy(t, table, "replay", "wait_mean").Verdict)
	}
}
