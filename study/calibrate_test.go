package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/trace"
)

func scenarioFrom(t *testing.T, text string, set map[string]string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("model.yaml", []byte(text), set)
	require.NoError(t, err, text)
	return s
}

// journalOf returns the jobs of one run of a model.
func journalOf(t *testing.T, model string, jobs int64) string {
	t.Helper()
	var out strings.Builder
	_, err := study.Run(t.Context(), scenarioFrom(t, model, nil), study.Options{Replications: 1, Jobs: jobs, JobsOut: &out})
	require.NoError(t, err)
	return out.String()
}

func calibrated(t *testing.T, log string, in study.CalibrateInput) (*result.Table, string) {
	t.Helper()
	var out strings.Builder
	if in.Out = &out; log != "" {
		in.Paths, in.Reading = []string{"-"}, trace.Options{Stdin: strings.NewReader(log)}
	}
	table, err := study.Calibrate(t.Context(), in, study.Options{})
	require.NoError(t, err)
	require.Equal(t, table.Params, scenarioFrom(t, out.String(), nil).Params)
	return table, out.String()
}

// recovers requires each true value to be near its fit. Among so many a 95%
// interval is missed now and then, so each gets the width of a 99.8% one.
func recovers(t *testing.T, table *result.Table, class string, truth map[string]float64, sharpness float64) {
	t.Helper()
	for _, row := range table.Rows {
		if want, ok := truth[row.Metric]; ok && row.Method == "fit" && row.Class == class {
			half := (row.High.Float() - row.Low.Float()) / 2
			require.InDelta(t, want, row.Value.Float(), 1.6*half, "%s %s", class, row.Metric)
			require.Less(t, half, sharpness*want, row.Metric)
			delete(truth, row.Metric)
		}
	}
	require.Empty(t, truth)
}

func TestCalibratePredictsTheOtherRecording(t *testing.T) {
	table, text := calibrated(t, "", study.CalibrateInput{Paths: []string{fourSlots}})
	require.Equal(t, 4.0, table.Params["servers"].Number)
	require.Contains(t, text, "arrivals are Poisson")
	require.NotEqual(t, result.Differs, verdictBy(t, table, "recorded", "wait_mean").Verdict)

	const recordings = 20
	run, err := study.Run(t.Context(), scenarioFrom(t, text, map[string]string{"servers": "5"}), study.Options{Replications: recordings, Jobs: 4000})
	require.NoError(t, err)
	predicted, _ := run.Find(result.All, result.System, "wait_mean")
	sampling := (predicted.High.Float() - predicted.Value.Float()) * math.Sqrt(recordings)
	five := replayOf(t, study.ReplayInput{Paths: []string{fiveSlots}}, study.Options{})
	require.InDelta(t, figureBy(t, five, "recorded", "wait_mean"), predicted.Value.Float(), sampling)
	t.Logf("predicted %v; one recording varies by ± %v", predicted.Value, sampling)
}

func TestCalibrateRecoversOneQueue(t *testing.T) {
	for discipline, servers := range map[string]float64{"fcfs": 3, "ps": 2} {
		table, text := calibrated(t, journalOf(t, fmt.Sprintf(`
version: 1
stations: {cpu: {servers: %v, discipline: %s, service: {dist: erlang, k: 3, mean: 0.7}}}
classes: {web: {arrivals: {rate: 2}, steps: [{use: cpu}]}}
`, servers, discipline), 4000), study.CalibrateInput{})
		require.Equal(t, servers, table.Params["servers"].Number)
		require.Contains(t, text, "discipline: "+discipline)
		require.Contains(t, text, "{dist: erlang, k: 3,")
		recovers(t, table, result.All, map[string]float64{"arrival_rate": 2, "service_mean": 0.7, "service_scv": 1.0 / 3}, 0.1)
		require.NotContains(t, table.Notes[0], "does not predict")
	}
}

func TestCalibrateRecoversBursts(t *testing.T) {
	table, _ := calibrated(t, journalOf(t, `
version: 1
stations: {cpu: {service: {dist: exp, mean: 0.2}}}
classes: {web: {arrivals: {phases: [{rate: 1, stay: 30}, {rate: 6, stay: 5}]}, steps: [{use: cpu}]}}
`, 8000), study.CalibrateInput{})
	recovers(t, table, result.All, map[string]float64{"calm_rate": 1, "calm_time": 30, "burst_rate": 6, "burst_time": 5, "arrival_rate": 60.0 / 35}, 0.3)
	require.NotContains(t, table.Notes[0], "does not predict")
}

func TestCalibrateRecoversUsersAndBatches(t *testing.T) {
	const model = "version: 1\nstations: {cpu: {servers: 2, service: {dist: exp, mean: 1}}}\nclasses: {web: {%s, steps: [{use: cpu}]}}"
	table, _ := calibrated(t, journalOf(t, fmt.Sprintf(model, "terminals: {count: 12, think: {dist: exp, mean: 6}}"), 3000), study.CalibrateInput{})
	recovers(t, table, result.All, map[string]float64{"users": 12, "think": 6}, 0.2)
	require.NotContains(t, table.Notes[0], "does not predict")

	table, text := calibrated(t, journalOf(t, fmt.Sprintf(model, "arrivals: {rate: 0.2, batch: 5}"), 3000), study.CalibrateInput{})
	recovers(t, table, result.All, map[string]float64{"arrival_rate": 1}, 0.1)
	require.Regexp(t, `rate: load \* rate\n +batch: .*5`, text)
	require.NotContains(t, table.Notes[0], "does not predict")
}

func TestCalibrateRecoversTwoClassesAndTheirPriorities(t *testing.T) {
	table, text := calibrated(t, journalOf(t, `
version: 1
stations: {cpu: {discipline: priority}}
classes:
  batch: {arrivals: {rate: 0.2}, priority: 5, steps: [{use: cpu, service: {dist: uniform, min: 1, max: 3}}]}
  web: {arrivals: {rate: 1}, priority: 2, steps: [{use: cpu, service: {dist: exp, mean: 0.3}}]}
`, 4000), study.CalibrateInput{})
	recovers(t, table, "batch", map[string]float64{"arrival_rate": 0.2, "service_mean": 2}, 0.1)
	recovers(t, table, "web", map[string]float64{"arrival_rate": 1, "service_mean": 0.3}, 0.1)
	require.Regexp(t, `(?s)discipline: priority}.*batch:.*priority: 1.*uniform.*web:.*priority: 0.*exp`, text)
}

func TestCalibrateWritesWhatItFindsSoThatItRuns(t *testing.T) {
	for found, draw := range map[string]func(i int, r *rand.Rand) (gap, service float64){
		"changes in steps":  func(i int, r *rand.Rand) (float64, float64) { return r.ExpFloat64() * float64(1+i/1500), 0.5 },
		"changes smoothly":  func(i int, r *rand.Rand) (float64, float64) { return r.ExpFloat64() / (0.2 + float64(i)/3000), 0.5 },
		"a renewal process": func(_ int, r *rand.Rand) (float64, float64) { return 1 + r.Float64(), r.ExpFloat64() },
		"  long:": func(_ int, r *rand.Rand) (float64, float64) {
			return r.ExpFloat64(), (1 + r.Float64()) * []float64{0.01, 0.01, 1}[r.IntN(3)]
		},
	} {
		log := drawnLog(3000, draw)
		_, text := calibrated(t, log, study.CalibrateInput{})
		require.Contains(t, text, found)
		replayed := replayOf(t, piped(log, study.Queue{}), study.Options{})
		run, err := study.Run(t.Context(), scenarioFrom(t, text, map[string]string{"load": "0.5", "speed": "0.5"}), study.Options{Replications: 2, Duration: 120_000})
		require.NoError(t, err)
		require.InEpsilon(t, figureBy(t, replayed, "replay", "throughput")/2, figureBy(t, run, "simulation", "throughput"), 0.05, text)
		require.InEpsilon(t, figureBy(t, replayed, "replay", "utilization"), figureBy(t, run, "simulation", "utilization"), 0.05, text)
	}
}

func TestCalibrateSaysWhenItDoesNotPredict(t *testing.T) {
	table, text := calibrated(t, drawnLog(4000, func(i int, r *rand.Rand) (float64, float64) {
		return r.ExpFloat64(), r.ExpFloat64() * []float64{0.4, 0.8}[i/2000]
	}), study.CalibrateInput{})
	require.Contains(t, table.Notes[0], "does not predict the second: the workload changed")
	require.Contains(t, text, "# Test: fitted to the first half of the log, the model does not predict")

	table, _ = calibrated(t, poissonLog(2000, "service,wait", func(r *rand.Rand) string {
		return fmt.Sprintf("%.4f,%.4f", 0.1*r.ExpFloat64(), 5*r.Float64())
	}), study.CalibrateInput{})
	require.Contains(t, table.Notes[0], "holds jobs back while servers are free")
}

func TestCalibrateBlamesACoarseClock(t *testing.T) {
	random, now, log := rand.New(rand.NewPCG(1, 2)), 0.0, "arrival,service\n"
	for range 2000 {
		now += random.ExpFloat64() / 10
		log += fmt.Sprintf("%.0f,%.4f\n", math.Floor(now), 0.03*random.ExpFloat64())
	}
	table, text := calibrated(t, log, study.CalibrateInput{})
	require.Contains(t, text, "arrivals are Poisson")
	require.Contains(t, table.Notes[0], "clock is so coarse")
}

func TestFitRecoversTheHybridFromItsBursts(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	log, now := "arrival,cpu,transfers\n", 0.0
	for range 200 {
		now += 25 * random.ExpFloat64()
		log += fmt.Sprintf("%.3f,%.3f,%d\n", now, 1+20*random.Float64(), 100+random.IntN(1000))
	}
	for twin, tolerance := range map[string]float64{"hybrid-batch": 0.001, "hybrid-batch-bursts": 0.05} {
		truth, err := scenarios.Load(twin, nil)
		require.NoError(t, err)
		var journal strings.Builder
		in := piped(log, study.Queue{})
		in.Scenario = truth
		replayOf(t, in, study.Options{JobsOut: &journal, Replications: 1})

		start, err := scenarios.Load("hybrid-batch", map[string]string{"overhead": "1ms", "io_time": "0.1"})
		require.NoError(t, err)
		table, _ := calibrated(t, journal.String(), study.CalibrateInput{Scenario: start, Fit: []string{"overhead", "io_time"}})
		recovers(t, table, result.All, map[string]float64{"overhead": 0.0044, "io_time": 0.036}, 0.15)
		require.Less(t, figureBy(t, table, "predicted", "response_error"), tolerance)
		for _, check := range table.Checks {
			require.Equal(t, result.Pass, check.Verdict, "%s: %+v", twin, check)
		}
	}
}

func TestFitSaysWhatTheLogCannotSettle(t *testing.T) {
	const model = `
version: 1
params: {a: 1, b: 1, spare: 1, slots: 1}
stations: {cpu: {servers: slots}}
classes: {work: {steps: [{use: cpu, service: a * b * job.bytes}]}}
`
	log := poissonLog(300, "bytes,pages", func(r *rand.Rand) string { return fmt.Sprintf("%.4f,%.4f", r.Float64(), r.Float64()) })
	journal := func(text string) string {
		var out strings.Builder
		in := piped(log, study.Queue{})
		in.Scenario = scenarioFrom(t, text, map[string]string{"a": "4.5", "slots": "3"})
		replayOf(t, in, study.Options{JobsOut: &out})
		return out.String()
	}
	fit := func(log string, names ...string) *result.Table {
		table, _ := calibrated(t, log, study.CalibrateInput{Scenario: scenarioFrom(t, model, nil), Fit: names})
		return table
	}
	table := fit(journal(model), "a", "b", "spare", "slots")
	require.Equal(t, 3.0, table.Params["slots"].Number)
	require.InEpsilon(t, 4.5, table.Params["a"].Number*table.Params["b"].Number, 0.001)
	require.Contains(t, saidIn(table), "cannot tell a and b apart")
	require.Contains(t, saidIn(table), "spare has no effect")

	table = fit(journal(strings.Replace(model, "job.bytes", "job.bytes / 2 + 2 * job.pages", 1)), "a", "slots")
	require.Contains(t, table.Notes[0], "does not predict")
	require.Equal(t, result.Differs, verdictBy(t, table, "predicted", "balance_test").Verdict)

	_, err := study.Calibrate(t.Context(), study.CalibrateInput{Scenario: scenarioFrom(t, model, nil), Fit: []string{"slot"}}, study.Options{})
	require.ErrorContains(t, err, `did you mean "slots"`)
}

func TestFitTunesAClosedModelByItsFigures(t *testing.T) {
	const model = `
version: 1
params: {think: 4, demand: 0.3}
stations: {cpu: {service: {dist: exp, mean: demand}}}
classes: {users: {terminals: {count: 10, think: {dist: exp, mean: think}}, steps: [{use: cpu}]}}
run: {seed: 7}
`
	start := scenarioFrom(t, strings.Replace(model, "seed: 7", "seed: 1", 1), map[string]string{"think": "10", "demand": "0.1"})
	table, _ := calibrated(t, journalOf(t, model, 2500), study.CalibrateInput{Scenario: start, Fit: []string{"think", "demand"}})
	recovers(t, table, result.All, map[string]float64{"think": 4, "demand": 0.3}, 0.1)
	require.NotContains(t, table.Notes[0], "does not predict")
}
