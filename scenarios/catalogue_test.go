package scenarios

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryEntryLoadsAndIsDescribed(t *testing.T) {
	entries, err := List()
	require.NoError(t, err)
	require.NotEmpty(t, entries)
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			s, err := Load(e.Name, nil)
			require.NoError(t, err)
			require.Equal(t, e.Name, s.Name)
			require.Equal(t, e.About, s.About)
			require.True(t, strings.HasPrefix(s.Text(), "# "), "an entry starts with a comment on the system")
			require.True(t, strings.HasSuffix(e.Question, "?"), e.Question)
			require.LessOrEqual(t, len([]rune(e.Question)), 90)
			require.NotEmpty(t, e.Subject)
			require.NotEmpty(t, e.Source.Authors)
			require.NotZero(t, e.Source.Year)
			require.NotEmpty(t, s.Expect)
			for _, known := range s.Expect {
				_, err := s.With(known.Set)
				require.NoError(t, err, known.Place)
			}
		})
	}
}
