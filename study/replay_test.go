package study_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/trace"
)

const (
	fourSlots = "../internal/measured/haproxy-4-slots.log"
	fiveSlots = "../internal/measured/haproxy-5-slots.log"
)

// piped returns an input whose trace is the text.
func piped(text string, queue study.Queue) study.ReplayInput {
	return study.ReplayInput{Paths: []string{"-"}, Reading: trace.Options{Stdin: strings.NewReader(text)}, Queue: queue}
}

// replayOf replays, and sees to what must be true of every replay.
func replayOf(t *testing.T, in study.ReplayInput, options study.Options) *result.Table {
	t.Helper()
	table, err := study.Replay(t.Context(), in, options)
	require.NoError(t, err)
	require.False(t, table.Failed(), "%+v", table.Checks)
	seen := map[string]bool{}
	for _, r := range table.Rows {
		id := fmt.Sprint(r.Class, "|", r.Resource, "|", r.Metric, "|", r.Method, "|", r.Kind, "|", r.At)
		require.False(t, seen[id], "two rows are %s", id)
		seen[id] = true
	}
	return table
}

// figureBy returns a figure of the system by one method, for all classes or for one.
func figureBy(t *testing.T, table *result.Table, method, metric string, class ...string) float64 {
	t.Helper()
	name := cmp.Or(append(class, result.All)...)
	i := slices.IndexFunc(table.Rows, func(r result.Row) bool {
		return r.Class == name && r.Resource == result.System && r.Metric == metric && r.Method == method && !r.From.Defined()
	})
	require.GreaterOrEqual(t, i, 0, "no %s of %s by %s", metric, name, method)
	return table.Rows[i].Value.Float()
}

func verdictBy(t *testing.T, table *result.Table, method, metric string) result.Check {
	t.Helper()
	i := slices.IndexFunc(table.Checks, func(c result.Check) bool { return c.Method == method && c.Metric == metric })
	require.GreaterOrEqual(t, i, 0, "no verdict on %s by %s", metric, method)
	return table.Checks[i]
}

func saidIn(table *result.Table) string {
	return strings.Join(slices.Concat(table.Notes, table.Warnings), "\n")
}

// poissonLog returns n jobs with a mean gap of 1 and the service that a function draws.
func poissonLog(n int, header string, rest func(*rand.Rand) string) string {
	var b strings.Builder
	random, now := rand.New(rand.NewPCG(1, 2)), 0.0
	b.WriteString("arrival," + header + "\n")
	for range n {
		now += random.ExpFloat64()
		fmt.Fprintf(&b, "%.6f,%s\n", now, rest(random))
	}
	return b.String()
}

func exponentialLog(n int, mean float64) string {
	return poissonLog(n, "service", func(r *rand.Rand) string { return fmt.Sprintf("%.6f", mean*r.ExpFloat64()) })
}

func TestReplayGivesTheWaitsThatHAProxyRecorded(t *testing.T) {
	four := replayOf(t, study.ReplayInput{}, study.Options{})
	require.Contains(t, saidIn(four), "4 servers, as the log's recorded starts imply")
	five := replayOf(t, study.ReplayInput{Paths: []string{fiveSlots}}, study.Options{})
	require.Contains(t, saidIn(five), "5 servers, as the log's recorded starts imply")
	predicted := replayOf(t, study.ReplayInput{Paths: []string{fourSlots}, Queue: study.Queue{Servers: 5}}, study.Options{})
	for _, metric := range []string{"wait_mean", "wait_p95"} {
		for _, table := range []*result.Table{four, five} {
			require.InEpsilon(t, figureBy(t, table, "recorded", metric), figureBy(t, table, "replay", metric), 0.05)
			require.Equal(t, result.Pass, verdictBy(t, table, "recorded", metric).Verdict)
		}
		require.InEpsilon(t, figureBy(t, five, "recorded", metric), figureBy(t, predicted, "replay", metric), 0.10)
		require.Equal(t, result.Differs, verdictBy(t, predicted, "recorded", metric).Verdict)
		require.Contains(t, verdictBy(t, predicted, "recorded", metric).Reason, "5 servers, not 4")
	}
	require.Equal(t, 4000.0, figureBy(t, four, "replay", "completions"))
	require.InEpsilon(t, figureBy(t, four, "recorded", "service_mean"), figureBy(t, five, "recorded", "service_mean"), 0.001)
}

// realLog returns the path of a log that is not ours to distribute.
func realLog(t *testing.T, pattern string) string {
	t.Helper()
	folder := os.Getenv("LINDLEY_TRACES")
	if folder == "" {
		t.Skip("LINDLEY_TRACES does not name a folder of real logs")
	}
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	require.NoError(t, err)
	require.Len(t, paths, 1)
	return paths[0]
}

func jobsOf(t *testing.T, text string) (jobs []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	for _, line := range lines[1:] {
		job := map[string]string{}
		for i, name := range lines[0] {
			job[name] = line[i]
		}
		jobs = append(jobs, job)
	}
	return jobs
}

func TestJobsOutKeepsTheColumnsOfALog(t *testing.T) {
	var out strings.Builder
	replayOf(t, study.ReplayInput{}, study.Options{JobsOut: &out})
	jobs := jobsOf(t, out.String())
	require.Len(t, jobs, 4000)
	for name, text := range map[string]string{"class": "item", "arrival": "1797845167.808", "end": "1797845167.884", "status": "204", "bytes": "75"} {
		require.Equal(t, text, jobs[0][name], name)
	}
	again := replayOf(t, piped(out.String(), study.Queue{}), study.Options{})
	require.InEpsilon(t, figureBy(t, again, "recorded", "wait_mean"), figureBy(t, again, "replay", "wait_mean"), 1e-9)
}

func TestReplayOfClusterLogs(t *testing.T) {
	for _, c := range []struct {
		log, discipline                            string
		servers, waits, most, utilization, bounded float64
	}{
		{"KTH-SP2-1996.*", "fcfs", 0, 11107627466, 1018341, 0.6891, 7518.68},
		{"KTH-SP2-1996.*", "easy", 0, 195310333, 262194, 0.6895, 91.00},
		{"KTH*filtered*", "fcfs", 0, 10082339972, 946685, 0.6870, 6818.59},
		{"KTH*filtered*", "easy", 0, 196167252, 262194, 0.6874, 92.79},
		{"SDSC*", "fcfs", 0, 72197748, 93158, 0.6491, 140.25},
		{"SDSC*", "easy", 0, 16967815, 103984, 0.6491, 18.32},
		{"NASA*", "fcfs", 0, 145997, 23753, 0.4661, 1.03},
		{"NASA*", "easy", 0, 73468, 23753, 0.4661, 1.01},
		{"metacentrum*", "fcfs", 2176, 24790725, 47802, 0.5248, 9.59},
		{"metacentrum*", "easy", 2176, 24723146, 53505, 0.5248, 9.02},
	} {
		t.Run(c.log+" "+c.discipline, func(t *testing.T) {
			var out strings.Builder
			in := study.ReplayInput{Paths: []string{realLog(t, "swf/"+c.log)}, Queue: study.Queue{Servers: c.servers, Discipline: c.discipline}}
			table := replayOf(t, in, study.Options{JobsOut: &out})
			n := figureBy(t, table, "replay", "completions")
			require.InDelta(t, c.waits, n*figureBy(t, table, "replay", "wait_mean"), 0.01)
			require.Equal(t, c.most, figureBy(t, table, "replay", "wait_max"))
			require.InDelta(t, c.utilization, figureBy(t, table, "replay", "utilization"), 0.00005)
			slowdowns := 0.0
			for _, job := range jobsOf(t, out.String()) {
				response, _ := strconv.ParseFloat(job["response"], 64)
				service, _ := strconv.ParseFloat(job["service"], 64)
				slowdowns += max(1, response/max(service, 10))
			}
			require.InDelta(t, c.bounded, slowdowns/n, 0.005)
		})
	}
}

func TestReplayOnOneServerFollowsLindleysRecursion(t *testing.T) {
	log := exponentialLog(500, 1.2)
	const speed, load = 2, 1.25
	var free, waits, work, first float64
	for i, job := range jobsOf(t, log) {
		arrival, _ := strconv.ParseFloat(job["arrival"], 64)
		service, _ := strconv.ParseFloat(job["service"], 64)
		if i == 0 {
			first = arrival
		}
		arrival, service = (arrival-first)/load, service/speed
		waits += max(0, free-arrival)
		free, work = max(free, arrival)+service, work+service
	}
	in := piped(log, study.Queue{Speed: speed})
	in.Load = load
	table := replayOf(t, in, study.Options{})
	require.Contains(t, saidIn(table), "1 server, since the log neither states nor implies")
	require.InEpsilon(t, waits/500, figureBy(t, table, "replay", "wait_mean"), 1e-9)
	require.InEpsilon(t, work/free, figureBy(t, table, "replay", "utilization"), 1e-9)
	require.InEpsilon(t, 500/work, figureBy(t, table, "capacity-bound", "throughput"), 1e-9)
}

func TestFormulasTakeTheMomentsOfTheTrace(t *testing.T) {
	// Gaps of 1 and 3 have a mean of 2 and an SCV of 1/4. Services have a mean of 1 and an SCV of 1/2.
	table := replayOf(t, piped("arrival,service\n0,0.5\n1,0.5\n4,2\n", study.Queue{}), study.Options{})
	for method, wait := range map[string]float64{"mmc": 1, "mg1": 0.75, "allen-cunneen": 0.375, "kingman": 0.75} {
		require.InEpsilon(t, wait, figureBy(t, table, method, "wait_mean"), 1e-12, method)
	}

	// In M/M/1 the bound on the tail decays at the service rate less the arrival rate.
	table = replayOf(t, piped(exponentialLog(50_000, 0.5), study.Queue{}), study.Options{})
	require.InEpsilon(t, math.Log(100), figureBy(t, table, "kingman-tail", "wait_p99"), 0.05)
	for _, check := range table.Checks {
		require.Equal(t, result.Pass, check.Verdict, "%+v", check)
	}
}

func TestFormulasForClassesAgreeWithAPoissonTrace(t *testing.T) {
	log := poissonLog(40_000, "service,class,priority,urgency", func(r *rand.Rand) string {
		class := r.IntN(3) // two classes share a priority
		return fmt.Sprintf("%.5f,c%d,%d,%d", 0.3*float64(1+class)*r.ExpFloat64(), class, min(class, 1), 3+class)
	})
	for _, discipline := range []string{"priority", "priority_preemptive"} {
		table := replayOf(t, piped(log, study.Queue{Discipline: discipline}), study.Options{})
		for _, class := range []string{"all", "c0", "c1", "c2"} {
			require.InEpsilon(t, figureBy(t, table, "replay", "wait_mean", class), figureBy(t, table, "cobham", "wait_mean", class), 0.08)
		}
	}
	table := replayOf(t, piped(log, study.Queue{Discipline: "ps"}), study.Options{})
	require.InEpsilon(t, figureBy(t, table, "replay", "wait_mean"), figureBy(t, table, "processor-sharing", "wait_mean"), 0.08)
	table = replayOf(t, piped(log, study.Queue{Discipline: "urgency"}), study.Options{})
	require.InEpsilon(t, figureBy(t, table, "replay", "miss_ratio"), figureBy(t, table, "relative-urgency", "miss_ratio"), 0.25)
}

const sizedLog = "id,arrival,service,size,note\na,0,10,3,x\nb,1,5,4,y\nc,2,8,1,=z\nd,3,20,1,\n"

func TestJobsWithSizesShareOneQueue(t *testing.T) {
	// On four servers b is blocked until 10. Job c can end by then, and d cannot.
	for discipline, starts := range map[string][]string{
		"fcfs": {"0", "10", "15", "15"}, "easy": {"0", "10", "2", "15"}, "first_fit": {"0", "10", "2", "15"},
	} {
		var out strings.Builder
		table := replayOf(t, piped(sizedLog, study.Queue{Servers: 4, Discipline: discipline}), study.Options{JobsOut: &out})
		require.True(t, strings.HasPrefix(out.String(), "id,class,arrival,start,end,service,wait,response,size,note\na,"), out.String())
		for i, job := range jobsOf(t, out.String()) {
			require.Equal(t, starts[i], job["start"], discipline)
		}
		require.Contains(t, out.String(), ",'=z\n")
		require.InEpsilon(t, 78.0/(4*35), figureBy(t, table, "replay", "utilization"), 1e-12)
		require.InEpsilon(t, 4/(78.0/4), figureBy(t, table, "capacity-bound", "throughput"), 1e-12)
		for _, row := range table.Rows {
			require.Equal(t, result.System, row.Resource)
		}
	}
}

func TestAJobTooWideIsSkippedOnlyInSWF(t *testing.T) {
	const swf = "; MaxProcs: 8\n1 0 0 10 2 -1 -1 2 10 -1 1 1 1 1 1 -1 -1 -1\n2 1 0 10 6 -1 -1 6 10 -1 1 1 1 1 1 -1 -1 -1\n3 2 9 10 3 -1 -1 3 10 -1 1 1 1 1 1 -1 -1 -1\n"
	require.Contains(t, saidIn(replayOf(t, piped(swf, study.Queue{}), study.Options{})), "8 servers, as the log states")
	var out strings.Builder
	table := replayOf(t, piped(swf, study.Queue{Servers: 4}), study.Options{JobsOut: &out})
	require.Contains(t, saidIn(table), "skipped 1 record: the job can never fit on 4 servers")
	require.Equal(t, 2.0, figureBy(t, table, "recorded", "completions"))
	last := jobsOf(t, out.String())[1]
	require.Equal(t, []string{"3", "8", "9"}, []string{last["id"], last["wait"], last["recorded_wait"]})
}

func TestReplayRefusesWhatItCannotDo(t *testing.T) {
	for message, queue := range map[string]study.Queue{
		"size of 4, and can never fit on 3 servers": {Servers: 3},
		"give each job one server with --column":    {Servers: 4, Discipline: "ps"},
		`did you mean "fcfs"`:                       {Discipline: "fcsf"},
		"--servers must be a whole number":          {Servers: 1.5},
		"--speed must be":                           {Speed: math.NaN()},
		"give --terminals too":                      {Think: 1},
	} {
		_, err := study.Replay(t.Context(), piped(sizedLog, queue), study.Options{})
		require.ErrorContains(t, err, message)
	}
}

func TestAnOverloadedReplaySaysSo(t *testing.T) {
	table := replayOf(t, piped(exponentialLog(1000, 2), study.Queue{}), study.Options{})
	require.Contains(t, table.Warnings[0], "overloaded")
	require.Equal(t, 1000.0, figureBy(t, table, "replay", "completions"))
}

func boundsOf(table *result.Table) (low, high float64) {
	low, high = math.NaN(), math.NaN()
	for _, row := range table.Rows {
		if row.Method == "mean-value-bounds" && row.Kind == result.LowerBound {
			low = row.Value.Float()
		} else if row.Method == "mean-value-bounds" {
			high = row.Value.Float()
		}
	}
	return low, high
}

func TestAClosedReplayCountsWorkInProgress(t *testing.T) {
	// Two terminals on two servers. At 3 the last job ends, and the first has had 3 of its 10.
	var out strings.Builder
	table := replayOf(t, piped("arrival,service\n0,10\n5,1\n6,2\n", study.Queue{Terminals: 2, Servers: 2}), study.Options{JobsOut: &out})
	low, high := boundsOf(table)
	require.InEpsilon(t, 2.0/3, figureBy(t, table, "replay", "throughput"), 1e-12)
	require.InEpsilon(t, 2.0/3, high, 1e-12)
	require.InEpsilon(t, 2.0/3, low, 1e-12, "no job waits or thinks, so the bounds meet")
	require.Equal(t, 3.0, figureBy(t, table, "replay", "completions"))
	require.Len(t, jobsOf(t, out.String()), 3)
}

func TestAClosedReplayLiesBetweenItsBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		queue := study.Queue{
			Terminals: 1 + random.IntN(12), Think: float64(random.IntN(3)) * 4, Memory: random.IntN(5),
			Servers: float64(1 + random.IntN(4)), Discipline: []string{"fcfs", "ps"}[random.IntN(2)], Speed: 0.5 + random.Float64(),
		}
		table := replayOf(t, piped(exponentialLog(20+random.IntN(100), 1), queue), study.Options{Replications: 1 + random.IntN(2)})
		low, high := boundsOf(table)
		throughput := figureBy(t, table, "replay", "throughput")
		require.True(t, low <= throughput*(1+1e-9) && throughput <= high*(1+1e-9), "%+v: %v, %v, %v", queue, low, throughput, high)
	}

	// The finite-source queue with 20 terminals, a think time of 3 and a service of 0.2.
	log, queue := exponentialLog(30_000, 0.2), study.Queue{Terminals: 20, Think: 3}
	table := replayOf(t, piped(log, queue), study.Options{Replications: 3, Workers: 1})
	require.InEpsilon(t, 4.772034, figureBy(t, table, "replay", "throughput"), 0.02)
	require.Equal(t, table, replayOf(t, piped(log, queue), study.Options{Replications: 3, Workers: 3}))

	low, _ := boundsOf(replayOf(t, piped(sizedLog, study.Queue{Terminals: 2, Servers: 4}), study.Options{}))
	require.True(t, math.IsNaN(low), "the bounds are for jobs that use one server at a time")
}

func TestReplayThroughAScenario(t *testing.T) {
	s, err := scenarios.Parse("tandem.yaml", []byte(`
version: 1
time_unit: ms
stations: {cpu: {}, disk: {}}
classes:
  work:
    steps:
      - {use: cpu, service: job.cpu}
      - {use: disk, service: 2 * job.blocks}
`), nil)
	require.NoError(t, err)
	in := piped("arrival,cpu,blocks,response\n0,4,3,10\n1,1,2,13\n", study.Queue{})
	in.Scenario = s
	table := replayOf(t, in, study.Options{})
	require.Equal(t, "ms", table.TimeUnit)
	require.Equal(t, 11.5, figureBy(t, table, "replay", "response_mean"))
	require.Equal(t, result.Pass, verdictBy(t, table, "recorded", "response_mean").Verdict)
	require.InEpsilon(t, 0.2, figureBy(t, table, "capacity-bound", "throughput"), 1e-12)
	require.Contains(t, verdictBy(t, table, "capacity-bound", "throughput").Reason, "set by disk")

	in.Queue.Servers = 2
	_, err = study.Replay(t.Context(), in, study.Options{})
	require.ErrorContains(t, err, "change a scenario with --set")
}

func TestAClassNamedAllIsKeptApart(t *testing.T) {
	table := replayOf(t, piped("arrival,service,class\n0,1,all\n0,3,some\n", study.Queue{}), study.Options{})
	require.Equal(t, 2.0, figureBy(t, table, "replay", "service_mean"))
}
