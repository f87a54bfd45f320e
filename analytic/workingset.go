package analytic

import (
	"math"
	"math/bits"
	"slices"
)

// WorkingSet gives the mean number of distinct pages in a window of references,
// and the chance that the next one is not among them. It is exact where the pages
// follow an irreducible Markov chain (Hofri and Tzelnic, 1979), and costs
// pages³ × window.
func WorkingSet(transitions [][]float64, window int) (size, miss float64) {
	next := make([]float64, len(transitions))
	for page, share := range equilibrium(transitions) {
		// away is where the chain has got to from this page, without returning to it.
		away := make([]float64, len(transitions))
		away[page] = share
		for range window {
			size += sum(away)
			clear(next)
			for i, x := range away {
				for j, p := range transitions[i] {
					next[j] += x * p
				}
			}
			next[page] = 0
			away, next = next, away
		}
		miss += sum(away)
	}
	return size, miss
}

// EastonWorkingSet is [WorkingSet] where a reference repeats the last with the
// chance stay, and otherwise draws a page by the shares, which add up to 1. With a
// stay of 0 the references are independent.
func EastonWorkingSet(shares []float64, stay float64, window int) (size, miss float64) {
	for _, p := range shares {
		fresh := (1 - stay) * p
		absent := (1 - p) * math.Pow(1-fresh, float64(window-1))
		size, miss = size+1-absent, miss+absent*fresh
	}
	return size, miss
}

// WorkingSetSizes gives the chance of each size of the working set, from 0, under
// the assumptions of [WorkingSet]. It follows the set of pages seen so far, where
// the paper has a sum whose signs alternate. It costs 2^pages × pages² × window.
func WorkingSetSizes(transitions [][]float64, window int) []float64 {
	n := len(transitions)
	chance := table(1<<n, n) // by the set seen, and the last page
	for page, share := range equilibrium(transitions) {
		chance[1<<page][page] = share
	}
	before := make([]float64, n)
	for range window - 1 {
		// A set only grows, so the larger ones are moved on first.
		for set, row := range slices.Backward(chance) {
			copy(before, row)
			clear(row)
			for i, x := range before {
				for j := 0; j < n && x > 0; j++ {
					chance[set|1<<j][j] += x * transitions[i][j]
				}
			}
		}
	}
	pmf := make([]float64, n+1)
	for set, row := range chance {
		pmf[bits.OnesCount(uint(set))] += sum(row)
	}
	return pmf
}
