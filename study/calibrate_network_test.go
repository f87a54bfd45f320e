package study_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// deriveNetwork calibrates the text of a log, and returns the scenario too.
func deriveNetwork(t *testing.T, log string) (*result.Table, *scenarios.Scenario, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log")
	require.NoError(t, os.WriteFile(path, []byte(log), 0o600))
	var text strings.Builder
	table, err := study.Calibrate(t.Context(), study.CalibrateInput{Paths: []string{path}, Out: &text}, study.Options{})
	if err != nil {
		return nil, nil, err
	}
	s, err := scenarios.Parse("model", []byte(text.String()), nil)
	require.NoError(t, err, text.String())
	return table, s, nil
}

func firstValue(t *testing.T, table *result.Table, class, resource, metric string) float64 {
	t.Helper()
	row, ok := table.Find(class, resource, metric)
	require.True(t, ok, "%s %s %s", class, resource, metric)
	return row.Value.Float()
}

func verdictList(table *result.Table) string {
	var all []string
	for _, c := range table.Checks {
		all = append(all, fmt.Sprintf("%s %s %s", c.Resource, c.Metric, c.Verdict))
	}
	return strings.Join(all, ", ")
}

// With one job of each class and demands (1, 1) and (1, 0), a job of the first
// finds the other at the processor always, and so takes 3; one of the second
// finds the other there half of the time, and takes 1.5.
const twoClassCounts = `class,device,operations,busy,jobs,resident,interval
batch,,,,100,300,300
query,,,,200,300,
,cpu,3300,300,,,
,disk,500,100,,,
,tape,0,0,,,
batch,cpu,1000,,,,
query,cpu,2000,,,,
batch,disk,500,,,,
`

func TestCountsBecomeAClosedNetwork(t *testing.T) {
	table, s, err := deriveNetwork(t, twoClassCounts)
	require.NoError(t, err)
	require.InDelta(t, 1, firstValue(t, table, "batch", "cpu", "demand"), 1e-12, "with its share of the overhead")
	require.InDelta(t, 1, firstValue(t, table, "query", "cpu", "demand"), 1e-12)
	require.InDelta(t, 3, firstValue(t, table, "batch", "system", "response_mean"), 1e-9)
	require.InDelta(t, 1.5, firstValue(t, table, "query", "system", "response_mean"), 1e-9)
	require.Equal(t, "system throughput pass, system throughput pass, system throughput pass, cpu completions differs, disk completions pass", verdictList(table))
	require.Contains(t, table.Checks[3].Reason, "-9.1%")

	solved, err := study.Solve(t.Context(), s, study.Options{})
	require.NoError(t, err)
	require.InDelta(t, 2.0/3, firstValue(t, solved, "query", "system", "throughput"), 1e-9)
}

func TestCountsOfTerminalsGiveTheThinkTime(t *testing.T) {
	// Two terminals that think 1 and need 1 have a throughput of 0.8, with 1.2 jobs present.
	table, s, err := deriveNetwork(t, "device,utilization,jobs,terminals,resident,interval\ncpu,80%,800,2,1200,1000\n")
	require.NoError(t, err)
	require.InDelta(t, 0.8, firstValue(t, table, "all", "system", "throughput"), 1e-9)
	require.Contains(t, s.Text(), "think: {dist: exp, mean: 1}")
}

func TestCountsOfKienzleAndSevcik(t *testing.T) {
	// Their first channel did 47927 operations in 26.86% of 2108 s.
	table, _, err := deriveNetwork(t, "device,utilization,jobs,interval\nch1,26.86%,47927,2108\n")
	require.NoError(t, err)
	require.InDelta(t, 84.65, 1/firstValue(t, table, "all", "ch1", "demand"), 0.005)

	// 23 terminals that think for 12 s had 950 answers in 1734 s. The paper prints 30.45.
	table, _, err = deriveNetwork(t, "device,utilization,jobs,terminals,think,interval\ncpu,82%,950,23,12,1734\n")
	require.NoError(t, err)
	require.InDelta(t, 29.98, figureBy(t, table, "recorded", "response_mean"), 0.005)

	// Lin's third window has 38367 stays of 5.11 ms in a program, which two minutes cannot hold.
	_, _, err = deriveNetwork(t, "device,busy,jobs,interval\nprogram,196.055,41443,120\n")
	require.ErrorContains(t, err, "busy for 163% of the period")
}

func TestCountsThatDoNotAddUp(t *testing.T) {
	for log, want := range map[string]string{
		"device,busy,jobs\ncpu,5,10\n":                             "add a column interval",
		"device,busy,interval\ncpu,5,10\n":                         "add a column jobs",
		"device,utilization,jobs,interval\ncpu,80,10,10\n":         "cpu is busy for 8000% of the period",
		"device,operations,jobs,interval\ncpu,80,10,10\n":          "has operations but no busy time",
		"device,busy,jobs,interval\ncpu,5,10,10\ndisk,5,20,10\n":   "jobs is given as both 10 and 20",
		"Device tps kB_read/s\nsda 5.00 1.00\n":                    "iostat -x",
		"10:00:00 CPU %user %idle\n10:00:10 all 5.00 95.00\n":      "nothing to count as a job",
		strings.ReplaceAll(twoClassCounts, "batch,disk,500", ",,"): "no class has any work on disk",
	} {
		_, _, err := deriveNetwork(t, log)
		require.ErrorContains(t, err, want)
	}
}

// Two like disks with n jobs between them are each busy for n/(n+1) of the time.
func twoDiskReport(populations ...float64) string {
	text := "10:00:00 DEV tps aqu-sz await %util\n"
	for i, n := range populations {
		busy := n / (n + 1)
		for _, disk := range []string{"sda", "sda1", "sdb", "dm-0"} {
			text += fmt.Sprintf("10:%02d:00 %s %f %f %f %f\n", i+1, disk, 100*busy, n/2, 1000*n/2/(100*busy), 100*busy)
		}
	}
	return text
}

func TestDiskCountersPredictAnotherLoad(t *testing.T) {
	table, s, err := deriveNetwork(t, twoDiskReport(1, 2, 4, 9))
	require.NoError(t, err)
	require.InDelta(t, 0.005, firstValue(t, table, "all", "sda", "demand"), 1e-8)
	require.InDelta(t, 200*(0.8+0.9)/2, firstValue(t, table, "all", "system", "throughput"), 1e-3)
	require.Equal(t, "system throughput pass, sda jobs_mean pass, sdb jobs_mean pass", verdictList(table))
	require.Len(t, s.Model.Stations, 2, "the partition and the volume count the same operations again")

	// The disks become half as fast in the second half, and their awaits no longer fit.
	slowed := strings.NewReplacer(" 80.000000 2", " 40.000000 2", " 90.000000 4", " 45.000000 4").Replace(twoDiskReport(1, 2, 4, 9))
	table, _, err = deriveNetwork(t, slowed)
	require.NoError(t, err)
	require.Equal(t, "system throughput differs, sda jobs_mean differs, sdb jobs_mean differs", verdictList(table))
	require.Contains(t, table.Notes[0], "the work of an operation changed between the halves, by +100.0%")
}

// shopSpans has requests that work for 10 ms on average, ask a database twice in
// turn for 20 ms each, then two replicas at once for 30 ms, and leave a message.
func shopSpans(requests int, slowdown float64) string {
	random, clock := rand.New(rand.NewPCG(3, 4)), 1e9
	var b strings.Builder
	for i := range requests {
		span := func(id, parent, service string, start, length float64) float64 {
			fmt.Fprintf(&b, `{"spans":[{"traceID":"%d","spanID":%q,"parentSpanID":%q,"operationName":"GET /","startTime":%.0f,"duration":%.0f,"process":{"serviceName":%q}}]}`+"\n",
				i, id, parent, start, length, service)
			return start + length
		}
		clock += 100e3 * random.ExpFloat64()
		scale := 1.0
		if 2*i >= requests {
			scale = slowdown
		}
		at := clock + 10e3*random.ExpFloat64()
		span("client", "root", "web-shop", at, 40e3*scale)
		at = span("q2", "client", "db", span("q1", "client", "db", at, 20e3*scale), 20e3*scale)
		span("r1", "root", "replica", at, 30e3)
		at = span("r2", "root", "replica", at, 30e3)
		span("root", "", "web-shop", clock, at-clock)
		span("mail", "root", "mailer", at+1e3, 5e3)
	}
	return b.String()
}

func TestSpansBecomeANetwork(t *testing.T) {
	table, s, err := deriveNetwork(t, shopSpans(1000, 1))
	require.NoError(t, err)
	require.InEpsilon(t, 0.010, firstValue(t, table, "all", "web_shop", "service_mean"), 0.1, "three standard errors")
	require.InDelta(t, 0.020, firstValue(t, table, "all", "db", "service_mean"), 1e-6)
	require.InDelta(t, 1, firstValue(t, table, "all", "db", "visits"), 1e-12, "two for each of half the requests")
	require.Contains(t, s.Text(), "- repeat: 2\n")
	require.Contains(t, s.Text(), "copies: 2\n")
	require.Equal(t, "system throughput pass, system response_mean pass, system response_p95 pass", verdictList(table))

	run, err := study.Run(t.Context(), s, study.Options{})
	require.NoError(t, err)
	require.InEpsilon(t, 0.080, firstValue(t, run, "web_shop_GET", "system", "response_mean"), 0.02)
	require.InEpsilon(t, 0.005, firstValue(t, run, "mailer_GET", "system", "response_mean"), 0.02)
}

func TestSpansThatChangeAreNotPredicted(t *testing.T) {
	table, _, err := deriveNetwork(t, shopSpans(300, 3))
	require.NoError(t, err)
	require.Contains(t, table.Notes[0], "does not predict the second: the workload changed")

	table, _, err = deriveNetwork(t, shopSpans(1, 1))
	require.NoError(t, err)
	require.Contains(t, table.Warnings[0], "not tested")
}
