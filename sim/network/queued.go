package network

import (
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// queued is the state of a station whose discipline picks whole jobs to serve.
// It picks once an instant, when all who come at that instant are there.
type queued struct {
	queue      serve.Queue
	preemptor  serve.Preemptor // the same, if it is one
	slicer     serve.Slicer
	bypass     serve.Bypass
	lone       *job // has come at this instant to a free server, and is not in the queue unless another joins it
	running    []*serve.Job
	undecided  bool
	byPriority bool
	plain      bool    // no slices, no device and a constant speed
	wake       float64 // when the timer is set for
}

func (q *queued) setQueue(queue serve.Queue, rule discipline.Rule) {
	q.queue, q.wake = queue, inf
	q.preemptor, _ = queue.(serve.Preemptor)
	q.slicer, _ = queue.(serve.Slicer)
	q.byPriority = strings.HasPrefix(rule.Name, "priority")
}

// enqueue makes j, which is present, one of those to choose from.
func (st *station) enqueue(j *job) {
	if st.bypass != nil && st.present == len(st.running)+1 && st.present <= st.servers {
		st.lone = j
		return
	}
	if st.lone != nil {
		st.queue.Add(&st.lone.Job)
		st.lone = nil
	}
	st.queue.Add(&j.Job)
}

func (st *station) dequeue(j *job) {
	if st.lone == j {
		st.lone = nil
	} else {
		st.queue.Remove(&j.Job)
	}
}

// reconsider has a station choose at the end of this instant.
func (r *Run) reconsider(st *station) {
	if !st.undecided {
		st.undecided = true
		r.undecidedStations = append(r.undecidedStations, st.index)
		r.undecided++
	}
}

// choose gives out the free servers, and then lets waiting jobs interrupt.
func (r *Run) choose(st *station) {
	now := r.clock.Now()
	st.undecided = false
	if j := st.lone; j != nil {
		st.lone = nil
		st.bypass.Pass(&j.Job)
		r.resume(st, j)
	}
	for len(st.running) < min(st.servers, st.present) {
		r.resume(st, r.jobs[st.queue.Pop(now).ID])
	}
	if st.preemptor != nil && (st.present > len(st.running) || st.wake < inf) {
		r.preempt(st, now)
	}
}

func (r *Run) preempt(st *station, now float64) {
	wake := inf
	if st.present > len(st.running) && len(st.running) > 0 {
		for _, v := range st.running {
			st.catchUp(r.jobs[v.ID], now)
		}
		for {
			in, out, again := st.preemptor.Displace(st.running, now)
			if wake = again; in == nil {
				break
			}
			r.interrupt(st, r.jobs[out.ID])
			r.resume(st, r.jobs[in.ID])
		}
		// If a job finishes sooner, the station chooses again anyway.
		if st.plain && wake > now+r.jobs[st.running[0].ID].piece {
			wake = inf
		}
	}
	if wake != st.wake {
		r.clock.Cancel(st.timer)
		st.wake, st.timer = wake, r.clock.At(wake, sim.Timer, wakeUp.of(st.index))
	}
}

// resume gives a server to a job that the queue has let go.
func (r *Run) resume(st *station, j *job) {
	now := r.clock.Now()
	waited := now - j.Since
	j.Waited, j.Since, j.running = j.Waited+waited, now, true
	j.start = earlier(j.start, now)
	st.running = append(st.running, &j.Job)
	if j.impatient {
		r.relent(j)
	}
	if st.plain {
		j.piece = j.Left / st.speed
		j.timer = r.clock.After(j.piece, sim.Completion, queuedEnd.of(j.ID))
		return
	}
	switch {
	case st.processor != nil:
		r.delegate(j, j.at.body)
	case st.disk != nil:
		r.position(st, j)
	default:
		j.setup = st.switchTime(j, waited)
		r.runSlice(st, j, st.sliceFor(j))
	}
}

// sliceFor returns how long j may now keep its server, after any context switch.
func (st *station) sliceFor(j *job) float64 {
	slice := st.cpuSlice()
	if j.spell = ruleSlice; st.slicer == nil || st.slicer.Slice(&j.Job) > slice {
		j.spell = cpuSlice
		return slice
	}
	return st.slicer.Slice(&j.Job)
}

// A spell says what limits the time that a running job keeps its server.
type spell uint8

const (
	cpuSlice spell = iota
	ruleSlice
)

// runSlice plans the end of a running job's work, or of its slice if that comes first.
func (r *Run) runSlice(st *station, j *job, slice float64) {
	j.slice = slice
	// Work that all but fits its slice finishes in it: what is over is rounding.
	if need := j.Left / st.speed; slice*(1+1e-9) >= need {
		j.piece = j.setup + need
		j.timer = r.clock.After(j.piece, sim.Completion, queuedEnd.of(j.ID))
		return
	}
	j.piece = j.setup + slice
	j.timer = r.clock.After(j.piece, sim.Timer, sliceEnd.of(j.ID))
}

// catchUp credits a running job with its service so far.
func (st *station) catchUp(j *job, now float64) { st.credit(j, earlier(now-j.Since, j.piece), now) }

func (st *station) credit(j *job, time, now float64) {
	j.piece -= time
	j.Since = now
	j.Served += time
	if j.setup > 0 {
		setup := earlier(j.setup, time)
		st.parts[overheadPart] += setup
		j.setup, time = j.setup-setup, time-setup
	}
	j.slice -= time
	j.Left = max(0, j.Left-float64(time*st.speed))
}

// vacate takes j off its server.
func (st *station) vacate(j *job) {
	last := len(st.running) - 1
	if other := st.running[last]; other != &j.Job {
		st.running[slices.Index(st.running, &j.Job)] = other
	}
	st.running = st.running[:last]
	j.running, j.setup = false, 0
}

// interrupt sends a running job, which is up to date, back to the queue.
func (r *Run) interrupt(st *station, j *job) {
	r.clock.Cancel(j.timer)
	st.vacate(j)
	st.queue.Add(&j.Job)
}

func (r *Run) endSlice(j *job) {
	st := j.station
	st.credit(j, j.piece, r.clock.Now())
	if j.sliced = true; j.spell == ruleSlice {
		st.slicer.Expire(&j.Job)
	} else {
		st.order++
		j.Order = st.order
	}
	r.interrupt(st, j)
	r.reconsider(st)
}

func (r *Run) endQueued(j *job) {
	st := j.station
	service := j.Work / st.speed
	if !st.plain {
		if st.credit(j, j.piece, r.clock.Now()); st.varies || st.hasDevice {
			service = j.Served
		}
		if st.disk != nil {
			st.accountDisk(j, st.disk.Transfer(j.Work)/st.speed, 0)
		}
	}
	r.leaveQueued(st, j, j.Waited, service)
}

func (r *Run) leaveQueued(st *station, j *job, wait, service float64) {
	st.vacate(j)
	if st.present > len(st.running)+1 {
		r.reconsider(st)
	}
	r.touch(&st.watched)
	r.enter(st, j, wait, service, wait+service)
	r.advance(j, j.next)
}
