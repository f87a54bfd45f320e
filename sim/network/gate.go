package network

import "slices"

// A gate is a compiled [Await], with the jobs that wait at it.
type gate struct {
	following
	until     quantity
	personal  bool   // the condition reads the job
	waiting   []*job // in order of arrival
	undecided bool
}

func (s Await) compile(c *compiler, next *instruction) *instruction {
	g := &gate{until: c.quantity("await", s.Until, 0, &anyNumber, true)}
	g.personal = slices.ContainsFunc(s.Until.formula.Inputs, func(in Input) bool { return in.Kind == FieldInput })
	c.follow(g, c.inputsOf(s.Until)...)
	return c.emit(instruction{op: opAwait, next: next, gate: g})
}

func (g *gate) join(r *Run, j *job) {
	j.Since = r.Now()
	g.waiting = append(g.waiting, j)
	r.gated++
	r.refresh(g)
}

func (*gate) due(*Run) {}

func (g *gate) update(r *Run) {
	if g.stale = false; !g.undecided && len(g.waiting) > 0 {
		g.undecided = true
		r.undecidedGates.Push(g)
		r.undecided++
	}
}

// letOne lets one job go. The next is looked at only when the pools have dealt with that one.
func (g *gate) letOne(r *Run) {
	g.undecided = false
	if !g.personal && g.until.of(nil) == 0 {
		return
	}
	r.untilLook -= len(g.waiting)
	best := -1
	for i, j := range g.waiting {
		if (best < 0 || j.Priority < g.waiting[best].Priority) && (!g.personal || g.until.of(j) != 0) {
			best = i
		}
	}
	if best < 0 {
		return
	}
	j := g.waiting[best]
	g.waiting = slices.Delete(g.waiting, best, best+1)
	r.gated--
	r.refresh(g)
	j.wait += r.Now() - j.Since
	r.advance(j, j.at.next)
}
