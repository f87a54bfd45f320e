package study_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/study"
)

// The catalogue holds the waits and misses of Walke and Rosenbohm's four examples
// as another simulator found them, each with its 95% half-width. Two such
// intervals should agree within 1.5 times their joint half-width, which about
// one pair in two hundred does not.
func TestRelativeUrgencyAgreesWithAnotherSimulator(t *testing.T) {
	var compared, missed int
	for _, name := range []string{"relative-urgency", "fixed-length-requests", "erratic-requests", "urgent-long-requests"} {
		for discipline, key := range map[string]string{"urgency": "", "urgency_preemptive": "urgency_preemptive"} {
			s, err := scenarios.Load(name, map[string]string{"discipline": discipline})
			require.NoError(t, err)
			table, err := study.Run(t.Context(), s, study.Options{Replications: 20, Jobs: 50_000})
			require.NoError(t, err)
			for _, e := range s.Expect {
				if e.Method != "" || e.Set["discipline"] != key || e.Set["load"] != "" {
					continue
				}
				row, ok := table.Find(e.Class, e.Resource, e.Metric)
				require.True(t, ok, e.Place)
				compared++
				if math.Abs(row.Value.Float()-e.Value) > 1.5*math.Hypot(e.Tolerance, row.High.Float()-row.Value.Float()) {
					missed++
					t.Logf("%s: %s is %v, not %v", e.Place, e.Metric, row.Value, e.Value)
				}
			}
		}
	}
	require.Equal(t, 72, compared)
	require.LessOrEqual(t, missed, 3)
}
