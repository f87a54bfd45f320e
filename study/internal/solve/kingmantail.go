package solve

import (
	"cmp"
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// kingmanTail bounds the whole distribution of the wait at one server.
func kingmanTail(s *system, out *sheet) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := cmp.Or(q.serves(q.rule == fcfs), q.oneServer()); err != nil {
			return answer{}, err
		}
		if q.gap == nil {
			return answer{}, fmt.Errorf("only some of a renewal stream comes to %v", q.centre)
		}
		bound, ok := analytic.KingmanTail(q.gap, q.service)
		if !ok {
			return answer{}, fmt.Errorf("the service at %v has a heavy tail", q.centre)
		}
		return answer{kind: result.UpperBound, mean: same(bound.Mean()), wait: sameLaw(bound.Exceeds, bound.Mean())}, nil
	})
}
