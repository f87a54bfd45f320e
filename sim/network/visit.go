package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/drive"
)

// A visitPlan is what a Use has to it besides its work.
type visitPlan struct {
	address *sampler
	bursts  *sampler
	pauses  *instruction // stands for the visit of a job that has only its pauses
	hold    *instruction // that acquires the pool whose quantum can interrupt the visit
}

// A residence is a Hold with a quantum, while its steps are being compiled.
type residence struct {
	acquire   *instruction
	interrupt []string
}

// plan turns a plain use into one with a plan, if it needs that.
func (c *compiler) plan(s Use, in *instruction) {
	st, given := in.station, &c.model.Stations[in.station.index]
	var p visitPlan
	if st.mode == byQueue && st.processor == nil && !st.isPart {
		in.patience = c.patience(s.Patience, s.Station)
	}
	if st.disk != nil && st.disk.arm != nil {
		address := s.Address
		if !address.Given() {
			address = given.Address
		}
		if !address.Given() {
			address.Dist = dist.Uniform{Max: drive.Span(st.disk.Disk)}
		}
		p.address = c.sampler(fmt.Sprintf("the address on %q", s.Station), "address "+s.Station, address, true)
	}
	if st.pause > 0 {
		p.bursts = c.sampler("bursts", "bursts "+s.Station, s.Bursts, true)
		p.pauses = c.emit(instruction{op: opDelay, next: in.next})
	}
	if h := c.residence; h != nil && given.interruptible() && (len(h.interrupt) == 0 || slices.Contains(h.interrupt, s.Station)) {
		p.hold, in.next = h.acquire, c.emit(instruction{op: opDisarm, next: in.next})
	}
	if p != (visitPlan{}) || in.patience != nil || st.bus != nil {
		in.op, in.visit = opVisit, &p
	}
}

// visitByPlan is visit for a use with a plan. It returns nil, as the job never goes straight on.
func (r *Run) visitByPlan(j *job, in *instruction, work float64) *instruction {
	st, p := in.station, in.visit
	j.at = in
	if p.address != nil {
		if j.Place = p.address.next(j); j.Place >= drive.Span(st.disk.Disk) {
			r.fail(p.address.scale.place.error(fmt.Sprintf("is %v %s, but the disk ends at %v; give its size in bytes, or more cylinders",
				j.Place, r.moment(j), drive.Span(st.disk.Disk))))
			j.Place = 0
		}
	}
	if p.bursts != nil {
		if j.Bursts = max(1, p.bursts.next(j)); work == 0 {
			j.at = p.pauses
			r.delay(j, float64(j.Bursts*st.pause))
			return nil
		}
	}
	if st.bus != nil {
		work = st.bus.Time(work, 0)
	}
	if p.hold != nil {
		expires := j.holds[len(j.holds)-1].expires
		if r.clock.Now() >= expires {
			r.putOut(j, work)
			return nil
		}
		j.alarm = r.clock.At(expires, sim.Timer, quantumEnd.of(j.ID))
	}
	if in.patience != nil {
		r.bePatient(j, in.patience.next(j))
	}
	r.visit(j, in, work)
	return nil
}

// settle begins a quantum, and takes the job back to where the last one ended.
func (r *Run) settle(j *job, in *instruction) *instruction {
	h := j.holds[len(j.holds)-1]
	// However short the quantum, it lets the job reach its station.
	h.expires = max(r.clock.Now()+in.condition.of(j), math.Nextafter(r.clock.Now(), inf))
	if h.resume == nil {
		return in.next
	}
	return r.visitByPlan(j, h.resume, h.left)
}

// expire ends a quantum in mid-visit. The part done counts as a visit.
func (r *Run) expire(j *job) {
	st := j.at.station
	if j.impatient {
		r.relent(j)
	}
	r.withdraw(st, j)
	r.enter(st, j, j.Waited, j.Served, j.Waited+j.Served)
	r.putOut(j, j.Left)
}

// putOut makes j give up its innermost pool and queue for it again, with work left at its station.
func (r *Run) putOut(j *job, work float64) {
	use, h := j.at, j.holds[len(j.holds)-1]
	s, units := h.stock, h.Units
	r.release(j)
	if j.at = use.visit.hold; s.of.owned != nil {
		s = s.of.stockOf(s.owner)
	}
	h = r.request(j, j.at, s, units)
	h.resume, h.left = use, work
}

func (r *Run) bePatient(j *job, time float64) {
	j.impatient, j.patience = true, r.clock.After(time, sim.Timer, patienceEnd.of(j.ID))
}

// relent notes that j has been served in time.
func (r *Run) relent(j *job) {
	r.clock.Cancel(j.patience)
	j.impatient, j.givingUp = false, false
}

// quit makes a job whose patience has run out give up, unless it has been served since.
func (r *Run) quit(j *job) {
	if !j.givingUp {
		return
	}
	r.relent(j)
	if st := j.at.station; st != nil {
		r.clock.Cancel(j.alarm)
		r.withdraw(st, j)
		st.leave(r.clock.Now())
		j.cell.lose(spent{j.Waited, j.Waited, 0})
		j.wait += j.Waited
	} else {
		j.wait += r.clock.Now() - j.holds[len(j.holds)-1].Since
	}
	r.lose(j)
}
