package calibrate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
)

const (
	// Calls are taken to run side by side if their times add up to sideBySide times the time that they cover.
	sideBySide = 1.3
	// maxPaths is the most chains of calls that a scenario is written for.
	maxPaths = 5000
)

// A callGraph is a network fitted to requests: a station for each service, and steps that follow the calls.
type callGraph struct {
	scenario *scenarios.Scenario
	rows     []result.Row

	stations map[string]string // by service
	names    []string
	paths    int
	err      error
}

// fitCalls fits requests that arrived during a time.
func fitCalls(requests []*visit, time float64) (g *callGraph, err error) {
	g = &callGraph{stations: map[string]string{}}
	params, stations := []string{"load: 1   # multiplies the rate of requests", "speed: 1  # divides every service time"}, []string{}
	services, visits := groupBy(everyVisit(requests), func(v *visit) string { return v.service })
	slices.Sort(services)
	for _, service := range services {
		name, servers := g.name(service), peak(visits[service])
		g.stations[service] = name
		params = append(params, fmt.Sprintf("%s_servers: %d", name, servers))
		stations = append(stations, fmt.Sprintf("%s: {servers: %[1]s_servers, speed: speed}", name))
		for _, row := range []result.Row{
			FitRow(result.All, "servers", float64(servers), math.NaN(), math.NaN()),
			FitRow(result.All, "visits", float64(len(visits[service]))/float64(len(requests)), math.NaN(), math.NaN()),
			FitRow(result.All, "service_mean", stat.Mean(ownTimes(visits[service]), nil), math.NaN(), math.NaN()),
		} {
			row.Resource = name
			g.rows = append(g.rows, row)
		}
	}
	lines := slices.Concat([]string{"version: 1", "time_unit: s", "params:"}, indented(params), []string{"stations:"}, indented(stations), []string{"classes:"})
	kinds, groups := requestKinds(requests)
	for _, kind := range kinds {
		name, count := g.name(kind), float64(len(groups[kind]))
		g.rows = append(g.rows, relativeRow(name, "arrival_rate", count/time, 1/math.Sqrt(count)))
		class := append([]string{"arrivals: {rate: load * " + Number(count/time) + "}", "steps:"}, indented(g.steps(groups[kind]))...)
		lines = append(lines, indented(append([]string{name + ":"}, indented(class)...))...)
	}
	lines = append(lines, "run: {jobs: 20000}")
	if g.err != nil {
		return nil, g.err
	}
	g.scenario, err = scenarios.Parse("the fitted model", []byte(fold(strings.Join(lines, "\n")+"\n")), nil)
	return g, err
}

// name returns one that also serves as part of a parameter's.
func (g *callGraph) name(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" -/._:", r) })
	g.names = append(g.names, Name(strings.Join(words, "_"), g.names))
	return g.names[len(g.names)-1]
}

func indented(lines []string) (deeper []string) {
	for _, line := range lines {
		deeper = append(deeper, "  "+line)
	}
	return deeper
}

func ownTimes(visits []*visit) (times []float64) {
	for _, v := range visits {
		times = append(times, v.own())
	}
	return times
}

// steps writes what the visits that share a chain of callers do: their own work, then their calls.
func (g *callGraph) steps(visits []*visit) []string {
	if g.paths++; g.paths > maxPaths && g.err == nil {
		g.err = fmt.Errorf("there are more than %d chains of calls, which is the limit; export the traces of fewer operations", maxPaths)
	}
	if g.err != nil {
		return nil
	}
	law, err := lawOf(ownTimes(visits))
	if err != nil {
		g.err = fmt.Errorf("the own time of %s: %w", visits[0].service, err)
		return nil
	}
	lines := []string{"- use: " + g.stations[visits[0].service], "  service: " + law.String()}
	var calls []*visit
	for _, v := range visits {
		calls = append(calls, v.calls...)
	}
	callees, groups := groupBy(calls, func(v *visit) string { return v.service })
	var branches [][]string
	var apart, together float64
	for _, callee := range callees {
		branch, covered := g.callSteps(visits, callee, g.steps(groups[callee]))
		branches, apart = append(branches, branch), apart+covered
	}
	for _, v := range visits {
		together += v.covered(v.calls)
	}
	if apart > sideBySide*together {
		return append(lines, fork(branches...)...)
	}
	return append(lines, slices.Concat(branches...)...)
}

// callSteps wraps the steps of one call in as many as the visits make to a
// service. It also returns the time that those calls cover.
func (g *callGraph) callSteps(visits []*visit, callee string, steps []string) (wrapped []string, covered float64) {
	var counts []float64
	var summed float64
	for _, v := range visits {
		calls := slices.DeleteFunc(slices.Clone(v.calls), func(call *visit) bool { return call.service != callee })
		counts, covered = append(counts, float64(len(calls))), covered+v.covered(calls)
		for i := range calls {
			summed += v.covered(calls[i : i+1])
		}
	}
	count := Number(stat.Mean(counts, nil)) // a fraction is rounded at random
	if slices.Max(counts)-slices.Min(counts) > 1 {
		sample, err := dist.NewEmpirical(counts, nil)
		if err != nil {
			g.err = err
			return nil, 0
		}
		count = distributionText(sample)
	}
	switch {
	case count == "1":
		return steps, covered
	case summed > sideBySide*covered:
		return append(fork(steps), "  copies: "+count), covered
	}
	return append([]string{"- repeat: " + count, "  steps:"}, indented(indented(steps))...), covered
}

func fork(branches ...[]string) []string {
	lines := []string{"- fork:"}
	for _, branch := range branches {
		if len(branch) > 0 {
			lines = append(append(lines, "    - "+branch[0]), indented(indented(indented(branch[1:])))...)
		}
	}
	return lines
}
