package network_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/lindley-sim/lindley/sim/network"
)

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

func BenchmarkManyTerminals(b *testing.B) {
	m := centralServer("fcfs")
	m.Classes[0].Terminals = &Terminals{Count: 100_000, Think: exp(30_000)}
	benchmarkVisits(b, m)
}

func BenchmarkManyStations(b *testing.B) {
	const n = 1000
	m, walk := mm1(0.7*n/24), Walk{Start: "entry"}
	m.Stations = nil
	entry := Node{Name: "entry"}
	for i := range n {
		name := strconv.Itoa(i)
		m.Stations = append(m.Stations, Station{Name: name, Service: exp(1)})
		routes := []Route{{Done, Const(1.0 / 24)}, {strconv.Itoa((i + 1) % n), Const(11.0 / 24)}, {strconv.Itoa((i*7 + 3) % n), Const(0.5)}}
		walk.Nodes = append(walk.Nodes, Node{name, use(name), routes})
		entry.Routes = append(entry.Routes, Route{name, Const(1.0 / n)})
	}
	walk.Nodes = append(walk.Nodes, entry)
	m.Classes[0].Steps = []Step{walk}
	benchmarkVisits(b, m)
}

func BenchmarkCentralServer(b *testing.B) {
	for _, rule := range []string{"fcfs", "ps", "priority_preemptive", "urgency_preemptive"} {
		b.Run(rule, func(b *testing.B) { benchmarkVisits(b, centralServer(rule)) })
	}
}
