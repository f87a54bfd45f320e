package network

import (
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
	"github.com/lindley-sim/lindley/sim/stats"
)

// A station is a compiled [Station]. It works in one of three ways. In order of
// arrival there is nothing to choose, so a job starts as soon as a server is
// free; the others are in queued.go and shared.go.
type station struct {
	meter
	servers    int
	capacity   int
	speed      float64
	mode       mode
	head, tail *job // of the waiting jobs, if they are served in order

	index     int32
	order     uint64      // arrivals so far
	supply    stats.Level // of servers
	timer     sim.Handle  // for the discipline's next decision
	installed float64     // the servers that are there, even if their speed is 0
	varies    bool        // the servers or the speed do
	plant     *plant
	queued
	shared
	hardware
}

type mode uint8

const (
	inOrder mode = iota
	byQueue
	bySharing
)

func (c *compiler) addStation(s *Station) {
	c.at = place{part: "station", name: s.Name}
	st := &station{
		index:   int32(len(c.run.stations)),
		servers: count(s.Servers.Or(1)), capacity: count(s.Capacity.Or(inf)), speed: s.Speed.Or(1), installed: s.Servers.Or(1),
	}
	st.setUp(s.Name, len(c.run.labels))
	if s.varies() {
		st.servers, st.speed, st.installed, st.varies = 0, 1, 0, true // until the first update
	}
	d := c.addDevice(st, s)
	if d == nil && (s.Discipline.String() != "fcfs" || s.varies() || s.Device != nil || c.elaborate[s.Name]) {
		d = s.Discipline.New(serve.Site{Stream: c.stream("discipline"), Weighted: c.anyWeight})
	}
	switch d := d.(type) {
	case serve.Queue:
		st.mode = byQueue
		st.setQueue(d, s.Discipline)
		if st.plain = st.slicer == nil && s.Device == nil && !s.varies(); st.plain {
			st.bypass, _ = d.(serve.Bypass)
		}
	case serve.Sharer:
		st.mode, st.sharer = bySharing, d
		if s.Discipline.Name == "fluid_priority" {
			st.pause = s.Discipline.Pause
		}
	}
	st.supply.Set(0, st.installed)
	c.stations[s.Name] = st
	c.run.stations = append(c.run.stations, st)
}

func (st *station) waiting() int { return max(0, st.present-st.servers) }
func (st *station) busy() int    { return min(st.present, st.servers) }

// visit brings j to the station of an instruction, for so much work.
func (r *Run) visit(j *job, in *instruction, work float64) {
	st, now := in.station, r.clock.Now()
	j.at, j.next, j.station = in, in.next, st
	j.cell = st.cell(j.label)
	if st.present >= st.capacity {
		r.turnAway(j)
		return
	}
	st.enter(now)
	if j.Since = now; st.mode != inOrder {
		r.join(st, j, work)
		return
	}
	j.piece = work / st.speed
	switch waiting := st.present - st.servers; {
	case waiting <= 0:
		r.serveWhole(j)
	case waiting == 1:
		j.running, st.head, st.tail = false, j, j
	default:
		j.running, st.tail.behind, st.tail = false, j, j
	}
}

func (r *Run) turnAway(j *job) {
	j.station.see(r.clock.Now())
	j.cell.lose(spent{})
	r.clock.Cancel(j.alarm)
	r.relent(j)
	r.lose(j)
}

// join hands j to the discipline of a station.
func (r *Run) join(st *station, j *job, work float64) {
	st.order++
	j.Work, j.Left, j.Waited, j.Served, j.Order, j.Notes = work, work, 0, 0, st.order, serve.Notes{}
	j.running, j.sliced, j.Deadline = false, false, j.born+j.deadline
	r.touch(&st.watched)
	if st.mode == byQueue {
		st.enqueue(j)
		r.reconsider(st)
	} else {
		r.share(st, j)
	}
}

// serveWhole gives j a server until its work is done.
func (r *Run) serveWhole(j *job) {
	now := r.clock.Now()
	j.Waited, j.Since = now-j.Since, now
	j.running = true
	j.start = earlier(j.start, now)
	r.clock.At(now+j.piece, sim.Completion, serviceEnd.of(j.ID))
}

// endService ends a visit to a station that serves in order.
func (r *Run) endService(j *job) {
	st := j.station
	if next := st.head; st.present > st.servers {
		st.head = next.behind
		r.serveWhole(next)
	}
	r.enter(st, j, j.Waited, j.piece, j.Waited+j.piece)
	r.advance(j, j.next)
}

// enter takes j off the books of a station, after a visit or a part of one.
func (r *Run) enter(st *station, j *job, wait, service, response float64) {
	st.leave(r.clock.Now())
	j.wait += wait
	j.service += service
	if j.judged && j.Urgency < inf {
		j.cell.judge(exceeds(wait, j.Urgency, r.Now()))
	}
	j.cell.complete(note{wait, service, response})
}

// withdraw takes an unfinished job from its discipline, up to date.
func (r *Run) withdraw(st *station, j *job) {
	now := r.clock.Now()
	switch {
	case st.mode == bySharing:
		st.sync(now)
		st.sharer.Remove(&j.Job)
		r.clock.Cancel(st.timer)
		r.planShares(st)
	case j.running:
		st.catchUp(j, now)
		r.clock.Cancel(j.timer)
		st.vacate(j)
		r.reconsider(st)
	default:
		st.dequeue(j)
		j.Waited += now - j.Since
		r.reconsider(st)
	}
	r.touch(&st.watched)
}

// spent returns the time that j has had of its visit so far. It changes
// nothing, so that looking at a run does not alter its course.
func (st *station) spent(j *job, now float64) spent {
	waited, served := j.Waited, j.Served
	switch {
	case st.mode == bySharing:
		waited, served = st.progress(j, now)
		return spent{waited + served + st.paused(j, served), waited, served}
	case st.processor != nil && j.inner != nil:
		inner := j.inner.spent(now)
		return spent{now - j.Since, inner.waiting, inner.busy}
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
