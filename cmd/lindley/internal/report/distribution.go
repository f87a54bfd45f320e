package report

import (
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/sim/result"
)

const (
	// A tail is drawn down to rarest. Below it a sample has too few jobs, and theory would dwarf the rest.
	rarest = 1e-5
	// maxCurves is the most classes in one picture: as many as there are colours.
	maxCurves = 7
)

func (r *report) drawWaits() {
	waits := r.axis("wait_mean")
	waits.Label = "wait (" + r.Table.TimeUnit + ")"
	if series := r.distribution(result.All, "wait_cdf"); varies(series) {
		r.add("Distribution of the wait", "The share of jobs that wait no longer than a time.",
			chart.Lines(logOf(waits), shareAxis("share of jobs"), series...))
		r.add("Tail of the wait", "The share of jobs that wait longer than a time, on a logarithmic scale. An exponential tail is a straight line.",
			chart.Lines(waits, tailAxis(), tails(series)...))
	}
	if series := r.byClass("wait_cdf"); len(series) > 1 && varies(series) {
		r.add("Tail of the wait by class", "The share of each class that waits longer than a time.", chart.Lines(waits, tailAxis(), tails(series)...))
	}
}

func (r *report) drawPresent() {
	if series := r.distribution(result.All, "jobs_pmf"); varies(series) {
		r.add("Distribution of the jobs present", "The share of the time for which so many jobs are in the system.",
			chart.Lines(chart.Axis{Label: "jobs present"}, shareAxis("share of time"), series...))
	}
}

// drawOwn plots what only a model that is no network has.
func (r *report) drawOwn() {
	if r.Scenario != nil && r.Scenario.Standalone != nil {
		r.drawShares()
	}
	for _, metric := range digest.OwnDistributions(r.Table) {
		series := r.distribution(result.All, metric)
		if !varies(series) {
			continue
		}
		x := chart.Axis{Label: strings.TrimSuffix(digest.Label(metric), " distribution")}
		caption := "The share at each value."
		if strings.HasSuffix(metric, "_cdf") {
			points := series[0].Points
			caption, x.Log = "The share up to each value.", points[0].X > 0 && points[len(points)-1].X > 100*points[0].X
		}
		r.add(digest.Capital(digest.Label(metric)), caption, chart.Lines(x, shareAxis("share"), series...))
	}
	// Such a model counts its windows in records.
	if rows := r.Table.Rows; len(rows) > 0 && r.model() == nil {
		if windows := digest.Windows(r.Table, rows[0].Method, rows[0].Metric); len(windows) > 1 {
			r.add(digest.Capital(digest.Label(rows[0].Metric))+" along the trace", "The mean of each slice of the trace.",
				chart.Lines(chart.Axis{Label: "records read"}, r.axis(rows[0].Metric), chart.Series{Points: steps(windows, 0, 1)}))
		}
	}
}

// drawShares sets the estimate of each share, such as a hit ratio, beside theory.
func (r *report) drawShares() {
	var names []string
	sets := []chart.BarSet{{Name: r.index.Estimated, Colour: chart.Blue}, {Name: "theory", Colour: chart.Green}}
	for _, row := range r.Table.Rows {
		f, name := r.index.Find(result.All, result.System, row.Metric), digest.Label(row.Metric)
		if !digest.IsShare(row.Metric) || f.Best() == nil || slices.Contains(names, name) {
			continue
		}
		names = append(names, name)
		for i, side := range []*result.Row{f.Estimate, f.Theory()} {
			value := math.NaN()
			if side != nil {
				value = side.Value.Float()
			}
			sets[i].Values, sets[i].Texts = append(sets[i].Values, value), append(sets[i].Texts, digest.Amount(row.Metric, value, 3))
		}
	}
	r.add("Shares", "The figures that lie between 0 and 1.", chart.Bars(shareAxis("share"), names, sets...))
}

func logOf(a chart.Axis) chart.Axis {
	a.Log = true
	return a
}

func shareAxis(label string) chart.Axis { return chart.Axis{Label: label, Percent: true, Zero: true} }

func tailAxis() chart.Axis {
	return chart.Axis{Label: "share of jobs (log scale)", Percent: true, Log: true}
}

func varies(series []chart.Series) bool {
	return slices.ContainsFunc(series, func(s chart.Series) bool { return len(s.Points) > 1 })
}

// distribution returns a series for each method that gives a distribution for a class.
func (r *report) distribution(class, metric string) []chart.Series {
	var (
		list      []chart.Series
		looks     palette
		estimated bool
	)
	for _, curve := range digest.Curves(r.Table, class, result.System, metric) {
		if curve.Kind == result.Estimate && estimated {
			continue // a side experiment
		}
		estimated = estimated || curve.Kind == result.Estimate
		s := looks.series(curve.Method, curve.Kind)
		s.Points = pointsOf(curve)
		list = append(list, s)
	}
	return list
}

// byClass returns the best curve of each class.
func (r *report) byClass(metric string) []chart.Series {
	var list []chart.Series
	for _, class := range r.index.Classes {
		curves := digest.Curves(r.Table, class, result.System, metric)
		for _, kind := range []result.Kind{result.Estimate, result.Measured, result.Exact, result.Approximation} {
			if i := slices.IndexFunc(curves, func(c digest.Curve) bool { return c.Kind == kind }); i >= 0 && len(list) < maxCurves {
				list = append(list, chart.Series{Name: class, Style: chart.Marked, Colour: chart.Colour(len(list)), Points: pointsOf(curves[i])})
				break
			}
		}
	}
	return list
}

func pointsOf(curve digest.Curve) []chart.Point {
	points := make([]chart.Point, len(curve.Rows))
	for i := range curve.Rows {
		points[i] = pointOf(curve.Rows[i].At.Float(), &curve.Rows[i])
	}
	return points
}

// tails turns distributions into their complements.
func tails(distributions []chart.Series) []chart.Series {
	list := slices.Clone(distributions)
	for i, s := range list {
		list[i].Points = nil
		for _, p := range s.Points {
			if 1-p.Y >= rarest {
				list[i].Points = append(list[i].Points, chart.Point{X: p.X, Y: 1 - p.Y, Low: 1 - p.High, High: 1 - p.Low})
			}
		}
	}
	return list
}
