package solve

import (
	"cmp"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// mg1 solves Poisson arrivals at one server with any service.
func mg1(s *system, out *sheet) error {
	spent := 0.0
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := cmp.Or(q.fromPoisson(), q.serves(q.blind()), q.oneServer()); err != nil {
			return answer{}, err
		}
		a := answer{kind: result.Exact, mean: same(analytic.MG1(q.Queue))}
		if q.rule != fcfs || q.memoryless() == nil {
			return a, nil // mmc has the distributions of the latter in closed form
		}
		// Each point of a distribution takes a hundred transforms or so.
		const maxEffort = 4000
		cost := effort(q.service)
		if spent += cost; spent > maxEffort {
			out.remark("gives no distribution at %v, as inverting its transform would take too long", q.centre)
			return a, nil
		}
		typical := min(analytic.MG1(q.Queue)/q.Load(), 1e3*q.Service/(1-q.Load()))
		a.wait = sameLaw(func(t float64) float64 { return analytic.MG1Wait(q.Rate, q.service, t) }, typical)
		if cost *= float64(len(q.sites)); spent+cost <= maxEffort {
			spent, a.response = spent+cost, responses(q, typical)
		}
		return a, nil
	})
}

func responses(q *queue, typical float64) laws {
	each := map[*site]*law{}
	for _, t := range q.sites {
		each[t] = &law{scale: t.mean + typical, tail: func(x float64) float64 { return analytic.MG1Response(q.Rate, q.service, t.time, x) }}
	}
	return func(t *site) *law { return each[t] }
}
