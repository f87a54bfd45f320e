package discipline

import (
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

type line = serve.Line[*serve.Job]

// keyed serves the waiting job with the least key.
type keyed struct {
	waiting serve.Heap
	key     func(*serve.Job) float64
}

func (q *keyed) Add(j *serve.Job)       { q.waiting.Push(j, q.key(j)) }
func (q *keyed) Remove(j *serve.Job)    { q.waiting.Remove(j) }
func (q *keyed) Pass(*serve.Job)        {}
func (q *keyed) Pop(float64) *serve.Job { return q.waiting.Pop() }

// preemptive lets a waiting job interrupt one with a strictly greater key. The
// key of a job in service must not rise.
type preemptive struct{ keyed }

func preemptingBy(key func(*serve.Job) float64) serve.Discipline {
	return &preemptive{keyed: keyed{key: key}}
}

func (q *preemptive) Displace(running []*serve.Job, _ float64) (in, out *serve.Job, again float64) {
	_, worst := q.waiting.Top()
	for _, j := range running {
		if key := q.key(j); key > worst || key == worst && out != nil && j.Order > out.Order {
			out, worst = j, key
		}
	}
	if out == nil {
		return nil, nil, math.Inf(1)
	}
	return q.waiting.Pop(), out, 0
}
