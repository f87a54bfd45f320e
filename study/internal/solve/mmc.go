package solve

import (
	"cmp"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// mmc solves Poisson arrivals at exponential servers.
func mmc(s *system, out *sheet) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := cmp.Or(q.fromPoisson(), q.serves(q.blind()), q.memoryless()); err != nil {
			return answer{}, err
		}
		wait := analytic.MMc(q.Queue)
		a := answer{kind: result.Exact, mean: same(wait.Mean())}
		if q.rule == fcfs {
			a.wait = sameLaw(wait.Exceeds, 1/wait.Decay)
			a.response = sameLaw(func(t float64) float64 { return responseTail(wait, q.Service, t) }, q.Service+wait.Mean())
		}
		return a, nil
	})
}

// responseTail returns the chance that a wait and an exponential service
// together take longer than t.
func responseTail(wait analytic.Tail, service, t float64) float64 {
	rate := 1 / service
	slow, gap := min(rate, wait.Decay), math.Abs(rate-wait.Decay)
	overlap := t // the integral of exp(-gap x) from 0 to t
	if gap > 0 {
		overlap = -math.Expm1(-gap*t) / gap
	}
	return math.Exp(-rate*t) + wait.Weight*rate*math.Exp(-slow*t)*overlap
}
