package tabulate_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

func tallyOf(waits ...float64) *network.Tally {
	t := &network.Tally{Duration: 1, Classes: []string{"a"}}
	t.System.All.Completions = int64(len(waits))
	t.System.All.Wait.Add(waits...)
	t.System.All.Response.Add(waits...)
	t.System.ByClass = []*network.Totals{&t.System.All}
	return t
}

func key(metric string) tabulate.Key {
	return tabulate.Key{Class: "a", Resource: "system", Metric: metric}
}

// The sums are 6, 4 and 20 over 3, 1 and 2 jobs. The mean is 5, which leaves
// residuals of -9, -1 and 10, and Student's factor for 3 groups is 4.302653.
func TestRatioIntervalWorkedOnPaper(t *testing.T) {
	s := &tabulate.Sample{Replications: 3, Random: true}
	for i, waits := range [][]float64{{1, 2, 3}, {4}, {0, 20}} {
		s.Add(i, tallyOf(waits...), 1)
	}
	row, _ := s.Row(key("wait_mean"))
	require.Equal(t, 5.0, row.Value.Float())
	require.InEpsilon(t, 5+4.302653*math.Sqrt(182*3/2.0)/6, row.High.Float(), 1e-6)
	require.Zero(t, row.Low.Float())
	row, _ = s.Row(key("wait_max"))
	require.Equal(t, 20.0, row.Value.Float())
	require.False(t, row.Low.Defined())
}

// If each exponential value comes ten times over, its 90th percentile has the
// standard error of a tenth as many independent values: 3/sqrt(n).
func TestQuantileIntervalFollowsTheCorrelation(t *testing.T) {
	const groups, values = 200, 100
	s, stream := &tabulate.Sample{Replications: groups, Random: true}, dist.NewStream(1, 0, "waits")
	for g := range groups {
		var waits []float64
		for range values {
			x := dist.Exponential{Mean: 1}.Sample(stream)
			waits = append(waits, x, x, x, x, x, x, x, x, x, x)
		}
		s.Add(g, tallyOf(waits...), 1)
	}
	for range 2 {
		row, _ := s.Row(key("wait_p90"))
		want := 1.96*3/math.Sqrt(groups*values) + stats.SketchError*math.Ln10
		require.InEpsilon(t, want, (row.High.Float()-row.Low.Float())/2, 0.2)
		s.Pair()
	}
}
