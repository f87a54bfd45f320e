// Coverage measures how far the intervals and verdicts can be trusted. For each
// model it validates many seeds against exact theory, and prints how often the
// 95% intervals held the truth, how often a correct model failed, and how often
// a service time that is 5% off was caught.
//
//	go run ./study/internal/coverage [-seeds 1000] [-jobs N] [-replications N] [SCENARIO...]
//
// It exits with 1 if a figure misses its target.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"text/tabwriter"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
	"github.com/lindley-sim/lindley/study/internal/parallel"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// In each model, the parameter "off" multiplies one service time.
const (
	open = `{version: 1, name: M/M/4 at load 0.8, params: {off: 1},
  stations: {cpu: {servers: 4, service: {dist: exp, mean: off}}},
  classes: {web: {arrivals: {rate: 3.2}, steps: [{use: cpu}]}}}`
	closed = `{version: 1, name: 12 terminals on a CPU and two disks, params: {off: 1},
  stations: {cpu: {service: {dist: exp, mean: 0.3}}, fast: {service: {dist: exp, mean: 0.4*off}}, slow: {service: {dist: exp, mean: 0.6}}},
  classes: {users: {terminals: {count: 12, think: {dist: exp, mean: 6}}, steps: [{use: cpu}, {use: fast}, {use: slow}]}}}`
)

// The targets.
const (
	leastCover, mostCover = 0.92, 0.98
	mostAlarms            = 0.01
	leastCaught           = 0.99
)

func main() {
	var options study.Options
	seeds := flag.Int("seeds", 1000, "the number of seeds")
	flag.Int64Var(&options.Jobs, "jobs", 0, "the length of a replication; without it, runs go on to the default precision")
	flag.IntVar(&options.Replications, "replications", 0, "the number of replications")
	flag.Parse()
	log.SetFlags(0)

	list, err := load(flag.Args())
	met := true
	for i := 0; err == nil && i < len(list); i++ {
		var m *measurement
		if m, err = measure(context.Background(), list[i], options, *seeds); err == nil {
			met = m.print(list[i].Name) && met
		}
	}
	if err != nil {
		log.Fatal(err)
	}
	if !met {
		log.Fatal("a target was missed")
	}
}

func load(names []string) (list []*scenarios.Scenario, err error) {
	var s *scenarios.Scenario
	for _, name := range names {
		if s, err = scenarios.Load(name, nil); err != nil {
			return nil, err
		}
		list = append(list, s)
	}
	for _, text := range []string{open, closed} {
		if s, err = scenarios.Parse("model", []byte(text), nil); err == nil && len(names) == 0 {
			list = append(list, s)
		}
	}
	return list, err
}

// A rate is how often something came true.
type rate struct{ hits, tries int }

func (r *rate) add(hit bool) {
	if r.tries++; hit {
		r.hits++
	}
}

func (r rate) share() float64 { return float64(r.hits) / float64(r.tries) }

type measurement struct {
	cover          map[string]*rate // by metric
	alarms, caught rate
}

func measure(ctx context.Context, s *scenarios.Scenario, options study.Options, seeds int) (*measurement, error) {
	theory, err := study.Solve(ctx, s, options)
	if err != nil {
		return nil, err
	}
	truth := map[tabulate.Key]float64{}
	for _, row := range theory.Rows {
		if row.Kind == result.Exact && row.Class == result.All {
			truth[tabulate.KeyOf(row)] = row.Value.Float()
		}
	}
	if len(truth) == 0 {
		return nil, fmt.Errorf("theory has no exact value for %s", s.Name)
	}
	m := &measurement{cover: map[string]*rate{}}
	err = overSeeds(ctx, s, options, seeds, func(table *result.Table) {
		m.alarms.add(table.Failed())
		for _, check := range table.Checks {
			if check.Verdict == result.Fail {
				log.Printf("seed %d: %s %s %s: %s", table.Seed, check.Class, check.Resource, check.Metric, check.Reason)
			}
		}
		m.enter(table, truth)
	})
	if _, ok := s.Params["off"]; !ok || err != nil {
		return m, err
	}
	wrong, err := s.With(map[string]string{"off": "1.05"})
	if err != nil {
		return nil, err
	}
	// The kind keeps theory from giving the fault away: the simulation must find it.
	for _, metric := range []string{"throughput", "response_mean"} {
		value := truth[tabulate.Key{Class: result.All, Resource: result.System, Metric: metric}]
		wrong.Expect = append(wrong.Expect, scenarios.Expect{Metric: metric, Kind: result.Estimate, Value: value})
	}
	for key, value := range truth {
		if key.Metric == "utilization" && key.Resource != result.System {
			wrong.Expect = append(wrong.Expect, scenarios.Expect{Resource: key.Resource, Metric: key.Metric, Kind: result.Estimate, Value: value})
		}
	}
	return m, overSeeds(ctx, wrong, options, max(seeds/10, 1), func(table *result.Table) { m.caught.add(table.Failed()) })
}

func overSeeds(ctx context.Context, s *scenarios.Scenario, options study.Options, seeds int, use func(*result.Table)) error {
	return parallel.InOrder(ctx, seeds, parallel.Workers(0), 8, func(ctx context.Context, i int) (*result.Table, error) {
		options := options
		options.Seed, options.Workers = new(uint64(1+i)), 1
		return study.Validate(ctx, s, options)
	}, func(_ int, table *result.Table) error {
		use(table)
		return nil
	})
}

// enter counts the intervals that hold the truth. Points of a distribution count
// where they are not within a hundredth of 0 or 1.
func (m *measurement) enter(table *result.Table, truth map[tabulate.Key]float64) {
	for _, row := range table.Rows {
		want, known := truth[tabulate.KeyOf(row)]
		if !known || row.Kind != result.Estimate || !row.Low.Defined() || row.At.Defined() && (want < 0.01 || want > 0.99) {
			continue
		}
		if m.cover[row.Metric] == nil {
			m.cover[row.Metric] = new(rate)
		}
		m.cover[row.Metric].add(row.Low.Float() <= want && want <= row.High.Float())
	}
}

// print shows the figures, and reports whether all meet their targets.
func (m *measurement) print(name string) (met bool) {
	met = true
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	line := func(what string, r rate, ok bool) {
		fmt.Fprintf(out, "  %s\t%5.1f%%\tof %d\t%s\n", what, 100*r.share(), r.tries, map[bool]string{false: "MISSED"}[ok])
		met = met && ok
	}
	fmt.Println(name)
	for _, metric := range slices.Sorted(maps.Keys(m.cover)) {
		// An interval that takes in the sketch's worst error covers more often, by design.
		r, exact := *m.cover[metric], !tabulate.Sketched(metric)
		line(metric+" covered", r, r.share() >= leastCover && (r.share() <= mostCover || !exact))
	}
	line("correct model failed", m.alarms, m.alarms.share() <= mostAlarms)
	if m.caught.tries > 0 {
		line("service 5% off caught", m.caught, m.caught.share() >= leastCaught)
	}
	_ = out.Flush() // a closed pipe is no missed target
	return met
}
