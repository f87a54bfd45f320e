package dist

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Empirical takes each of a list of values with a chance of its own, and no
// value between them. Make one with [NewEmpirical].
type Empirical struct {
	values []float64 // rising
	probs  []float64
	upTo   []float64 // P(X ≤ values[i])
	guide  []int32   // where to start looking, for each of as many equal slices of [0, 1)
}

// NewEmpirical returns the distribution that takes each value with a chance in
// proportion to its weight. With nil for weights they are all alike.
func NewEmpirical(values, weights []float64) (*Empirical, error) {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(values))
	}
	if err := checkPoints(values, weights); err != nil {
		return nil, err
	}
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(values[i], values[j]), i-j) })

	d := new(Empirical)
	for _, i := range order {
		if last := len(d.values) - 1; last >= 0 && d.values[last] == values[i] {
			d.probs[last] += weights[i]
		} else if weights[i] > 0 {
			d.values, d.probs = append(d.values, values[i]), append(d.probs, weights[i])
		}
	}
	total, reached := sum(d.probs), 0.0
	for i, w := range d.probs {
		reached += w
		d.probs[i], d.upTo = w/total, append(d.upTo, reached/total)
	}
	d.buildGuide()
	return d, nil
}

func checkPoints(values, weights []float64) error {
	switch {
	case len(values) == 0:
		return errors.New("values must list at least one number")
	case len(weights) != len(values):
		return fmt.Errorf("there are %d values and %d weights; give one weight for every value", len(values), len(weights))
	}
	return cmp.Or(each("values", values, nonNegative), each("weights", weights, nonNegative), positive("the sum of weights", sum(weights)))
}

// buildGuide makes the guide table of Chen and Asau (1974), with which a sample
// takes constant time. Its length is a power of 2, so that slicing is exact.
func (d *Empirical) buildGuide() {
	size := 1
	for size < len(d.values) {
		size *= 2
	}
	d.guide = make([]int32, size)
	i := int32(0)
	for slice := range d.guide {
		for d.upTo[i] <= float64(slice)/float64(size) {
			i++
		}
		d.guide[slice] = i
	}
}

// Points returns the values that d takes, in rising order, and the chance of each.
func (d *Empirical) Points() (values, probs []float64) {
	return slices.Clone(d.values), slices.Clone(d.probs)
}

// Sample implements [Distribution].
func (d *Empirical) Sample(s *Stream) float64 {
	u := s.Float64()
	i := d.guide[int(u*float64(len(d.guide)))]
	for d.upTo[i] <= u {
		i++
	}
	return d.values[i]
}

// Moment implements [Distribution].
func (d *Empirical) Moment(k int) float64 {
	return average(d.probs, func(i int) float64 { return math.Pow(d.values[i], float64(k)) })
}

// CDF implements [Distribution].
func (d *Empirical) CDF(x float64) float64 {
	above := sort.Search(len(d.values), func(i int) bool { return d.values[i] > x })
	if above == 0 {
		return 0
	}
	return d.upTo[above-1]
}

// Transform implements [Distribution].
func (d *Empirical) Transform(s complex128) complex128 {
	return averageComplex(d.probs, func(i int) complex128 { return Constant{d.values[i]}.Transform(s) })
}

// Check implements [Distribution].
func (d *Empirical) Check() error {
	if d == nil || len(d.values) == 0 {
		return errors.New("an empirical distribution must come from NewEmpirical")
	}
	return nil
}
