package network

import "github.com/lindley-sim/lindley/sim"

// An event is its kind and the index of a job, a station or a class. It is one
// word, because a processor is slow to read as one what was written as two.
type event uint64

type eventKind uint8

func (k eventKind) of(index int32) event { return event(index)<<8 | event(k) }
func (e event) kind() eventKind          { return eventKind(e) }
func (e event) index() int               { return int(e >> 8) }

const (
	serviceEnd eventKind = iota
	arrival
	submit
	recordArrival
	queuedEnd
	shareEnd
	sliceEnd
	delayEnd
	wakeUp
	rareArrival
	resubmit
	followerDue
	controllerDue
	breakdown
	repair
	patienceEnd
	quantumEnd
	inPosition
	horizon
)

// loop is the event loop. It returns now and then to let the guard look.
func (r *Run) loop() {
	for ; r.untilLook > 0 && !r.stop; r.untilLook-- {
		if r.undecided > 0 {
			if r.instantIsOver() {
				r.decide()
				continue
			}
		}
		e, ok := r.clock.Next()
		switch {
		case !ok:
			r.runDry()
		case e.kind() == serviceEnd:
			r.endService(r.jobs[e.index()])
		case e.kind() == arrival:
			c := r.classes[e.index()]
			r.schedule(c.gap.next(nil), e)
			r.generate(c)
		case e.kind() == queuedEnd:
			r.endQueued(r.jobs[e.index()])
		case e.kind() == recordArrival:
			r.bringIn(nil)
			r.expectRecord()
		default:
			r.dispatch(e)
		}
	}
}

// dispatch deals with the rarer kinds of event.
func (r *Run) dispatch(e event) {
	switch e.kind() {
	case submit:
		r.submit(r.classes[e.index()])
	case resubmit:
		r.resubmit(r.jobs[e.index()])
	case rareArrival:
		r.classes[e.index()].rare.arrive(r)
	case followerDue:
		r.followers[e.index()].due(r)
	case controllerDue:
		r.controllers[e.index()].act(r, e)
	case breakdown, repair:
		r.stations[e.index()].toggle(r, e.kind())
	case patienceEnd:
		r.jobs[e.index()].givingUp = true
		r.quitters.Push(r.jobs[e.index()])
		r.undecided++
	case quantumEnd:
		r.expire(r.jobs[e.index()])
	case inPosition:
		r.transfer(r.jobs[e.index()])
	case shareEnd:
		r.endShare(r.stations[e.index()])
	case sliceEnd:
		r.endSlice(r.jobs[e.index()])
	case delayEnd:
		j := r.jobs[e.index()]
		j.delay += j.piece
		r.advance(j, j.at.next)
	case wakeUp:
		st := r.stations[e.index()]
		st.wake = inf
		r.reconsider(st)
	case horizon:
		r.untilLook++ // so that the guard looks at the same events however the run is cut
		if !r.instantIsOver() {
			r.horizon = r.clock.After(0, sim.Arrival, e)
		} else {
			r.stop = true
		}
	}
}

func (r *Run) instantIsOver() bool { return r.clock.Peek() > r.clock.Now() }

// decide does one of the things that wait for the end of an instant. Whatever
// follows the state goes first, so that choices see the present capacity. Pools
// go before stations, so that the jobs they admit are among those to choose
// from. A job gives up only if it has not been chosen.
func (r *Run) decide() {
	r.undecided--
	switch stations := len(r.undecidedStations) - r.decidedStations; {
	case stations > r.undecided: // there is nothing else
		r.choose(r.nextUndecided())
	case r.undecidedFollowers.Len() > 0:
		r.undecidedFollowers.Pop().update(r)
	case r.undecidedPools.Len() > 0:
		r.admit(r.undecidedPools.Pop())
	case r.undecidedGates.Len() > 0:
		r.undecidedGates.Pop().letOne(r)
	case stations > 0:
		r.choose(r.nextUndecided())
	default:
		r.quit(r.quitters.Pop())
	}
}

func (r *Run) nextUndecided() *station {
	st := r.stations[r.undecidedStations[r.decidedStations]]
	if r.decidedStations++; r.decidedStations == len(r.undecidedStations) {
		r.undecidedStations, r.decidedStations = r.undecidedStations[:0], 0
	}
	return st
}

// schedule plans the coming of a job.
func (r *Run) schedule(delay float64, e event) { r.clock.After(delay, sim.Arrival, e) }

// fail ends the run with its first error.
func (r *Run) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.stop = true
}
