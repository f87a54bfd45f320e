package study_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func exponential(mean float64) network.Draw { return network.Draw{Dist: dist.Exponential{Mean: mean}} }

func constant(value float64) network.Draw { return network.Draw{Dist: dist.Constant{Value: value}} }

func poissonClass(name string, rate float64, steps ...network.Step) network.Class {
	return network.Class{Name: name, Arrivals: &network.Arrivals{Rate: network.Const(rate)}, Steps: steps}
}

// mm1 is an M/M/1 queue whose mean service is 1.
func mm1(load float64) *scenarios.Scenario {
	return &scenarios.Scenario{Name: "mm1", Model: &network.Model{
		Stations: []network.Station{{Name: "cpu", Service: exponential(1)}},
		Classes:  []network.Class{poissonClass("web", load, network.Use{Station: "cpu"})},
	}}
}

func mustRun(t *testing.T, s *scenarios.Scenario, options study.Options) *result.Table {
	t.Helper()
	table, err := study.Run(t.Context(), s, options)
	require.NoError(t, err)
	require.False(t, table.Failed(), "%v", table.Checks)
	return table
}

func mustFind(t *testing.T, table *result.Table, class, resource, metric string) result.Row {
	t.Helper()
	row, ok := table.Find(class, resource, metric)
	require.True(t, ok, "no row %s/%s/%s", class, resource, metric)
	return row
}

func halfWidth(row result.Row) float64 { return (row.High.Float() - row.Low.Float()) / 2 }

// requireCovers allows twice the 95% interval, which chance exceeds about once in a thousand.
func requireCovers(t *testing.T, want float64, row result.Row) {
	t.Helper()
	require.True(t, row.Low.Defined(), "%+v", row)
	require.InDelta(t, want, row.Value.Float(), 2*halfWidth(row), "%s/%s/%s", row.Class, row.Resource, row.Metric)
}
