package analytic_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

// checkpointCost is for rates of 1 and 0.1, a tenth as many calm gaps as bad ones, and charges of 1.
func checkpointCost(bad, calm analytic.FailureGap) float64 {
	kept := bad.Kept + calm.Kept/10
	return (2 - kept + bad.Checkpoints + calm.Checkpoints/10 + 1.1) / kept
}

func TestCheckpointTables(t *testing.T) {
	for long, figures := range map[float64]string{
		2.0: "1.8850 1.8678 1.8532 1.8573 1.7875 1.7830 1.7893 1.8036",
		2.5: "1.8733 1.8551 1.8412 1.8444 1.7640 1.7589 1.7648 1.7788",
		3.0: "1.8757 1.8564 1.8443 1.8466 1.7617 1.7564 1.7623 1.7765",
		3.5: "1.8859 1.8655 1.8557 1.8571 1.7716 1.7665 1.7727 1.7874",
	} {
		var adaptive, informed []float64
		for _, short := range []float64{0.9, 1, 1.1, 1.2} {
			count := math.Floor(4 / short)
			adaptive = append(adaptive, checkpointCost(analytic.Checkpoints(1, short, count, long), analytic.Checkpoints(0.1, short, count, long)))
			informed = append(informed, checkpointCost(analytic.Checkpoints(1, short, 0, short), analytic.Checkpoints(0.1, long, 0, long)))
		}
		digits(t, figures, append(adaptive, informed...)...)
	}
	best, least := 0.0, math.Inf(1)
	for interval := 1.0; interval < 2; interval += 0.0001 {
		if cost := checkpointCost(analytic.Checkpoints(1, interval, 0, interval), analytic.Checkpoints(0.1, interval, 0, interval)); cost < least {
			best, least = interval, cost
		}
	}
	digits(t, "1.378 1.9445", best, least)
}

func TestSlottedChannelObeysLittleAndItsLimits(t *testing.T) {
	for _, users := range []int{1, 2, 3, 5, 40} {
		for _, rate := range []float64{0.001, 0.1, 3, 1000} {
			c := analytic.SlottedChannel(users, rate)
			require.InEpsilon(t, float64(users)/c.Throughput-1/rate-1, c.Wait, 1e-7, "%d users at rate %v", users, rate)
		}
	}
	require.InEpsilon(t, 1.5*4+1.0/12, (analytic.SlottedChannel(5, 1e-5).Wait-0.5)/1e-5, 1e-3)
	saturated := analytic.SlottedChannel(5, 1e9)
	digits(t, "0.800000 5.250000 1.000000", saturated.Throughput, saturated.Wait, analytic.SlottedChannel(2, 1e9).Throughput)

	// The paper's lower bound on the throughput lies above it at light load.
	light := analytic.SlottedChannel(5, 0.02)
	digits(t, "0.158 0.097", 2*(1-light.Backlog[0])/(3-2*light.Backlog[0]), light.Throughput)
}

func TestTwoWindows(t *testing.T) {
	var own, hdlc []float64
	for window := 1; window <= 4; window++ {
		s := analytic.Sender{Window: window, Rate: 1}
		own, hdlc = append(own, float64(window)/analytic.TwoWindows(s, s)), append(hdlc, analytic.HDLC(s, 0))
	}
	digits(t, "0.666667 0.727273 0.761905 0.785276", own...)
	digits(t, "0.5000 0.7500 0.8750 0.9375", hdlc...)

	// A cycle is once in the state with nothing sent, and once in that with all sent.
	cycle := analytic.TwoWindows(analytic.Sender{Window: 3, Rate: 2}, analytic.Sender{Window: 2, Rate: 1}) + 0.25
	digits(t, "2.638889 0.126316 0.094737", cycle, 1.0/3/cycle, 0.25/cycle)
}

func TestFlowGraphAgainstTheClosedFormOfALookup(t *testing.T) {
	const probe, access, drop, read = 1, 10, 20, 30
	for _, p := range [][2]float64{{0.25, 0.8}, {0.9, 0.1}, {1, 1}} {
		match, genuine := p[0], p[1]
		mean, variance, err := analytic.FlowGraph([][]analytic.Branch{
			{{To: 0, P: 1 - match, Mean: probe}, {To: 1, P: match, Mean: access}},
			{{To: 0, P: 1 - genuine, Mean: drop}, {To: -1, P: genuine, Mean: read}, {To: 2}},
			{{To: 2, P: 1}}, // never reached
		}, 0)
		require.NoError(t, err)
		u := access + probe*(1-match)/match
		require.InDelta(t, (u+(1-genuine)*drop)/genuine+read, mean, 1e-9)
		require.InDelta(t, (1-match)/(match*match*genuine)+(1-genuine)*(u+drop)*(u+drop)/(genuine*genuine), variance, 1e-7)
	}
	_, _, err := analytic.FlowGraph([][]analytic.Branch{{{To: 0, P: 1, Mean: 1}}}, 0)
	require.ErrorContains(t, err, "never reaches the exit")
}
