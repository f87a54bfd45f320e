package analytic

import (
	"errors"

	"gonum.org/v1/gonum/mat"
)

// A Branch leaves a node of a flow graph with a probability, and takes a time
// that is independent of all else.
type Branch struct {
	To             int // below 0 for the exit
	P              float64
	Mean, Variance float64
}

// FlowGraph gives the exact mean and variance of the time from a node to the exit,
// given the branches that leave each node (F. W. Allen, 1979). It solves two linear
// systems, in place of the paper's reduction of the graph to a generating function.
func FlowGraph(nodes [][]Branch, start int) (mean, variance float64, err error) {
	reached, place := []int{start}, map[int]int{start: 0}
	for i := 0; i < len(reached); i++ {
		for _, b := range nodes[reached[i]] {
			if _, seen := place[b.To]; !seen && b.To >= 0 && b.P > 0 {
				place[b.To], reached = len(reached), append(reached, b.To)
			}
		}
	}
	n := len(reached)
	system := mat.NewDense(n, n, nil)
	for i, node := range reached {
		system.Set(i, i, 1)
		for _, b := range nodes[node] {
			if j, inside := place[b.To]; inside {
				system.Set(i, j, system.At(i, j)-b.P)
			}
		}
	}
	var factors mat.LU
	factors.Factorize(system)
	// total sums a quantity over the branches that are taken on the way from each node.
	total := func(of func(from int, b Branch) float64) (*mat.VecDense, error) {
		each, sums := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
		for i, node := range reached {
			for _, b := range nodes[node] {
				if b.P > 0 {
					each.SetVec(i, each.AtVec(i)+b.P*of(i, b))
				}
			}
		}
		return sums, factors.SolveVecTo(sums, false, each)
	}
	means, err := total(func(_ int, b Branch) float64 { return b.Mean })
	if err != nil {
		return 0, 0, errors.New("a path of the flow graph never reaches the exit")
	}
	// Each branch adds its own variance, and the square of what it does to the expected total.
	variances, err := total(func(from int, b Branch) float64 {
		surprise := b.Mean - means.AtVec(from)
		if b.To >= 0 {
			surprise += means.AtVec(place[b.To])
		}
		return b.Variance + surprise*surprise
	})
	return means.AtVec(0), variances.AtVec(0), err
}
