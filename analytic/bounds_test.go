package analytic_test

import (
	"testing"

	"github.com/lindley-sim/lindley/analytic"
)

func TestArthursAndStucksBounds(t *testing.T) {
	for _, c := range []struct {
		jobs, memory     int
		think, cpu, disk float64
		want             string
	}{
		{12, 12, 20, 1.07, 0.65, "0.295276 0.552486 1.72 20.64"},
		{12, 2, 20, 1.07, 0.65, "0.295276 0.552486 1.72 20.64"},
		{12, 1, 20, 1.07, 0.65, "0.295276 0.552486 1.72 20.64"},
		{30, 30, 20, 1.07, 0.65, "0.418994 0.934579 12.1 51.6"},
		{5, 5, 15, 8.2, 5, "0.061728 0.121951 26 66"},
		{5, 0, 15, 3.5, 0.5, "0.142857 0.263158 4 20"},
		{30, 1, 20, 1.07, 0.65, "0.418994 0.581395 31.6 51.6"}, // the memory is the bottleneck: 1/1.72
	} {
		chain := analytic.Chain{Jobs: c.jobs, Think: c.think, Demands: []float64{c.cpu, c.disk}}
		x, r := analytic.MeanValueBounds(make([]analytic.Station, 2), chain, c.memory)
		digits(t, c.want, x.Low, x.High, r.Low, r.High)
	}
}

func TestBalancedBoundsOfALink(t *testing.T) {
	x, _ := analytic.BalancedBounds(analytic.Chain{Jobs: 2, Demands: []float64{0.5, 1}})
	digits(t, "0.800000 0.888889", x.Low, x.High)
}
