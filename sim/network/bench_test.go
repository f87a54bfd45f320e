package network_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

func exp(mean float64) Draw { return Draw{Dist: dist.Exponential{Mean: mean}} }

func use(station string) []Step { return []Step{Use{Station: station}} }

func mm1(load float64) *Model {
	return &Model{
		Stations: []Station{{Name: "cpu", Service: exp(1)}},
		Classes:  []Class{{Name: "a", Arrivals: &Arrivals{Rate: Const(load)}, Steps: use("cpu")}},
	}
}

// centralServer has a throughput of 3.419243 and a response of 1.698494 under fcfs and ps.
func centralServer(rule string) *Model {
	back := []Route{{"cpu", Const(1)}}
	m := &Model{
		Stations: []Station{
			{Name: "cpu", Service: exp(1.0 / 80)}, {Name: "a", Service: exp(1.0 / 20)},
			{Name: "b", Service: exp(1.0 / 30)}, {Name: "c", Service: exp(1.0 / 50)},
		},
		Pools: []Pool{{Name: "memory", Size: Const(3)}},
		Classes: []Class{{Name: "users", Terminals: &Terminals{Count: 40, Think: exp(10)}, Steps: []Step{
			Hold{Pool: "memory", Steps: []Step{Walk{Start: "cpu", Nodes: []Node{
				{"cpu", use("cpu"), []Route{{Done, Const(0.08)}, {"a", Const(0.22)}, {"b", Const(0.3)}, {"c", Const(0.4)}}},
				{"a", use("a"), back}, {"b", use("b"), back}, {"c", use("c"), back},
			}}}},
		}}},
	}
	for i := range m.Stations {
		m.Stations[i].Discipline = discipline.Rule{Name: rule}
	}
	return m
}

func benchmarkVisits(b *testing.B, m *Model) {
	b.Helper()
	run, err := Start(m, Options{})
	require.NoError(b, err)
	require.NoError(b, run.Advance(Limit{Jobs: int64(b.N)}))
	var visits int64
	for _, st := range run.Collect().Stations {
		visits += st.All.Completions
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(visits), "ns/visit")
}

func BenchmarkOneQueue(b *testing.B) { benchmarkVisits(b, mm1(0.9)) }

func BenchmarkCentralServer(b *testing.B) {
	for _, rule := range []string{"fcfs", "ps", "priority_preemptive", "urgency_preemptive"} {
		b.Run(rule, func(b *testing.B) { benchmarkVisits(b, centralServer(rule)) })
	}
}
