package models

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/network"
)

func TestMissTrend(t *testing.T) {
	trend := missTrend(1+2+4+7+12+20+35+60, 8, 100)
	require.InDelta(t, -3.172089, trend.Top/trend.Bottom, 5e-7)
}

func packetsOf(t *testing.T, m *slotted) (packets []network.Outcome, longest float64) {
	t.Helper()
	r := m.Start(network.Options{Seed: 1, Observe: func(o network.Outcome) { packets = append(packets, o) }})
	require.NoError(t, r.Advance(network.Limit{Jobs: 40_000}))
	return packets, r.Collect().System.All.Wait.Max()
}

func TestSlottedWaitsComeNearTheirBounds(t *testing.T) {
	m := &slotted{users: 5, rate: 1, slot: 1}
	packets, longest := packetsOf(t, m)
	require.InDelta(t, 5.95, longest, 0.05)
	for i, p := range packets[1:] {
		if p.Start != math.Floor(p.Start) || p.End != p.Start+1 || p.Start < packets[i].End || p.Arrival < packets[i].Arrival {
			t.Fatalf("%+v cannot follow %+v", p, packets[i])
		}
	}
	m.byPriority, m.base, m.ageing = true, make([]float64, 5), make([]float64, 5)
	_, longest = packetsOf(t, m)
	require.InDelta(t, 8.75, longest, 0.25)

	// With ageing, only packets of one slot can change places.
	m.ageing = slices.Repeat([]float64{1}, 5)
	packets, _ = packetsOf(t, m)
	require.True(t, slices.IsSortedFunc(packets, func(a, b network.Outcome) int { return int(a.Arrival) - int(b.Arrival) }))
}
