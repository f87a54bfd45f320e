// Package sim is a discrete-event kernel: a clock and a heap of cancellable
// events. It knows nothing of queues and can be used alone.
//
// Events are values of a type that the caller chooses. They fire in order of
// time, then of [Phase], then of scheduling. Once the heap has reached its
// size, scheduling and firing allocate nothing.
package sim

import (
	"fmt"
	"math"
)

// A Phase orders the events of one instant.
type Phase uint8

// At one instant completions fire first, then timers, then arrivals.
const (
	Completion Phase = iota
	Timer
	Arrival
)

// A Handle names a scheduled event. The zero Handle names none, and neither
// does the handle of an event that has fired or been cancelled.
type Handle struct{ id uint64 }

// A Sim is a clock and its pending events of type E. The zero Sim is ready to
// use, with the clock at 0. A Sim must not be shared between goroutines.
//
// In most models a few events are near and many are far: the next completions
// against the ends of think times. An event due before all in the heap goes to
// a short sorted list instead, at a fraction of the cost.
type Sim[E any] struct {
	now      float64
	farFirst uint64 // the key of the heap's first event; 0 until the first call
	count    uint   // of near events
	sequence uint64
	near     [nearRoom + 1]nearEvent[E] // latest first, after a sentinel
	far      heap[E]
}

const nearRoom = 7

type nearEvent[E any] struct {
	at    uint64
	order uint64 // the phase, above a sequence number
	event E
}

// Times are kept as their bits, which order as they do and compare faster.
func key(t float64) uint64   { return math.Float64bits(t) }
func clock(k uint64) float64 { return math.Float64frombits(k) }

const (
	never      = 0x7ff << 52 // key(+Inf)
	phaseShift = 61
	inHeap     = 1 << 63 // marks the handle of a far event
)

// Now returns the time of the latest event, or the time last advanced to.
func (s *Sim[E]) Now() float64 { return s.now }

// Len returns the number of pending events.
func (s *Sim[E]) Len() int { return int(s.count) + s.far.pending }

// After schedules event at delay from now. See [Sim.At].
func (s *Sim[E]) After(delay float64, phase Phase, event E) Handle {
	return s.At(s.now+delay, phase, event)
}

// At schedules event at time t. An event at +Inf would never fire, so it is
// not kept. At panics if t is NaN or lies in the past.
func (s *Sim[E]) At(t float64, phase Phase, event E) Handle {
	at, i := key(t), s.count
	if at >= s.farFirst || t < s.now || i >= nearRoom {
		return s.atFar(t, phase, event)
	}
	s.count++
	s.sequence++
	order := uint64(phase&3)<<phaseShift | s.sequence
	for ; ; i-- {
		if e := &s.near[i&nearRoom]; e.at > at || e.at == at && e.order > order {
			break
		}
		s.near[(i+1)&nearRoom] = s.near[i&nearRoom]
	}
	s.near[(i+1)&nearRoom] = nearEvent[E]{at, order, event}
	return Handle{order}
}

func (s *Sim[E]) atFar(t float64, phase Phase, event E) Handle {
	switch {
	case s.near[0].at == 0:
		s.near[0].at, s.farFirst = math.MaxUint64, never
		return s.At(t, phase, event)
	case !(t >= s.now):
		panic(fmt.Sprintf("sim: event scheduled at %v with the clock at %v", t, s.now))
	case key(t) == never:
		return Handle{}
	}
	at := key(t) &^ (1 << 63) // -0 is 0
	s.farFirst = min(s.farFirst, at)
	return Handle{inHeap | s.far.add(at, phase, event)}
}

// Next moves the clock to the earliest pending event, and removes and returns
// that event. It reports false if none is pending.
func (s *Sim[E]) Next() (event E, ok bool) {
	e := &s.near[s.count&nearRoom]
	if e.at >= s.farFirst {
		return s.nextFar()
	}
	s.now = clock(e.at)
	s.count--
	return e.event, true
}

func (s *Sim[E]) nextFar() (event E, ok bool) {
	if s.far.pending == 0 {
		return event, false
	}
	s.now = clock(s.farFirst)
	// Of two events that tie in time and phase, the near one was scheduled first.
	if e := &s.near[s.count&nearRoom]; e.at == s.farFirst && Phase(e.order>>phaseShift) <= s.far.firstPhase() {
		s.count--
		return e.event, true
	}
	event, s.farFirst = s.far.take()
	return event, true
}

// Peek returns the time of the earliest pending event, or +Inf.
func (s *Sim[E]) Peek() float64 {
	if s.near[0].at == 0 {
		return math.Inf(1)
	}
	return clock(min(s.near[s.count&nearRoom].at, s.farFirst))
}

// AdvanceTo moves the clock to t without firing anything. It panics if t lies
// in the past or beyond a pending event.
func (s *Sim[E]) AdvanceTo(t float64) {
	if !(t >= s.now && t <= s.Peek()) {
		panic(fmt.Sprintf("sim: cannot advance from %v to %v with the next event at %v", s.now, t, s.Peek()))
	}
	s.now = math.Abs(t)
}

// Rewind sets the clock back to 0, and every pending event back by as much. A
// long run that does so now and then keeps the precision of short times.
func (s *Sim[E]) Rewind() {
	now := s.now
	earlier := func(at uint64) uint64 { return key(clock(at) - now) }
	s.now = 0
	for i := range s.count {
		s.near[i+1].at = earlier(s.near[i+1].at)
	}
	if s.far.slots != nil {
		s.far.retime(earlier)
		s.farFirst = s.far.firstKey()
	}
}

// Cancel withdraws an event, and reports whether it was still pending.
func (s *Sim[E]) Cancel(h Handle) bool {
	if h.id >= inHeap {
		cancelled := s.far.cancel(h.id - inHeap)
		s.farFirst = s.far.firstKey()
		return cancelled
	}
	for i := s.count; i > 0; i-- {
		if s.near[i&nearRoom].order == h.id {
			for ; i < s.count; i++ {
				s.near[i&nearRoom] = s.near[(i+1)&nearRoom]
			}
			s.count--
			return true
		}
	}
	return false
}
