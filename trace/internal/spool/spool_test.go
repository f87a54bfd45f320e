package spool

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

type row struct {
	hi, lo, serial float64
	text           string
}

func readAll(t require.TestingT, s *Spool) (rows []row) {
	for reader := s.Reader(); ; {
		b, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return rows
		}
		require.NoError(t, err)
		for at := 0; at < len(b.Numbers); at += s.shape.Width {
			rows = append(rows, row{b.Numbers[at], b.Numbers[at+1], b.Numbers[at+2], string(slices.Concat(b.Cells(nil, s.shape, at)...))})
		}
	}
}

func TestSpoolIsAStableSort(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	rapid.Check(t, func(t *rapid.T) {
		shape := Shape{Width: 4, Text: rapid.Bool().Draw(t, "text")}
		s := New(shape, rapid.SampledFrom([]int{1, 500, 3000, Budget}).Draw(t, "budget"))
		drift, spread := rapid.IntRange(-1, 1).Draw(t, "drift"), rapid.SampledFrom([]int{0, 2, 50}).Draw(t, "spread")
		var want []row
		var block Block
		for i := range rapid.IntRange(1, 200).Draw(t, "rows") {
			r := row{hi: float64(drift*i+rapid.IntRange(-spread, spread).Draw(t, "hi")) / 3, lo: float64(rapid.IntRange(-1, 1).Draw(t, "lo")), serial: float64(i)}
			if shape.Text {
				r.text = fmt.Sprint("job", i)
				block.AddCell([]byte("job"))
				block.AddCell([]byte(fmt.Sprint(i)))
			}
			block.Add(shape, []float64{r.hi, r.lo, r.serial, 0})
			if want = append(want, r); rapid.IntRange(0, 5).Draw(t, "flush") == 0 {
				require.NoError(t, s.Add(&block))
			}
		}
		require.NoError(t, s.Add(&block))
		require.NoError(t, s.Finish(func() error { return nil }))

		slices.SortStableFunc(want, func(a, b row) int { return cmp.Or(cmp.Compare(a.hi, b.hi), cmp.Compare(a.lo, b.lo)) })
		require.Equal(t, want, readAll(t, s))
		require.Equal(t, want, readAll(t, s), "a second reader")
		least, most := s.Range()
		require.Equal(t, [2]float64{want[0].hi, want[0].lo}, least)
		require.Equal(t, [2]float64{want[len(want)-1].hi, want[len(want)-1].lo}, most)
		require.NoError(t, s.Close())
	})
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Empty(t, left)
}

func TestNoRoomIsExplained(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir()+"/missing")
	t.Setenv("TMP", t.TempDir()+"/missing")
	err := New(Shape{Width: 2}, 1).Add(&Block{Numbers: []float64{1, 0}})
	require.ErrorContains(t, err, "TMPDIR")
}
