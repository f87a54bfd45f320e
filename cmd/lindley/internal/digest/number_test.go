package digest

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRound(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 2: "2", 0.25: "0.25", 0.250001: "0.2500", 5.16534: "5.165", 353776.4: "353776", -0.00123456: "-0.001235",
		0.30000000000000004: "0.3", 1.23456e-7: "1.235e-07", 3e15: "3e+15", math.Inf(1): "inf",
	} {
		require.Equal(t, want, Round(x, 4))
	}
}

func TestSpokenTimesChangeUnit(t *testing.T) {
	x := Index{Unit: "s"}
	require.Equal(t, "2 h", x.spoken("wait_mean", 7200))
	require.Equal(t, "25 ms", x.spoken("wait_p95", 0.025))
	require.Equal(t, "3.6 per h", x.spoken("throughput", 0.001))
	require.Equal(t, "80%", x.spoken("utilization", 0.8))
	x.Unit = "ms"
	require.Equal(t, "1.5 s", x.spoken("response_mean", 1500))
	require.Equal(t, "5 per s", x.spoken("throughput", 0.005))
}
