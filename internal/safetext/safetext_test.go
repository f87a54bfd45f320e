package safetext_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/internal/safetext"
)

func TestCell(t *testing.T) {
	for _, s := range []string{"=1+1", " =1", "@sum", "-a", "+1+1", "\tx"} {
		require.Equal(t, "'"+s, safetext.Cell(s))
	}
	for _, s := range []string{"", "batch", "a=b", "-1", "+2.5e3", "-", "-inf", "'tis"} {
		require.Equal(t, s, safetext.Cell(s))
	}
}

func TestCellReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringOfN(rapid.RuneFrom([]rune("'=-1a ")), 0, 5, -1).Draw(t, "s")
		require.Equal(t, s, safetext.FromCell(safetext.Cell(s)))
	})
}

func TestLine(t *testing.T) {
	require.Equal(t, `a\x1b[31m\n\u009b\u202e\xff`, safetext.Line("a\x1b[31m\n\u009b\u202e\xff"))
	require.Equal(t, `größe "日本" C:\x`, safetext.Line(`größe "日本" C:\x`))
	require.Equal(t, "a\\r\nb", safetext.Lines("a\r\nb"))
}

func TestShell(t *testing.T) {
	require.Equal(t, `run a=1,2 '' 'x <= $2' 'it'\''s'`, safetext.Shell("run", "a=1,2", "", "x <= $2", "it's"))
}
