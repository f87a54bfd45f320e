package solve

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// underRule applies a method for Poisson arrivals at one server to the queues
// with one discipline. It has nothing to say of a model without any.
func (s *system) underRule(rule string, out *sheet, solve func(*queue) (answer, error)) error {
	for _, k := range s.queues() {
		if k.rule == rule && k.station != nil {
			return s.eachQueue(out, func(q *queue) (answer, error) {
				if err := cmp.Or(q.serves(q.rule == rule && q.station != nil), q.fromPoisson(), q.oneServer()); err != nil {
					return answer{}, err
				}
				return solve(q)
			})
		}
	}
	return errOtherShape
}

// shortestFirst solves shortest job first.
func shortestFirst(s *system, out *sheet) error {
	const maxSites = 30 // the cost grows with their square
	return s.underRule("sjf", out, func(q *queue) (answer, error) {
		if len(q.sites) > maxSites {
			return answer{}, fmt.Errorf("%v has more than %d kinds of visit", q.centre, maxSites)
		}
		classes, index := make([]analytic.Class, len(q.sites)), map[*site]int{}
		for i, t := range q.sites {
			classes[i], index[t] = analytic.Class{Rate: flow([]*site{t}), Service: t.time}, i
		}
		means := analytic.ShortestFirst(classes)
		return answer{kind: result.Exact, mean: func(t *site) float64 { return means[index[t]] }}, nil
	})
}

// serviceRatio approximates the common service ratio by processor sharing.
func serviceRatio(s *system, out *sheet) error {
	return s.underRule("service_ratio", out, func(q *queue) (answer, error) {
		return answer{kind: result.Approximation, mean: func(t *site) float64 { return analytic.ServiceRatio(q.Load(), t.mean) - t.mean }}, nil
	})
}

// sliceRenewal gives the level at which jobs leave a feedback scheduler, and the
// wait of those that enter a top level without a slice.
func sliceRenewal(s *system, out *sheet) error {
	return s.underRule("feedback", out, func(q *queue) (answer, error) {
		slices := q.station.Discipline.Slices
		if len(slices) == 0 {
			return answer{}, fmt.Errorf("%v does not list its slices", q.centre)
		}
		entry := func(t *site) int {
			return int(min(max(0, math.Floor(s.model.Classes[t.class].Priority.Or(0))), float64(len(slices)-1)))
		}
		entering, visits := make([][]*site, len(slices)), map[int]int{}
		for _, t := range q.sites {
			entering[entry(t)] = append(entering[entry(t)], t)
			visits[t.class]++
		}
		for _, t := range q.sites {
			if visits[t.class] == 1 && exponential(t.time) {
				s.addLevels(out, t, entry(t), entering)
			}
		}
		top := math.NaN()
		if first := entering[0]; math.IsInf(slices[0], 1) && len(first) > 0 {
			top = analytic.Priority([]analytic.Class{{Rate: flow(first), Service: blendOf(first)}})[0]
		}
		return answer{kind: result.Exact, mean: func(t *site) float64 {
			if entry(t) > 0 {
				return math.NaN()
			}
			return top
		}}, nil
	})
}

// addLevels adds the distribution of the level, counted from 1, at which a visit ends.
func (s *system) addLevels(out *sheet, t *site, entry int, entering [][]*site) {
	rule := t.centre.station.Discipline
	reach, preemptions := 1.0, 0.0
	for level, slice := range rule.Slices {
		if level >= entry {
			demoted := analytic.SliceRenewal(slice, t.mean, preemptions).Demoted
			if level == len(rule.Slices)-1 {
				demoted = 0
			}
			out.addAt(result.Exact, place{s.model.Classes[t.class].Name, t.centre.name}, "level_pmf", float64(level+1), reach*(1-demoted))
			reach *= demoted
		}
		// A preemption makes no difference to a slice that is resumed.
		if !rule.Residual {
			preemptions += flow(entering[level])
		}
	}
}
