package study_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func runCircuits(t *testing.T, jobs int64, set map[string]string) *result.Table {
	t.Helper()
	s, err := scenarios.Load("virtual-circuits", set)
	require.NoError(t, err)
	return mustRun(t, s, study.Options{Jobs: jobs})
}

// This is the finding of Butrimenko and Sichra (1979).
func TestACircuitCostsMoreTheLongerTheMessage(t *testing.T) {
	penalty := func(packets string) (least, most float64) {
		delay := func(circuit string) result.Row {
			return mustFind(t, runCircuits(t, 1000, map[string]string{"packets": packets, "circuit": circuit}), "all", "system", "response_mean")
		}
		datagrams, circuits := delay("0"), delay("1")
		if packets == "1" {
			require.Equal(t, datagrams, circuits)
		}
		return circuits.Low.Float() - datagrams.High.Float(), circuits.High.Float() - datagrams.Low.Float()
	}
	_, single := penalty("1")
	least, most := penalty("4")
	long, _ := penalty("11")
	require.Less(t, single, least)
	require.Less(t, most, long)
}

func TestTheHopLimitLosesCallsButNoDatagrams(t *testing.T) {
	circuits := runCircuits(t, 300, map[string]string{"hop_limit": "1", "circuit": "1"})
	require.Equal(t, 1.0, mustFind(t, circuits, "far", "system", "loss_ratio").Value.Float())

	datagrams := runCircuits(t, 300, map[string]string{"hop_limit": "2", "load": "2"})
	require.Zero(t, mustFind(t, datagrams, "all", "system", "loss_ratio").Value.Float())
	requireCovers(t, 2.0/7, mustFind(t, datagrams, "all", "system", "throughput"))
}
