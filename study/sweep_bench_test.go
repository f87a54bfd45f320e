//go:build unix

package study_test

import (
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// BenchmarkSweep sets a sweep of 10,000 small points against the same runs made
// one by one from scenarios that are ready. The two take turns, in blocks of 500
// points, so that the noise of the machine falls on both. Overheads are in CPU
// time; the gain from a second worker is in wall time, and needs two idle cores.
//
//	go test ./study -run '^$' -bench Sweep -benchtime 1x
func BenchmarkSweep(b *testing.B) {
	const blocks, points = 20, 500
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as the command does
	s, err := scenarios.Parse("model", []byte(queueText), nil)
	require.NoError(b, err)
	options := study.Options{Jobs: 1000, Workers: 1}
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var bare, plain, stored, paired cost
	var most uint64
	sweep := func(rates, dir string, workers int) {
		options := options
		options.Workers = workers
		_, err := study.Sweep(b.Context(), study.SweepInput{Scenario: s, Vary: []string{"rate=" + rates}, Dir: dir, Each: func(*result.Table) error {
			metrics.Read(heap)
			most = max(most, heap[0].Value.Uint64())
			return nil
		}}, options)
		require.NoError(b, err)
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
				bare.add(func() { _, err = study.Run(b.Context(), variant, options) })
				require.NoError(b, err)
			}
			list := string(rates[:len(rates)-1])
			plain.add(func() { sweep(list, "", 1) })
			stored.add(func() { sweep(list, dir, 1) })
			paired.add(func() { sweep(list, "", 2) })
		}
	}
	b.ReportMetric(1000*bare.cpu/float64(b.N*blocks*points), "ms/point")
	b.ReportMetric(100*(plain.cpu/bare.cpu-1), "%overhead")
	b.ReportMetric(100*(stored.cpu/bare.cpu-1), "%overhead-with-dir")
	b.ReportMetric(plain.wall/paired.wall, "x-on-2-workers")
	b.ReportMetric(paired.cpu/plain.cpu, "x-cpu-on-2-workers")
	b.ReportMetric(float64(most)/(1<<20), "MiB-live")
}

// A cost is in seconds.
type cost struct{ cpu, wall float64 }

func (c *cost) add(work func()) {
	used := func() float64 {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
		return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	}
	before, began := used(), time.Now()
	work()
	c.cpu, c.wall = c.cpu+used()-before, c.wall+time.Since(began).Seconds()
}
