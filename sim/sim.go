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

const phases = 3

// A Handle names a scheduled event. The zero Handle names none, and neither
// does the handle of an event that has fired or been cancelled.
type Handle struct{ slot, generation uint32 }

// A slot keeps an event while its entry moves about the heap.
type slot[E any] struct {
	event      E
	generation uint32 // odd while the event is pending
	link       uint32 // the phase of a pending event; the next free slot of a free one
}

// A Sim is a clock and its pending events of type E. The zero Sim is ready to
// use, with the clock at 0. A Sim must not be shared between goroutines.
type Sim[E any] struct {
	now       float64
	lanes     [phases]lane // a heap per phase, so that many far arrivals do not slow a few near completions
	vacant    *lane        // the lane whose top has just fired, left open for the event that replaces it
	slots     []slot[E]
	free      uint32 // first free slot; 0 is none
	sequence  uint32
	pending   int
	cancelled int // entries still in a lane whose event was cancelled
}

// Now returns the time of the latest event, or the time last advanced to.
func (s *Sim[E]) Now() float64 { return s.now }

// Len returns the number of pending events.
func (s *Sim[E]) Len() int { return s.pending }

// After schedules event at delay from now. See [Sim.At].
func (s *Sim[E]) After(delay float64, phase Phase, event E) Handle {
	return s.At(s.now+delay, phase, event)
}

// At schedules event at time t. An event at +Inf would never fire, so it is
// not kept. At panics if t is NaN or lies in the past.
func (s *Sim[E]) At(t float64, phase Phase, event E) Handle {
	if !(t >= s.now && t <= math.MaxFloat64) {
		s.mustBeNever(t)
		return Handle{}
	}
	if s.free == 0 || s.sequence == math.MaxUint32 {
		s.makeRoom()
	}
	i := s.free
	p := &s.slots[i]
	s.free, p.link = p.link, uint32(phase)
	p.event = event
	p.generation++
	s.sequence++
	s.pending++

	x := entry{at: key(t), order: uint64(s.sequence)<<32 | uint64(i)}
	if l := &s.lanes[phase]; l == s.vacant {
		s.vacant = nil
		l.sink(root, x)
	} else {
		l.push(x)
	}
	return Handle{i, p.generation}
}

// Next moves the clock to the earliest pending event, and removes and returns
// that event. It reports false if none is pending.
func (s *Sim[E]) Next() (event E, ok bool) {
	if s.pending == 0 {
		return event, false
	}
	l := s.earliest()
	top := l.entries[root]
	s.now, s.vacant = clock(top.at), l
	s.pending--
	p := &s.slots[top.slot()]
	event = p.event
	p.generation++
	s.release(top.slot())
	return event, true
}

// Peek returns the time of the earliest pending event, or +Inf.
func (s *Sim[E]) Peek() float64 {
	if s.pending == 0 {
		return math.Inf(1)
	}
	return clock(s.earliest().entries[root].at)
}

// Due reports whether an event is pending at the present instant.
func (s *Sim[E]) Due() bool {
	if s.pending == 0 {
		return false
	}
	// Most often none is, and that can be seen without closing the gap.
	now := key(s.now)
	for i := range s.lanes {
		l := &s.lanes[i]
		first := l.entries[root].at
		if l == s.vacant {
			c := (*[family]entry)(l.entries[family:])
			first = min(c[0].at, c[1].at, c[2].at, c[3].at)
		}
		if first <= now {
			return s.Peek() == s.now
		}
	}
	return false
}

// AdvanceTo moves the clock to t without firing anything. It panics if t lies
// in the past or beyond a pending event.
func (s *Sim[E]) AdvanceTo(t float64) {
	if !(t >= s.now && t <= s.Peek()) {
		panic(fmt.Sprintf("sim: cannot advance from %v to %v with the next event at %v", s.now, t, s.Peek()))
	}
	s.now = t
}

// Cancel withdraws an event, and reports whether it was still pending.
func (s *Sim[E]) Cancel(h Handle) bool {
	if h.slot == 0 || s.slots[h.slot].generation != h.generation {
		return false
	}
	p := &s.slots[h.slot]
	p.generation++
	s.pending--
	// A search is cheaper than a dead entry in a short lane. In a long one the
	// entry stays until it surfaces, or until the dead outnumber the living.
	if l := &s.lanes[p.link]; l.end <= shortLane {
		s.closeGap()
		l.remove(h.slot)
		s.release(h.slot)
	} else if s.cancelled++; s.cancelled > s.pending {
		s.rebuild()
	}
	return true
}

// earliest returns the lane of the next event, of which there must be one.
func (s *Sim[E]) earliest() *lane {
	s.closeGap()
	for {
		l := &s.lanes[Completion]
		if m := &s.lanes[Timer]; m.entries[root].at < l.entries[root].at {
			l = m
		}
		if m := &s.lanes[Arrival]; m.entries[root].at < l.entries[root].at {
			l = m
		}
		if s.cancelled == 0 || s.live(l.entries[root]) {
			return l
		}
		s.release(l.entries[root].slot())
		s.cancelled--
		l.pop()
	}
}

func (s *Sim[E]) closeGap() {
	if l := s.vacant; l != nil {
		s.vacant = nil
		l.pop()
	}
}

func (s *Sim[E]) live(x entry) bool { return s.slots[x.slot()].generation&1 == 1 }

func (s *Sim[E]) release(i uint32) { s.slots[i].link, s.free = s.free, i }

func (s *Sim[E]) mustBeNever(t float64) {
	if !math.IsInf(t, 1) {
		panic(fmt.Sprintf("sim: event scheduled at %v with the clock at %v", t, s.now))
	}
}

// makeRoom provides a free slot and a sequence number.
func (s *Sim[E]) makeRoom() {
	if s.slots == nil {
		s.slots = make([]slot[E], 1, shortLane)
		for i := range s.lanes {
			s.lanes[i].reset(nil)
		}
	}
	if s.sequence == math.MaxUint32 {
		s.rebuild()
	}
	if s.free == 0 {
		s.free = uint32(len(s.slots))
		s.slots = append(s.slots, slot[E]{})
	}
}

// rebuild drops cancelled entries and numbers the rest afresh, in order.
func (s *Sim[E]) rebuild() {
	s.closeGap()
	s.cancelled, s.sequence = 0, 0
	for i := range s.lanes {
		l := &s.lanes[i]
		kept := l.entries[root:root]
		for _, x := range l.sorted() {
			if !s.live(x) {
				s.release(x.slot())
				continue
			}
			s.sequence++
			kept = append(kept, entry{x.at, uint64(s.sequence)<<32 | uint64(x.slot())})
		}
		l.reset(kept)
	}
}
