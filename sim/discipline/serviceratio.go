package discipline

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// newServiceRatio serves the jobs with the highest ratio of time present to
// service received (Ruschitzka, 1979).
func newServiceRatio(s setting) serve.Discipline {
	if s.Quantum > 0 {
		return &slicedRatio{quantum: s.Quantum}
	}
	return new(commonRatio)
}

// slicedRatio chooses once a quantum. A job not yet served has the highest ratio.
type slicedRatio struct {
	waiting []*serve.Job
	quantum float64
}

func (q *slicedRatio) Add(j *serve.Job)         { q.waiting = append(q.waiting, j) }
func (q *slicedRatio) Remove(j *serve.Job)      { q.waiting = without(q.waiting, j) }
func (q *slicedRatio) Slice(*serve.Job) float64 { return q.quantum }
func (q *slicedRatio) Expire(*serve.Job)        {}

func (q *slicedRatio) Pop(now float64) *serve.Job {
	best, most := q.waiting[0], -1.0
	for _, j := range q.waiting {
		ratio := math.Inf(1)
		if j.Served > 0 {
			ratio = (j.Waited + (now - j.Since)) / j.Served
		}
		if ratio > most || ratio == most && j.Order < best.Order {
			best, most = j, ratio
		}
	}
	q.Remove(best)
	return best
}

func without(jobs []*serve.Job, j *serve.Job) []*serve.Job {
	i := slices.Index(jobs, j)
	return slices.Delete(jobs, i, i+1)
}

// commonRatio is the limit for a short quantum, on one server. The m jobs being
// served keep one ratio, so after a time t a job present for r has had
//
//	(r + t)(A + t) / (R + mt)
//
// where R and A are their total time present and total service. The paper
// serves every job so, which can ask for a negative rate. Here such a job is
// set aside until its own ratio has caught up.
type commonRatio struct {
	served, aside []*serve.Job
	due           *serve.Job // the next to finish or to catch up
}

func age(j *serve.Job) float64 { return j.Waited + j.Served }

// A ratioState is m, R and A.
type ratioState struct{ jobs, present, attained float64 }

func (c *commonRatio) state() ratioState {
	s := ratioState{jobs: float64(len(c.served))}
	for _, j := range c.served {
		s.present += age(j)
		s.attained += j.Served
	}
	return s
}

// gain returns the service that a job being served gets in the next time t.
func (s ratioState) gain(j *serve.Job, t float64) float64 {
	if s.jobs == 1 || t == 0 {
		return t
	}
	return min(t, max(0, (age(j)+t)*(s.attained+t)/(s.present+float64(s.jobs*t))-j.Served))
}

// until returns the time after which the formula gives j the service x: the
// greater root of a quadratic.
func (s ratioState) until(j *serve.Job, x float64) float64 {
	b := age(j) + s.attained - float64(s.jobs*x)
	c := float64(age(j)*s.attained) - float64(x*s.present)
	root := math.Sqrt(max(0, float64(b*b)-float64(4*c)))
	if b > 0 {
		return max(0, -2*c/(b+root))
	}
	return (root - b) / 2
}

func (c *commonRatio) Add(j *serve.Job) {
	c.served = append(c.served, j)
	// The job with most service is the first whose rate turns negative.
	for len(c.served) > 1 {
		s, most := c.state(), c.served[0]
		for _, k := range c.served {
			if k.Served > most.Served {
				most = k
			}
		}
		if most.Served*(float64(s.jobs*s.attained)-s.present) <= s.attained*s.attained {
			return
		}
		c.served, c.aside = without(c.served, most), append(c.aside, most)
	}
}

func (c *commonRatio) Remove(j *serve.Job) {
	if slices.Contains(c.aside, j) {
		c.aside = without(c.aside, j)
		return
	}
	if c.served = without(c.served, j); len(c.served) > 0 || len(c.aside) == 0 {
		return
	}
	best := c.aside[0]
	for _, k := range c.aside {
		if age(k)*best.Served > age(best)*k.Served {
			best = k
		}
	}
	c.recall(best)
}

func (c *commonRatio) recall(j *serve.Job) {
	c.aside, c.served = without(c.aside, j), append(c.served, j)
}

func (c *commonRatio) Elapse(time, speed float64) {
	s := c.state()
	for _, j := range c.served {
		gain := s.gain(j, time)
		j.Served, j.Waited, j.Left = j.Served+gain, j.Waited+(time-gain), max(0, j.Left-float64(gain*speed))
	}
	for _, j := range c.aside {
		j.Waited += time
	}
}

func (c *commonRatio) Next(speed float64, _ int) float64 {
	s, next := c.state(), math.Inf(1)
	for _, j := range c.served {
		time := j.Left / speed
		if s.jobs > 1 && time > 0 {
			time = s.until(j, j.Served+time)
		}
		if time < next {
			next, c.due = time, j
		}
	}
	for _, j := range c.aside {
		if time := s.until(j, j.Served); time < next {
			next, c.due = time, j
		}
	}
	return next
}

func (c *commonRatio) Finish() *serve.Job {
	if slices.Contains(c.aside, c.due) {
		c.recall(c.due)
		return nil
	}
	c.Remove(c.due)
	return c.due
}

func (c *commonRatio) Progress(j *serve.Job, time, _ float64) (waited, served float64) {
	gain := 0.0
	if slices.Contains(c.served, j) {
		gain = c.state().gain(j, time)
	}
	return j.Waited + (time - gain), j.Served + gain
}
