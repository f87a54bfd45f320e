package dist

import (
	"cmp"
	"errors"
	"fmt"
)

// Coxian is a row of exponential stages with the given means. After stage i it
// goes on with probability Continue[i], and otherwise ends. The last stage has
// no such probability.
type Coxian struct{ Means, Continue []float64 }

// Sample implements [Distribution].
func (d Coxian) Sample(s *Stream) float64 {
	time := float64(d.Means[0] * s.exponential())
	for i, p := range d.Continue {
		if p < 1 && s.Float64() >= p {
			break
		}
		time += float64(d.Means[i+1] * s.exponential())
	}
	return time
}

func (d Coxian) phaseType() *PhaseType {
	n := 1
	for n < len(d.Means) && d.Continue[n-1] > 0 {
		n++
	}
	p := &PhaseType{initial: make([]float64, n)}
	p.initial[0] = 1
	for i, mean := range d.Means[:n] {
		rates, ways := make([]float64, n), make([]float64, n+1)
		rates[i], ways[n] = -1/mean, 1/mean
		if i+1 < n {
			rates[i+1], ways[i+1], ways[n] = d.Continue[i]/mean, d.Continue[i]/mean, (1-d.Continue[i])/mean
		}
		p.rates, p.ways = append(p.rates, rates), append(p.ways, ways)
	}
	return p
}

// Moment implements [Distribution].
func (d Coxian) Moment(k int) float64 { return d.phaseType().Moment(k) }

// CDF implements [Distribution].
func (d Coxian) CDF(x float64) float64 { return d.phaseType().CDF(x) }

// Transform implements [Distribution].
func (d Coxian) Transform(s complex128) complex128 { return d.phaseType().Transform(s) }

// Check implements [Distribution].
func (d Coxian) Check() error {
	switch n := len(d.Means); {
	case n == 0:
		return errors.New("means must list at least one stage")
	case n > maxPhases:
		return fmt.Errorf("there are %d stages, and the limit is %d", n, maxPhases)
	case len(d.Continue) != n-1:
		return fmt.Errorf("there are %d means, so continue needs %d probabilities, not %d: one after each stage but the last", n, n-1, len(d.Continue))
	}
	return cmp.Or(each("means", d.Means, positive), each("continue", d.Continue, probability))
}
