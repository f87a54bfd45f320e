package network

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
)

// An instruction is a piece of a compiled step, linked to what follows it.
type instruction struct {
	op      op
	next    *instruction
	station *station
	amount  *sampler // work, time, units or rounds
	router  *router

	pool     *pool
	body     *instruction // of a loop
	class    *class
	rounding *dist.Stream
	estimate reader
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
	opJump
)

// maxMoves limits the instructions that one job may run through without time passing.
const maxMoves = 100_000_000

// advance moves a job on from instruction in, until it has to wait or has left.
func (r *Run) advance(j *job, in *instruction) {
	for range maxMoves {
		if in.op == opRoute {
			in = in.router.next(j)
		}
		j.at = in
		if in.op == opUse {
			r.visit(in.station, j, in.amount.next(j))
			return
		}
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
		r.finish(j)
		return nil
	case opDelay:
		j.piece = in.amount.next(j)
		j.timer = r.clock.After(j.piece, sim.Completion, event{delayEnd, j.ID})
		return nil
	case opAcquire:
		return r.acquire(j, in)
	case opRelease:
		r.release(j)
	case opCount:
		rounds, part := math.Modf(in.amount.next(j))
		if part > 0 && in.rounding.Float64() < part {
			rounds++
		}
		j.counters = append(j.counters, rounds)
	case opLoop:
		last := len(j.counters) - 1
		if j.counters[last]--; j.counters[last] >= 0 {
			return in.body
		}
		j.counters = j.counters[:last]
	case opBecome:
		j.label, j.Type = in.class.index, in.class.index
		r.assume(j, in.class)
	case opRoute, opUse:
		return in
	case opJump:
	}
	return in.next
}
