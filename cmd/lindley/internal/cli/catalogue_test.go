package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
)

// A paper that offers a method is shown by its entry's command, which must find what the entry put there.
func TestCommandsOfTheCatalogue(t *testing.T) {
	finds := map[string]string{
		"changing-regimes":   `changes regime at \+1(19|20|21)\b`,
		"daily-workload":     `(?s)arrivals are Poisson at a rate that (changes|follows).*mixture`,
		"erratic-cpu":        `cpu,service_fitted,`,
		"measured-mainframe": `demand of batch at cpu +16\.10`,
		"observed-queue":     `0 +53\.3% +57\.1% +57\.1%`,
		"phase-type-server":  `service is phase-type`,
		"teaching-system":    `(?s)mean service \(s\) +3\.[56].*is users=21`,
	}
	entries, err := scenarios.List()
	require.NoError(t, err)
	for _, e := range entries {
		want := finds[e.Name]
		if delete(finds, e.Name); e.Command == "" {
			require.Empty(t, want, "%s has no command", e.Name)
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			// Without a trace of the user's, a replay takes the entry's own.
			out, err := shell(t, t.TempDir(), strings.ReplaceAll(e.Command, " TRACE", ""))
			require.NoError(t, err, out)
			require.Regexp(t, want, out)
		})
	}
	require.Empty(t, finds)
}
