package analytic_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func ExampleFredericks() {
	wait, _, _ := analytic.Fredericks(dist.Exponential{Mean: 2}, dist.Constant{Value: 1})
	fmt.Printf("%.3f\n", wait.Mean())
	// Output: 0.491
}

func ExampleSlots() {
	slots := analytic.Slots{Period: 10, Urgent: dist.Uniform{Max: 8}}
	backlog, _ := slots.Backlog(dist.Exponential{Mean: 5})
	fmt.Printf("%.2f start five slots late or more\n", slots.LateStart(backlog, 5))
	// Output: 0.14 start five slots late or more
}

func ExampleSizeBands() {
	fmt.Printf("%.0f\n", analytic.SizeBands(analytic.Class{Rate: 0.8 / 60, Service: dist.Uniform{Max: 120}}, []float64{60}))
	// Output: [40 200]
}

// A job is content if its band's wait is at most 60 and its own service.
func ExampleUnsatisfied() {
	fmt.Println(analytic.Unsatisfied(dist.Uniform{Max: 120}, []float64{60}, []float64{40, 200}, 60, 1))
	// Output: 0.5
}

func ExampleShortestFirst() {
	fmt.Printf("%.1f\n", analytic.ShortestFirst([]analytic.Class{{Rate: 0.8 / 60, Service: dist.Uniform{Max: 120}}}))
	// Output: [105.8]
}

func ExampleSliceRenewal() {
	fmt.Printf("%.3f\n", analytic.SliceRenewal(16, 60, 0.07).Demoted)
	// Output: 0.634
}

func ExampleServiceRatio() {
	fmt.Printf("%.3f\n", analytic.ServiceRatio(0.7, 1))
	// Output: 3.333
}

func ExampleListLength() {
	fmt.Println(analytic.ListLength([]analytic.Task{{Length: 3, Need: 4}, {Length: 2, Need: 7}, {Length: 4, Need: 5}, {Length: 1, Need: 2}, {Length: 2, Need: 6}}, 2, 10))
	// Output: {6 12}
}

func ExampleListRatio() {
	fmt.Println(analytic.ListRatio(2, 1))
	// Output: 1.5
}

func ExampleOneResourceRatios() {
	unit, unitByNeed, preemptive := analytic.OneResourceRatios(4)
	fmt.Printf("%.2f %.2f %.2f\n", unit, unitByNeed, preemptive)
	// Output: 2.10 1.50 2.25
}

func ExampleUnitPairs() {
	fmt.Println(analytic.UnitPairs([]float64{3, 3, 3, 7, 7, 7}, 10))
	// Output: 3
}

func ExamplePrivateMemories() {
	tasks := []analytic.Task{{Length: 3, Need: 9}, {Length: 4, Need: 5}, {Length: 5, Need: 5}, {Length: 3, Need: 2}}
	fmt.Println(analytic.PrivateMemories(tasks, []float64{10, 6, 3}))
	// Output: 6
}

func ExamplePageLoads() {
	fmt.Printf("%.1f\n", analytic.PageLoads(1000, 0.5, func(int) float64 { return 0.05 }))
	// Output: 11.0
}

func ExamplePriorityCycles() {
	speeds, idle := analytic.PriorityCycles([]float64{1, 1}, 1)
	fmt.Printf("%.1f %.1f\n", speeds, idle)
	// Output: [0.5 0.3] 0.2
}
