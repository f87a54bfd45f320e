package network

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
)

// A timing says when something recurs.
type timing struct {
	gap    *sampler
	period float64 // if the gap is constant
	first  Number
	origin float64
	rounds float64
}

func (c *compiler) timing(what, stream string, every Draw, first Number) timing {
	t := timing{gap: c.sampler(what, stream, every, false), first: first}
	if constant, ok := every.Fixed().(dist.Constant); ok {
		t.period = constant.Value
	}
	return t
}

func (t *timing) begin(r *Run, phase sim.Phase, e event) {
	if t.origin = r.Now(); !t.first.given {
		t.again(r, phase, e)
		return
	}
	t.origin = max(t.origin, t.first.value)
	r.clock.At(t.origin, phase, e)
}

// again multiplies a period, since a sum of many would drift.
func (t *timing) again(r *Run, phase sim.Phase, e event) {
	if t.rounds++; t.period > 0 {
		r.clock.At(t.origin+float64(t.rounds*t.period), phase, e)
	} else {
		r.clock.After(t.gap.next(nil), phase, e)
	}
}

// rareArrivals are those with more to them than a random gap: periodic,
// modulated, varying or in batches.
type rareArrivals struct {
	following
	class  *class
	timing timing
	batch  instruction // only its amount and rounding

	stream *dist.Stream
	rate   *curve
	sure   bool // the timer is an arrival, and not just a time to look again

	phases []ArrivalPhase
	phase  int
}

func (c *compiler) compileArrivals(a *Arrivals) {
	every := a.Every
	if rate := a.Rate.Or(0); rate > 0 {
		every.Dist = dist.Exponential{Mean: 1 / rate}
	}
	_, periodic := every.Fixed().(dist.Constant)
	s := &rareArrivals{class: c.class, phases: a.Phases}
	switch {
	case every.Given() && !periodic && !a.Batch.Given():
		c.class.gap = c.sampler("every", "arrivals", every, false)
		return
	case every.Given():
		s.timing = c.timing("every", "arrivals", every, a.First)
	case a.Rate.formula != nil:
		rate := c.curve("rate", a.Rate, 0, &nonNegative)
		s.rate, s.stream = &rate, c.stream("arrivals")
		c.follow(s, c.inputsOf(a.Rate)...)
	case len(a.Phases) > 0:
		s.stream = c.stream("arrivals")
	default:
		return
	}
	s.batch = instruction{amount: *c.sampler("batch", "batch", a.Batch, false), rounding: c.stream("batch rounding")}
	c.class.rare = s
}

func (s *rareArrivals) event() event { return rareArrival.of(s.class.index) }

func (s *rareArrivals) begin(r *Run) {
	switch {
	case s.timing.gap != nil:
		s.timing.begin(r, sim.Arrival, s.event())
	case s.phases != nil:
		// Start in a phase with the chance of being there in the long run.
		total := 0.0
		for i, p := range s.phases {
			if total += p.MeanStay; s.stream.Float64()*total < p.MeanStay {
				s.phase = i
			}
		}
		r.schedule(s.modulatedGap(), s.event())
	}
}

func (s *rareArrivals) arrive(r *Run) {
	if s.phases != nil {
		r.schedule(s.modulatedGap(), s.event())
	} else {
		s.timing.again(r, sim.Arrival, s.event())
	}
	s.bringBatch(r)
}

// maxAtOnce limits the jobs of one batch, and the branches of one fork.
const maxAtOnce = 1_000_000

func (s *rareArrivals) bringBatch(r *Run) {
	n := s.batch.whole(nil)
	if n > maxAtOnce {
		r.fail(s.batch.amount.scale.place.error(fmt.Sprintf("is %v jobs, and the limit is %d", n, maxAtOnce)))
		return
	}
	r.untilLook -= int(n)
	for range int(n) {
		r.generate(s.class)
	}
}

func (s *rareArrivals) exponential() float64 { return dist.Exponential{Mean: 1}.Sample(s.stream) }

func (s *rareArrivals) modulatedGap() float64 {
	for gap := 0.0; ; s.phase = (s.phase + 1) % len(s.phases) {
		p := s.phases[s.phase]
		total := p.Rate + 1/p.MeanStay
		if gap += s.exponential() / total; s.stream.Float64()*total < p.Rate {
			return gap
		}
	}
}

// update draws the next arrival afresh, which a Poisson process allows.
func (s *rareArrivals) update(r *Run) {
	s.stale, s.sure = false, true
	next := r.Now()
	if s.rate.time < 0 {
		next += max(s.exponential(), tiny) / s.rate.of(nil)
	} else {
		next, s.sure = s.thin(next)
	}
	s.wakeAt(r, next, sim.Arrival)
}

func (s *rareArrivals) due(r *Run) {
	if s.sure {
		s.bringBatch(r)
	}
	r.refresh(s)
}

// thin finds the next arrival after t by the method of Lewis and Shedler (1979):
// candidates come at a rate that bounds the true one over a short window, and
// each is kept with the ratio of the two. After many tries it returns how far it got.
func (s *rareArrivals) thin(t float64) (next float64, sure bool) {
	k := s.rate
	k.freeze()
	for tries := 0; tries < 1000; tries++ {
		end := max(t+k.step, math.Nextafter(t, inf))
		if end == inf {
			k.step = 1
			return inf, false
		}
		least, most := k.bounds(t, end)
		if !(most*k.step <= 4) && least != most && t+k.step/2 > t {
			k.step /= 2
			continue
		}
		if !(most >= 0 && most < inf) {
			most = k.at(t) // which says what is wrong, if anything
		}
		candidate := t + s.exponential()/most
		if !(candidate < end) {
			if t, k.step = end, 2*k.step; most == 0 {
				tries-- // a rate that stays at 0 soon reaches the end of time, and then the run has ended
			}
		} else if t = candidate; s.stream.Float64()*most < k.at(t) {
			return t, true
		}
	}
	return t, false
}
