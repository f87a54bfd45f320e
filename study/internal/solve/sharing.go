package solve

import (
	"cmp"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// processorSharing solves Poisson arrivals that share the servers, or that each
// interrupt the one before.
func processorSharing(s *system, out *sheet) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := cmp.Or(q.fromPoisson(), q.serves(q.symmetric())); err != nil {
			return answer{}, err
		}
		stretch := analytic.ProcessorSharing(q.Queue) / q.Service
		return answer{kind: result.Exact, mean: func(t *site) float64 { return t.mean * stretch }}, nil
	})
}
