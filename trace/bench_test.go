//go:build unix

package trace_test

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

const benchRows = 1_000_000

// BenchmarkCSV loads a file and goes through it once. Its ratios say how many
// times as fast that is as encoding/csv and ParseFloat merely reading the file,
// by processor time and by the wall clock. Run it with -cpu 1,2.
func BenchmarkCSV(b *testing.B) {
	for _, c := range []struct {
		name, header, format string
		jitter               float64
	}{
		{"two-columns", "arrival,service", "%.6[2]f,%.6[3]f\n", 0},
		{"all-digits", "arrival,service", "%[2]v,%[3]v\n", 0},
		{"id-and-class", "id,arrival,service,class", "%d,%.6f,%.6f,%s\n", 0},
		{"out-of-order", "arrival,service", "%.6[2]f,%.6[3]f\n", 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := writeRows(b, c.header, c.format, c.jitter)
			var ours, theirs cost
			for b.Loop() {
				sum := ours.measure(b, func() float64 { return loadAndSum(b, path) })
				require.InEpsilon(b, theirs.measure(b, func() float64 { return readAndSum(b, path) }), sum, 1e-9)
			}
			b.ReportMetric(float64(ours.cpu)/float64(b.N)/benchRows, "cpu-ns/job")
			b.ReportMetric(float64(theirs.cpu)/float64(ours.cpu), "cpu-ratio")
			b.ReportMetric(float64(theirs.wall)/float64(ours.wall), "wall-ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}

type cost struct{ cpu, wall time.Duration }

func (c *cost) measure(b *testing.B, work func() float64) float64 {
	b.Helper()
	cpu := func() time.Duration {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	used, began := cpu(), time.Now()
	sum := work()
	c.cpu, c.wall = c.cpu+cpu()-used, c.wall+time.Since(began)
	return sum
}

func writeRows(b *testing.B, header, format string, jitter float64) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), "jobs.csv")
	file, err := os.Create(path)
	require.NoError(b, err)
	w, random, clock := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), 0.0
	fmt.Fprintln(w, header)
	for i := range benchRows {
		clock += random.ExpFloat64()
		fmt.Fprintf(w, format, i, clock+jitter*random.Float64(), 0.9*random.ExpFloat64(), [...]string{"web", "search", "report"}[random.IntN(3)])
	}
	require.NoError(b, errors.Join(w.Flush(), file.Close()))
	return path
}

func loadAndSum(b *testing.B, path string) (sum float64) {
	b.Helper()
	tr, err := trace.Load(b.Context(), []string{path}, trace.Options{})
	require.NoError(b, err)
	var r trace.Record
	for c := tr.Cursor(); c.Read(&r) == nil; {
		sum += tr.Origin + r.Arrival + r.Service
	}
	require.NoError(b, tr.Close())
	return sum
}

func readAndSum(b *testing.B, path string) (sum float64) {
	b.Helper()
	file, err := os.Open(path)
	require.NoError(b, err)
	reader := csv.NewReader(bufio.NewReaderSize(file, 1<<16))
	reader.ReuseRecord = true
	header, err := reader.Read()
	require.NoError(b, err)
	first := len(header)/2 - 1
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			require.NoError(b, file.Close())
			return sum
		}
		for _, cell := range row[first : first+2] {
			x, _ := strconv.ParseFloat(cell, 64)
			sum += x
		}
	}
}
