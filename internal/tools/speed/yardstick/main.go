// Command yardstick holds the workloads of the speed table that are neither the
// baseline's nor the lindley command's.
//
//	yardstick hold PENDING STEPS  the hold model on the bare kernel
//	yardstick csv FILE            read a table of numbers with encoding/csv and ParseFloat
//
// It prints what it counted, and the seconds that took without the set-up.
package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"time"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
)

func main() {
	var count int
	var took time.Duration
	var err error
	switch args := os.Args[1:]; {
	case len(args) == 3 && args[0] == "hold":
		var pending int
		if _, err = fmt.Sscan(args[1]+" "+args[2], &pending, &count); err == nil {
			took = hold(pending, count)
		}
	case len(args) == 2 && args[0] == "csv":
		start := time.Now()
		count, err = read(args[1])
		took = time.Since(start)
	default:
		err = errors.New("usage: yardstick hold PENDING STEPS | csv FILE")
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("{\"count\": %d, \"seconds\": %g}\n", count, took.Seconds())
}

func hold(pending, steps int) time.Duration {
	var s sim.Sim[int32]
	stream, gap := dist.NewStream(1, 0, "hold"), dist.Exponential{Mean: 1}
	for id := range int32(pending) {
		s.After(gap.Sample(stream), sim.Timer, id)
	}
	start := time.Now()
	for range steps {
		id, _ := s.Next()
		s.After(gap.Sample(stream), sim.Timer, id)
	}
	return time.Since(start)
}

func read(path string) (rows int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	r := csv.NewReader(bufio.NewReaderSize(file, 1<<16))
	r.ReuseRecord = true
	for _, err = r.Read(); err == nil; rows++ {
		var record []string
		record, err = r.Read()
		for _, cell := range record {
			if _, err := strconv.ParseFloat(cell, 64); err != nil {
				return rows, err
			}
		}
	}
	if errors.Is(err, io.EOF) {
		return rows - 1, nil
	}
	return rows, err
}
