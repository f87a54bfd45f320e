package solve

import (
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// twoMoments applies a formula for the mean wait that reads only means and variances.
func twoMoments(s *system, out *sheet, formula func(analytic.Queue) float64, kind func(*queue) result.Kind) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := q.serves(q.blind()); err != nil {
			return answer{}, err
		}
		if q.ArrivalSCV+q.ServiceSCV == inf {
			return answer{}, fmt.Errorf("a time at %v has no finite variance", q.centre)
		}
		return answer{kind: kind(q), mean: same(formula(q.Queue))}, nil
	})
}

func kingman(s *system, out *sheet) error {
	return twoMoments(s, out, analytic.Kingman, func(*queue) result.Kind { return result.UpperBound })
}

func allenCunneen(s *system, out *sheet) error {
	return twoMoments(s, out, analytic.AllenCunneen, func(*queue) result.Kind { return result.Approximation })
}

func heavyTraffic(s *system, out *sheet) error {
	return twoMoments(s, out, analytic.HeavyTraffic, func(q *queue) result.Kind {
		if q.Servers == 1 || q.memoryless() == nil {
			return result.UpperBound
		}
		return result.Approximation
	})
}
