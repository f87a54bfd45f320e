package study_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

func TestTheAuditHoldsOnUnusualModels(t *testing.T) {
	const (
		exp  = "service: {dist: exp, mean: 1}"
		open = "arrivals: {rate: 0.3}"
	)
	for name, parts := range map[string][2]string{
		"failures":   {"a: {servers: 2, failures: {up: {dist: exp, mean: 9}, down: 2}, " + exp + "}", open + ", steps: [{use: a}]"},
		"speed 0":    {"a: {speed: {table: {0: 1, 5: 0}, period: 10}, " + exp + "}", open + ", steps: [{use: a}]"},
		"shifts":     {"a: {servers: {table: {0: 2, 5: 0}, period: 10}, discipline: ps, " + exp + "}", open + ", steps: [{use: a}]"},
		"fork":       {"a: {" + exp + "}, b: {capacity: 2, " + exp + "}", open + ", steps: [{fork: [[{use: a}], [{use: b}, {use: a}]]}]"},
		"patience":   {"a: {discipline: srpt, " + exp + "}", "arrivals: {rate: 2}, patience: 1.5, steps: [{use: a}]"},
		"slices":     {"a: {servers: 2, discipline: round_robin, quantum: 0.3, " + exp + "}", "arrivals: {rate: 0.5, batch: 3}, steps: [{use: a}]"},
		"weights":    {"a: {servers: 3, discipline: ps, " + exp + "}", "arrivals: {rate: 2}, fields: {w: {dist: uniform, min: 1, max: 9}}, weight: job.w, steps: [{use: a}]"},
		"long clock": {"a: {service: {dist: exp, mean: 1e-6}}", "arrivals: {every: 1e6, batch: 4}, steps: [{use: a}]"},
	} {
		table := mustRun(t, mustParse(t, "{version: 1, stations: {"+parts[0]+"}, classes: {web: {"+parts[1]+"}}}"), study.Options{Jobs: 2000, Replications: 2})
		require.GreaterOrEqual(t, len(table.Checks), 2, name)
		for _, check := range table.Checks {
			require.Equal(t, result.Pass, check.Verdict, name)
		}
	}
}
