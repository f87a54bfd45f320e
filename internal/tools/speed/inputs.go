package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// input returns the name of a file in the bench's folder, and writes it if it is not yet there.
func (b *bench) input(name string, write func(w *bufio.Writer, r *rand.Rand)) string {
	path := filepath.Join(b.dir, name)
	if _, err := os.Stat(path); err == nil || b.err != nil {
		return name
	}
	file, err := os.Create(path)
	if b.err = err; err != nil {
		return name
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	write(w, rand.New(rand.NewPCG(1, 2)))
	b.err = w.Flush()
	return name
}

// manyStations is an open network of 1,000 stations at load 0.7, with 24 visits a job.
func (b *bench) manyStations() string {
	const n = 1000
	return b.input("stations.yaml", func(w *bufio.Writer, _ *rand.Rand) {
		fmt.Fprintln(w, "version: 1\nstations:")
		for i := range n {
			fmt.Fprintf(w, "  s%d: {service: {dist: exp, mean: 1}}\n", i)
		}
		fmt.Fprintf(w, "classes:\n  jobs:\n    arrivals: {rate: 0.7 * %d / 24}\n    steps:\n      - repeat: 24\n        steps:\n          - pick: random\n            use:\n", n)
		for i := range n {
			fmt.Fprintf(w, "              - s%d\n", i)
		}
	})
}

// oneQueueTrace is a native trace of one server at load 0.8, to the microsecond.
func (b *bench) oneQueueTrace() string {
	return b.input("trace.csv", func(w *bufio.Writer, r *rand.Rand) {
		fmt.Fprintln(w, "arrival,service")
		now := 0.0
		for range int(8e6 * b.scale) {
			now += r.ExpFloat64()
			fmt.Fprintf(w, "%.6f,%.6f\n", now, 0.8*r.ExpFloat64())
		}
	})
}

// backlog is a log for 256 processors in which so many jobs are queued at once, again and again.
func (b *bench) backlog(queued int) string {
	return b.input(fmt.Sprintf("backlog%d.csv", queued), func(w *bufio.Writer, r *rand.Rand) {
		fmt.Fprintln(w, "arrival,service,size,estimate")
		for i := range 200_000 {
			service := 1 + r.IntN(1000)
			fmt.Fprintf(w, "%d,%d,%d,%d\n", i/queued*queued*1000, service, 1+r.IntN(1+r.IntN(256)), service+r.IntN(2000))
		}
	})
}
