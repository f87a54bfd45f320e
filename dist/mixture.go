package dist

import "fmt"

// Mixture is, with probability Probs[i], a sample of Parts[i].
type Mixture struct {
	Probs []float64
	Parts []Distribution
}

// Sample implements [Distribution].
func (d Mixture) Sample(s *Stream) float64 { return d.Parts[s.pick(d.Probs, sum(d.Probs))].Sample(s) }

// Moment implements [Distribution].
func (d Mixture) Moment(k int) float64 {
	return average(d.Probs, func(i int) float64 { return d.Parts[i].Moment(k) })
}

// CDF implements [Distribution].
func (d Mixture) CDF(x float64) float64 {
	return average(d.Probs, func(i int) float64 { return d.Parts[i].CDF(x) })
}

// Transform implements [Distribution].
func (d Mixture) Transform(s complex128) complex128 {
	return averageComplex(d.Probs, func(i int) complex128 { return d.Parts[i].Transform(s) })
}

// Check implements [Distribution].
func (d Mixture) Check() error {
	if len(d.Probs) != len(d.Parts) {
		return fmt.Errorf("there are %d probabilities and %d parts; give one for every part", len(d.Probs), len(d.Parts))
	}
	for i, part := range d.Parts {
		if part == nil {
			return fmt.Errorf("part %d has no distribution", i+1)
		}
		if err := part.Check(); err != nil {
			return fmt.Errorf("part %d: %w", i+1, err)
		}
	}
	return probabilities("the probabilities of the parts", d.Probs)
}
