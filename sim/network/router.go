package network

import (
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// A router picks one of several instructions at random.
type router struct {
	taken   uint // of the picks
	picks   [block]*instruction
	targets []*instruction

	stream *dist.Stream
	ends   []float64 // the cumulative probabilities
	guide  []int32   // the first target that each equal part of [0, 1) can give
	shares []quantity
}

func (c *compiler) router(what string, stream *dist.Stream, shares []Number) *router {
	r := &router{taken: block, stream: stream, ends: make([]float64, len(shares))}
	fixed := true
	for _, p := range shares {
		r.shares = append(r.shares, c.quantity("a probability of "+what, p, 0, &nonNegative, true))
		fixed = fixed && p.formula == nil
	}
	if fixed {
		r.accumulate(nil)
		r.guide = make([]int32, max(64, 4*len(shares)))
		target := int32(0)
		for i := range r.guide {
			target = r.search(target, float64(i)/float64(len(r.guide)))
			r.guide[i] = target
		}
	}
	return r
}

// route returns where a job goes from a routing instruction. Fixed routes are
// drawn one job ahead, so that a job need not wait for the router's memory.
func (in *instruction) route(j *job) *instruction {
	to, r := in.next, in.router
	if r.taken >= block {
		return in.redraw(j)
	}
	in.next = r.picks[r.taken]
	r.taken++
	return to
}

func (in *instruction) redraw(j *job) *instruction {
	r := in.router
	if r.guide == nil {
		r.accumulate(j)
		return r.targets[r.search(0, r.stream.Float64())]
	}
	guide, scale := r.guide, float64(len(r.guide))
	for i := range r.picks {
		u := r.stream.Float64()
		r.picks[i] = r.targets[r.search(guide[int(u*scale)], u)]
	}
	if r.taken = 0; in.next == nil {
		in.route(j)
	}
	return in.route(j)
}

func (r *router) search(from int32, u float64) int32 {
	for u >= r.ends[from] {
		from++
	}
	return from
}

// accumulate works out the probabilities for job j. The last end is exactly 1.
func (r *router) accumulate(j *job) {
	sum := 0.0
	for i := range r.shares {
		sum += r.shares[i].of(j)
		r.ends[i] = sum
	}
	if q := &r.shares[0]; !(math.Abs(sum-1) <= probabilityTolerance) {
		q.run.fail(q.place.error(fmt.Sprintf("and the others add up to %.6g %s; make them add up to 1", sum, q.run.moment(j))))
		r.ends[0] = 1
		return
	}
	for i := range r.ends {
		r.ends[i] /= sum
	}
}
