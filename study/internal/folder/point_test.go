package folder

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
)

// FuzzRows takes any name and number, which must read back as they were.
func FuzzRows(f *testing.F) {
	f.Add("web", 0.1)
	f.Add(" a, \"b\"\nc", math.Inf(1))
	f.Add("#", -1e-310)
	f.Fuzz(func(t *testing.T, name string, x float64) {
		name = strings.ReplaceAll(name, "\r", "") // CSV reads CRLF as LF
		row := result.Row{Class: name, Resource: result.System, Metric: "m", Method: name, Kind: result.Exact, Value: result.Of(x), Until: result.Of(-x)}
		written, read := Point{Rows: []result.Row{row, row}, Spreads: [][]float32{nil, {1, -2.5}}}, Point{}
		require.NoError(t, read.readRows(written.appendRows(nil)))
		require.Equal(t, written, read)
	})
}
