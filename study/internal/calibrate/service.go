package calibrate

import (
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/study/internal/mixture"
)

const (
	// A family must have the mean and the second moment of its sample to within
	// these. It is then taken, for the sake of a short scenario, if its
	// distribution function is within readable of the sample's.
	meanGate, secondGate = 0.01, 0.05
	readable             = 0.04
	maxListed            = 20 // values of an empirical distribution
	// A mixture is fitted to so many values, spread evenly over the ranks.
	mixturePoints = 1000
)

// A law is a fitted distribution of times.
type law struct {
	dist.Fit
}

// lawOf fits a sample: by a usual family if one will do, else by a mixture of
// log-normal distributions, else by a list of values.
func lawOf(sample []float64) (law, error) {
	fits, err := dist.FitSample(sample)
	if err != nil {
		return law{}, err
	}
	// Counts cannot be stretched by a load, as times can.
	fits = slices.DeleteFunc(fits, func(f dist.Fit) bool { return f.Family == "geometric" })
	if listed, ok := fits[0].Distribution.(*dist.Empirical); ok {
		if values, _ := listed.Points(); len(values) > maxListed {
			fits = append(fits, logNormals(slices.Sorted(slices.Values(sample))))
			for _, f := range fits[1:] {
				if passes(f) {
					return law{f}, nil
				}
			}
			fits[0].Distribution, err = shorten(listed, maxListed, secondGate/4)
		}
	}
	return law{fits[0]}, err
}

// briefLawOf is for a scenario with many laws: it takes a family that fits on a line, or else a few values.
func briefLawOf(sample []float64) (law, error) {
	fits, err := dist.FitSample(sample)
	if err != nil {
		return law{}, err
	}
	// The list is always among them.
	f := fits[slices.IndexFunc(fits, func(f dist.Fit) bool {
		return f.Family == "empirical" || f.Family != "geometric" && passes(f) && len(distributionText(f.Distribution)) < lineWidth*2/3
	})]
	if listed, ok := f.Distribution.(*dist.Empirical); ok {
		f.Distribution, err = shorten(listed, maxServices, 0.8*secondGate)
	}
	return law{f}, err
}

func passes(f dist.Fit) bool {
	return f.Distribution != nil && math.Abs(f.MeanError) <= meanGate && math.Abs(f.SecondError) <= secondGate && f.Distance <= readable
}

// shorten merges neighbouring values, which keeps the mean, until they are few
// enough or the second moment has no more of its share to spare.
func shorten(d *dist.Empirical, most int, spare float64) (*dist.Empirical, error) {
	values, probs := d.Points()
	second := d.Moment(2)
	for len(values) > most {
		best, least, lost := -1, math.Inf(1), 0.0
		for i := range len(values) - 1 {
			weight := probs[i] * probs[i+1] / (probs[i] + probs[i+1])
			gap, ratio := values[i+1]-values[i], math.Log(values[i+1]/values[i])
			// The ratio speaks for the short values, which the second moment hardly knows.
			if loss := weight * gap * gap / second; loss <= spare && loss+weight*ratio*ratio/4 < least {
				best, least, lost = i, loss+weight*ratio*ratio/4, loss
			}
		}
		if best < 0 {
			break
		}
		both := probs[best] + probs[best+1]
		values[best], probs[best] = (probs[best]*values[best]+probs[best+1]*values[best+1])/both, both
		values, probs, spare = slices.Delete(values, best+1, best+2), slices.Delete(probs, best+1, best+2), spare-lost
	}
	for i, x := range values {
		values[i], _ = strconv.ParseFloat(rounded(x, 4), 64)
	}
	return dist.NewEmpirical(values, probs)
}

// logNormals fits a mixture to the logarithms of a sorted sample, or returns the zero Fit.
func logNormals(sorted []float64) dist.Fit {
	zeros, _ := slices.BinarySearch(sorted, math.SmallestNonzeroFloat64)
	positives := sorted[zeros:]
	rows := make([][]float64, min(mixturePoints, len(positives)))
	for i := range rows {
		rows[i] = []float64{math.Log(positives[(2*i+1)*len(positives)/(2*len(rows))])}
	}
	components, err := mixture.Fit(rows)
	if err != nil {
		return dist.Fit{}
	}
	var d dist.Mixture
	n := float64(len(sorted))
	if zeros > 0 {
		d = dist.Mixture{Probs: []float64{float64(zeros) / n}, Parts: []dist.Distribution{dist.Constant{}}}
	}
	for _, c := range components {
		variance := c.Covariance[0][0]
		d.Probs = append(d.Probs, c.Weight*float64(len(positives))/n)
		d.Parts = append(d.Parts, dist.LogNormal{Mean: math.Exp(c.Mean[0] + variance/2), SCV: math.Expm1(variance)})
	}
	if d.Check() != nil {
		return dist.Fit{}
	}
	f := dist.Fit{Distribution: d, Family: "a log-normal mixture"}
	var sum, squares float64
	for i, x := range sorted {
		sum, squares = sum+x, squares+x*x
		if x > 0 && i%(len(sorted)/mixturePoints+1) == 0 {
			f.Distance = max(f.Distance, math.Abs(d.CDF(x)-(float64(i)+0.5)/n))
		}
	}
	f.MeanError, f.SecondError = d.Moment(1)*n/sum-1, d.Moment(2)*n/squares-1
	return f
}

// String writes the law as a scenario has it.
func (l law) String() string { return l.over("") }

// over writes the law with each time followed by a divisor, and with the very
// mean of its sample: near a load of 1, a mean that is 1% off makes waits 10% off.
func (l law) over(divisor string) string {
	return spell(l.Distribution, func(x float64) string { return Number(x/(1+l.MeanError)) + divisor })
}

// Name words the family.
func (l law) Name() string {
	switch l.Family {
	case "exp":
		return "exponential"
	case "coxian":
		return "phase-type"
	}
	return l.Family
}
