// Command speed measures Lindley against a plain Go simulator and against
// itself, and prints each ratio with its spread. Run it from the repository:
//
//	go run ./internal/tools/speed [-rounds 5] [-scale 1] [-only W1]
//
// Every figure comes from whole processes, run in pairs one after the other so
// that a noisy machine affects both alike.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

// A comparison yields one ratio each time that it is called.
type comparison struct {
	name, meaning, target string
	measure               func() float64
}

func main() {
	log.SetFlags(0)
	rounds := flag.Int("rounds", 5, "paired runs for each line")
	scale := flag.Float64("scale", 1, "factor on the length of each run")
	only := flag.String("only", "", "measure only the lines whose name contains this")
	flag.Parse()
	if *rounds < 1 || !(*scale > 0) {
		log.Fatal("-rounds and -scale must be above 0")
	}
	if err := report(*rounds, *scale, *only); err != nil {
		log.Fatal(err)
	}
}

func report(rounds int, scale float64, only string) error {
	dir, err := os.MkdirTemp("", "lindley-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{dir: dir, scale: scale}
	b.build()

	fmt.Println("| Work | Ratio | Target | Median | Range |\n|---|---|---|---|---|")
	for _, c := range b.comparisons() {
		if !strings.Contains(c.name, only) {
			continue
		}
		ratios := make([]float64, rounds)
		for i := range ratios {
			ratios[i] = c.measure()
		}
		if b.err != nil {
			break
		}
		slices.Sort(ratios)
		fmt.Printf("| %s | %s | %s | %.2f | %.2f to %.2f |\n", c.name, c.meaning, c.target, ratios[rounds/2], ratios[0], ratios[rounds-1])
	}
	return b.err
}
