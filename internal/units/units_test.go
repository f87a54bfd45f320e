package units

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDuration(t *testing.T) {
	for text, want := range map[string]float64{"25ms": 0.025, "3 min": 180, "2h": 7200, "1.5": 1.5, "1e3us": 0.001, "1 Day": 86400} {
		got, err := Unit{}.Duration(text)
		require.NoError(t, err)
		require.Equal(t, want, got, text)
	}
	minute, err := Parse("minutes")
	require.NoError(t, err)
	got, err := minute.Duration("90s")
	require.NoError(t, err)
	require.Equal(t, 1.5, got)
	for _, text := range []string{"", "ms", "5m", "1,5s", "nan"} {
		_, err := Unit{}.Duration(text)
		require.Error(t, err, text)
	}
}
