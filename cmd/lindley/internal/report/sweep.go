package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxHeatCells keeps a heat map to what a browser draws at once.
const maxHeatCells = 12_000

// A dimension is a varied parameter with the values that it takes, in order.
type dimension struct {
	name   string
	values []result.Param
	places map[result.Param]int
}

func dimensionsOf(s *digest.Sweep) []dimension {
	var list []dimension
	for _, name := range s.Varied {
		d := dimension{name: name, places: map[result.Param]int{}}
		for _, p := range s.Points {
			if _, seen := d.places[p.Params[name]]; !seen {
				d.places[p.Params[name]], d.values = 0, append(d.values, p.Params[name])
			}
		}
		slices.SortStableFunc(d.values, func(a, b result.Param) int { return cmp.Compare(a.Number, b.Number) })
		for i, value := range d.values {
			d.places[value] = i
		}
		if len(d.values) > 1 {
			list = append(list, d)
		}
	}
	// The best for a horizontal axis comes first: numbers, and the most of them.
	slices.SortStableFunc(list, func(a, b dimension) int {
		return cmp.Or(cmp.Compare(min(len(a.values[0].Word), 1), min(len(b.values[0].Word), 1)), len(b.values)-len(a.values))
	})
	return list
}

func (d dimension) words() chart.Axis {
	axis := chart.Axis{Label: d.name}
	for _, value := range d.values {
		axis.Words = append(axis.Words, cmp.Or(value.Word, digest.Round(value.Number, 4)))
	}
	return axis
}

// axis is logarithmic if the values are spread so, and has words if they are not all finite numbers.
func (d dimension) axis() chart.Axis {
	if slices.ContainsFunc(d.values, func(p result.Param) bool { return p.Word != "" || math.IsInf(p.Number, 0) }) {
		return d.words()
	}
	// The values of a search crowd round its edge, so the steps at the ends must show how they were spread.
	n := len(d.values)
	first, middle, last := d.values[0].Number, d.values[n/2].Number, d.values[n-1].Number
	return chart.Axis{Label: d.name, Log: first > 0 && last > 30*first && middle < last/4 && d.values[1].Number-first < (last-d.values[n-2].Number)/4}
}

func (d dimension) position(value result.Param, axis chart.Axis) float64 {
	if axis.Words != nil {
		return float64(d.places[value])
	}
	return value.Number
}

func (r *report) drawSweep(s *digest.Sweep) {
	dimensions := dimensionsOf(s)
	if len(dimensions) == 0 {
		return
	}
	gridded := len(dimensions) == 2 && len(dimensions[0].values)*len(dimensions[1].values) <= min(2*len(s.Points), maxHeatCells)
	for i, name := range s.Figures {
		y := r.axis(name.Metric)
		y.Label = digest.FigureHeading(name, r.Table.TimeUnit)
		title := digest.Capital(digest.FigureLabel(name))
		curves, scattered := r.sweepCurves(s, i, dimensions, (*digest.Figure).Best)
		caption := curvesCaption(curves, scattered)
		if r.Sweep == nil {
			curves = append(curves, r.found(s, i, dimensions[0]))
		}
		r.add(title+" against "+dimensions[0].name, caption, chart.Lines(dimensions[0].axis(), fitted(y, curves), curves...))
		for k := 1; scattered && !gridded && k < min(len(dimensions), 5); k++ {
			turned := slices.Concat(dimensions[k:], dimensions[:k])
			curves, _ = r.sweepCurves(s, i, turned, (*digest.Figure).Best)
			r.add(title+" against "+turned[0].name, curvesCaption(curves, true), chart.Lines(turned[0].axis(), fitted(y, curves), curves...))
		}
		differences, _ := r.sweepCurves(s, i, dimensions, (*digest.Figure).Difference)
		r.add(title+", less that of the baseline", "The intervals are those of paired replications.",
			chart.Lines(dimensions[0].axis(), y, slices.DeleteFunc(differences, func(c chart.Series) bool { return c.Style == chart.Dotted || c.Style == chart.Solid })...))
		if gridded {
			r.drawHeat(s, i, dimensions, title, y.Label)
		}
	}
}

// found marks the answer of a search.
func (r *report) found(s *digest.Sweep, figure int, across dimension) chart.Series {
	mark := chart.Series{Name: "found", Style: chart.Spot, Colour: chart.Vermilion}
	if i := s.Found(r.Table); i >= 0 && s.Points[i].Figure(figure).Best() != nil {
		value := s.Points[i].Params[across.name]
		mark.Name, mark.Points = "found: "+value.String(), []chart.Point{{X: across.position(value, across.axis()), Y: s.Points[i].Figure(figure).Best().Value.Float()}}
	}
	return mark
}

func curvesCaption(curves []chart.Series, scattered bool) string {
	if scattered {
		return "A mark for each point, whatever its other parameters."
	}
	caption := "A mark for each point."
	if slices.ContainsFunc(curves, func(c chart.Series) bool {
		return slices.ContainsFunc(c.Points, func(p chart.Point) bool { return p.High > p.Low })
	}) {
		caption += " Bars are 95% intervals."
	}
	if slices.ContainsFunc(curves, func(c chart.Series) bool { return c.Style < chart.Marked && c.Points != nil }) {
		caption += " A line without marks is theory, dotted where it is an approximation."
	}
	return caption
}

// fitted makes an axis logarithmic if the series span three decades, as waits near saturation do.
func fitted(axis chart.Axis, series []chart.Series) chart.Axis {
	least, most := math.Inf(1), 0.0
	for _, s := range series {
		for _, p := range s.Points {
			if !math.IsInf(p.Y, 0) && !math.IsNaN(p.Y) {
				least, most = min(least, p.Y), max(most, p.Y)
			}
		}
	}
	if least > 0 && most > 1000*least && most < 1e9*least {
		axis.Log, axis.Label = true, axis.Label+", log scale"
	}
	return axis
}

// sweepCurves draws a figure against the first dimension, with a curve for each
// setting of the others or, if those are too many, as scattered marks.
func (r *report) sweepCurves(s *digest.Sweep, figure int, dimensions []dimension, pick func(*digest.Figure) *result.Row) (list []chart.Series, scattered bool) {
	across, axis := dimensions[0], dimensions[0].axis()
	var names []string
	groups := map[string][]*digest.SweepPoint{}
	for i := range s.Points {
		others := result.Params{}
		for _, d := range dimensions[1:] {
			others[d.name] = s.Points[i].Params[d.name]
		}
		name := digest.Point(others)
		if groups[name] == nil {
			names = append(names, name)
		}
		groups[name] = append(groups[name], &s.Points[i])
	}
	if scattered = 2*len(names) > len(s.Points) || len(names) > maxCurves && len(dimensions) > 2; scattered {
		groups[""] = nil
		for _, name := range names {
			groups[""] = append(groups[""], groups[name]...)
		}
		names = []string{""}
	}
	for k, name := range spread(names, maxCurves) {
		main, theory := chart.Series{Name: name, Style: chart.Marked, Colour: chart.Colour(k)}, chart.Series{Colour: chart.Colour(k)}
		points := groups[name]
		slices.SortStableFunc(points, func(a, b *digest.SweepPoint) int {
			return across.places[a.Params[across.name]] - across.places[b.Params[across.name]]
		})
		for _, p := range spread(points, maxListed) {
			x, f := across.position(p.Params[across.name], axis), p.Figure(figure)
			if row := pick(f); row != nil {
				main.Points = append(main.Points, pointOf(x, row))
			}
			if row := f.Theory(); row != nil && f.Estimate != nil && !scattered && axis.Words == nil {
				if theory.Points = append(theory.Points, pointOf(x, row)); row.Kind == result.Approximation {
					theory.Style = chart.Dotted
				}
			}
		}
		if scattered || axis.Words != nil || theory.Points != nil {
			main.Style = chart.Marks
		}
		list = append(list, theory, main)
	}
	return list, scattered
}

// spread returns at most n items, evenly from the first to the last.
func spread[T string | *digest.SweepPoint](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	some := make([]T, n)
	for i := range some {
		some[i] = items[i*(len(items)-1)/(n-1)]
	}
	return some
}

func (r *report) drawHeat(s *digest.Sweep, figure int, dimensions []dimension, title, heading string) {
	across, up := dimensions[0], dimensions[1]
	values, errors := map[[2]int]float64{}, map[[2]int]float64{}
	for i := range s.Points {
		p := &s.Points[i]
		cell, f := [2]int{across.places[p.Params[across.name]], up.places[p.Params[up.name]]}, p.Figure(figure)
		if row := f.Best(); row != nil {
			values[cell] = row.Value.Float()
		}
		if row, better := f.Approximation(); row != nil {
			errors[cell] = math.Abs(row.Value.Float()/better.Value.Float() - 1)
		}
	}
	heat := func(cells map[[2]int]float64, metric string) chart.SVG {
		return chart.HeatMap(across.words(), up.words(), func(column, row int) float64 {
			if value, ok := cells[[2]int{column, row}]; ok {
				return value
			}
			return math.NaN()
		}, func(x float64) string { return digest.Amount(metric, x, 3) })
	}
	over := fmt.Sprintf(" over %s and %s", across.name, up.name)
	r.add(title+over, "The colour is "+heading+": darker for more.", heat(values, s.Figures[figure].Metric))
	r.add(title+": error of the approximation"+over, "How far it lies from the estimate or the exact value, in proportion to that.", heat(errors, "utilization"))
}
