package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// drawnLog returns n jobs whose gaps and services a function draws.
func drawnLog(n int, draw func(i int, r *rand.Rand) (gap, service float64)) string {
	var b strings.Builder
	random, now := rand.New(rand.NewPCG(5, 6)), 0.0
	b.WriteString("arrival,service\n")
	for i := range n {
		gap, service := draw(i, random)
		now += gap
		fmt.Fprintf(&b, "%.6f,%.6f\n", now, service)
	}
	return b.String()
}

func TestReplayNamesTheCauseOfAMiss(t *testing.T) {
	high := false
	for _, c := range []struct {
		cause string
		jobs  int
		draw  func(i int, r *rand.Rand) (gap, service float64)
	}{
		{"bursty arrivals", 10_000, func(_ int, r *rand.Rand) (float64, float64) {
			if r.IntN(20) == 0 {
				return 16 * r.ExpFloat64(), 0.5 * r.ExpFloat64()
			}
			return 0.2 * r.ExpFloat64(), 0.5 * r.ExpFloat64()
		}},
		{"a load that drifts", 10_000, func(i int, r *rand.Rand) (float64, float64) {
			return r.ExpFloat64() * (1.5 - float64(i)/10_000), 0.55 * r.ExpFloat64()
		}},
		{"a load that drifts", 60_000, func(i int, r *rand.Rand) (float64, float64) {
			return r.ExpFloat64() * (1.5 - float64(i)/60_000), 0.55 * r.ExpFloat64()
		}},
		{"correlated service", 10_000, func(_ int, r *rand.Rand) (float64, float64) {
			if high = high != (r.IntN(100) == 0); high {
				return r.ExpFloat64(), 0.7 + 0.6*r.Float64()
			}
			return r.ExpFloat64(), 0.1 * r.ExpFloat64()
		}},
		{"a heavy tail", 10_000, func(_ int, r *rand.Rand) (float64, float64) {
			return r.ExpFloat64(), 0.2 * math.Exp(1.5*r.NormFloat64())
		}},
		{"regular arrivals", 10_000, func(_ int, r *rand.Rand) (float64, float64) { return 1, 0.7 * r.ExpFloat64() }},
	} {
		table := replayOf(t, piped(drawnLog(c.jobs, c.draw), study.Queue{}), study.Options{})
		check := verdictBy(t, table, "mmc", "wait_mean")
		require.Equal(t, result.Differs, check.Verdict, c.cause)
		require.Regexp(t, `the mean wait has \S+ s from `+c.cause, check.Reason)
		require.Equal(t, 1, strings.Count(check.Reason, " s from "), check.Reason)
	}
}

func TestAShortPoissonTraceIsNotBlamed(t *testing.T) {
	differs := 0
	for n := 400; n < 440; n++ {
		skip := rand.New(rand.NewPCG(uint64(n), 0))
		log := drawnLog(n, func(int, *rand.Rand) (float64, float64) { return skip.ExpFloat64(), 0.7 * skip.ExpFloat64() })
		if verdictBy(t, replayOf(t, piped(log, study.Queue{}), study.Options{}), "mmc", "wait_mean").Verdict == result.Differs {
			differs++
		}
	}
	require.LessOrEqual(t, differs, 4, "most of these miss by over 10%, through chance alone")
}

func TestReplayGivesTheDistributionOfTheWait(t *testing.T) {
	// The replayed waits are 0, 2, 4 and 6, and the last two were recorded as 30.
	table := replayOf(t, piped("arrival,service,wait\n0,2,0\n0,2,2\n0,2,30\n0,2,30\n", study.Queue{Servers: 1}), study.Options{})
	shares := map[string]float64{}
	for _, row := range table.Rows {
		if row.Metric == "wait_cdf" {
			shares[row.Method+" "+row.At.String()] = row.Value.Float()
		}
	}
	for at, share := range map[string]float64{"replay 0": 0.25, "replay 5": 0.75, "replay 7": 1, "recorded 7": 0.5, "recorded 30": 1} {
		require.Equal(t, share, shares[at], at)
	}
	check := verdictBy(t, table, "recorded", "wait_cdf")
	require.Equal(t, result.Differs, check.Verdict)
	require.Contains(t, check.Reason, "the largest gap is 0.5: 100% of the replayed waits are within 7 s, against 50%")
	require.Equal(t, result.Pass, verdictBy(t, replayOf(t, study.ReplayInput{}, study.Options{}), "recorded", "wait_cdf").Verdict)
}

func TestReplayTakesEveryDiscipline(t *testing.T) {
	log := exponentialLog(90, 0.8)
	busy := figureBy(t, replayOf(t, piped(log, study.Queue{}), study.Options{}), "replay", "utilization")
	for _, name := range append(discipline.Names(), "easy", "first_fit") {
		if name == "fluid_priority" {
			continue
		}
		// On one server every order of service ends at the same time.
		table := replayOf(t, piped(log, study.Queue{Discipline: name}), study.Options{})
		require.InEpsilon(t, busy, figureBy(t, table, "replay", "utilization"), 1e-9, name)
		table = replayOf(t, piped(log, study.Queue{Discipline: name, Servers: 2}), study.Options{})
		require.Equal(t, 90.0, figureBy(t, table, "replay", "completions"), name)
	}
}
