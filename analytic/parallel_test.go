package analytic_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

func alike(n int, d dist.Distribution) analytic.Slowest { return slices.Repeat(analytic.Slowest{d}, n) }

func jobsIn(q analytic.Occupancy) float64 { return q.Throughput * q.Response }

func TestSlowestBranch(t *testing.T) {
	exp := dist.Exponential{Mean: 1}
	four := alike(4, exp)
	digits(t, "2.083333 1.423611 0.558973", four.Moment(1), four.Moment(2)-math.Pow(four.Moment(1), 2), four.CDF(2))
	maybe := func(p float64) dist.Distribution {
		return dist.Mixture{Probs: []float64{p, 1 - p}, Parts: []dist.Distribution{exp, dist.Constant{}}}
	}
	digits(t, "1.354167", analytic.Slowest{exp, maybe(0.5), maybe(0.25)}.Moment(1))

	die, err := dist.NewEmpirical([]float64{1, 2, 3, 4, 5, 6}, nil)
	require.NoError(t, err)
	for want, s := range map[float64]analytic.Slowest{
		1.5:                       alike(2, dist.Erlang{K: 1, Mean: 1}),
		1.375:                     alike(2, dist.Erlang{K: 2, Mean: 1}),
		1.3125:                    alike(2, dist.Erlang{K: 3, Mean: 1}),
		23. / 14:                  alike(2, dist.HyperExp{Probs: []float64{0.8, 0.2}, Means: []float64{0.5, 3}}),
		161. / 36:                 alike(2, die),
		9:                         alike(9, dist.Uniform{Max: 10}),
		2*1.2/0.2 - 2.4/1.4:       alike(2, dist.Pareto{Shape: 1.2, Min: 1}),
		0.7 + math.Exp(-0.7):      {dist.Constant{Value: 0.7}, exp},
		1e6 + 1e-6 - 1/(1e6+1e-6): {dist.Exponential{Mean: 1e6}, dist.Exponential{Mean: 1e-6}},
	} {
		require.InEpsilon(t, want, s.Moment(1), 1e-10, "%v", s)
	}
	require.Zero(t, alike(2, dist.Constant{}).Moment(1))
}

func TestProgramsThatShareAControlProcessor(t *testing.T) {
	for figures, subtasks := range map[string][]int{
		"2.583333 0.193548":                            {4},
		"2.125000 2.125000 0.470588":                   {2, 2},
		"2.210526 2.210526 2.210526 2.210526 0.904762": {1, 1, 1, 1},
		"2.929487 2.308081 1.757692 0.671772":          {4, 2, 1},
	} {
		var away []float64
		for _, n := range subtasks {
			away = append(away, alike(n, dist.Exponential{Mean: 1}).Moment(1))
		}
		cycles, utilization := analytic.UnequalSources(slices.Repeat([]float64{0.5}, len(away)), away), 0.0
		for _, cycle := range cycles {
			utilization += 0.5 / cycle
		}
		digits(t, figures, append(cycles, utilization)...)
	}
	// So many equal programs that the weights pass the range of a float.
	cycles := analytic.UnequalSources(slices.Repeat([]float64{1}, 200), slices.Repeat([]float64{1.5}, 200))
	require.InEpsilon(t, 200/analytic.FiniteSource(200, 1.5, 1, 1).Throughput, cycles[0], 1e-12)
}

// Table 1 of Kurinckx and Pujolle, as corrected, has a column for each speed of the faster server.
func TestDispatchingPolicies(t *testing.T) {
	row := func(figures string, jobs func(fast float64) float64) {
		t.Helper()
		digits(t, figures, jobs(2), jobs(3), jobs(10))
	}
	for figures, preference := range map[string]float64{"1.3846 0.9846 0.5657": 0.5, "1.3043 0.8533 0.2945": 1, "1.4483 1.0766 0.7072": 0} {
		row(figures, func(fast float64) float64 {
			jobs, busy := analytic.UnequalServers(1.5, [2]float64{fast, 1}, preference)
			require.InDelta(t, 1.5, fast*busy[0]+busy[1], 1e-12)
			return jobs
		})
	}
	row("1.2000 0.7111 0.1713", func(fast float64) float64 {
		jobs, _ := analytic.Threshold(1.5, fast, 1, fast+1)
		return jobs
	})

	split := func(a, b int) float64 { return 2. / 3 }
	shorter := func(a, b int) float64 { return max(0, min(0.5+float64(b-a), 1)) }
	byRoom := func(room int) func(a, b int) float64 {
		return func(a, b int) float64 { return float64(room-a) / float64(max(1, 2*room-a-b)) }
	}
	for _, c := range []struct {
		room            int
		first           func(a, b int) float64
		exact, iterated string
	}{
		{40, split, "2.0000 1.5000 1.1111", "2.0000 1.5000 1.1111"},
		{10, byRoom(10), "2.4112 2.0674 1.7375", "2.3904 2.0607 1.7368"},
		{5, byRoom(5), "2.0295 1.6749 1.3175", "1.9965 1.6628 1.3166"},
		{30, shorter, "1.5415 1.1159 0.6254", "1.3777 1.0467 0.6136"},
	} {
		queues := func(fast float64) analytic.Parallel {
			return analytic.Parallel{Room: []int{c.room, c.room}, Rates: func(jobs []int, joining, leaving []float64) {
				p := c.first(jobs[0], jobs[1])
				joining[0], joining[1], leaving[0], leaving[1] = 1.5*p, 1.5*(1-p), fast, 1
			}}
		}
		row(c.exact, func(fast float64) float64 {
			j, err := queues(fast).Solve(t.Context())
			require.NoError(t, err)
			return jobsIn(j.Queues[0]) + jobsIn(j.Queues[1])
		})
		row(c.iterated, func(fast float64) float64 {
			q, err := queues(fast).Approximate()
			require.NoError(t, err)
			return jobsIn(q[0]) + jobsIn(q[1])
		})
	}

	even, err := analytic.Parallel{Room: []int{20, 20}, Rates: func(jobs []int, joining, leaving []float64) {
		p := shorter(jobs[0], jobs[1])
		joining[0], joining[1], leaving[0], leaving[1] = 1.5*p, 1.5*(1-p), 1.5, 1.5
	}}.Approximate()
	require.NoError(t, err)
	digits(t, "0.5000 0.3750 0.1172 0.0078 0.6328", append(even[0].Jobs[:4], jobsIn(even[0]))...)
	j, err := analytic.ShorterQueue(t.Context(), 1.5, [2]float64{1.5, 1.5}, 0.5)
	require.NoError(t, err)
	digits(t, "0.50000 0.34202 0.11668 0.03090 0.71316", append(j.Queues[0].Jobs[:4], jobsIn(j.Queues[0]))...)
}

func TestTwoQueuesOfFayolleAndIasnogorodski(t *testing.T) {
	check := func(figures string, j analytic.Joint, err error) {
		t.Helper()
		require.NoError(t, err)
		digits(t, figures, j.Total[0], jobsIn(j.Queues[0]), jobsIn(j.Queues[1]), j.AllBusy)
	}
	j, err := analytic.Coupled{Rates: [2]float64{0.5, 0.6}, Both: [2]float64{1, 1.5}, Alone: [2]float64{2, 3}}.Solve(t.Context())
	check("0.55000 0.45731 0.35949 0.11605", j, err)
	// No capacity is lost there, so the work present is that of one server.
	require.InEpsilon(t, (0.5/4+0.6/9)/0.55, jobsIn(j.Queues[0])/2+jobsIn(j.Queues[1])/3, 1e-10)
	j, err = analytic.Coupled{Rates: [2]float64{0.5, 0.6}, Both: [2]float64{1, 1}, Alone: [2]float64{1.5, 1.2}}.Solve(t.Context())
	check("0.29221 0.72684 1.19297 0.25108", j, err)
	j, err = analytic.ShorterQueue(t.Context(), 2, [2]float64{2, 1}, 0.5)
	check("0.15059 1.19571 1.57941 0.53132", j, err)
	j, err = analytic.ShorterQueue(t.Context(), 2, [2]float64{2, 1}, 1)
	check("0.18733 1.31259 1.25624 0.51310", j, err)
}

// Where no capacity is lost, the queues are stable just if their work fits one server.
func TestCoupledStability(t *testing.T) {
	for first := 0.05; first < 2.5; first += 0.1 {
		for second := 0.05; second < 3.5; second += 0.1 {
			c := analytic.Coupled{Rates: [2]float64{first, second}, Both: [2]float64{0.5, 2.25}, Alone: [2]float64{2, 3}}
			require.Equal(t, first/2+second/3 < 1, c.Stable(), "%v", c.Rates)
		}
	}
	// Each keeps up while both are busy, but the second is too slow alone.
	require.False(t, analytic.Coupled{Rates: [2]float64{0.1, 0.9}, Both: [2]float64{1, 1}, Alone: [2]float64{1, 0.5}}.Stable())
}

// Three programs fork 4, 2 and 1 subtasks of mean 1, and share a control processor.
func ExampleUnequalSources() {
	subtask := dist.Exponential{Mean: 1}
	away := []float64{
		analytic.Slowest{subtask, subtask, subtask, subtask}.Moment(1),
		analytic.Slowest{subtask, subtask}.Moment(1),
		1,
	}
	fmt.Printf("%.4f\n", analytic.UnequalSources([]float64{0.5, 0.5, 0.5}, away))
	// Output: [2.9295 2.3081 1.7577]
}

// Jobs go to each of two queues in proportion to its free room.
func ExampleParallel() {
	queues := analytic.Parallel{Room: []int{5, 5}, Rates: func(jobs []int, joining, leaving []float64) {
		for k, n := range jobs {
			joining[k] = 1.5 * float64(5-n) / float64(max(1, 10-jobs[0]-jobs[1]))
		}
		leaving[0], leaving[1] = 2, 1
	}}
	exact, err := queues.Solve(context.Background())
	if err != nil {
		panic(err)
	}
	rough, err := queues.Approximate()
	if err != nil {
		panic(err)
	}
	for _, q := range [][]analytic.Occupancy{exact.Queues, rough} {
		fmt.Printf("%.4f jobs\n", q[0].Throughput*q[0].Response+q[1].Throughput*q[1].Response)
	}
	// Output:
	// 2.0295 jobs
	// 1.9965 jobs
}

func ExampleUnequalServers() {
	jobs, _ := analytic.UnequalServers(1.5, [2]float64{2, 1}, 1)
	fmt.Printf("%.4f\n", jobs)
	// Output: 1.3043
}

func ExampleThreshold() {
	jobs, empty := analytic.Threshold(1.5, 2, 1, 3)
	fmt.Printf("%.2f %.2f\n", jobs, empty)
	// Output: 1.20 0.40
}

func ExampleCoupled() {
	c := analytic.Coupled{Rates: [2]float64{0.5, 0.6}, Both: [2]float64{1, 1}, Alone: [2]float64{1.5, 1.2}}
	steady, err := c.Solve(context.Background())
	if err != nil {
		panic(err)
	}
	fmt.Printf("stable %v, both busy %.5f\n", c.Stable(), steady.AllBusy)
	// Output: stable true, both busy 0.25108
}

func ExampleShorterQueue() {
	steady, err := analytic.ShorterQueue(context.Background(), 2, [2]float64{2, 1}, 0.5)
	if err != nil {
		panic(err)
	}
	fmt.Printf("empty %.5f\n", steady.Total[0])
	// Output: empty 0.15059
}
