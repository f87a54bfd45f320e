package search

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/internal/units"
)

// FuzzGoals takes any text for a goal. What is accepted must name figures, and have a margin within its limits.
func FuzzGoals(f *testing.F) {
	for _, text := range []string{"response_p95 <= 2s", "web.cpu.wait_mean < 5% and 2*wait_mean[a, b] ≥ users % 3", "1e3ms>x"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		goals, _ := ParseGoals(text, units.Unit{})
		for _, g := range goals {
			m := g.margin(func(name figure.Name) Range {
				require.NotEmpty(t, name.Metric)
				return Range{2, 1, 3}
			})
			require.False(t, m.Value < m.Low || m.Value > m.High, "%v", m)
		}
	})
}
