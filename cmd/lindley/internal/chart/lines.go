package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Point has an interval if High exceeds Low.
type Point struct{ X, Y, Low, High float64 }

// A Style tells series apart where colour cannot, as on paper.
type Style int

// The styles.
const (
	Solid  Style = iota
	Broad        // for a line that another is expected to cover
	Dashed       // for a bound
	Dotted       // for an approximation
	Marked       // a solid line with a mark at each point
	Marks        // no line
	Spot         // no line, and a large mark
)

// A Series is a curve, with its points in order of X.
type Series struct {
	Name   string
	Style  Style
	Colour Colour
	Points []Point
}

// Lines plots series against two axes. It leaves out the points that those cannot show.
func Lines(x, y Axis, series ...Series) SVG {
	f := newFrame()
	f.addGrid(true, true)
	var peak, boundsPeak float64
	drawn := 0
	x.whole = true
	for _, s := range series {
		s.Points = slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !x.shows(p.X) || !y.shows(p.Y) })
		if len(s.Points) == 0 {
			continue
		}
		f.addSeries(s, y)
		drawn++
		for _, p := range s.Points {
			x.whole = x.whole && p.X == math.Round(p.X)
			if s.Style == Dashed {
				boundsPeak = max(boundsPeak, p.Y)
			} else {
				peak = max(peak, p.Y)
			}
		}
	}
	if drawn == 0 {
		return ""
	}
	if !y.Log {
		// A loose bound may run off the top, rather than flatten all else.
		if peak > 0 && boundsPeak > 2*peak {
			f.Y.Max = 2 * peak
		}
		f.Y.Max += (f.Y.Max - f.Y.Min) / 25
	}
	return f.svg(x, y, max(height, vg.Length(16*drawn+20)))
}

func (f *frame) addSeries(s Series, y Axis) {
	xys := make(plotter.XYs, len(s.Points))
	for i, p := range s.Points {
		xys[i] = plotter.XY{X: p.X, Y: p.Y}
	}
	var thumbnails []plot.Thumbnailer
	if s.Style < Marks {
		line := &plotter.Line{XYs: xys, LineStyle: draw.LineStyle{Color: s.Colour, Width: 1.5}}
		switch s.Style {
		case Broad:
			line.Width = 4
		case Dashed:
			line.Dashes, line.Width = []vg.Length{6, 3}, 1.2
		case Dotted:
			line.Dashes = []vg.Length{1.5, 2.5}
		}
		f.Add(line)
		thumbnails = append(thumbnails, line)
	}
	if s.Style >= Marked || len(xys) == 1 {
		shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}}
		marks := &plotter.Scatter{XYs: xys, GlyphStyle: draw.GlyphStyle{Color: s.Colour, Radius: 2.4, Shape: shapes[int(s.Colour)%len(shapes)]}}
		if s.Style == Spot {
			marks.Shape, marks.Radius = draw.CircleGlyph{}, 4.5
		}
		f.Add(marks, intervals{s, y})
		thumbnails = append(thumbnails, marks)
	}
	f.explain(s.Name, thumbnails...)
}

// intervals draws the error bars of a series, cut off where the axis ends.
type intervals struct {
	Series
	axis Axis
}

func (bars intervals) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	style := draw.LineStyle{Color: bars.Colour, Width: 0.8}
	for _, point := range bars.Points {
		if point.High > point.Low && point.Y <= p.Y.Max && point.High >= p.Y.Min && point.Low <= p.Y.Max {
			at, low, high := x(point.X), y(max(point.Low, p.Y.Min)), y(min(point.High, p.Y.Max))
			c.StrokeLine2(style, at, low, at, high)
			c.StrokeLine2(style, at-2.5, low, at+2.5, low)
			c.StrokeLine2(style, at-2.5, high, at+2.5, high)
		}
	}
}

func (bars intervals) DataRange() (left, right, bottom, top float64) {
	left, right, bottom, top = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, p := range bars.Points {
		if !bars.axis.Log && p.High > p.Low {
			bottom, top = min(bottom, max(p.Low, min(0, 2*p.Y))), max(top, min(p.High, max(0, 2*p.Y)))
		}
	}
	return left, right, bottom, top
}
