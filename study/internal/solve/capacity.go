package solve

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mathext"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// limitedQueue returns the one station with a capacity.
func (s *system) limitedQueue() (*queue, error) {
	k, err := s.turnsAway()
	if err != nil {
		return nil, err
	}
	if k.station == nil {
		return nil, fmt.Errorf("%v has no room to wait", k)
	}
	if k.capacity > maxBirthDeath {
		return nil, fmt.Errorf("%v has room for more than %d jobs", k, maxBirthDeath)
	}
	return newQueue(k)
}

func (s *system) addOccupancy(out *sheet, q *queue, o analytic.Occupancy) error {
	waited := max(0, o.Response-q.Service)
	if q.capacity <= q.servers {
		waited = 0 // and not rounding
	}
	wait := same(waited)
	if !q.blind() {
		wait = func(t *site) float64 { return waited * t.mean / q.Service }
	}
	if err := s.addLosses(out, q.centre, same(o.Jobs[len(o.Jobs)-1]), wait); err != nil {
		return err
	}
	out.addPMF(result.Exact, place{result.All, q.name}, "jobs_pmf", o.Jobs)
	out.addPMF(result.Exact, place{result.All, q.name}, "jobs_seen_pmf", o.Jobs)
	return nil
}

// mmck solves Poisson arrivals at exponential or shared servers with limited room.
func mmck(s *system, out *sheet) error {
	q, err := s.limitedQueue()
	if err != nil {
		return err
	}
	if !q.symmetric() && q.capacity > q.servers {
		if err := cmp.Or(q.serves(q.blind()), q.memoryless()); err != nil {
			return err
		}
	}
	o := analytic.MMcK(q.Queue, int(q.capacity))
	if err := s.addOccupancy(out, q, o); err != nil {
		return err
	}
	const maxWaiting = 2000
	if q.rule == fcfs && q.capacity > q.servers && q.capacity-q.servers <= maxWaiting && near(q.Rate, totalRate(s.chains)) {
		// A job that finds n waiting is served after n+1 completions.
		found, admitted, rate := o.Jobs[q.Servers:len(o.Jobs)-1], o.Throughput/q.Rate, q.servers/q.Service
		s.addLaws(out, result.Exact, "wait", sameLaw(func(t float64) float64 {
			p := 0.0
			for n, chance := range found {
				p += chance / admitted * mathext.GammaIncRegComp(float64(n+1), rate*t)
			}
			return p
		}, max(o.Response-q.Service, 1/rate)))
	}
	return nil
}

func totalRate(chains []*chain) float64 {
	total := 0.0
	for _, c := range chains {
		total += c.rate
	}
	return total
}

// mg1k solves Poisson arrivals at one server with any service and limited room.
func mg1k(s *system, out *sheet) error {
	q, err := s.limitedQueue()
	if err != nil {
		return err
	}
	if err := cmp.Or(q.serves(q.blind()), q.oneServer(), roomFor(q.centre, q.capacity, q.service)); err != nil {
		return err
	}
	return s.addOccupancy(out, q, analytic.MG1K(q.Rate, q.service, int(q.capacity)))
}
