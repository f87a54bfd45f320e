package network

import (
	"fmt"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/internal/admission"
	"github.com/lindley-sim/lindley/sim/internal/serve"
	"github.com/lindley-sim/lindley/sim/stats"
)

// A pool is a compiled [Pool].
type pool struct {
	meter
	stock                       // the only one, unless there is one for each owner
	owned    map[float64]*stock // by owner, for those that have jobs here
	spare    []*stock
	per      string
	size     float64
	inUse    float64 // over all stocks
	holders  int
	newRule  func() admission.Policy
	loses    bool // a job that does not fit at once is lost
	foresees bool // the policy reads how long units will be held
	strict   bool // the earliest request blocks all others
	ranked   bool // the policy reads the priority
	varies   bool // the size does
	order    uint64
	supply   stats.Level
}

// A stock is the units of a pool that one queue draws on.
type stock struct {
	of        *pool
	policy    admission.Policy
	used      float64
	granted   int
	waiting   int
	owner     float64
	undecided bool
}

// A holding is a job's request to a pool and, once granted, its units.
type holding struct {
	admission.Request
	job     *job
	pool    *pool
	cell    *cell
	stock   *stock
	granted bool

	// With a quantum: when it runs out, and where the job was put out last time.
	expires float64
	resume  *instruction
	left    float64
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
		if queue, ok := rule.New(serve.Site{Stream: stream}).(serve.Queue); ok {
			return admission.Ordered(queue)
		}
	}
	return nil
}

func (c *compiler) addPool(s *Pool) {
	c.at = place{part: "pool", name: s.Name}
	stream := c.stream("admission")
	p := &pool{
		size: s.Size.value, per: s.Per, varies: s.Size.formula != nil,
		newRule: func() admission.Policy { return newPolicy(s.Admission, stream) },
		loses:   s.Admission == lossAdmission, foresees: s.Admission == "easy" || s.Admission == "sjf",
		strict: s.Admission == "" || s.Admission == "fcfs", ranked: s.Admission == "priority",
	}
	p.setUp(s.Name, len(c.run.labels))
	p.stock = stock{of: p, policy: p.newRule()}
	switch {
	case p.per != "":
		p.owned = map[float64]*stock{}
		p.supply.Set(0, inf)
	case p.varies:
		p.size = 0 // until the first update
	default:
		p.supply.Set(0, p.size)
	}
	c.pools[s.Name] = p
	c.run.pools = append(c.run.pools, p)
}

// owner returns a reader of whose stock a job draws on, or nil if the pool has only one.
func (c *compiler) owner(p *pool) reader {
	switch p.per {
	case "":
		return nil
	case "class":
		return func(j *job) float64 { return float64(j.label) }
	}
	q := c.quantity(fmt.Sprintf("the owner of %q", p.name), Field(p.per), 0, &anyNumber, true)
	return q.of
}

func (p *pool) stockOf(owner float64) *stock {
	s := p.owned[owner]
	if s != nil {
		return s
	}
	if n := len(p.spare) - 1; n >= 0 {
		s, p.spare = p.spare[n], p.spare[:n]
	} else {
		s = &stock{of: p, policy: p.newRule()}
	}
	s.owner, p.owned[owner] = owner, s
	return s
}

// free returns the units not held, and a hair more, so that ten tenths fit in one.
func (s *stock) free() float64 { return float64(s.of.size*(1+1e-12)) - s.used }

// acquire asks for units. It returns the instruction to go on with if the job
// need not wait for the pool to choose.
func (r *Run) acquire(j *job, in *instruction) *instruction {
	p, s, units := in.pool, &in.pool.stock, in.amount.next(j)
	if in.owner != nil {
		s = p.stockOf(in.owner(j))
	}
	if p.loses && units > s.free() {
		p.see(r.clock.Now())
		p.cell(j.label).lose(spent{})
		r.lose(j)
		return nil
	}
	if units > p.size && !p.varies {
		r.fail(in.amount.scale.place.error(fmt.Sprintf("are %v %s, but the pool has only %v; enlarge it", units, r.moment(j), p.size)))
	}
	if h := r.request(j, in, s, units); p.loses {
		r.grant(h)
		return in.next
	}
	if in.patience != nil {
		r.bePatient(j, in.patience.next(j))
	}
	return nil
}

// request puts j in the queue for a stock.
func (r *Run) request(j *job, in *instruction, s *stock, units float64) *holding {
	p, now := s.of, r.clock.Now()
	p.enter(now)
	p.order++
	s.waiting++
	r.touch(&p.watched)

	h := r.newHolding()
	h.job, h.pool, h.stock, h.cell, h.granted, h.Units, h.resume = j, p, s, p.cell(j.label), false, units, nil
	h.Since, h.Order, h.Waited, h.Notes = now, p.order, 0, serve.Notes{}
	h.Priority, h.Urgency, h.Type = j.Priority, j.Urgency, j.Type
	j.holds = append(j.holds, h)
	if in.estimate != nil {
		h.Work = in.estimate(j)
	}
	if !p.loses {
		s.policy.Add(&h.Request)
		r.reconsiderStock(s)
	}
	return h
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

func (r *Run) reconsiderStock(s *stock) {
	if !s.undecided && s.waiting > 0 {
		s.undecided = true
		r.undecidedPools.Push(s)
		r.undecided++
	}
}

// admit makes one pass over the queue. The jobs that it lets in move only when
// it is over, so that they cannot change what it sees.
func (r *Run) admit(s *stock) {
	now := r.clock.Now()
	s.undecided = false
	admitted := r.scratchJobs[:0]
	for request := s.policy.Admit(now, s.free()); request != nil; request = s.policy.Admit(now, s.free()) {
		h := r.holdings[request.ID]
		r.grant(h)
		admitted = append(admitted, h.job)
	}
	for _, j := range admitted {
		r.advance(j, j.at.next)
	}
	r.scratchJobs = admitted
}

func (r *Run) grant(h *holding) {
	now, j, s := r.clock.Now(), h.job, h.stock
	h.Waited, h.Since, h.granted = now-h.Since, now, true
	j.wait += h.Waited
	s.used, s.granted, s.waiting = s.used+h.Units, s.granted+1, s.waiting-1
	h.pool.inUse += h.Units
	h.pool.holders++
	r.touch(&h.pool.watched)
	if j.impatient {
		r.relent(j)
	}
}

// release ends the innermost hold of j.
func (r *Run) release(j *job) {
	h, now := r.giveBack(j), r.clock.Now()
	held := now - h.Since
	h.cell.complete(note{h.Waited, held, h.Waited + held})
	h.cell.Busy += float64((h.Units - 1) * held)
	if j.Urgency < inf {
		h.cell.judge(exceeds(h.Waited, j.Urgency, r.Now()))
	}
}

// giveBack undoes the innermost request of j, and returns it for the statistics.
func (r *Run) giveBack(j *job) *holding {
	last := len(j.holds) - 1
	h := j.holds[last]
	j.holds = j.holds[:last]
	p, s, now := h.pool, h.stock, r.clock.Now()
	p.leave(now)
	if h.granted {
		s.policy.Release(&h.Request)
		s.used, p.inUse = s.used-h.Units, p.inUse-h.Units
		// Rounding must not build up.
		if s.granted--; s.granted == 0 {
			s.used = 0
		}
		if p.holders--; p.holders == 0 {
			p.inUse = 0
		}
	} else {
		s.policy.Remove(&h.Request)
		s.waiting--
	}
	if p.varies {
		p.resize(p.size, now)
	} else if p.owned != nil && s.granted+s.waiting == 0 {
		delete(p.owned, s.owner)
		p.spare = append(p.spare, s)
	}
	r.touch(&p.watched)
	r.reconsiderStock(s)
	r.idleHoldings = append(r.idleHoldings, h)
	return h
}

// resize sets the size. Units held beyond it still count as capacity.
func (p *pool) resize(size, now float64) {
	p.size = size
	p.supply.Set(now, max(size, p.inUse))
}

func (h *holding) spent(now float64) spent {
	time := now - h.Since
	if !h.granted {
		return spent{time, time, 0}
	}
	return spent{h.Waited + time, h.Waited, float64(h.Units * time)}
}
