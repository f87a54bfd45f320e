package report

import (
	"strings"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/sim/result"
)

func (r *report) drawInspection() {
	for _, metric := range digest.Followed() {
		r.drawOverTime(metric)
	}
	r.drawFunctions("Distribution of the jobs present", "The three agree when arrivals do not depend on the queue.",
		chart.Axis{Label: "jobs present"}, shareAxis("share"),
		[2]string{"jobs_pmf", "over time"}, [2]string{"jobs_seen_pmf", "found by arrivals"}, [2]string{"jobs_left_pmf", "left by departures"})
	r.drawFunctions("Correlation between jobs", "Queueing formulas take both to be 0.",
		chart.Axis{Label: "jobs apart"}, chart.Axis{Label: "autocorrelation", Zero: true},
		[2]string{"gap_autocorrelation", "gaps"}, [2]string{"service_autocorrelation", "services"})
	r.drawFunctions("Burstiness of arrivals", "The variance of the number of arrivals in a spell, over its mean. It is 1 for Poisson arrivals.",
		chart.Axis{Label: "length of the spell (" + r.Table.TimeUnit + ")", Log: true}, chart.Axis{Label: "index of dispersion", Zero: true},
		[2]string{"arrival_dispersion", ""})
}

// drawFunctions plots metrics that have an argument, each given with its name in the legend.
func (r *report) drawFunctions(title, caption string, x, y chart.Axis, metrics ...[2]string) {
	var series []chart.Series
	for i, metric := range metrics {
		if curves := digest.Curves(r.Table, result.All, result.System, metric[0]); len(curves) > 0 {
			series = append(series, chart.Series{Name: metric[1], Style: chart.Marked, Colour: chart.Colour(i), Points: pointsOf(curves[0])})
		}
	}
	if varies(series) {
		r.add(title, caption, chart.Lines(x, y, series...))
	}
}

func (r *report) drawOverTime(metric string) {
	slices, regimes := digest.Windows(r.Table, "recorded", metric), digest.Windows(r.Table, "regime", metric)
	if len(slices) < 2 {
		return
	}
	origin := slices[0].From.Float()
	axis, scale := r.clock(slices[len(slices)-1].Until.Float() - origin)
	axis.Label = strings.Replace(axis.Label, "first arrival", "start", 1)
	series := []chart.Series{{Colour: chart.Blue, Points: steps(slices, origin, scale)}}
	if len(regimes) > 1 {
		series[0].Name = "by slice"
		series = append(series, chart.Series{Name: "by regime", Colour: chart.Orange, Points: steps(regimes, origin, scale)})
	}
	r.add(digest.Capital(digest.Label(metric))+" over time", "The mean of each slice of the time analysed.", chart.Lines(axis, r.axis(metric), series...))
}

// steps draws each row as a level across its window.
func steps(rows []result.Row, origin, scale float64) (points []chart.Point) {
	for _, row := range rows {
		for _, edge := range []result.Number{row.From, row.Until} {
			points = append(points, chart.Point{X: (edge.Float() - origin) * scale, Y: row.Value.Float()})
		}
	}
	return points
}
