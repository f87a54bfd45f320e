package discipline

import (
	"cmp"
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// levels serves the head of the first level that has a job, for that level's
// slice. A job that uses it up goes to the tail of the next level, or of the
// last. One that is interrupted goes back to the head of its own.
type levels struct {
	slices   []float64
	lines    []line
	residual bool
}

// The service that a job had had when its slice began, and whether it has begun.
const (
	markSliceStart = iota
	markInSlice
)

func (q *levels) Add(j *serve.Job) {
	if j.Mark[markInSlice] != 0 {
		q.lines[j.Level].PushFront(j)
		return
	}
	if j.Served == 0 {
		j.Level = int32(max(0, min(j.Priority, float64(len(q.lines)-1))))
	}
	q.lines[j.Level].Push(j)
}

func (q *levels) Remove(j *serve.Job) { q.lines[j.Level].Remove(j) }

func (q *levels) first() int32 {
	var level int32
	for q.lines[level].Len() == 0 {
		level++
	}
	return level
}

func (q *levels) Pop(float64) *serve.Job {
	j := q.lines[q.first()].Pop()
	if j.Mark[markInSlice] == 0 || !q.residual {
		j.Mark[markSliceStart], j.Mark[markInSlice] = j.Served, 1
	}
	return j
}

func (q *levels) Slice(j *serve.Job) float64 {
	return max(0, q.slices[j.Level]-(j.Served-j.Mark[markSliceStart]))
}

func (q *levels) Expire(j *serve.Job) {
	j.Level, j.Mark[markInSlice] = min(j.Level+1, int32(len(q.lines)-1)), 0
}

// feedback is multilevel feedback, in which a job interrupts one of a later
// level (Kritzinger, Krzesinski and Teunissen, 1979).
type feedback struct{ levels }

func newFeedback(s setting) serve.Discipline {
	slices := s.Slices
	if len(slices) == 0 {
		for level := range cmp.Or(s.Levels, 8) {
			slices = append(slices, math.Ldexp(s.Quantum, level))
		}
	}
	return &feedback{levels: levels{slices, make([]line, len(slices)), s.Residual}}
}

func (q *feedback) Displace(running []*serve.Job, now float64) (in, out *serve.Job, again float64) {
	for _, j := range running {
		if out == nil || j.Level > out.Level || j.Level == out.Level && j.Order > out.Order {
			out = j
		}
	}
	if q.first() >= out.Level {
		return nil, nil, math.Inf(1)
	}
	return q.Pop(now), out, 0
}
