package solve

import (
	"cmp"
	"fmt"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// relativeUrgency approximates the tail of each class's wait, and so its misses.
func relativeUrgency(s *system, out *sheet) error {
	tails := map[*site]*law{}
	var failure error
	for _, k := range s.queues() {
		q, err := newQueue(k)
		if err == nil {
			err = s.urgencyTails(q, tails)
		}
		failure = cmp.Or(failure, err)
	}
	if len(tails) == 0 {
		return cmp.Or(failure, errNoQueue)
	}
	of := laws(func(t *site) *law { return tails[t] })
	for _, c := range s.crowds("wait") {
		// The formula is meant for chances of 0.05 and less.
		if l := c.mix(of); l != nil {
			out.add(result.Approximation, c.place, "miss_ratio", s.misses(c, of))
			out.add(result.Approximation, c.place, "wait_p95", l.quantile(0.05))
			out.add(result.Approximation, c.place, "wait_p99", l.quantile(0.01))
		}
	}
	return nil
}

func (s *system) urgencyTails(q *queue, tails map[*site]*law) error {
	if err := cmp.Or(q.fromPoisson(), q.serves(q.rule == urgency), q.oneServer()); err != nil {
		return err
	}
	if q.service.Moment(3) == inf {
		return fmt.Errorf("the service at %v has no third moment", q.centre)
	}
	classes, index := s.grouped(q, func(t *site) float64 { return s.model.Classes[t.class].Urgency.Or(inf) })
	if classes[len(classes)-1].Urgency == inf {
		return fmt.Errorf("a class at %v has no urgency", q.centre)
	}
	if len(classes) > maxLawClasses {
		return fmt.Errorf("%v has more than %d urgencies", q.centre, maxLawClasses)
	}
	each := make([]law, len(classes))
	for i := range each {
		each[i] = law{scale: analytic.MG1(q.Queue), tail: func(t float64) float64 { return analytic.RelativeUrgency(classes, t)[i] }}
	}
	for t, i := range index {
		tails[t] = &each[i]
	}
	return nil
}
