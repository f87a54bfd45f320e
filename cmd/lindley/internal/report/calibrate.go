package report

import (
	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/sim/result"
)

// drawTest sets each prediction, as a multiple of what was recorded, beside 1.
func (r *report) drawTest() {
	var metrics []string
	predicted, recorded := chart.Series{Name: "predicted", Style: chart.Marks, Colour: chart.Blue}, chart.Series{Name: r.index.Observed, Colour: chart.Orange}
	for _, metric := range []string{"throughput", "wait_mean", "wait_p95", "wait_p99", "response_mean", "response_p95"} {
		f := r.index.Find(result.All, result.System, metric)
		if f.Estimate == nil || f.Recorded == nil || !(f.Recorded.Value.Float() > 0) {
			continue
		}
		p, scale := pointOf(float64(len(metrics)), f.Estimate), f.Recorded.Value.Float()
		predicted.Points = append(predicted.Points, chart.Point{X: p.X, Y: p.Y / scale, Low: p.Low / scale, High: p.High / scale})
		metrics = append(metrics, digest.Label(metric))
	}
	if len(metrics) == 0 {
		return
	}
	recorded.Points = []chart.Point{{X: -0.5, Y: 1}, {X: float64(len(metrics)) - 0.5, Y: 1}}
	r.add("The held-out test", "The model was fitted to one part of the log, and here predicts the rest. It does so where a bar crosses the line.",
		chart.Lines(chart.Axis{Words: metrics}, chart.Axis{Label: "predicted, as a share of " + r.index.Observed, Percent: true, Zero: true}, recorded, predicted))
}

// drawFit sets the fitted distribution of service beside the data, for the whole and for each class.
func (r *report) drawFit() {
	x, drawn := chart.Axis{Label: "service (" + r.Table.TimeUnit + ")", Log: true}, len(r.Pictures)
	for _, class := range append([]string{result.All}, r.index.Classes...) {
		title := "Fit of the service time"
		if class != result.All {
			title += " of " + class
		}
		if series := r.distribution(class, "service_cdf"); varies(series) && len(r.Pictures) < drawn+maxCurves {
			r.add(title, "The share of jobs whose service takes no longer than a time.", chart.Lines(x, shareAxis("share of jobs"), series...))
		}
	}
}
