package discipline

import (
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// sharing is processor sharing: each of n jobs gets min(1, servers/n) of a
// server. Since all advance alike, one virtual clock stands for them all, and
// an event costs O(log n).
type sharing struct {
	jobs serve.Heap // by the reading of work at which each finishes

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
	j.Waited, j.Served = s.waited-j.Mark[markWaited], s.served-j.Mark[markServed]
	s.jobs.Remove(j)
}

// share returns the part of a server that each job gets.
func (s *sharing) share(servers int) float64 {
	n := max(1, s.jobs.Len())
	return float64(min(n, servers)) / float64(n)
}

func (s *sharing) Elapse(time, speed float64, servers int) { s.elapse(time, speed, s.share(servers)) }

func (s *sharing) elapse(time, speed, share float64) {
	served := float64(time * share)
	s.work += float64(served * speed)
	s.served += served
	s.waited += time - served
}

func (s *sharing) Next(speed float64, servers int) float64 { return s.next(speed * s.share(servers)) }

// next returns the time to the next finish if each job gets work done at rate.
func (s *sharing) next(rate float64) float64 {
	if s.jobs.Len() == 0 || rate == 0 {
		return math.Inf(1)
	}
	_, finish := s.jobs.Top()
	return max(0, finish-s.work) / rate
}

func (s *sharing) Finish() *serve.Job {
	j, finish := s.jobs.Top()
	s.work = finish // so that jobs due together finish together, whatever the rounding
	s.Remove(j)
	return j
}

func (s *sharing) Progress(j *serve.Job, time, _ float64, servers int) (waited, served float64) {
	return s.progress(j, time, s.share(servers))
}

func (s *sharing) progress(j *serve.Job, time, share float64) (waited, served float64) {
	later := *s
	later.elapse(time, 0, share)
	return later.waited - j.Mark[markWaited], later.served - j.Mark[markServed]
}
