package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// HeatMap colours a cell for each pair of the axes' words. The value of a cell
// is NaN where there is none, and format writes one.
func HeatMap(x, y Axis, value func(column, row int) float64, format func(float64) string) SVG {
	scale, ok := newHeatScale(len(x.Words), len(y.Words), value)
	if !ok {
		return ""
	}
	var (
		cells   boxes
		numbers plotter.Labels
	)
	f, missing := newFrame(), false
	for column := range x.Words {
		for row := range y.Words {
			v, at := value(column, row), plotter.XY{X: float64(column), Y: float64(row)}
			fill, ink := hex(0xe2e2e2), color.Color(Black)
			if share := scale.share(v); math.IsNaN(share) {
				missing = true
			} else if fill = scale.colour(share); share > 0.45 {
				ink = color.White
			}
			cells = append(cells, box{at.X - 0.5, at.X + 0.5, at.Y - 0.5, at.Y + 0.5, fill})
			if len(x.Words) <= 10 && len(y.Words) <= 24 && (Axis{}).shows(v) {
				numbers.XYs, numbers.Labels = append(numbers.XYs, at), append(numbers.Labels, format(v))
				numbers.TextStyle = append(numbers.TextStyle, centred(textSize-1, ink))
			}
		}
	}
	for _, share := range []float64{1, 0.75, 0.5, 0.25, 0} {
		f.explain(format(scale.value(share)), swatch{scale.colour(share)})
	}
	if missing {
		f.explain("no finite value", swatch{hex(0xe2e2e2)})
	}
	f.Add(cells, &numbers)
	return f.svg(x, y, vg.Length(max(height-60, min(460, 60+18*len(y.Words)))))
}

// A heatScale is logarithmic where the values span more than two decades.
type heatScale struct {
	low, high float64
	log       bool
	colours   palette.ColorMap
}

func newHeatScale(columns, rows int, value func(column, row int) float64) (heatScale, bool) {
	s := heatScale{low: math.Inf(1), high: math.Inf(-1)}
	for column := range columns {
		for row := range rows {
			if v := value(column, row); (Axis{}).shows(v) {
				s.low, s.high = min(s.low, v), max(s.high, v)
			}
		}
	}
	s.log = s.low > 0 && s.high > 100*s.low
	// The ends of the viridis scale and three colours between. Its lightness alone gives the order.
	colours, err := moreland.NewLuminance([]color.Color{hex(0x440154), hex(0x3b528b), hex(0x21918c), hex(0x5ec962), hex(0xfde725)})
	if err != nil {
		return s, false
	}
	colours.SetMax(1)
	s.colours = colours
	return s, s.low <= s.high
}

func (s heatScale) share(v float64) float64 {
	switch {
	case !(Axis{}).shows(v):
		return math.NaN()
	case s.low == s.high:
		return 0
	case s.log:
		return math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return (v - s.low) / (s.high - s.low)
}

func (s heatScale) value(share float64) float64 {
	if s.log {
		return s.low * math.Pow(s.high/s.low, share)
	}
	return s.low + share*(s.high-s.low)
}

// colour is darker for more.
func (s heatScale) colour(share float64) color.Color {
	c, err := s.colours.At(min(max(1-share, 0.001), 0.999))
	if err != nil {
		return Black
	}
	return c
}
