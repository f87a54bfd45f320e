package analytic

import (
	"math/bits"
	"slices"
)

// Bandwidth gives the chance that a cycle of an interleaved memory serves each
// number of requests, from 0. A cycle stops before the first request to a module
// that it has used. It is exact where the modules asked for follow a Markov chain
// (Török, 1979), and all NaN if the long run depends on the first request. It costs
// 2^modules × modules³.
//
// Cycles do not begin with each module as often as it is asked for, not even if
// the chain is reversible, as the paper has it.
func Bandwidth(transitions [][]float64) []float64 {
	n := len(transitions)
	follows, lengths := firstConflicts(transitions)
	pmf := make([]float64, n+1)
	for first, share := range equilibrium(follows) {
		for k, p := range lengths[first] {
			pmf[k] += share * p
		}
	}
	return pmf
}

// firstConflicts returns, for a cycle that each module opens, the chance of each
// module to open the next, and the chance of each length.
func firstConflicts(transitions [][]float64) (follows, lengths [][]float64) {
	n := len(transitions)
	follows, lengths = table(n, n), table(n, n+1)
	chance := table(1<<n, n) // by the set used, and the last module
	for first := range n {
		chance[1<<first][first] = 1
		for set, row := range chance {
			for last, x := range row {
				for j := 0; j < n && x > 0; j++ {
					if p := x * transitions[last][j]; set>>j&1 == 0 {
						chance[set|1<<j][j] += p
					} else {
						follows[first][j] += p
						lengths[first][bits.OnesCount(uint(set))] += p
					}
				}
			}
			clear(row)
		}
	}
	return follows, lengths
}

// BandwidthBound is Török's upper bound on the mean of [Bandwidth]. It costs modules⁴.
func BandwidthBound(transitions [][]float64) float64 {
	n := len(transitions)
	moves := table(n, n)
	for i, row := range transitions {
		copy(moves[i], row)
		moves[i][i] = 0
	}
	// paths[i][j] bounds the chance to go from i to j in so many steps without a repeat.
	paths, means := moves, slices.Repeat([]float64{1}, n)
	for range n {
		longer := table(n, n)
		for i := range n {
			means[i] += sum(paths[i])
			for j := range n {
				after, before := 0.0, 0.0
				for k := 0; k < n && i != j; k++ {
					after, before = after+paths[i][k]*moves[k][j], before+moves[i][k]*paths[k][j]
				}
				longer[i][j] = min(after, before)
			}
		}
		paths = longer
	}
	return slices.Max(means)
}

// UniformBandwidth is [Bandwidth] for independent requests to modules that are all
// alike, where a cycle can put some conflicting requests aside in a buffer and go
// on. With a buffer, it is exact only if each cycle finds that empty.
func UniformBandwidth(modules, buffer int) []float64 {
	// Each pass takes the number of modules in use on to the next conflict.
	pmf := make([]float64, modules+1)
	pmf[0] = 1
	for range buffer + 1 {
		reach := 0.0
		for k := range pmf {
			reach += pmf[k]
			conflict := float64(k) / float64(modules)
			pmf[k], reach = reach*conflict, reach*(1-conflict)
		}
	}
	return pmf
}
