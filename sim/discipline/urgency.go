package discipline

import (
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// urgency is relative urgency (Walke and Rosenbohm, 1979). A job's slack is its
// urgency less its wait so far. Each type of job queues in order of arrival,
// and a free server takes the head with the least slack.
type urgency struct {
	heads   serve.Heap // by the instant at which the slack runs out
	typed   []line
	untyped map[float64]*line // jobs without a type, by urgency
	spare   []*line
}

func newUrgency(setting) serve.Discipline { return new(urgency) }

// due returns when the slack of j runs out, if it waits from j.Since on.
func due(j *serve.Job) float64 { return j.Since + (j.Urgency - j.Waited) }

func sameType(a, b *serve.Job) bool {
	return a.Type == b.Type && (a.Type >= 0 || a.Urgency == b.Urgency)
}

func (q *urgency) line(j *serve.Job) *line {
	if uint(j.Type) < uint(len(q.typed)) {
		return &q.typed[j.Type]
	}
	return q.otherLine(j)
}

func (q *urgency) otherLine(j *serve.Job) *line {
	if j.Type >= 0 {
		for int(j.Type) >= len(q.typed) {
			q.typed = append(q.typed, line{})
		}
		return &q.typed[j.Type]
	}
	l := q.untyped[j.Urgency]
	if l == nil {
		if q.untyped == nil {
			q.untyped = map[float64]*line{}
		}
		if n := len(q.spare); n > 0 {
			l, q.spare = q.spare[n-1], q.spare[:n-1]
		} else {
			l = new(line)
		}
		q.untyped[j.Urgency] = l
	}
	return l
}

func (q *urgency) Add(j *serve.Job) {
	switch l := q.line(j); {
	case l.Len() == 0:
		l.Push(j)
		q.heads.Push(j, due(j))
	case l.At(l.Len()-1).Order < j.Order:
		l.Push(j)
	default:
		q.heads.Remove(l.At(0))
		insert(l, j)
		q.heads.Push(l.At(0), due(l.At(0)))
	}
}

// insert puts an interrupted job back in its place, at or near the head.
func insert(l *line, j *serve.Job) {
	if l.Len() > 0 && l.At(0).Order < j.Order {
		earlier := l.Pop()
		insert(l, j)
		j = earlier
	}
	l.PushFront(j)
}

func (q *urgency) Remove(j *serve.Job) {
	l := q.line(j)
	if j != l.At(0) {
		l.Remove(j)
		return
	}
	l.Pop()
	q.heads.Remove(j)
	if l.Len() > 0 {
		q.heads.Push(l.At(0), due(l.At(0)))
	} else if j.Type < 0 {
		delete(q.untyped, j.Urgency)
		q.spare = append(q.spare, l)
	}
}

func (q *urgency) Pop(now float64) *serve.Job {
	j, _ := q.heads.Top()
	return q.take(j, now)
}

func (q *urgency) Pass(j *serve.Job) { j.Late = j.Since >= due(j) }

func (q *urgency) take(j *serve.Job, now float64) *serve.Job {
	q.Remove(j)
	j.Late = j.Late || now >= due(j)
	return j
}

// preemptiveUrgency lets a head whose slack has run out interrupt a job of
// another type that still has some: the one with most. This is not earliest
// deadline first, which interrupts on arrival.
type preemptiveUrgency struct{ urgency }

func newPreemptiveUrgency(setting) serve.Discipline { return new(preemptiveUrgency) }

// Displace finds the next head that will be able to interrupt, and the instant from which it can.
func (q *preemptiveUrgency) Displace(running []*serve.Job, now float64) (in, out *serve.Job, again float64) {
	in, at := q.heads.Top()
	out, shielded := victim(running, in)
	if out == nil && shielded && q.heads.Len() > 1 {
		in, at = q.heads.Second()
		out, _ = victim(running, in)
	}
	switch {
	case out == nil:
		return nil, nil, math.Inf(1)
	case at > now:
		return nil, nil, at
	}
	return q.take(in, now), out, 0
}

// victim returns the running job that in would interrupt, and whether one is
// safe from it only by being of its type.
func victim(running []*serve.Job, in *serve.Job) (out *serve.Job, shielded bool) {
	most := 0.0
	for _, j := range running {
		switch slack := j.Urgency - j.Waited; {
		case j.Late:
		case sameType(j, in):
			shielded = true
		case out == nil || slack > most || slack == most && j.Order > out.Order:
			out, most = j, slack
		}
	}
	return out, shielded
}
