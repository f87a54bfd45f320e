package network

import (
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// shared is the state of a station that serves all its jobs at once. It has
// one timer, for the next of them to finish.
type shared struct {
	sharer serve.Sharer
	synced float64 // the time that the sharer has reached
	pause  float64 // the mean time away after each burst of a job, if it has bursts
}

func (st *station) sync(now float64) {
	st.sharer.Elapse(now-st.synced, st.speed)
	st.synced = now
}

func (r *Run) share(st *station, j *job) {
	now := r.clock.Now()
	if st.present > 1 {
		st.sync(now)
		r.clock.Cancel(st.timer)
	}
	st.synced, j.start = now, earlier(j.start, now)
	st.sharer.Add(&j.Job)
	r.planShares(st)
}

func (r *Run) planShares(st *station) {
	st.timer = r.clock.After(st.sharer.Next(st.speed, st.servers), sim.Completion, shareEnd.of(st.index))
}

func (r *Run) endShare(st *station) {
	st.sync(r.clock.Now())
	v := st.sharer.Finish()
	if v == nil || st.present > 1 {
		r.planShares(st)
	}
	if v == nil {
		return
	}
	j, service := r.jobs[v.ID], v.Work/st.speed
	if st.varies {
		service = v.Served
	}
	paused := float64(st.pause * v.Bursts)
	j.delay += paused
	r.touch(&st.watched)
	r.enter(st, j, v.Waited, service, v.Waited+service+paused)
	r.advance(j, j.next)
}

// paused returns the time that j has spent in pauses along with so much service.
func (st *station) paused(j *job, served float64) float64 {
	if st.pause == 0 {
		return 0
	}
	return float64(served * st.speed / j.Work * j.Bursts * st.pause)
}

// progress returns the wait and the service that j has had so far.
func (st *station) progress(j *job, now float64) (waited, served float64) {
	return st.sharer.Progress(&j.Job, now-st.synced, st.speed)
}
