package analytic

import "context"

// The models here have Poisson arrivals and two exponential servers, given by
// their rates. The first two are from Kurinckx and Pujolle, "Analytic methods
// for multiprocessor system modelling" (1979), and the others from Fayolle and
// Iasnogorodski, "Solutions of functional equations arising in the analysis of
// two server queueing models" (1979).

// UnequalServers solves one queue before two servers. A job that finds both idle
// takes the first with probability preference, and no job changes server. It
// returns the mean number of jobs, and the share of the time that each is busy.
func UnequalServers(rate float64, service [2]float64, preference float64) (jobs float64, busy [2]float64) {
	both := service[0] + service[1]
	load := rate / both
	if load >= 1 {
		return inf, [2]float64{1, 1}
	}
	// The chances that each server is busy alone, with that of no job as 1.
	var alone [2]float64
	for k, share := range [2]float64{preference, 1 - preference} {
		alone[k] = rate / service[k] * (rate + share*both) / (2*rate + both)
	}
	some := (alone[0] + alone[1]) / (1 - load)
	for k := range busy {
		busy[k] = (alone[k] + some*load) / (1 + some)
	}
	return some / (1 - load) / (1 + some), busy
}

// Threshold solves a queue that is served at one rate while it holds at most so
// many jobs, and at another beyond, as when a second server is switched on. It
// returns the mean number of jobs, and the share of the time without any.
func Threshold(rate, below float64, threshold int, beyond float64) (jobs, empty float64) {
	load := rate / beyond
	if load >= 1 {
		return inf, 0
	}
	head := BirthDeath(threshold, func(int) float64 { return rate }, func(int) float64 { return below }).Jobs
	tail := head[threshold] * load / (1 - load)
	return (meanOf(head) + tail*(float64(threshold)+1/(1-load))) / (1 + tail), head[0] / (1 + tail)
}

// Coupled is two queues, each with arrivals of its own. They serve at the rates
// Both while neither is empty, and at the rates Alone while the other is. All
// rates are above 0.
type Coupled struct{ Rates, Both, Alone [2]float64 }

// Stable reports whether both queues stay finite: one must keep up while both
// are busy, and whichever does must leave the other enough time alone.
func (c Coupled) Stable() bool {
	stable := false
	for k := range 2 {
		if busy, other := c.Rates[k]/c.Both[k], 1-k; busy < 1 {
			if stable = c.Rates[other] < busy*c.Both[other]+(1-busy)*c.Alone[other]; !stable {
				break
			}
		}
	}
	return stable
}

// Solve returns the steady state of stable queues, from a chain that is cut off
// where a queue is full less than 1e-13 of the time. It fails at loads so near
// the limit that this takes too many states.
func (c Coupled) Solve(ctx context.Context) (Joint, error) {
	return Parallel{Room: []int{16, 16}, Rates: func(jobs []int, joining, leaving []float64) {
		for k := range 2 {
			if joining[k], leaving[k] = c.Rates[k], c.Both[k]; jobs[1-k] == 0 {
				leaving[k] = c.Alone[k]
			}
		}
	}}.solveUnlimited(ctx)
}

// ShorterQueue solves two queues of which each job joins the shorter, and at a
// tie the first with probability preference. They are stable if the rate is
// below that of both servers together. The chain is cut off as in [Coupled.Solve].
func ShorterQueue(ctx context.Context, rate float64, service [2]float64, preference float64) (Joint, error) {
	return Parallel{Room: []int{16, 16}, Rates: func(jobs []int, joining, leaving []float64) {
		first := preference
		if jobs[0] != jobs[1] {
			first = float64(max(0, min(jobs[1]-jobs[0], 1)))
		}
		joining[0], joining[1] = rate*first, rate*(1-first)
		copy(leaving, service[:])
	}}.solveUnlimited(ctx)
}
