package solve

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// cobham solves Poisson classes with fixed priorities.
func cobham(s *system, out *sheet) error {
	return s.eachQueue(out, func(q *queue) (answer, error) {
		if err := cmp.Or(q.fromPoisson(), q.serves(q.rule == priority || q.rule == preemptivePriority)); err != nil {
			return answer{}, err
		}
		if err := q.oneServer(); err != nil && q.memoryless() != nil {
			return answer{}, err
		}
		levels, level := s.grouped(q, func(t *site) float64 { return s.model.Classes[t.class].Priority.Or(0) })
		var wait waits
		switch {
		case q.Servers > 1:
			means := severalServers(q, levels)
			wait = func(t *site) float64 { return means[level[t]] }
		case q.rule == priority:
			means := analytic.Priority(levels)
			wait = func(t *site) float64 { return means[level[t]] }
		default:
			wait = interrupted(levels, level)
		}
		return answer{kind: result.Exact, mean: wait}, nil
	})
}

// grouped merges the visits that agree in a key into one class, in the order of
// the keys, and tells each site's.
func (s *system) grouped(q *queue, key func(*site) float64) ([]analytic.Class, map[*site]int) {
	groups := map[float64][]*site{}
	for _, t := range q.sites {
		groups[key(t)] = append(groups[key(t)], t)
	}
	var classes []analytic.Class
	index := map[*site]int{}
	for i, k := range slices.Sorted(maps.Keys(groups)) {
		sites := groups[k]
		classes = append(classes, analytic.Class{
			Rate: flow(sites), Service: blendOf(sites), Urgency: s.model.Classes[sites[0].class].Urgency.Or(inf),
		})
		for _, t := range sites {
			index[t] = i
		}
	}
	return classes, index
}

// interrupted allows for a job longer than its level's mean being interrupted more often.
func interrupted(levels []analytic.Class, level map[*site]int) waits {
	means, above := analytic.PreemptivePriority(levels), make([]float64, len(levels)+1)
	for i, l := range levels {
		above[i+1] = above[i] + l.Rate*dist.Mean(l.Service)
	}
	return func(t *site) float64 {
		i := level[t]
		return means[i] + (t.mean-dist.Mean(levels[i].Service))*above[i]/(1-above[i])
	}
}

// severalServers returns the waits when all service is exponential of one mean.
func severalServers(q *queue, levels []analytic.Class) []float64 {
	means := make([]float64, len(levels))
	above, through := q.Queue, q.Queue
	above.Rate = 0
	for i, l := range levels {
		through.Rate = above.Rate + l.Rate
		if q.rule == priority {
			means[i] = analytic.MMc(q.Queue).Mean() * (1 - q.Load()) / ((1 - above.Load()) * (1 - through.Load()))
		} else {
			// The levels down to any one make an M/M/c queue of their own.
			means[i] = (through.Rate*analytic.MMc(through).Mean() - above.Rate*analytic.MMc(above).Mean()) / l.Rate
		}
		above = through
	}
	return means
}
