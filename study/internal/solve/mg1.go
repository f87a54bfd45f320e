package solve

import (
	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// mg1 solves Poisson arrivals at one server with any service.
func mg1(s *system, out *sheet) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := first(q.fromPoisson(), q.serves(q.blind()), q.oneServer()); err != nil {
			return answer{}, err
		}
		return answer{kind: result.Exact, mean: same(analytic.MG1(q.Queue))}, nil
	})
}
