package analytic

import "math"

// LRUHits gives the hit ratio of a least-recently-used store of each size from 0
// to most, which is also the distribution function of the stack distance. It is
// exact where references are independent, with the given shares, which add up to 1.
//
// Let the references come as a Poisson stream. One hits if fewer other items than
// the store holds have come since its last; those come independently, so it is
// left to integrate over that time. The cost is about 30 × items × most^1.5.
func LRUHits(shares []float64, most int) []float64 {
	hits := make([]float64, most+1)
	// seen[k] is the chance that k items have come. In again[k] one more item is
	// singled out, which has come only at both ends.
	seen, again := make([]float64, most), make([]float64, most)
	step := min(0.125, 0.5/math.Sqrt(float64(most)))
	for s := -3.5; s < 700; s += step {
		t := math.Exp(s - math.Exp(-s)) // on this scale the trapezoid rule is right to rounding
		clear(seen)
		clear(again)
		seen[0] = 1
		left := 0.0
		for _, p := range shares {
			absent, present := math.Exp(-p*t), -math.Expm1(-p*t)
			for k := most - 1; k > 0; k-- {
				again[k] = (again[k]+seen[k]*p*p)*absent + again[k-1]*present
				// What is far too small to matter would be slow to compute with.
				if seen[k] = seen[k]*absent + seen[k-1]*present; seen[k] < 1e-100 && again[k] < 1e-100 {
					seen[k], again[k] = 0, 0
				}
			}
			again[0], seen[0] = (again[0]+seen[0]*p*p)*absent, seen[0]*absent
			left += p * absent
		}
		for k, x := range again {
			hits[k+1] += x * t * (1 + math.Exp(-s)) * step
		}
		if min(left, sum(seen)) < 1e-16 { // each bounds the hits that are yet to come
			break
		}
	}
	for k := range most {
		hits[k+1] = min(hits[k+1]+hits[k], 1)
	}
	return hits
}

// FIFOHits gives the hit ratio of a store of a size whose oldest item, or one at
// random, makes room for a new one. It is exact under the assumptions of [LRUHits]:
// the chance of a set of items being held goes with the product of their shares.
func FIFOHits(shares []float64, size int) float64 {
	products := make([]wide, size+2) // summed over the sets of each size
	products[0] = widen(1)
	items := 0
	for _, p := range shares {
		if p > 0 {
			items++
			for k := min(items, size+1); k > 0; k-- {
				products[k] = products[k].plus(products[k-1].times(widen(p)))
			}
		}
	}
	if items <= size {
		return 1
	}
	return 1 - float64(size+1)*products[size+1].over(products[size])
}

// CacheSpeedUp gives the factor by which a cache shortens the mean access to
// memory (Badel and Leroudier, 1979). Without it, each takes as long as a miss.
func CacheSpeedUp(hitRatio, hitTime, missTime float64) float64 {
	return 1 / (1 - hitRatio*(1-hitTime/missTime))
}
