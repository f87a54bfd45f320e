package network_test

import (
	"testing"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func TestCentralServerWithAMemoryLimit(t *testing.T) {
	for _, rule := range []string{"fcfs", "ps"} {
		run := simulate(t, centralServer(rule), 60_000)
		run.near(t, 3.419243, throughput)
		run.near(t, 1.698494, response)
	}
}

func TestSeveralServersAndFiniteRoom(t *testing.T) {
	// Two servers of speed 2 and room for four, offered 3: the states weigh 1, 1.5, 1.125, 0.84375, 0.6328125.
	const total = 1 + 1.5 + 1.125 + 0.84375 + 0.6328125
	m := mm1(3)
	m.Stations[0].Servers, m.Stations[0].Speed, m.Stations[0].Capacity = Const(2), Const(2), Const(4)
	run := simulate(t, m, 200_000)
	run.near(t, 0.6328125/total, loss)
	run.near(t, 1.125/total, func(t *Tally) (float64, float64) { return t.Stations[0].TimeAt[2], t.Duration })
	run.near(t, 1.125/total, func(t *Tally) (float64, float64) {
		return float64(t.Stations[0].Seen[2]), float64(t.Stations[0].Arrivals)
	})
	run.near(t, (0.84375+2*0.6328125)/total, func(t *Tally) (float64, float64) { return t.Stations[0].All.Waiting, t.Duration })
	run.near(t, 1-(1+0.75)/total, func(t *Tally) (float64, float64) { return t.Stations[0].All.Busy, t.Stations[0].Capacity })
}

func TestErlangsLossFormula(t *testing.T) {
	m := mm1(2)
	m.Pools = []Pool{{Name: "lines", Size: Const(3), Admission: "loss"}}
	m.Classes[0].Steps = []Step{Hold{Pool: "lines", Steps: []Step{Delay{fixed(1)}}}}
	simulate(t, m, 100_000).near(t, 4.0/19, loss)
}

func TestCobhamsWaits(t *testing.T) {
	// Loads 0.3 and 0.4 with constant service 1 and 2 leave a mean residual work of 0.15 + 0.4.
	for rule, want := range map[string][2]float64{
		"fcfs":                {0.55 / 0.3, 0.55 / 0.3},
		"priority":            {0.55 / 0.7, 0.55 / 0.7 / 0.3},
		"priority_preemptive": {0.15 / 0.7, 0.55/0.7/0.3 + 2/0.7 - 2},
		"ps":                  {1/0.3 - 1, 2/0.3 - 2},
	} {
		run := simulate(t, &Model{
			Stations: []Station{{Name: "cpu", Discipline: discipline.Rule{Name: rule}}},
			Classes: []Class{
				{Name: "high", Arrivals: &Arrivals{Rate: Const(0.3)}, Steps: []Step{work("cpu", 1)}},
				{Name: "low", Arrivals: &Arrivals{Every: exp(5)}, Priority: Const(1), Steps: []Step{work("cpu", 2)}},
			},
		}, 300_000)
		run.near(t, want[0], waitOf(0))
		run.near(t, want[1], waitOf(1))
	}
}

func TestStepsTakeTheirMeanTime(t *testing.T) {
	m := mm1(1)
	m.Stations[0].Servers = Const(inf)
	m.Classes = append(m.Classes, Class{Name: "b"})
	m.Classes[0].Steps = []Step{Repeat{Count: fixed(2.5), Steps: []Step{
		Choose{[]Branch{
			{Const(0.25), []Step{Delay{exp(4)}}},
			{Const(0), []Step{Delay{exp(1000)}}},
			{Const(0.75), []Step{Become{"b"}, Repeat{Count: Draw{Dist: dist.Constant{Value: 2}}, Steps: use("cpu")}}},
		}},
	}}}
	run := simulate(t, m, 50_000)
	run.near(t, 2.5*(0.25*4+0.75*2), response)
	run.near(t, 2.5*0.75*2, func(t *Tally) (float64, float64) { return float64(t.Stations[0].ByClass[1].Completions), t.Duration })
}
