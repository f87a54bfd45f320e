package dist_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/dist"
)

func Example() {
	service := dist.LogNormal{Mean: 2, SCV: 3}
	stream := dist.NewStream(1, 0, "disk")
	total := 0.0
	for range 1_000_000 {
		total += service.Sample(stream)
	}
	fmt.Printf("mean of samples %.1f, share up to 1: %.2f\n", total/1e6, service.CDF(1))
	// Output: mean of samples 2.0, share up to 1: 0.50
}

func ExampleNewStream() {
	first, again, other := dist.NewStream(7, 0, "cpu"), dist.NewStream(7, 0, "cpu"), dist.NewStream(7, 0, "disk")
	x := first.Float64()
	fmt.Println(x == again.Float64(), x == other.Float64())
	// Output: true false
}

func ExampleBalancedHyperExp() {
	d, err := dist.BalancedHyperExp(1, 4)
	if err != nil {
		panic(err)
	}
	fmt.Printf("probs %.4f, means %.4f, scv %.4f\n", d.Probs, d.Means, dist.SCV(d))
	// Output: probs [0.8873 0.1127], means [0.5635 4.4365], scv 4.0000
}

func ExampleNewEmpirical() {
	d, err := dist.NewEmpirical([]float64{512, 4096, 65536}, []float64{6, 3, 1})
	if err != nil {
		panic(err)
	}
	fmt.Printf("mean %.1f, up to 4096: %.1f\n", dist.Mean(d), d.CDF(4096))
	// Output: mean 8089.6, up to 4096: 0.9
}
