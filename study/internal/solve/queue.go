package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// A queue is a centre that can be solved alone, because jobs come to it from
// outside in a Poisson or a renewal stream, and only once.
type queue struct {
	*centre
	analytic.Queue
	service dist.Distribution
	gap     dist.Distribution // nil if only its moments are known
	poisson bool
}

// An answer is what a method knows of a queue. Any part may be missing.
type answer struct {
	kind     result.Kind // of the waits
	mean     waits
	wait     laws
	response laws
}

// same gives every visit one mean wait.
func same(wait float64) waits { return func(*site) float64 { return wait } }

func newQueue(k *centre) (*queue, error) {
	q := &queue{centre: k, poisson: true}
	for _, t := range k.sites {
		switch {
		case !t.chain.open():
			return nil, fmt.Errorf("class %q has terminals", t.chain.name)
		case t.past == queues:
			return nil, fmt.Errorf("jobs come to %v from another queue, or more than once", k)
		}
		q.poisson = q.poisson && t.chain.poisson()
	}
	q.service = blendOf(k.sites)
	q.Queue = analytic.Queue{
		Rate: flow(k.sites), Service: dist.Mean(q.service), Servers: int(min(k.servers, math.MaxInt32)),
		ArrivalSCV: 1, ServiceSCV: dist.SCV(q.service),
	}
	if q.Service == 0 {
		return nil, fmt.Errorf("the service at %v takes no time", k)
	}
	if k.capacity == inf && k.rule != loss && (q.Load() > 1 || near(q.Load(), 1)) {
		return nil, fmt.Errorf("%v has no time to spare", k)
	}
	if q.poisson {
		q.gap = dist.Exponential{Mean: 1 / q.Rate}
		return q, nil
	}
	return q, q.renewal()
}

// renewal describes arrivals that are one chain's, or a random part of them.
func (q *queue) renewal() error {
	c := q.sites[0].chain
	for _, t := range q.sites {
		if t.chain != c || t.past != nothing {
			return fmt.Errorf("the gaps between arrivals at %v are not independent", q.centre)
		}
	}
	part := q.Rate / c.rate
	q.ArrivalSCV = part*dist.SCV(c.gap) + max(0, 1-part)
	if near(part, 1) {
		q.gap = c.gap
	}
	return nil
}

func (q *queue) fromPoisson() error {
	if q.poisson {
		return nil
	}
	return fmt.Errorf("the arrivals at %v are not Poisson", q.centre)
}

// eachQueue applies a method for one queue wherever it can. Figures for the
// system follow if that is everywhere.
func (s *system) eachQueue(out *sheet, solve func(*queue) (answer, error)) error {
	answers := map[*centre]answer{}
	var failure error
	var kind result.Kind
	for _, k := range s.queues() {
		var a answer
		q, err := newQueue(k)
		if err == nil {
			a, err = solve(q)
		}
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		if kind != "" && kind != a.kind {
			a.kind = result.Approximation
		}
		answers[k], kind = a, a.kind
	}
	if len(answers) == 0 {
		return cmp.Or(failure, errNoQueue)
	}
	if failure != nil {
		out.remark("covers only some of the queues: %v", failure)
	}
	s.addAnswers(out, kind, answers)
	return nil
}

var errNoQueue = errors.New("no job ever waits")

// onlyQueue returns the one centre where jobs can wait or be lost.
func (s *system) onlyQueue() (*centre, error) {
	switch queues := s.queues(); len(queues) {
	case 0:
		return nil, errNoQueue
	case 1:
		return queues[0], nil
	}
	return nil, errors.New("jobs can wait in more than one place")
}

func (s *system) addAnswers(out *sheet, kind result.Kind, answers map[*centre]answer) {
	rates := s.openRates()
	mean := func(t *site) float64 {
		if a := answers[t.centre]; a.mean != nil {
			return a.mean(t)
		}
		return math.NaN()
	}
	if kind == result.Exact && len(answers) == len(s.queues()) {
		s.addMeans(out, kind, rates, mean)
	} else {
		s.addWaits(out, kind, rates, mean)
	}
	s.addAnswerLaws(out, kind, answers)
}

func (s *system) addAnswerLaws(out *sheet, kind result.Kind, answers map[*centre]answer) {
	s.addLaws(out, kind, "wait", func(t *site) *law { return answers[t.centre].wait.at(t) })
	s.addLaws(out, kind, "response", func(t *site) *law { return answers[t.centre].response.at(t) })
}
