package jobsout

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/sim/network"
)

func TestJobsComeOutInOrderHoweverTheyLeave(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOfDistinct(rapid.Int64Range(0, 200), rapid.ID).Draw(t, "numbers")
		var got []int64
		r := reorder{window: 1 << rapid.IntRange(0, 8).Draw(t, "window"), emit: func(number int64, j *job) error {
			require.Equal(t, job{left: j.left, class: int32(number), record: -number, times: [6]float64{5: float64(number)}}, *j)
			got = append(got, number)
			return nil
		}}
		for _, n := range numbers {
			require.NoError(t, r.add(n, job{class: int32(n), record: -n, times: [6]float64{5: float64(n)}}))
			require.LessOrEqual(t, len(r.ring), r.window)
		}
		require.NoError(t, r.drain())
		require.NoError(t, r.release())
		require.Equal(t, slices.Sorted(slices.Values(numbers)), got)
	})
}

type dated struct{}

func (dated) AppendTime(line []byte, t float64) []byte { return AppendNumber(line, 1000+t) }
func (dated) Columns() []string                        { return []string{"note"} }
func (dated) Describe(record int64) ([][]byte, error) {
	return [][]byte{strconv.AppendInt([]byte("job"), record, 10), []byte(`say "a,b"`)}, nil
}

func TestLinesAreOnTheClockOfTheTrace(t *testing.T) {
	var out strings.Builder
	w := New(&out, dated{})
	w.Observe(network.Outcome{ID: 1, Record: -1, Class: "=cmd", Lost: true, Arrival: 114, Start: math.NaN(), End: 114})
	w.Observe(network.Outcome{ID: 0, Record: 0, Class: "a", Start: 192, End: 1192, Service: 1000, Wait: 192, Response: 1192})
	require.NoError(t, w.Close())
	require.Equal(t, `id,class,arrival,start,end,service,wait,response,note
job0,a,1000,1192,2192,1000,192,1192,"say ""a,b"""
2,'=cmd,1114,,,,,,
`, out.String())
}

type full struct{}

func (full) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestCloseReportsAFailedWrite(t *testing.T) {
	w := New(full{}, nil)
	w.Observe(network.Outcome{Record: -1})
	require.ErrorContains(t, w.Close(), "disk full")
}
