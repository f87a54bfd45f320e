package network

import (
	"slices"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// queued is the state of a station whose discipline picks whole jobs to serve.
// It picks once an instant, when all who come at that instant are there.
type queued struct {
	queue     serve.Queue
	preemptor serve.Preemptor // the same, if it is one
	slicer    serve.Slicer
	running   []*serve.Job
	undecided bool
	wake      float64 // when the timer is set for
}

func newQueued(q serve.Queue) queued {
	preemptor, _ := q.(serve.Preemptor)
	slicer, _ := q.(serve.Slicer)
	return queued{queue: q, preemptor: preemptor, slicer: slicer, wake: inf}
}

// reconsider has a station choose at the end of this instant.
func (r *Run) reconsider(st *station) {
	if !st.undecided {
		st.undecided = true
		r.undecidedStations.Push(st)
		r.undecided++
	}
}

// choose gives out the free servers, and then lets waiting jobs interrupt.
func (r *Run) choose(st *station) {
	now := r.clock.Now()
	st.undecided = false
	for len(st.running) < min(st.servers, st.present) {
		r.resume(st, st.queue.Pop(now))
	}
	if st.preemptor == nil {
		return
	}
	wake := inf
	if st.present > len(st.running) && len(st.running) > 0 {
		for _, v := range st.running {
			st.catchUp(r.jobs[v.ID], now)
		}
		for in, out := st.preemptor.Displace(st.running, now); in != nil; in, out = st.preemptor.Displace(st.running, now) {
			r.interrupt(st, r.jobs[out.ID])
			r.resume(st, in)
		}
		wake = st.preemptor.Wake(st.running, now)
	}
	if wake != st.wake {
		r.clock.Cancel(st.timer)
		st.wake, st.timer = wake, r.clock.At(wake, sim.Timer, event{kind: wakeUp, index: st.index})
	}
}

// resume gives a server to a job that the queue has let go.
func (r *Run) resume(st *station, v *serve.Job) {
	now, j := r.clock.Now(), r.jobs[v.ID]
	j.Waited += now - j.Since
	j.Since, j.running = now, true
	j.start = earlier(j.start, now)
	st.running = append(st.running, v)

	j.piece = j.Left / st.speed
	if st.slicer != nil {
		// Work that all but fits its slice finishes in it: what is over is rounding.
		if slice := st.slicer.Slice(v); slice*(1+1e-9) < j.piece {
			j.piece = slice
			j.timer = r.clock.After(slice, sim.Timer, event{sliceEnd, j.ID})
			return
		}
	}
	j.timer = r.clock.After(j.piece, sim.Completion, event{queuedEnd, j.ID})
}

// catchUp credits a running job with its service so far.
func (st *station) catchUp(j *job, now float64) { st.credit(j, earlier(now-j.Since, j.piece), now) }

func (st *station) credit(j *job, time, now float64) {
	j.Served += time
	j.Left = max(0, j.Left-float64(time*st.speed))
	j.piece -= time
	j.Since = now
}

// vacate takes j off its server.
func (st *station) vacate(j *job) {
	last := len(st.running) - 1
	st.running[slices.Index(st.running, &j.Job)] = st.running[last]
	st.running = st.running[:last]
	j.running = false
}

// interrupt sends a running job, which is up to date, back to the queue.
func (r *Run) interrupt(st *station, j *job) {
	r.clock.Cancel(j.timer)
	st.vacate(j)
	st.queue.Add(&j.Job)
}

func (r *Run) endSlice(j *job) {
	st := j.at.station
	st.credit(j, j.piece, r.clock.Now())
	st.slicer.Expire(&j.Job)
	r.interrupt(st, j)
	r.reconsider(st)
}

func (r *Run) endQueued(j *job) {
	st := j.at.station
	st.vacate(j)
	if st.present > len(st.running)+1 {
		r.reconsider(st)
	}
	r.depart(st, j, j.Waited, j.Work/st.speed)
}
