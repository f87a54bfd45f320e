package network

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
)

// An instruction is a piece of a compiled step, linked to what follows it.
type instruction struct {
	op      op
	next    *instruction // of a route, the one already drawn
	station *station
	router  *router
	amount  sampler // work, time, units or rounds

	pool     *pool
	body     *instruction // of a loop
	class    *class
	rounding *dist.Stream
	estimate reader

	patience    *sampler
	condition   *quantity // of a loop; the quantum of a hold
	visit       *visitPlan
	picker      *picker
	branches    []*instruction
	assignments []assignment
	gate        *gate
	owner       reader // picks the stock of a pool that has several
}

type op uint8

const (
	opUse op = iota
	opRoute
	opFinish
	opDelay
	opAcquire
	opRelease
	opCount // begins a Repeat
	opLoop  // begins or skips each round of it
	opBecome
	opVisit  // a Use with more to it than its work
	opDisarm // follows a Use that a quantum can interrupt
	opSettle // follows the entry steps of a Hold with a quantum
	opPick
	opFork
	opJoin
	opSet
	opAwait
	opJump
)

// maxMoves limits the instructions that one job may run through without time passing.
const maxMoves = 100_000_000

// advance moves a job on from instruction in, until it has to wait or has left.
func (r *Run) advance(j *job, in *instruction) {
	if in.op == opRoute {
		in = in.route(j)
	}
	switch in.op {
	case opUse:
		r.visit(j, in, in.amount.next(j))
	case opFinish:
		r.leave(j, false)
	default:
		r.interpret(j, in)
	}
}

// interpret is advance for any number of instructions of any kind.
func (r *Run) interpret(j *job, in *instruction) {
	for range maxMoves {
		j.at = in
		if in = r.execute(j, in); in == nil {
			return
		}
	}
	r.fail(errTimelessLoop(j.class.name, r.Now()))
}

// execute returns the instruction to go on with, or nil if the job cannot.
func (r *Run) execute(j *job, in *instruction) *instruction {
	switch in.op {
	case opFinish:
		r.leave(j, false)
		return nil
	case opDelay:
		r.delay(j, in.amount.next(j))
		return nil
	case opAcquire:
		return r.acquire(j, in)
	case opRelease:
		r.release(j)
	case opCount:
		j.outerRounds, j.rounds = append(j.outerRounds, j.rounds), in.whole(j)
	case opLoop:
		if j.rounds--; j.rounds >= 0 && (in.condition == nil || in.condition.of(j) != 0) {
			return in.body
		}
		last := len(j.outerRounds) - 1
		j.outerRounds, j.rounds = j.outerRounds[:last], j.outerRounds[last]
	case opBecome:
		j.label, j.Type = in.class.index, in.class.index
		r.adopt(j, in.class)
	case opVisit:
		return r.visitByPlan(j, in, in.amount.next(j))
	case opDisarm:
		r.clock.Cancel(j.alarm)
	case opSettle:
		return r.settle(j, in)
	case opPick:
		return in.picker.pick()
	case opFork:
		return r.fork(j, in)
	case opJoin:
		r.rejoin(j)
		return nil
	case opSet:
		for i := range in.assignments {
			in.assignments[i].make(r, j)
		}
	case opAwait:
		in.gate.join(r, j)
		return nil
	case opRoute:
		return in.route(j)
	case opUse:
		r.visit(j, in, in.amount.next(j))
		return nil
	case opJump:
	}
	return in.next
}

func (r *Run) delay(j *job, time float64) {
	j.piece = time
	r.clock.After(time, sim.Completion, delayEnd.of(j.ID))
}

// whole draws the amount, and rounds it up or down at random so as to keep its
// mean. A loop without a count has +Inf.
func (in *instruction) whole(j *job) float64 {
	if in.rounding == nil {
		return inf
	}
	n, part := math.Modf(in.amount.next(j))
	if part > 0 && in.rounding.Float64() < part {
		n++
	}
	return n
}
