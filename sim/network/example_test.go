package network_test

import (
	"fmt"
	"log"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// An M/M/1 queue at load 0.5 has a mean response of 2.
func Example() {
	model := &network.Model{
		Stations: []network.Station{{Name: "cpu", Service: network.Draw{Dist: dist.Exponential{Mean: 1}}}},
		Classes: []network.Class{{
			Name:     "web",
			Arrivals: &network.Arrivals{Rate: network.Const(0.5)},
			Steps:    []network.Step{network.Use{Station: "cpu"}},
		}},
	}
	run, err := network.Start(model, network.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	if err := run.Advance(network.Limit{Jobs: 1_000_000}); err != nil {
		log.Fatal(err)
	}
	tally := run.Collect()
	cpu := tally.Stations[0]
	fmt.Printf("response %.1f, utilization %.1f\n", tally.System.All.Response.Mean(), cpu.All.Busy/cpu.Capacity)
	// Output: response 2.0, utilization 0.5
}
