package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A BarSet has a value, or NaN, for each name of a bar chart, and the text to put after it.
type BarSet struct {
	Name   string
	Colour Colour
	Values []float64
	Texts  []string
}

// Bars draws a group of bars for each name, from the top down.
func Bars(x Axis, names []string, sets ...BarSet) SVG {
	var bars boxes
	f, numbers := newFrame(), plotter.Labels{Offset: vg.Point{X: 4}}
	thickness := 0.76 / float64(len(sets))
	for k, set := range sets {
		before := len(bars)
		for i, value := range set.Values {
			if !x.shows(value) {
				continue
			}
			top := float64(len(names)-1-i) + 0.38 - float64(k)*thickness
			bars = append(bars, box{0, value, top - thickness, top, set.Colour})
			style := centred(textSize-1, Black)
			style.XAlign = draw.XLeft
			numbers.XYs = append(numbers.XYs, plotter.XY{X: value, Y: top - thickness/2})
			numbers.Labels, numbers.TextStyle = append(numbers.Labels, label(set.Texts[i])), append(numbers.TextStyle, style)
		}
		if len(bars) > before {
			f.explain(set.Name, swatch{set.Colour})
		}
	}
	if len(bars) == 0 {
		return ""
	}
	f.addGrid(true, false)
	f.Add(bars, &numbers)
	if x.Percent {
		f.X.Max = math.Max(f.X.Max, 1)
	}
	return f.svg(x, Axis{Words: reversed(names)}, vg.Length(50+len(names)*(8+13*len(sets))))
}

func reversed(names []string) []string {
	names = slices.Clone(names)
	slices.Reverse(names)
	return names
}

// A Stay is the time that a job spent in a system. Start is NaN if it was never served.
type Stay struct {
	Name, Group         string
	Arrival, Start, End float64
}

// Timeline draws each stay on a line of its own: grey before its start, and
// then in the colour of its group.
func Timeline(x Axis, stays []Stay) SVG {
	if len(stays) == 0 {
		return ""
	}
	var (
		bars          boxes
		names, groups []string
	)
	f, waiting := newFrame(), hex(0xbbbbbb)
	f.explain("waiting to start", swatch{waiting})
	for i, stay := range stays {
		group := slices.Index(groups, stay.Group)
		if group < 0 {
			group, groups = len(groups), append(groups, stay.Group)
			f.explain(stay.Group, swatch{Colour(group)})
		}
		if math.IsNaN(stay.Start) {
			stay.Start = stay.End
		}
		y := float64(len(stays) - 1 - i)
		bars = append(bars, box{stay.Arrival, stay.Start, y - 0.2, y + 0.2, waiting}, box{stay.Start, stay.End, y - 0.38, y + 0.38, Colour(group)})
		names = append(names, stay.Name)
	}
	f.addGrid(true, false)
	f.Add(bars)
	return f.svg(x, Axis{Label: "job", Words: reversed(names)}, vg.Length(60+max(10*len(stays), 16*len(groups))))
}
