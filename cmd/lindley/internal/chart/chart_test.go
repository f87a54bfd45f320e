package chart

import (
	"encoding/xml"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestRoundValues(t *testing.T) {
	require.InDeltaSlice(t, []float64{0, 0.2, 0.4, 0.6, 0.8, 1}, roundValues(0, 1.04, false), 1e-12)
	require.InDeltaSlice(t, []float64{0.001, 0.01, 0.1}, roundValues(0.0003, 0.6, true), 1e-12)
	require.InDeltaSlice(t, []float64{5, 10, 20, 50}, roundValues(3, 60, true), 1e-12)
}

func TestAnyDataMakesAValidPicture(t *testing.T) {
	number := rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, -3, 1e-140, 1e140, 1e300, 0.5, math.NaN(), math.Inf(1), math.Inf(-1)})
	rapid.Check(t, func(t *rapid.T) {
		name, n := "<a\x00&>", func() float64 { return number.Draw(t, "number") }
		axis := func() Axis {
			return Axis{Label: name, Log: rapid.Bool().Draw(t, "log"), Zero: rapid.Bool().Draw(t, "zero")}
		}
		series := Series{Name: name, Style: Style(rapid.IntRange(0, int(Spot)).Draw(t, "style")), Points: []Point{{n(), n(), n(), n()}, {n(), n(), n(), n()}}}
		place := rapid.IntRange(0, 2)
		values := []float64{n(), n()}
		for _, svg := range []SVG{
			Lines(axis(), axis(), series),
			Bars(Axis{Zero: true}, []string{name, "b"}, BarSet{Values: values, Texts: []string{name, ""}}),
			HeatMap(Axis{Words: []string{name, "b"}}, Axis{Words: []string{"c"}}, func(i, _ int) float64 { return values[i] }, Axis{}.format),
			Diagram([]Node{{Lines: []string{name}, Fill: n()}, {}, {}}, []Edge{
				{place.Draw(t, "from"), place.Draw(t, "to"), name}, {place.Draw(t, "from"), place.Draw(t, "to"), ""},
			}),
		} {
			if svg != "" {
				require.NoError(t, xml.Unmarshal([]byte(svg), new(struct{})))
				require.NotRegexp(t, `NaN|Inf`, string(svg))
			}
		}
	})
}
