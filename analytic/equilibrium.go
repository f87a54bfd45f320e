package analytic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// equilibrium returns the stationary distribution of a small chain in discrete
// time. It is all NaN if the long run depends on the start.
func equilibrium(p [][]float64) []float64 {
	n := len(p)
	if !anchored(p) {
		return slices.Repeat([]float64{math.NaN()}, n)
	}
	// The flow out of a state is summed, since 1 - p[i][i] may have no digits left.
	balance, total := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, row := range p {
		for j, x := range row {
			if j != i {
				balance.Set(j, i, x)
				balance.Set(i, i, balance.At(i, i)-x)
			}
		}
	}
	balance.SetRow(0, slices.Repeat([]float64{1}, n))
	total.SetVec(0, 1)
	shares := mat.NewVecDense(n, nil)
	_ = shares.SolveVec(balance, total) // it warns of rare states, whose shares are near 0 all the same
	list := shares.RawVector().Data
	for i := range list {
		list[i] = max(list[i], 0)
	}
	return divide(list, sum(list))
}

// anchored reports whether some state can be reached from every other.
func anchored(p [][]float64) bool {
	seen := make([]bool, len(p))
	var back func(j int)
	back = func(j int) {
		seen[j] = true
		for i := range p {
			if p[i][j] > 0 && !seen[i] {
				back(i)
			}
		}
	}
	// If there is such a state, then the last from which a search has to start is one.
	last := 0
	for j := range p {
		if !seen[j] {
			last = j
			back(j)
		}
	}
	clear(seen)
	back(last)
	return !slices.Contains(seen, false)
}
