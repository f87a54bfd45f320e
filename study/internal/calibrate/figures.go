package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// fitMethod is the method of the rows that give a model's parameters.
const fitMethod = "fit"

// normal95 is the half-width of a 95% interval, in standard errors.
const normal95 = 1.959964

// FitRow returns the row of a parameter. The ends of its interval may be NaN.
func FitRow(class, name string, value, low, high float64) result.Row {
	return result.Row{
		Class: class, Resource: result.System, Metric: name, Method: fitMethod, Kind: result.Estimate,
		Value: result.Of(value), Low: result.Of(low), High: result.Of(high),
	}
}

// relativeRow is FitRow for a value whose logarithm has a known standard error.
func relativeRow(class, name string, value, standardError float64) result.Row {
	factor := math.Exp(normal95 * standardError)
	return FitRow(class, name, value, value/factor, value*factor)
}

// rows returns the parameters of the model, and each fitted distribution beside its sample.
func (m *model) rows() []result.Row {
	rows := []result.Row{
		FitRow(result.All, "servers", float64(m.queue.servers), math.NaN(), math.NaN()),
		relativeRow(result.All, "arrival_rate", m.rate, m.rateError()),
	}
	services := make([]float64, len(m.log.Jobs))
	for i, job := range m.log.Jobs {
		services[i] = job.Service
	}
	rows = append(rows, momentRows(result.All, services)...)
	for _, p := range m.parameters() {
		if p.name != "rate" {
			rows = append(rows, relativeRow(result.All, p.name, p.value, p.error))
		}
	}
	if len(m.groups) == 1 {
		return append(rows, distributionRows(result.All, services, m.groups[0].service.Distribution)...)
	}
	var distributions []result.Row
	for _, g := range m.groups {
		spread := math.Hypot(m.rateError(), math.Sqrt((1-g.share)/float64(len(g.services))))
		rows = append(append(rows, relativeRow(g.name, "arrival_rate", m.rate*g.share, spread)), momentRows(g.name, g.services)...)
		distributions = append(distributions, distributionRows(g.name, g.services, g.service.Distribution)...)
	}
	return append(rows, distributions...)
}

// momentRows gives intervals by leaving out a block of the sample at a time,
// which holds also where neighbours are correlated.
func momentRows(class string, sample []float64) []result.Row {
	const blocks = 30
	moments := func(values []float64) [2]float64 {
		mean, variance := stat.PopMeanVariance(values, nil)
		return [2]float64{mean, max(0, variance) / (mean * mean)}
	}
	whole, count := moments(sample), min(blocks, len(sample))
	var pseudo [2][]float64
	var rest []float64
	for b := range count {
		rest = append(append(rest[:0], sample[:b*len(sample)/count]...), sample[(b+1)*len(sample)/count:]...)
		for k, without := range moments(rest) {
			pseudo[k] = append(pseudo[k], float64(count-1)*(whole[k]-without))
		}
	}
	var rows []result.Row
	for k, name := range []string{"service_mean", "service_scv"} {
		half := stats.Mean(pseudo[k]).HalfWidth(tabulate.Confidence)
		rows = append(rows, FitRow(class, name, whole[k], max(0, whole[k]-half), whole[k]+half))
	}
	return rows
}

func distributionRows(class string, sample []float64, fitted dist.Distribution) []result.Row {
	var sketch stats.Sketch
	for _, x := range sample {
		sketch.Add(x)
	}
	var recorded, fit []result.Row
	for _, at := range tabulate.Points(&sketch) {
		row := FitRow(class, "service_cdf", fitted.CDF(at), math.NaN(), math.NaN())
		row.At = result.Of(at)
		fit = append(fit, row)
		row.Value, row.Method, row.Kind = result.Of(sketch.CDF(at)), replay.Recorded, result.Measured
		recorded = append(recorded, row)
	}
	return slices.Concat(recorded, fit)
}
