package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

// turns polls the types of job in a fixed cycle, and serves one job of each
// type that has any.
type turns struct {
	lines []serve.Heap // by type
	next  int
}

func newTurns(setting) serve.Discipline { return new(turns) }

func (q *turns) line(j *serve.Job) *serve.Heap {
	for len(q.lines) <= int(max(0, j.Type)) {
		q.lines = append(q.lines, serve.Heap{})
	}
	return &q.lines[max(0, j.Type)]
}

func (q *turns) Add(j *serve.Job)    { q.line(j).Push(j, 0) }
func (q *turns) Remove(j *serve.Job) { q.line(j).Remove(j) }

func (q *turns) Pop(float64) *serve.Job {
	for {
		turn := q.next % len(q.lines)
		q.next = turn + 1
		if q.lines[turn].Len() > 0 {
			return q.lines[turn].Pop()
		}
	}
}
