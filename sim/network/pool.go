package network

import (
	"fmt"
	"strconv"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/internal/admission"
	"github.com/lindley-sim/lindley/sim/internal/serve"
	"github.com/lindley-sim/lindley/sim/stats"
)

// A pool is a compiled [Pool].
type pool struct {
	meter
	size      float64
	used      float64
	holders   int
	policy    admission.Policy
	loses     bool // a job that does not fit at once is lost
	foresees  bool // the policy reads how long units will be held
	strict    bool // the earliest request blocks all others
	undecided bool
	order     uint64
	supply    stats.Level
}

// A holding is a job's request to a pool and, once granted, its units.
type holding struct {
	admission.Request
	job     *job
	pool    *pool
	cell    *cell
	granted bool
}

const lossAdmission = "loss"

// newPolicy returns the admission of that name, or nil.
func newPolicy(name string, stream *dist.Stream) admission.Policy {
	switch name {
	case "", "fcfs", lossAdmission:
		return admission.FCFS()
	case "first_fit":
		return admission.FirstFit()
	case "easy":
		return admission.EASY()
	}
	if rule := (discipline.Rule{Name: name}); rule.Check() == nil && !rule.Preemptive() {
		if queue, ok := rule.New(stream).(serve.Queue); ok {
			return admission.Ordered(queue)
		}
	}
	return nil
}

func (c *compiler) addPool(s *Pool) {
	p := &pool{
		meter: c.meter(s.Name), size: s.Size.value,
		policy: newPolicy(s.Admission, c.namedStream("pool "+strconv.Quote(s.Name))),
		loses:  s.Admission == lossAdmission, foresees: s.Admission == "easy" || s.Admission == "sjf",
		strict: s.Admission == "" || s.Admission == "fcfs",
	}
	p.supply.Set(0, p.size)
	c.pools[s.Name] = p
	c.run.pools = append(c.run.pools, p)
}

// free returns the units not held, and a hair more, so that ten tenths fit in one.
func (p *pool) free() float64 { return float64(p.size*(1+1e-12)) - p.used }

// acquire asks for units. It returns the instruction to go on with if the job
// need not wait for the pool to choose.
func (r *Run) acquire(j *job, in *instruction) *instruction {
	p, units, now := in.pool, in.amount.next(j), r.clock.Now()
	p.see(now)
	cell := p.cell(j.label)
	if p.loses && units > p.free() {
		cell.lose(spent{})
		r.lose(j)
		return nil
	}
	if units > p.size {
		r.fail(in.amount.scale.place.error(fmt.Sprintf("are %v %s, but the pool has only %v; enlarge it", units, r.moment(j), p.size)))
	}
	p.enter()
	p.order++
	h := r.newHolding()
	h.job, h.pool, h.cell, h.granted, h.Units = j, p, cell, false, units
	h.Job = serve.Job{ID: h.ID, Since: now, Order: p.order, Priority: j.Priority, Urgency: j.Urgency, Deadline: j.Deadline, Type: j.Type}
	j.holds = append(j.holds, h)
	if p.loses {
		h.grant(now)
		return in.next
	}
	if in.estimate != nil {
		h.Work = in.estimate(j)
		h.Left = h.Work
	}
	p.policy.Add(&h.Request)
	r.reconsiderPool(p)
	return nil
}

func (r *Run) newHolding() *holding {
	if n := len(r.idleHoldings) - 1; n >= 0 {
		h := r.idleHoldings[n]
		r.idleHoldings = r.idleHoldings[:n]
		return h
	}
	h := new(holding)
	h.ID = int32(len(r.holdings))
	r.holdings = append(r.holdings, h)
	return h
}

func (r *Run) reconsiderPool(p *pool) {
	if !p.undecided && p.present > p.holders {
		p.undecided = true
		r.undecidedPools.Push(p)
		r.undecided++
	}
}

// admit makes one pass over the queue. The jobs that it lets in move only when
// it is over, so that they cannot change what it sees.
func (r *Run) admit(p *pool) {
	now := r.clock.Now()
	p.undecided = false
	admitted := r.scratchJobs[:0]
	for request := p.policy.Admit(now, p.free()); request != nil; request = p.policy.Admit(now, p.free()) {
		h := r.holdings[request.ID]
		h.grant(now)
		admitted = append(admitted, h.job)
	}
	for _, j := range admitted {
		r.advance(j, j.at.next)
	}
	r.scratchJobs = admitted
}

func (h *holding) grant(now float64) {
	h.Waited, h.Since, h.granted = now-h.Since, now, true
	h.job.wait += h.Waited
	h.pool.used += h.Units
	h.pool.holders++
}

// release ends the innermost hold of j.
func (r *Run) release(j *job) {
	h, now := r.giveBack(j), r.clock.Now()
	held := now - h.Since
	h.cell.complete(h.Waited, held, h.Waited+held)
	h.cell.Busy += float64((h.Units - 1) * held)
	if j.Urgency < inf {
		h.cell.judge(exceeds(h.Waited, j.Urgency, now))
	}
}

// giveBack undoes the innermost request of j, and returns it for the statistics.
func (r *Run) giveBack(j *job) *holding {
	last := len(j.holds) - 1
	h := j.holds[last]
	j.holds = j.holds[:last]
	p := h.pool
	p.leave(r.clock.Now())
	if h.granted {
		p.policy.Release(&h.Request)
		p.used -= h.Units
		if p.holders--; p.holders == 0 {
			p.used = 0 // rounding must not build up
		}
	} else {
		p.policy.Remove(&h.Request)
	}
	r.reconsiderPool(p)
	r.idleHoldings = append(r.idleHoldings, h)
	return h
}

func (h *holding) spent(now float64) spent {
	time := now - h.Since
	if !h.granted {
		return spent{time, time, 0}
	}
	return spent{h.Waited + time, h.Waited, float64(h.Units * time)}
}
