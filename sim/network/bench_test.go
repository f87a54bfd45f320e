package network_test

import (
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

func BenchmarkCentralServer(b *testing.B) {
	for _, rule := range []string{"fcfs", "ps", "priority_preemptive", "urgency_preemptive"} {
		b.Run(rule, func(b *testing.B) { benchmarkVisits(b, centralServer(rule)) })
	}
}
