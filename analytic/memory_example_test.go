package analytic_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
)

func ExampleLRUHits() {
	fmt.Printf("%.4f\n", analytic.LRUHits([]float64{0.4, 0.3, 0.2, 0.1}, 2))
	// Output: [0.0000 0.3000 0.5806]
}

func ExampleFIFOHits() {
	fmt.Printf("%.4f\n", analytic.FIFOHits([]float64{0.4, 0.3, 0.2, 0.1}, 2))
	// Output: 0.5714
}

func ExampleCacheSpeedUp() {
	fmt.Printf("%.3f\n", analytic.CacheSpeedUp(0.9, 1, 4))
	// Output: 3.077
}

func ExampleWorkingSet() {
	size, miss := analytic.WorkingSet([][]float64{{0.6, 0.3, 0.1}, {0.1, 0.7, 0.2}, {0.4, 0.1, 0.5}}, 4)
	fmt.Printf("%.4f pages, and %.4f of the references miss\n", size, miss)
	// Output: 1.9665 pages, and 0.2104 of the references miss
}

func ExampleWorkingSetSizes() {
	fmt.Printf("%.4f\n", analytic.WorkingSetSizes([][]float64{{0.6, 0.3, 0.1}, {0.1, 0.7, 0.2}, {0.4, 0.1, 0.5}}, 4))
	// Output: [0.0000 0.2479 0.5377 0.2144]
}

func ExampleEastonWorkingSet() {
	size, miss := analytic.EastonWorkingSet([]float64{0.4, 0.3, 0.2, 0.1}, 0.75, 5)
	fmt.Printf("%.5f %.6f\n", size, miss)
	// Output: 1.62895 0.130714
}

func ExampleBandwidth() {
	fmt.Printf("%.2f\n", analytic.Bandwidth([][]float64{{0.9, 0.1}, {0.5, 0.5}}))
	// Output: [0.00 0.86 0.14]
}

func ExampleBandwidthBound() {
	fmt.Printf("%.3f\n", analytic.BandwidthBound([][]float64{{0.6, 0.3, 0.1}, {0.1, 0.7, 0.2}, {0.4, 0.1, 0.5}}))
	// Output: 1.641
}

func ExampleUniformBandwidth() {
	fmt.Println(analytic.UniformBandwidth(4, 0))
	// Output: [0 0.25 0.375 0.28125 0.09375]
}
