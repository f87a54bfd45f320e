package study_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/study"
)

// The four examples of Walke and Rosenbohm, against an independent simulation of
// 20 replications. Each figure there is a value and its 95% half-width.
func TestRelativeUrgencyAgainstAnIndependentSimulation(t *testing.T) {
	h2, err := dist.BalancedHyperExp(2.45, 12.4)
	require.NoError(t, err)
	bursty := network.Draw{Dist: h2}
	examples := map[int]struct {
		load      float64
		services  [4]network.Draw
		urgencies [4]float64
	}{
		1: {0.6, [4]network.Draw{exponential(1), exponential(3), exponential(5), exponential(7)}, [4]float64{5, 15, 25, 35}},
		2: {0.75, [4]network.Draw{constant(1), constant(3), constant(5), constant(7)}, [4]float64{15, 25, 35, 45}},
		3: {0.6, [4]network.Draw{bursty, constant(1), exponential(3), bursty}, [4]float64{9, 14, 25, 34}},
		4: {0.75, [4]network.Draw{constant(7), constant(5), constant(3), constant(1)}, [4]float64{15, 25, 35, 45}},
	}
	type four = [4]float64
	compared, misses := 0, 0
	for i, c := range []struct {
		example               int
		rule                  string
		waits, waitHalf, miss four
		missHalf, all, half   float64
	}{
		{1, "urgency", four{3.551, 4.996, 6.787, 8.646}, four{.011, .018, .027, .037}, four{.2288, .1031, .0749, .0629}, .0006, .1713, .0005},
		{1, "urgency_preemptive", four{2.289, 4.194, 6.971, 10.578}, four{.011, .016, .025, .041}, four{.0685, .0576, .0650, .0738}, .0007, .0664, .0004},
		{2, "urgency", four{2.325, 4.226, 7.081, 10.341}, four{.009, .016, .030, .041}, four{.0125, .0124, .0126, .0124}, .0004, .0125, .0003},
		{2, "urgency_preemptive", four{2.327, 4.248, 7.110, 10.407}, four{.008, .014, .021, .041}, four{.0106, .0122, .0142, .0171}, .0004, .0119, .0002},
		{3, "urgency", four{11.44, 12.34, 14.35, 16.12}, four{.12, .12, .13, .13}, four{.2144, .1974, .1736, .1599}, .0010, .1898, .0009},
		{3, "urgency_preemptive", four{9.80, 9.49, 12.29, 16.47}, four{.12, .12, .13, .14}, four{.1698, .1287, .1319, .1576}, .0015, .1425, .0013},
		{4, "urgency", four{2.541, 4.338, 6.958, 10.153}, four{.014, .021, .027, .030}, four{.0213, .0205, .0197, .0190}, .0004, .0195, .0003},
		{4, "urgency_preemptive", four{2.607, 4.371, 6.964, 10.163}, four{.016, .025, .034, .036}, four{.0284, .0225, .0188, .0162}, .0006, .0185, .0004},
	} {
		example := examples[c.example]
		m := &network.Model{Stations: []network.Station{{Name: "cpu", Discipline: discipline.Rule{Name: c.rule}}}}
		for k, service := range example.services {
			class := poissonClass(strconv.Itoa(k+1), example.load/4/dist.Mean(service.Dist), network.Use{Station: "cpu", Service: service})
			class.Urgency = network.Const(example.urgencies[k])
			m.Classes = append(m.Classes, class)
		}
		table := mustRun(t, &scenarios.Scenario{Model: m}, study.Options{Seed: new(uint64(1 + i)), Replications: 20, Jobs: 30_000})
		compare := func(class, metric string, want, half float64) {
			row := mustFind(t, table, class, "system", metric)
			gap := math.Abs(row.Value.Float()-want) / math.Hypot(half, halfWidth(row))
			if compared++; gap > 1.5 {
				misses++
				t.Logf("example %d, %s, class %s: %s is %v, not %v", c.example, c.rule, class, metric, row.Value, want)
			}
			require.Less(t, gap, 2.5)
		}
		for k := range 4 {
			compare(strconv.Itoa(k+1), "wait_mean", c.waits[k], c.waitHalf[k])
			compare(strconv.Itoa(k+1), "miss_ratio", c.miss[k], c.missHalf)
		}
		compare("all", "miss_ratio", c.all, c.half)
	}
	t.Logf("%d misses in %d", misses, compared)
	require.LessOrEqual(t, misses, 3)
}
