package tune

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
)

func TestRankStatisticsWorkedOnPaper(t *testing.T) {
	require.Equal(t, []float64{4, 1, 2.5, 2.5}, ranks([]float64{9, 1, 5, 5}))
	// The positive ranks add up to 13, where 7.5 is expected with a variance of 5·6·11/24.
	require.InDelta(t, 5.5/math.Sqrt(13.75), signedRank([]float64{1, -2, 3, 4, 5, 0}), 1e-12)
	// U is 1, where 6 is expected with a variance of 3·4·8/12.
	require.InDelta(t, -5/math.Sqrt(8), rankSum([]float64{1, 2, 4}, []float64{3, 5, 6, 7}), 1e-12)
	require.InDelta(t, 0.05, twoSided(-1.959964), 1e-6)
}

func TestEveryCatalogueEntryCanBeRewritten(t *testing.T) {
	entries, err := scenarios.List()
	require.NoError(t, err)
	for _, entry := range entries {
		s, err := scenarios.Load(entry.Name, nil)
		require.NoError(t, err)
		set := map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(s.Params)) {
			set[name] = s.Params[name].String()
		}
		text, err := rewrite(s.Text(), set, "")
		require.NoError(t, err, entry.Name)
		again, err := scenarios.Parse("tuned.yaml", []byte(text), nil)
		require.NoError(t, err, text)
		require.Equal(t, s.Params, again.Params, text)
		require.Equal(t, s.Trace.Text, again.Trace.Text)
		require.Empty(t, again.Expect)
	}
}

func TestRewriteAddsWhatTheFileLacks(t *testing.T) {
	for _, text := range []string{
		"version: 1\nmodel: cache\n",
		"version: 1\nmodel: cache\nparams:\n",
		"version: 1\nmodel: cache\nparams: {sets: 2}\n",
		"---\nversion: 1\nparams:\n    sets: &n 2  # few\nmodel: cache\n",
		`{"version": 1, "model": "cache", "params": {"ways": 1}}`,
		`{"version": 1, "model": "cache"}`,
	} {
		again, err := rewrite(text, map[string]string{"sets": "8", "ways": "4"}, "")
		require.NoError(t, err, text)
		s, err := scenarios.Parse("tuned.yaml", []byte(again), nil)
		require.NoError(t, err, again)
		require.Equal(t, []float64{8, 4}, []float64{s.Params["sets"].Number, s.Params["ways"].Number}, again)
	}
}
