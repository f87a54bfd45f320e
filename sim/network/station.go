package network

import (
	"strconv"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
	"github.com/lindley-sim/lindley/sim/stats"
)

// A station is a compiled [Station]. It works in one of three ways. In order of
// arrival there is nothing to choose, so a job starts as soon as a server is
// free; the others are in queued.go and shared.go.
type station struct {
	meter
	servers  int
	capacity int
	speed    float64
	mode     mode
	line     serve.Line[*job]

	index  int32
	order  uint64      // arrivals so far
	supply stats.Level // of servers
	timer  sim.Handle  // for the discipline's next decision
	queued
	shared
}

type mode uint8

const (
	inOrder mode = iota
	byQueue
	bySharing
)

func (c *compiler) addStation(s *Station) {
	st := &station{
		meter: c.meter(s.Name), index: int32(len(c.run.stations)),
		servers: count(s.Servers.Or(1)), capacity: count(s.Capacity.Or(inf)), speed: s.Speed.Or(1),
	}
	st.supply.Set(0, s.Servers.Or(1))
	if s.Discipline.String() != "fcfs" {
		switch d := s.Discipline.New(c.namedStream("station " + strconv.Quote(s.Name))).(type) {
		case serve.Queue:
			st.mode, st.queued = byQueue, newQueued(d)
		case serve.Sharer:
			st.mode, st.sharer = bySharing, d
		}
	}
	c.stations[s.Name] = st
	c.run.stations = append(c.run.stations, st)
}

func (st *station) waiting() int { return max(0, st.present-st.servers) }

// visit brings j to a station, for so much work.
func (r *Run) visit(st *station, j *job, work float64) {
	now := r.clock.Now()
	st.see(now)
	j.cell = st.cell(j.label)
	if st.present >= st.capacity {
		j.cell.lose(spent{})
		r.lose(j)
		return
	}
	st.enter()
	j.Work, j.Since = work, now
	switch {
	case st.mode != inOrder:
		r.join(st, j)
	case st.present <= st.servers:
		r.serveWhole(st, j)
	default:
		j.running = false
		st.line.Push(j)
	}
}

// join hands j to the discipline of a station.
func (r *Run) join(st *station, j *job) {
	st.order++
	j.Left, j.Waited, j.Served, j.Order, j.Notes = j.Work, 0, 0, st.order, serve.Notes{}
	j.running = false
	if st.mode == byQueue {
		st.queue.Add(&j.Job)
		r.reconsider(st)
	} else {
		r.share(st, j)
	}
}

// serveWhole gives j a server until its work is done.
func (r *Run) serveWhole(st *station, j *job) {
	now := r.clock.Now()
	j.Waited, j.Since, j.piece = now-j.Since, now, j.Work/st.speed
	j.running = true
	j.start = earlier(j.start, now)
	j.timer = r.clock.After(j.piece, sim.Completion, event{serviceEnd, j.ID})
}

// endService ends a visit to a station that serves in order.
func (r *Run) endService(j *job) {
	st := j.at.station
	if st.line.Len() > 0 {
		r.serveWhole(st, st.line.Pop())
	}
	r.depart(st, j, j.Waited, j.piece)
}

// depart enters a finished visit, and sends the job on.
func (r *Run) depart(st *station, j *job, wait, service float64) {
	now := r.clock.Now()
	st.leave(now)
	j.cell.complete(wait, service, wait+service)
	if j.judged && j.Urgency < inf {
		j.cell.judge(exceeds(wait, j.Urgency, now))
	}
	j.wait += wait
	j.service += service
	r.advance(j, j.at.next)
}

// spent returns the time that j has had of its visit so far. It changes
// nothing, so that looking at a run does not alter its course.
func (st *station) spent(j *job, now float64) spent {
	waited, served := j.Waited, j.Served
	switch {
	case st.mode == bySharing:
		waited, served = st.progress(j, now)
	case st.mode == inOrder && j.running:
		served = now - j.Since
	case st.mode == inOrder:
		waited, served = now-j.Since, 0
	case j.running:
		served += now - j.Since
	default:
		waited += now - j.Since
	}
	return spent{waited + served, waited, served}
}

// earlier is min without its care for NaN, which costs time.
func earlier(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// takeArea returns the integral of a level, and starts it afresh.
func takeArea(l *stats.Level, now float64) float64 {
	area := l.Area(now)
	l.Reset(now)
	return area
}
