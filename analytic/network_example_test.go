package analytic_test

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

// workload is editors and compilations at a CPU and a disk.
func workload() []analytic.Chain {
	return []analytic.Chain{
		{Jobs: 20, Think: 10, Demands: []float64{0.1, 0.3}, Visits: []float64{11, 10}},
		{Jobs: 2, Demands: []float64{4, 1}, Visits: []float64{11, 10}},
	}
}

func ExampleMVA() {
	s, err := analytic.MVA(make([]analytic.Station, 2), workload())
	fmt.Printf("%.3f %.3f %v\n", s.Throughput, s.Response, err)
	// Output: [1.791 0.182] [1.164 10.994] <nil>
}

func ExampleSchweitzer() {
	s, _ := analytic.Schweitzer(make([]analytic.Station, 2), workload())
	fmt.Printf("%.3f\n", s.Response)
	// Output: [1.203 12.073]
}

func ExampleReiser() {
	s, _ := analytic.Reiser(make([]analytic.Station, 2), workload())
	fmt.Printf("%.3f\n", s.Response)
	// Output: [1.161 11.856]
}

func ExampleBard() {
	s, _ := analytic.Bard([]analytic.Station{{InOrder: true}, {InOrder: true}}, workload())
	fmt.Printf("%.3f\n", s.Response)
	// Output: [8.406 9.111]
}

func ExampleBardLimit() {
	chains := []analytic.Chain{{Jobs: 20, Demands: []float64{1}}, {Jobs: 10, Demands: []float64{3}}}
	s, _ := analytic.BardLimit(make([]analytic.Station, 1), chains, analytic.Extensions{Sizes: []float64{1, 2}, Memory: 8})
	fmt.Printf("%.2f\n", s.Response)
	// Output: [44.33 54.66]
}

func ExampleConvolution() {
	stations := []analytic.Station{{Servers: 2}, {Speeds: []float64{1, 1.5}}}
	s, _ := analytic.Convolution(stations, []analytic.Chain{{Jobs: 3, Demands: []float64{2, 1}}})
	fmt.Printf("over time %.3f, on arrival %.3f\n", s.Jobs[0], s.Seen[0][0])
	// Output: over time [0.077 0.231 0.346 0.346], on arrival [0.143 0.429 0.429]
}

func ExamplePowerSums() {
	s, _ := analytic.PowerSums(analytic.Chain{Jobs: 4, Demands: []float64{2, 2, 3}})
	fmt.Printf("%.6f\n", s.Throughput[0])
	// Output: 0.276956
}

func ExampleFlowEquivalent() {
	users := analytic.Chain{Jobs: 100, Think: 13, Demands: []float64{0.1, 0.08, 0.175}}
	s, _ := analytic.FlowEquivalent(make([]analytic.Station, 3), users, 15)
	fmt.Printf("throughput %.4f, response %.3f\n", s.Throughput[0], s.Response[0])
	// Output: throughput 5.7037, response 4.532
}

func ExampleRoode() {
	throughput, present, _ := analytic.Roode(3, 0, [][]float64{{1, 0.5}, {2, 0.5}})
	fmt.Printf("%.3f %.3f\n", throughput, present)
	// Output: 0.434 [[0.636 0.263] [1.838 0.263]]
}

func ExampleAllenNetwork() {
	s, _ := analytic.AllenNetwork([]analytic.Node{
		{Service: 4, SCV: 2, Entry: 1, Routes: []float64{0, 0.5, 0.5}},
		{Service: 10, SCV: 2},
		{Service: 10, SCV: 3},
	}, 4)
	fmt.Printf("%.4f\n", s.Throughput[0])
	// Output: 0.1037
}

func ExamplePujolleSoula() {
	s, _ := analytic.PujolleSoula([]analytic.Node{
		{Service: 0.9, SCV: 0.5, Entry: 1, Routes: []float64{0, 0.5}},
		{Service: 0.84, Routes: []float64{0.5, 0.5}},
	}, 0.5, 1)
	fmt.Printf("%.2f\n", s.Response[0])
	// Output: 22.88
}

func ExampleFeedbackGaps() {
	completions, returns := analytic.FeedbackGaps(analytic.Queue{Rate: 1, Service: 0.25}, 0.5, 1)
	fmt.Printf("%.3f %.3f\n", completions, returns)
	// Output: 0.700 0.579
}

func ExampleFitProductForm() {
	times, _ := analytic.FitProductForm([]float64{0.0147541, 0.0103279, 0.0029508}, [][]float64{
		{0.586885, 0.176746, 0.074259, 0.046051, 0.116059},
		{0.586885, 0.210086, 0.114639, 0.061745, 0.026644},
		{0.173770, 0.125889, 0.173143, 0.239797, 0.287401},
	})
	fmt.Printf("%.0f\n", times[0])
	// Output: [17 27 45 243]
}

func ExampleMultirate() {
	fmt.Printf("%.4f\n", analytic.Multirate(40, []analytic.Request{{Load: 12, Units: 1}, {Load: 4, Units: 4}}))
	// Output: [0.0176 0.0868]
}

func ExampleMultirateErlang() {
	byMean, byVariance := analytic.MultirateErlang(40, []analytic.Request{{Load: 12, Units: 1}, {Load: 4, Units: 4}})
	fmt.Printf("%.4f %.4f\n", byMean, byVariance)
	// Output: 0.0237 0.0482
}

func ExampleMG1Wait() {
	fmt.Printf("%.5f\n", analytic.MG1Wait(0.5, dist.Constant{Value: 1}, 1))
	// Output: 0.17564
}

func ExampleMG1Response() {
	service := dist.Exponential{Mean: 1}
	fmt.Printf("%.5f\n", analytic.MG1Response(0.5, service, service, 2))
	// Output: 0.36788
}

func ExampleMG1K() {
	o := analytic.MG1K(1, dist.Constant{Value: 1}, 2)
	fmt.Printf("lost %.4f\n", o.Jobs[2])
	// Output: lost 0.2689
}

func ExampleFiniteSourceMG1() {
	throughput, response := analytic.FiniteSourceMG1(2, 1, dist.Constant{Value: 1})
	fmt.Printf("%.4f %.4f\n", throughput, response)
	// Output: 0.8446 1.3679
}

func ExampleThreeLevel() {
	response, request := analytic.ThreeLevel(analytic.Executors{
		Count: 1, Terminals: 10, Think: 10000, Swap: 300, Quantum: math.Inf(1), Compute: 140,
		LocalGap: 200, LocalIO: 30, RemoteGap: 200, Bus: 6,
		Arms: 2, Seek: func(requests float64) float64 { return 7 + 43/(1.5*(requests+1)) }, Accesses: 3.5, Channel: 5, CPU: 2.5,
	})
	fmt.Printf("%.1f %.1f\n", response, request)
	// Output: 817.9 53.6
}
