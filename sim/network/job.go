package network

import (
	"math"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// A job is one customer on its way through the system. Jobs are reused.
type job struct {
	// A plain visit touches only what is above the middle of serve.Job: two cache lines.
	at      *instruction // what it is doing; nil once it has left
	next    *instruction // what follows a visit, kept here to spare a dependent load
	station *station     // of the latest visit
	cell    *cell        // where that visit will be entered
	behind  *job         // the next in the line that it is in, or among the idle
	label   int32        // the class that it is counted as
	running bool         // it has a server to itself
	judged  bool         // it has an urgency or a deadline

	wait, service float64 // so far, without the visit in progress
	start         float64 // the first instant of service
	piece         float64 // the length of the spell of service in progress
	rounds        float64 // left of the innermost Repeat that it is in
	serve.Job

	delay, born float64
	origin      int32 // the class that it arrived as
	typical     bool  // it is as enrolled, with its class's fixed traits, which the next job in its place may keep
	timer       sim.Handle
	class       *class
	deadline    float64 // the response tolerated
	number      int64   // in order of arrival
	record      int64
	fields      []float64
	outerRounds []float64  // what rounds was as it entered each Repeat
	holds       []*holding // innermost last, which may be a request not yet granted

	// A branch of a fork, or the inner work of a device, is a job with a parent.
	parent   *job
	inner    *job // does the work of this job's visit to a device
	branches int  // not yet ended
	doomed   bool // a branch has been lost

	alarm     sim.Handle // for the end of its quantum
	patience  sim.Handle
	givingUp  bool    // its patience has run out at this instant
	impatient bool    // it has not been served since its patience began
	setup     float64 // the time that a context switch has still to take
	slice     float64 // what is left of its time slice
	spell     spell
	sliced    bool // it has just used up a slice
}

func (r *Run) newJob() *job {
	if r.idle == nil {
		r.addJobs()
	}
	j := r.idle
	r.idle = j.behind
	return j
}

func (r *Run) retire(j *job) { j.at, j.behind, r.idle = nil, r.idle, j }

// enrol makes j a job of class c that is counted as label.
func (j *job) enrol(c *class, label int32) {
	j.class, j.origin, j.label, j.Type = c, label, label, label
}

// arrive begins the life of j. It does not yet move.
func (r *Run) arrive(j *job) {
	now := r.clock.Now()
	j.born, j.start, j.number = now, inf, r.arrived
	j.wait, j.service, j.delay = 0, 0, 0
	r.arrived++
	r.system.enter(now)
}

// addJobs makes a batch of idle jobs, side by side in memory.
func (r *Run) addJobs() {
	batch := make([]job, min(max(8, len(r.jobs)), 1024))
	width := len(r.fieldNames)
	fields := make([]float64, len(batch)*width)
	for i := range batch {
		j := &batch[i]
		j.ID, j.fields = int32(len(r.jobs)), fields[i*width:(i+1)*width]
		r.jobs = append(r.jobs, j)
	}
	for i := range batch {
		r.retire(&batch[len(batch)-1-i])
	}
}

// account enters a finished job in the system's figures.
func (r *Run) account(j *job) {
	c, response := r.system.cell(j.origin), j.wait+j.service+j.delay
	if !j.class.oneVisit {
		c.complete(note{j.wait, j.service, response})
	}
	if j.judged {
		c.judge(exceeds(j.wait, j.Urgency, r.Now()) || exceeds(response, j.deadline, r.Now()))
	}
}

// lose ends a job that has been turned away, and frees what it holds.
func (r *Run) lose(j *job) {
	now := r.clock.Now()
	for len(j.holds) > 0 {
		h := r.giveBack(j)
		h.cell.lose(h.spent(now))
	}
	j.outerRounds = j.outerRounds[:0]
	if j.parent != nil {
		j.parent.doomed = true
		r.rejoin(j)
		return
	}
	r.system.cell(j.origin).lose(spent{now - j.born, j.wait, j.service})
	r.leave(j, true)
}

// leave sees off a job that has done its last step, or is lost.
func (r *Run) leave(j *job, lost bool) {
	r.system.leave(r.clock.Now())
	if !lost {
		if r.completed++; r.completed == r.target {
			r.stop = true
		}
		if j.judged || !j.class.oneVisit {
			r.account(j)
		}
	}
	if r.observe != nil {
		r.report(j, lost)
	}
	switch c := j.class; {
	case !c.closed:
		if r.retire(j); j.record >= 0 {
			r.feed.unfinished--
			r.endIfDrained()
		}
	case c.keeps:
		r.park(j)
	default:
		r.retire(j)
		r.think(c)
	}
}

func (r *Run) report(j *job, lost bool) {
	start := r.origin + j.start
	if start == inf {
		start = math.NaN()
	}
	r.observe(Outcome{
		ID: j.number, Record: j.record, Class: r.labels[j.origin], Lost: lost,
		Arrival: r.origin + j.born, Start: start, End: r.Now(),
		Service: j.service, Wait: j.wait, Response: j.wait + j.service + j.delay,
	})
}

// exceeds reports whether a time is over its limit by more than the rounding of
// the clock. Under preemptive urgency many waits equal their limit exactly.
func exceeds(time, limit, now float64) bool {
	const rounding = 0x1p-49
	return time > limit+float64(rounding*now)
}
