package discipline

import (
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// random serves any waiting job with equal chance.
type random struct {
	waiting []*serve.Job
	stream  *dist.Stream
}

func newRandom(s setting) serve.Discipline { return &random{stream: s.Stream} }

func (q *random) Add(j *serve.Job) {
	j.Index = int32(len(q.waiting))
	q.waiting = append(q.waiting, j)
}

func (q *random) Remove(j *serve.Job) {
	last := q.waiting[len(q.waiting)-1]
	q.waiting[j.Index], last.Index = last, j.Index
	q.waiting = q.waiting[:len(q.waiting)-1]
}

func (q *random) Pop(float64) *serve.Job {
	j := q.waiting[int(q.stream.Float64()*float64(len(q.waiting)))]
	q.Remove(j)
	return j
}
