package analytic_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func ExampleMMc() {
	wait := analytic.MMc(analytic.Queue{Rate: 1.0 / 48, Service: 30, Servers: 2})
	fmt.Printf("mean %.2f, 90th percentile %.2f, over an hour %.4f\n", wait.Mean(), wait.Quantile(0.9), wait.Exceeds(60))
	// Output: mean 3.25, 90th percentile 8.67, over an hour 0.0095
}

func ExampleErlangB() {
	fmt.Printf("%.4f\n", analytic.ErlangB(10, 5))
	// Output: 0.0184
}

func ExampleErlangC() {
	fmt.Printf("%.4f\n", analytic.ErlangC(10, 8))
	// Output: 0.4092
}

func ExampleMG1() {
	fmt.Printf("%.1f\n", analytic.MG1(analytic.Queue{Rate: 0.8, Service: 1, ServiceSCV: 0}))
	// Output: 2.0
}

func ExampleProcessorSharing() {
	fmt.Printf("%.1f\n", analytic.ProcessorSharing(analytic.Queue{Rate: 0.8, Service: 1}))
	// Output: 4.0
}

func ExampleAllenCunneen() {
	fmt.Printf("%.3f\n", analytic.AllenCunneen(analytic.Queue{Rate: 0.8, Service: 2, Servers: 2, ArrivalSCV: 0.5, ServiceSCV: 2}))
	// Output: 4.444
}

func ExampleKingman() {
	q := analytic.Queue{Rate: 0.8, Service: 2, Servers: 2, ArrivalSCV: 1, ServiceSCV: 1}
	fmt.Printf("%.3f\n", analytic.Kingman(q))
	// Output: 9.125
}

func ExampleHeavyTraffic() {
	q := analytic.Queue{Rate: 0.8, Service: 2, Servers: 2, ArrivalSCV: 1, ServiceSCV: 1}
	fmt.Printf("%.3f\n", analytic.HeavyTraffic(q))
	// Output: 5.125
}

func ExampleKingmanTail() {
	bound, ok := analytic.KingmanTail(dist.Constant{Value: 2}, dist.Exponential{Mean: 1})
	fmt.Printf("%v: 99%% wait at most %.2f\n", ok, bound.Quantile(0.99))
	// Output: true: 99% wait at most 5.78
}

func twoClasses() []analytic.Class {
	return []analytic.Class{
		{Rate: 0.4, Service: dist.Constant{Value: 1}, Urgency: 10},
		{Rate: 0.2, Service: dist.Exponential{Mean: 2}, Urgency: 30},
	}
}

func ExamplePriority() {
	fmt.Printf("%.3f\n", analytic.Priority(twoClasses()))
	// Output: [1.667 8.333]
}

func ExamplePreemptivePriority() {
	fmt.Printf("%.3f\n", analytic.PreemptivePriority(twoClasses()))
	// Output: [0.333 9.667]
}

func ExampleRelativeUrgency() {
	fmt.Printf("%.4f\n", analytic.RelativeUrgency(twoClasses(), 30))
	// Output: [0.0019 0.0373]
}

func ExampleFiniteSource() {
	o := analytic.FiniteSource(20, 3, 0.2, 1)
	fmt.Printf("throughput %.3f, response %.3f, idle %.3f\n", o.Throughput, o.Response, o.Jobs[0])
	// Output: throughput 4.772, response 1.191, idle 0.046
}

func ExampleMMcK() {
	o := analytic.MMcK(analytic.Queue{Rate: 1, Service: 1}, 3)
	fmt.Println(o.Jobs, o.Throughput, o.Response)
	// Output: [0.25 0.25 0.25 0.25] 0.75 2
}

func ExampleBirthDeath() {
	discouraged := func(n int) float64 { return 1 / float64(n+1) }
	o := analytic.BirthDeath(20, discouraged, func(int) float64 { return 1 })
	fmt.Printf("%.4f\n", o.Jobs[:3])
	// Output: [0.3679 0.3679 0.1839]
}

func ExampleMeanValueBounds() {
	stations := []analytic.Station{{Servers: 1}, {Servers: 1}}
	calls := analytic.Chain{Jobs: 30, Think: 20, Demands: []float64{1.07, 0.65}}
	throughput, response := analytic.MeanValueBounds(stations, calls, 2)
	fmt.Printf("throughput %.3f, response %.1f\n", throughput, response)
	// Output: throughput {0.419 0.935}, response {12.1 51.6}
}

func ExampleBalancedBounds() {
	throughput, _ := analytic.BalancedBounds(analytic.Chain{Jobs: 2, Demands: []float64{0.5, 1}})
	fmt.Printf("%.3f\n", throughput)
	// Output: {0.800 0.889}
}
