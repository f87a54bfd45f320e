package dist

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// PhaseType is the time that a Markov chain takes to leave its phases for good.
// Make one with [NewPhaseType].
type PhaseType struct {
	initial []float64
	rates   [][]float64
	// ways[i] has the rate from phase i to each other one, and last that of ending.
	ways [][]float64
}

const maxPhases = 200

// NewPhaseType returns the distribution that starts in phase i with probability
// initial[i], and moves from i to j at rates[i][j]. On the diagonal stands minus
// the whole rate of leaving a phase, so what a row lacks of 0 is its rate of
// ending. Phases that cannot be reached are left out.
func NewPhaseType(initial []float64, rates [][]float64) (*PhaseType, error) {
	if err := checkPhases(initial, rates); err != nil {
		return nil, err
	}
	kept := reachable(len(initial), func(i int) bool { return initial[i] > 0 }, func(i, j int) bool { return rates[i][j] > 0 })
	d := new(PhaseType)
	for at, i := range kept {
		row := make([]float64, len(kept))
		for k, j := range kept {
			row[k] = rates[i][j]
		}
		ways := append(slices.Clone(row), -sum(row))
		if ways[at] = 0; ways[len(kept)] < -row[at]*rowTolerance {
			ways[len(kept)], row[at] = 0, -sum(ways[:len(kept)])
		}
		d.initial, d.rates, d.ways = append(d.initial, initial[i]/sum(initial)), append(d.rates, row), append(d.ways, ways)
	}
	n := len(kept)
	ending := reachable(n, func(i int) bool { return d.ways[i][n] > 0 }, func(i, j int) bool { return d.ways[j][i] > 0 })
	for at, i := range kept {
		if !slices.Contains(ending, at) {
			return nil, fmt.Errorf("from phase %d the time never ends; some row of rates that it leads to must add up to less than 0", i+1)
		}
	}
	return d, nil
}

// A row of rates that misses 0 by this share of its diagonal is taken to add up to 0.
const rowTolerance = 1e-12

func checkPhases(initial []float64, rates [][]float64) error {
	n := len(initial)
	switch {
	case n > maxPhases:
		return fmt.Errorf("there are %d phases, and the limit is %d", n, maxPhases)
	case len(rates) != n || slices.ContainsFunc(rates, func(row []float64) bool { return len(row) != n }):
		return fmt.Errorf("initial has %d phases, so rates must have %d rows of %d numbers", n, n, n)
	}
	for i, row := range rates {
		if !(row[i] < 0) || math.IsInf(row[i], -1) {
			return fmt.Errorf("row %d of rates has %v on the diagonal; put minus the rate of leaving the phase there", i+1, row[i])
		}
		if err := each("the rates off the diagonal", slices.Delete(slices.Clone(row), i, i+1), nonNegative); err != nil {
			return err
		}
		if sum(row) > -row[i]*sumTolerance {
			return fmt.Errorf("row %d of rates adds up to %.6g, but must not exceed 0; lower its diagonal", i+1, sum(row))
		}
	}
	return probabilities("initial", initial)
}

// reachable lists, in order, the phases that some starts lead to.
func reachable(n int, start func(i int) bool, leads func(i, j int) bool) []int {
	var found []int
	seen := make([]bool, n)
	for i := range n {
		if seen[i] = start(i); seen[i] {
			found = append(found, i)
		}
	}
	for k := 0; k < len(found); k++ {
		for j := range n {
			if !seen[j] && leads(found[k], j) {
				seen[j], found = true, append(found, j)
			}
		}
	}
	slices.Sort(found)
	return found
}

// Phases returns the parameters of d, as [NewPhaseType] takes them.
func (d *PhaseType) Phases() (initial []float64, rates [][]float64) {
	for _, row := range d.rates {
		rates = append(rates, slices.Clone(row))
	}
	return slices.Clone(d.initial), rates
}

// Sample implements [Distribution].
func (d *PhaseType) Sample(s *Stream) float64 {
	time := 0.0
	for i := s.pick(d.initial, sum(d.initial)); i < len(d.initial); {
		rate := sum(d.ways[i])
		time += s.exponential() / rate
		i = s.pick(d.ways[i], rate)
	}
	return time
}

// Moment implements [Distribution].
func (d *PhaseType) Moment(k int) float64 {
	moments := slices.Repeat([]float64{1}, len(d.initial))
	for order := range k {
		for i := range moments {
			moments[i] *= float64(order + 1)
		}
		moments = resolve(d.rates, 0, moments, func(x float64) float64 { return x })
	}
	return average(d.initial, func(i int) float64 { return moments[i] })
}

// resolve solves (shift·I - rates)x = b, in b. The diagonal dominates, so it needs no pivoting.
//
//nolint:unconvert // the conversions keep arm64 from fusing a product with a sum
func resolve[T float64 | complex128](rates [][]float64, shift T, b []T, lift func(float64) T) []T {
	a := make([][]T, len(b))
	for i := range a {
		a[i] = make([]T, len(b))
		for j, rate := range rates[i] {
			a[i][j] = lift(-rate)
		}
		a[i][i] += shift
		for k := range i {
			if factor := a[i][k] / a[k][k]; factor != 0 {
				for j := k + 1; j < len(b); j++ {
					a[i][j] -= T(factor * a[k][j])
				}
				b[i] -= T(factor * b[k])
			}
		}
	}
	for i := len(b) - 1; i >= 0; i-- {
		for j := i + 1; j < len(b); j++ {
			b[i] -= T(a[i][j] * b[j])
		}
		b[i] /= a[i][i]
	}
	return b
}

// CDF implements [Distribution].
func (d *PhaseType) CDF(x float64) float64 {
	n := len(d.initial)
	switch {
	case x <= 0:
		return 0
	case x > 1e18*d.Moment(1): // by Markov's inequality
		return 1
	}
	left := mat.NewDense(n, n, slices.Concat(d.rates...))
	left.Scale(x, left)
	left.Exp(mat.DenseCopyOf(left))
	return max(0, min(1-average(d.initial, func(i int) float64 { return sum(left.RawRowView(i)) }), 1))
}

// Transform implements [Distribution].
func (d *PhaseType) Transform(s complex128) complex128 {
	n := len(d.initial)
	if real(s) < 0 {
		// Short of the pole, and only there, these discounted times are all positive.
		times := resolve(d.rates, real(s), slices.Repeat([]float64{1}, n), func(x float64) float64 { return x })
		if each("", times, positive) != nil {
			return diverges()
		}
	}
	ends := make([]complex128, n)
	for i := range ends {
		ends[i] = complex(d.ways[i][n], 0)
	}
	ends = resolve(d.rates, s, ends, func(x float64) complex128 { return complex(x, 0) })
	return averageComplex(d.initial, func(i int) complex128 { return ends[i] })
}

// Check implements [Distribution].
func (d *PhaseType) Check() error {
	if d == nil || len(d.initial) == 0 {
		return errors.New("a phase-type distribution must come from NewPhaseType")
	}
	return nil
}
