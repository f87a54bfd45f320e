// Package mixture fits a mixture of multivariate normal distributions to
// demands that go together, as Materna (1979) proposes. His search need not
// raise the likelihood, so expectation and maximisation take its place.
package mixture

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A Component is one normal distribution of a mixture.
type Component struct {
	Weight     float64
	Mean       []float64
	Covariance [][]float64
	// Factor is the lower Cholesky factor of the covariance: Mean plus Factor
	// times independent standard normal variates is a sample.
	Factor [][]float64
}

const (
	maxComponents = 8
	// The search looks at no more rows than this. The last round uses them all.
	searchRows = 3000
	// This share of each column's variance is added to a component's, so that
	// none can shrink onto a repeated value.
	ridge = 1e-4
)

// Fit returns the mixture that Schwarz's criterion prefers, heaviest component
// first. It has the means of the rows, and their covariances but for 0.01% more
// variance. The rows are of one length, and each column must vary.
//
// Nothing is random: the mixture grows by splitting the component that gains most.
func Fit(rows [][]float64) ([]Component, error) {
	if len(rows) < 2 || len(rows[0]) == 0 {
		return nil, errors.New("a mixture needs at least two rows of numbers")
	}
	all := data{rows: rows, floor: make([]float64, len(rows[0]))}
	column := make([]float64, len(rows))
	for j := range all.floor {
		for i, row := range rows {
			column[i] = row[j]
		}
		if all.floor[j] = ridge * stat.PopVariance(column, nil); !(all.floor[j] > 0) || math.IsInf(all.floor[j], 1) {
			return nil, errors.New("each column of a mixture must be finite, and not the same in every row")
		}
	}
	some := all.thinned()
	best := []Component{some.component(slices.Repeat([]float64{1}, len(some.rows)))}
	_, likelihood := some.round(best)
	width := float64(len(all.floor))
	price := (1 + width + width*(width+1)/2) * math.Log(float64(len(some.rows))) / 2
	for len(best) < maxComponents {
		larger, gained := some.grow(best)
		if !(gained > likelihood+price) {
			break
		}
		best, likelihood = larger, gained
	}
	best, _ = all.round(best)
	slices.SortStableFunc(best, func(a, b Component) int { return cmp.Compare(b.Weight, a.Weight) })
	return best, nil
}

type data struct {
	rows  [][]float64
	floor []float64 // the least variance, by column
}

// thinned takes rows by the golden ratio, which keeps step with no cycle in them.
func (d data) thinned() data {
	if len(d.rows) <= searchRows {
		return d
	}
	rows := make([][]float64, searchRows)
	for i := range rows {
		_, place := math.Modf(float64(i) * math.Phi)
		rows[i] = d.rows[int(place*float64(len(d.rows)))]
	}
	return data{rows, d.floor}
}

// grow returns the most likely mixture with one more component. It tries to
// split each component along each column for a few rounds, and carries on with the best.
func (d data) grow(mixture []Component) (best []Component, likelihood float64) {
	likelihood = math.Inf(-1)
	for k, c := range mixture {
		for j, spread := range c.Covariance {
			low, high := c, c
			low.Weight, high.Weight = c.Weight/2, c.Weight/2
			step := 0.8 / math.Sqrt(spread[j])
			low.Mean = floats.AddScaledTo(make([]float64, len(spread)), c.Mean, -step, spread)
			high.Mean = floats.AddScaledTo(make([]float64, len(spread)), c.Mean, step, spread)
			if tried, l := d.climb(slices.Replace(slices.Clone(mixture), k, k+1, low, high), 12); l > likelihood {
				best, likelihood = tried, l
			}
		}
	}
	if best == nil {
		return nil, likelihood
	}
	return d.climb(best, 200)
}

// climb makes rounds until they gain no more. A mixture is worth nothing if a
// component has too few rows to give it a shape.
func (d data) climb(mixture []Component, rounds int) ([]Component, float64) {
	likelihood := math.Inf(-1)
	for last := likelihood; rounds > 0; rounds, last = rounds-1, likelihood {
		mixture, likelihood = d.round(mixture)
		for _, c := range mixture {
			if !(c.Weight*float64(len(d.rows)) > float64(2*len(d.floor)+2)) {
				return nil, math.Inf(-1)
			}
		}
		if likelihood-last < 0.01 {
			break
		}
	}
	return mixture, likelihood
}

// round returns the next mixture and, but for a constant, the log-likelihood of the given one.
func (d data) round(mixture []Component) (next []Component, likelihood float64) {
	shares := make([][]float64, len(mixture))
	for k, c := range mixture {
		shares[k] = c.logDensities(d.rows)
	}
	logs := make([]float64, len(mixture))
	for i := range d.rows {
		for k := range logs {
			logs[k] = shares[k][i]
		}
		total := floats.LogSumExp(logs)
		for k := range logs {
			shares[k][i] = math.Exp(logs[k] - total)
		}
		likelihood += total
	}
	for _, s := range shares {
		next = append(next, d.component(s))
	}
	return next, likelihood
}

func (c Component) logDensities(rows [][]float64) []float64 {
	height := math.Log(c.Weight)
	for j, factors := range c.Factor {
		height -= math.Log(factors[j])
	}
	logs, z := make([]float64, len(rows)), make([]float64, len(c.Mean))
	for i, row := range rows {
		logs[i] = height
		for j, factors := range c.Factor {
			z[j] = (row[j] - c.Mean[j] - floats.Dot(factors[:j], z[:j])) / factors[j]
			logs[i] -= z[j] * z[j] / 2
		}
	}
	return logs
}

// component returns the normal distribution of the rows, each counted with its share.
func (d data) component(shares []float64) Component {
	n, total := len(d.floor), floats.Sum(shares)
	c := Component{Weight: total / float64(len(d.rows)), Mean: make([]float64, n)}
	for i, row := range d.rows {
		floats.AddScaled(c.Mean, shares[i]/total, row)
	}
	covariance, gap := make([]float64, n*n), make([]float64, n)
	for i, row := range d.rows {
		floats.SubTo(gap, row, c.Mean)
		for j := range gap {
			floats.AddScaled(covariance[j*n:(j+1)*n], gap[j]*shares[i]/total, gap)
		}
	}
	for j, floor := range d.floor {
		covariance[j*n+j] += floor
	}
	factor := mat.NewTriDense(n, mat.Lower, nil)
	if cholesky := new(mat.Cholesky); cholesky.Factorize(mat.NewSymDense(n, covariance)) {
		cholesky.LTo(factor)
	}
	for j := range n {
		c.Covariance, c.Factor = append(c.Covariance, covariance[j*n:(j+1)*n]), append(c.Factor, mat.Row(nil, j, factor))
	}
	return c
}
