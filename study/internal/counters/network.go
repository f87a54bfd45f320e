package counters

import (
	"fmt"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
)

// exactMixes is the most populations through which a network is solved exactly.
const exactMixes = 2000

// A network is a closed one, with what was measured of it.
type network struct {
	devices []device
	classes []class
}

type device struct {
	name        string
	servers     int
	utilization float64
}

type class struct {
	name                string
	demands             []float64 // by device
	throughput, present float64
	// terminals is 0 if they are unknown. The jobs present are then the population.
	terminals, think float64
}

// An outcome is what a network is predicted to do.
type outcome struct {
	throughput, present []float64 // by class
	utilization         []float64 // by device
}

func (c *class) level() float64 {
	if c.terminals > 0 {
		return c.terminals
	}
	return c.present
}

func (n *network) solve() (o outcome, err error) {
	var stations []analytic.Station
	var chains []analytic.Chain
	var levels []float64
	for _, d := range n.devices {
		stations = append(stations, analytic.Station{Servers: float64(d.servers)})
	}
	solver, mixes := analytic.Convolution, 1.0
	for _, c := range n.classes {
		chains, levels = append(chains, analytic.Chain{Think: c.think, Demands: c.demands}), append(levels, c.level())
		if mixes *= math.Ceil(c.level()) + 1; mixes > exactMixes {
			solver = analytic.Schweitzer
		}
	}
	steady, err := analytic.Fractional(solver, stations, chains, levels)
	if err != nil {
		return o, fmt.Errorf("the network cannot be solved: %w; group the classes", err)
	}
	o = outcome{throughput: steady.Throughput, utilization: make([]float64, len(n.devices))}
	for r, c := range n.classes {
		o.present = append(o.present, steady.Throughput[r]*steady.Response[r])
		for k, demand := range c.demands {
			o.utilization[k] += steady.Throughput[r] * demand / float64(n.devices[k].servers)
		}
	}
	return o, nil
}

func (n *network) demandRows() (rows []result.Row) {
	for _, c := range n.classes {
		for k, demand := range c.demands {
			row := calibrate.FitRow(c.name, "demand", demand, math.NaN(), math.NaN())
			if row.Resource = n.devices[k].name; len(n.classes) == 1 {
				row.Class = result.All
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// text writes the network as a scenario. Under processor sharing one visit with
// the whole demand has the same means as the many short ones that it stands for.
func (n *network) text() string {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	line("version: 1\ntime_unit: s\nparams:\n  load: 1   # multiplies the population of every class\n  speed: 1  # divides every demand\nstations:")
	for _, d := range n.devices {
		line("  %s: {servers: %d, speed: speed, discipline: ps}", d.name, d.servers)
	}
	line("classes:")
	for _, c := range n.classes {
		count, think := math.Ceil(c.level()), c.think
		line("  %s:", c.name)
		if rest := count - c.level(); rest > 0 {
			line("    # %s on average: the rest of a whole number is spent thinking", calibrate.Number(c.level()))
			think += rest / c.throughput
		}
		line("    terminals: {count: ceil(load * %s), think: {dist: exp, mean: %s}}\n    steps:", calibrate.Number(count), calibrate.Number(think))
		for k, demand := range c.demands {
			if demand > 0 {
				line("      - {use: %s, service: {dist: exp, mean: %s}}", n.devices[k].name, calibrate.Number(demand))
			}
		}
	}
	return b.String()
}

// A namer gives names from a log forms that a scenario accepts, and no two the same.
type namer []string

func (n *namer) name(text string) string {
	*n = append(*n, calibrate.Name(text, *n))
	return (*n)[len(*n)-1]
}
