package discipline

import (
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// sharing is processor sharing: each of n jobs gets min(1, servers/n) of a
// server. Since all advance alike, one virtual clock stands for them all, and
// an event costs O(log n).
type sharing struct {
	jobs  serve.Heap // by the reading of work at which each finishes
	share float64    // of a server, for each job

	// What a job present all along would have had, since the station was empty.
	work, served, waited float64
}

// The readings of served and waited when a job came.
const (
	markServed = iota
	markWaited
)

func newSharing(s setting) serve.Discipline {
	if s.Weighted {
		return new(weighted)
	}
	return new(sharing)
}

func (s *sharing) Add(j *serve.Job) {
	if s.jobs.Len() == 0 {
		s.work, s.served, s.waited = 0, 0, 0
	}
	j.Mark[markServed], j.Mark[markWaited] = s.served, s.waited
	s.jobs.Push(j, s.work+j.Left)
}

func (s *sharing) Remove(j *serve.Job) {
	j.Left = max(0, s.jobs.Key(j)-s.work)
	s.release(j)
}

func (s *sharing) release(j *serve.Job) {
	j.Waited, j.Served = s.waited-j.Mark[markWaited], s.served-j.Mark[markServed]
	s.jobs.Remove(j)
}

func (s *sharing) Elapse(time, speed float64) {
	served := float64(time * s.share)
	s.work += float64(served * speed)
	s.served += served
	s.waited += time - served
}

func (s *sharing) Next(speed float64, servers int) float64 {
	n := s.jobs.Len()
	if s.share = 1; n > servers {
		s.share = float64(servers) / float64(n)
	}
	return s.next(speed)
}

func (s *sharing) next(speed float64) float64 {
	if s.jobs.Len() == 0 || s.share == 0 {
		return math.Inf(1)
	}
	if _, finish := s.jobs.Top(); finish > s.work {
		return (finish - s.work) / (speed * s.share)
	}
	return 0
}

func (s *sharing) Finish() *serve.Job {
	j, finish := s.jobs.Top()
	s.work = finish // so that jobs due together finish together, whatever the rounding
	j.Left = 0
	s.release(j)
	return j
}

func (s *sharing) Progress(j *serve.Job, time, speed float64) (waited, served float64) {
	later := *s
	later.Elapse(time, speed)
	return later.waited - j.Mark[markWaited], later.served - j.Mark[markServed]
}
