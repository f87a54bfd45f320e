package analytic_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
)

// Failures come at the rate 1, and checkpoints at 1, 2, 3 and 4, and then every 2.5.
func ExampleCheckpoints() {
	gap := analytic.Checkpoints(1, 1, 4, 2.5)
	fmt.Printf("%.3f checkpoints keep %.3f\n", gap.Checkpoints, gap.Kept)
	// Output: 0.573 checkpoints keep 0.575
}

func ExampleSlottedChannel() {
	c := analytic.SlottedChannel(5, 0.1)
	fmt.Printf("%.4f packets a slot wait %.4f slots\n", c.Throughput, c.Wait)
	// Output: 0.4105 packets a slot wait 1.1813 slots
}

func ExampleTwoWindows() {
	end := analytic.Sender{Window: 2, Rate: 1}
	fmt.Printf("%.2f\n", analytic.TwoWindows(end, end))
	// Output: 2.75
}

func ExampleHDLC() {
	fmt.Println(analytic.HDLC(analytic.Sender{Window: 3, Rate: 1}, 0))
	// Output: 0.875
}

// Node 2 is nearer to the sink by way of node 1.
func ExampleFailsafeRouting() {
	routes := analytic.FailsafeRouting(3, 0, []analytic.Link{
		{A: 0, B: 1, Weight: 1, Delay: 3}, {A: 0, B: 2, Weight: 5, Delay: 2}, {A: 1, B: 2, Weight: 1, Delay: 6},
	})
	fmt.Println(routes.Distance, routes.Next)
	// Output: [0 1 2] [-1 0 1]
}

// Three probes in four fail and take 1; the one that matches takes 10.
func ExampleFlowGraph() {
	mean, variance, err := analytic.FlowGraph([][]analytic.Branch{{{To: 0, P: 0.75, Mean: 1}, {To: -1, P: 0.25, Mean: 10}}}, 0)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.1f %.1f\n", mean, variance)
	// Output: 13.0 12.0
}
