package models

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/network"
)

func TestFailsafeCyclesWorkedByHand(t *testing.T) {
	m := &routing{nodes: 5, up: math.Inf(1), sons: []int{none, 0, 0, 1, 2}, outages: []outage{{2, 130, math.Inf(1)}}}
	for _, l := range [][4]int{{0, 1, 1, 3}, {0, 2, 5, 2}, {1, 2, 1, 6}, {1, 3, 7, 8}, {2, 3, 2, 4}, {2, 4, 9, 7}, {3, 4, 1, 9}} {
		m.links = append(m.links, analytic.Link{A: l[0], B: l[1], Weight: float64(l[2]), Delay: float64(l[3])})
	}
	r := m.Start(network.Options{}).(*routingRun)
	distances := func() (list []float64) {
		for _, n := range r.all[1:] {
			list = append(list, n.distance)
		}
		return list
	}
	for i, want := range [][]float64{{29, 1, 5, 7, 14}, {73, 1, 2, 4, 5}, {117, 1, 2, 4, 5}} {
		require.NoError(t, r.Advance(network.Limit{Jobs: int64(i + 1)}))
		require.Equal(t, want, append([]float64{r.Now()}, distances()...))
		require.Equal(t, []int{none, 0, 1, 2, 3}, r.next)
		require.Equal(t, int64(14), r.Collect().System.Arrivals)
	}
	require.NoError(t, r.Advance(network.Limit{Jobs: 10}))
	require.Equal(t, []float64{1, 5, 7, 8}, distances())
	require.Equal(t, []int{none, 0, 0, 2, 3}, r.next)
}

// stormyNetwork is a connected graph whose links fail and return within a cycle or two of each other.
func stormyNetwork(r *rand.Rand) *routing {
	m := &routing{nodes: 2 + r.IntN(8), up: math.Inf(1)}
	m.sink = r.IntN(m.nodes)
	for b := range m.nodes {
		for a, parent := 0, r.IntN(max(b, 1)); a < b; a++ {
			if a == parent || r.IntN(4) == 0 {
				m.links = append(m.links, analytic.Link{A: a, B: b, Weight: float64(1 + r.IntN(5)), Delay: float64(1 + r.IntN(9))})
			}
		}
	}
	for range r.IntN(25) {
		o := outage{link: r.IntN(len(m.links)), from: float64(r.IntN(300)), until: math.Inf(1)}
		if r.IntN(12) > 0 {
			o.until = o.from + float64(1+r.IntN(1+r.IntN(80)))
		}
		m.outages = append(m.outages, o)
	}
	return m
}

func TestFailsafeRoutesNeverLoopAndEndOnTheShortestPaths(t *testing.T) {
	for seed := range uint64(1500) {
		m := stormyNetwork(rand.New(rand.NewPCG(seed, 0)))
		r := m.Start(network.Options{}).(*routingRun)
		r.handle = func(e routingEvent) {
			r.fire(e)
			for i := range r.all {
				for n, hops := &r.all[i], 0; n.son != nil; n, hops = n.son.far.owner, hops+1 {
					if hops > m.nodes || r.wires[n.son.link].faults > 0 {
						t.Fatalf("seed %d: at %v the route of node %d has a loop or a failed link", seed, r.Now(), i)
					}
				}
			}
		}
		warmUp, _ := m.WarmUp()
		require.NoError(t, r.Advance(warmUp))
		r.Collect()
		require.NoError(t, r.Advance(network.Limit{Jobs: r.Completed() + 3}))
		tally, got := r.Collect(), map[[2]string]float64{}
		for _, u := range append(tally.Stations, tally.System) {
			for _, f := range u.Metrics {
				got[[2]string{u.Name, f.Name}] = f.Top / f.Bottom
			}
		}
		for _, row := range m.Solve(t.Context()).Rows {
			require.InDelta(t, row.Value.Float(), got[[2]string{row.Resource, row.Metric}], 1e-9, "seed %d: %s at %s", seed, row.Metric, row.Resource)
		}
	}
}

func TestALoopWouldBeCounted(t *testing.T) {
	m := &routing{nodes: 3, up: math.Inf(1), links: []analytic.Link{{A: 0, B: 1, Weight: 1, Delay: 1}, {A: 1, B: 2, Weight: 1, Delay: 1}}}
	r := m.Start(network.Options{}).(*routingRun)
	r.adopt(&r.all[2], r.all[2].ports[0])
	r.adopt(&r.all[1], r.all[1].ports[1])
	require.Equal(t, 1.0, r.totals.loops)
}
