package analytic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// A Request is a Poisson stream of jobs that each take some units of a store at
// once, and are lost if there is no room.
type Request struct {
	Load     float64 // the arrival rate times the mean time held
	Units    int     // 1 or more
	Reserved int     // units for this stream alone, which it uses before the shared ones
}

// spill returns the shared units that n jobs take.
func (r Request) spill(n int) int { return max(0, n*r.Units-r.Reserved) }

// Multirate returns the exact share of each stream that is lost at a store with
// so many shared units (Arthurs and Kaufman, 1979). It holds for any
// distribution of the time held. A larger store can lose more of some stream.
func Multirate(shared int, requests []Request) []float64 {
	lost, all := make([]float64, len(requests)), inUse(shared, requests)
	used := shares(all)
	for i, r := range requests {
		if r.Reserved == 0 {
			lost[i] = min(1, sum(used[max(0, shared-r.Units+1):]))
			continue
		}
		others := inUse(shared, slices.Delete(slices.Clone(requests), i, i+1))
		var refused, total wide
		for j := range all {
			total = total.plus(all[j])
		}
		for n, weight := 0, widen(1); r.spill(n) <= shared; n++ {
			for j := max(0, shared-r.spill(n+1)+1); j <= shared-r.spill(n); j++ {
				refused = refused.plus(weight.times(others[j]))
			}
			weight = weight.times(widen(r.Load / float64(n+1)))
		}
		lost[i] = refused.over(total)
	}
	return lost
}

// inUse returns the weight of each number of shared units being in use: by
// Kaufman and Roberts's recursion, and then by convolution for reserved units.
func inUse(shared int, requests []Request) []wide {
	q := make([]wide, shared+1)
	q[0] = widen(1)
	for j := 1; j <= shared; j++ {
		for _, r := range requests {
			if r.Reserved == 0 && r.Units <= j {
				q[j] = q[j].plus(q[j-r.Units].times(widen(r.Load * float64(r.Units) / float64(j))))
			}
		}
	}
	for _, r := range requests {
		for j := shared; r.Reserved > 0 && j >= 0; j-- {
			var total wide
			for n, weight := 0, widen(1); r.spill(n) <= j; n++ {
				total = total.plus(weight.times(q[j-r.spill(n)]))
				weight = weight.times(widen(r.Load / float64(n+1)))
			}
			q[j] = total
		}
	}
	return q
}

// MultirateErlang approximates the share of all jobs that are lost at a store
// without reserved units, when all hold it equally long, by Erlang's loss formula
// (Arthurs and Kaufman, 1979). The first figure takes every job to be of the mean
// size, and the second matches the variance of the units asked for. Both are rough.
func MultirateErlang(size int, requests []Request) (byMean, byVariance float64) {
	var load, mean, variance float64
	for _, r := range requests {
		units := float64(r.Units)
		load, mean, variance = load+r.Load, mean+r.Load*units, variance+r.Load*units*units
	}
	return erlangReal(float64(size)*load/mean, load), erlangReal(float64(size)*mean/variance, mean*mean/variance)
}

// erlangReal is [ErlangB] for a number of servers that need not be whole.
func erlangReal(servers, load float64) float64 {
	whole, part := math.Modf(servers)
	// 1/B is the integral of exp(-t)(1 + t/load)^servers. Past this load, the
	// incomplete gamma function underflows and a few terms of a series do.
	inverse := 1 + part/load*(1+(part-1)/load*(1+(part-2)/load*(1+(part-3)/load)))
	if load < 500 {
		inverse = math.Exp(load) * math.Pow(load, -part) * math.Gamma(part+1) * mathext.GammaIncRegComp(part+1, load)
	}
	for n := 1.0; n <= whole && inverse < inf; n++ {
		inverse = 1 + inverse*(part+n)/load
	}
	return 1 / inverse
}
