package study_test

import (
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// BenchmarkSweep sets a sweep of 10,000 small points against the same runs made
// one by one from scenarios that are ready. The two take turns, in blocks of 500
// points, so that the noise of the machine falls on both.
//
//	go test ./study -run '^$' -bench Sweep -benchtime 1x
func BenchmarkSweep(b *testing.B) {
	const blocks, points = 20, 500
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as the command does
	s, err := scenarios.Parse("model", []byte(queueText), nil)
	require.NoError(b, err)
	options := study.Options{Jobs: 1000, Workers: 1}
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var bare, plain, stored, paired time.Duration
	var most uint64
	sweep := func(rates, dir string, workers int) time.Duration {
		options, began := options, time.Now()
		options.Workers = workers
		_, err := study.Sweep(b.Context(), study.SweepInput{Scenario: s, Vary: []string{"rate=" + rates}, Dir: dir, Each: func(*result.Table) error {
			metrics.Read(heap)
			most = max(most, heap[0].Value.Uint64())
			return nil
		}}, options)
		require.NoError(b, err)
		return time.Since(began)
	}
	for b.Loop() {
		dir := b.TempDir()
		for block := range blocks {
			var rates []byte
			for i := range points {
				rate := strconv.FormatFloat(0.1+0.7*float64(i*blocks+block)/(blocks*points), 'g', 8, 64)
				rates = append(append(rates, rate...), ',')
				variant, err := s.With(map[string]string{"rate": rate})
				require.NoError(b, err)
				began := time.Now()
				_, err = study.Run(b.Context(), variant, options)
				bare += time.Since(began)
				require.NoError(b, err)
			}
			list := string(rates[:len(rates)-1])
			plain, stored, paired = plain+sweep(list, "", 1), stored+sweep(list, dir, 1), paired+sweep(list, "", 2)
		}
	}
	b.ReportMetric(1000*bare.Seconds()/float64(b.N*blocks*points), "ms/point")
	b.ReportMetric(100*(plain.Seconds()/bare.Seconds()-1), "%overhead")
	b.ReportMetric(100*(stored.Seconds()/bare.Seconds()-1), "%overhead-with-dir")
	b.ReportMetric(plain.Seconds()/paired.Seconds(), "x-on-2-workers")
	b.ReportMetric(float64(most)/(1<<20), "MiB-live")
}
