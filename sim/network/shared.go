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
}

func (st *station) sync(now float64) {
	st.sharer.Elapse(now-st.synced, st.speed, st.servers)
	st.synced = now
}

func (r *Run) share(st *station, j *job) {
	now := r.clock.Now()
	st.sync(now)
	st.sharer.Add(&j.Job)
	j.start = earlier(j.start, now)
	r.clock.Cancel(st.timer)
	r.planShares(st)
}

func (r *Run) planShares(st *station) {
	st.timer = r.clock.After(st.sharer.Next(st.speed, st.servers), sim.Completion, event{kind: shareEnd, index: st.index})
}

func (r *Run) endShare(st *station) {
	st.sync(r.clock.Now())
	v := st.sharer.Finish()
	r.planShares(st)
	if v != nil {
		r.depart(st, r.jobs[v.ID], v.Waited, v.Work/st.speed)
	}
}

// progress returns the wait and the service that j has had so far.
func (st *station) progress(j *job, now float64) (waited, served float64) {
	return st.sharer.Progress(&j.Job, now-st.synced, st.speed, st.servers)
}
