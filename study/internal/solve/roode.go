package solve

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// roode solves jobs that change class as if each class had servers of its own.
func roode(s *system, out *sheet) error {
	c, err := s.single()
	if err = cmp.Or(err, s.evenHanded(), s.singleServers()); err != nil {
		return err
	}
	n := s.net()
	classes, demands, visits := make([][]int, len(n.queues)), make([][]float64, len(n.queues)), make([][]float64, len(n.queues))
	pairs := 0
	for k, q := range n.queues {
		for _, t := range q.sites {
			i := slices.Index(classes[k], t.class)
			if i < 0 {
				i, pairs = len(classes[k]), pairs+1
				classes[k], demands[k], visits[k] = append(classes[k], t.class), append(demands[k], 0), append(visits[k], 0)
			}
			demands[k][i] += t.visits * t.mean
			visits[k][i] += t.visits
		}
	}
	if pairs == len(n.queues) {
		return errors.New("no job comes to one queue in different classes")
	}
	if c.jobs*pairs*len(n.queues) > 2e7 {
		return s.tooLarge(analytic.ErrTooLarge)
	}
	throughput, present, utilization := analytic.Roode(c.jobs, n.chains[0].Think, demands)
	for _, u := range s.usages([]float64{throughput}, func(t *site) float64 {
		k := n.index[t.centre]
		i := slices.Index(classes[k], t.class)
		return max(0, present[k][i]/throughput-demands[k][i]) / visits[k][i]
	}) {
		out.add(result.Approximation, u.place, "throughput", u.flow)
		u.addTimes(out, result.Approximation)
	}
	for k, q := range n.queues {
		total := 0.0
		for i, class := range classes[k] {
			total += utilization[k][i]
			out.add(result.Approximation, place{s.model.Classes[class].Name, q.name}, "utilization", utilization[k][i])
		}
		out.add(result.Approximation, place{result.All, q.name}, "utilization", total)
	}
	return nil
}
