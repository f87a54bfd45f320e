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

func newSharing(setting) serve.Discipline { return new(sharing) }

func (s *sharing) Add(j *serve.Job) {
	if s.jobs.Len() == 0 {
		s.work, s.served, s.waited = 0, 0, 0
	}
	j.Mark[markServed], j.Mark[markWaited] = s.served, s.waited
	s.jobs.Push(j, s.work+j.Left)
}

func (s *sharing) Remove(j *serve.Job) { s.jobs.Remove(j) }

func (s *sharing) Elapse(time, speed float64, servers int) {
	served := time
	if n := s.jobs.Len(); n > servers {
		served = time * float64(servers) / float64(n)
	}
	if speed == 0 {
		served = 0
	}
	s.work += float64(served * speed)
	s.served += served
	s.waited += time - served
}

func (s *sharing) Next(speed float64, servers int) float64 {
	n := s.jobs.Len()
	if n == 0 || speed == 0 || servers == 0 {
		return math.Inf(1)
	}
	_, finish := s.jobs.Top()
	return max(0, finish-s.work) * float64(n) / (speed * float64(min(n, servers)))
}

func (s *sharing) Finish() *serve.Job {
	j, finish := s.jobs.Top()
	s.work = finish // so that jobs due together finish together, whatever the rounding
	j.Waited, j.Served = s.waited-j.Mark[markWaited], s.served-j.Mark[markServed]
	return s.jobs.Pop()
}

func (s *sharing) Progress(j *serve.Job, time, speed float64, servers int) (waited, served float64) {
	later := *s
	later.Elapse(time, speed, servers)
	return later.waited - j.Mark[markWaited], later.served - j.Mark[markServed]
}
