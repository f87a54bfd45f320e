package network

import "strings"

// A wait is a difference of two readings of the clock, so after a billion
// events it would keep only seven digits of a typical time, and none of a much
// shorter one. The clock is therefore set back to 0 now and then.
type rewinding struct {
	allowed   bool
	onlyEmpty bool // some discipline remembers instants, so the system must be empty
	looks     int  // since the last time
}

// allowRewinding leaves out models that are tied to the clock: by a trace, a
// period, the turning of a disk, or a number that follows the state.
func (c *compiler) allowRewinding() {
	r := c.run
	w := rewinding{allowed: r.feed.source == nil && len(r.followers) == 0 && len(r.controllers) == 0}
	for _, class := range r.classes {
		w.allowed = w.allowed && (class.rare == nil || class.rare.timing.period == 0)
	}
	for i, st := range r.stations {
		rule := c.model.Stations[i].Discipline.Name
		w.allowed = w.allowed && st.disk == nil && st.pause == 0
		w.onlyEmpty = w.onlyEmpty || strings.HasPrefix(rule, "urgency") || rule == "edf"
	}
	for _, p := range c.model.Pools {
		w.onlyEmpty = w.onlyEmpty || p.Admission == "easy" || p.Admission == "urgency"
	}
	r.rewinding = w
}

func (r *Run) rewind() {
	w := &r.rewinding
	// A large model waits longer, so that this stays a small part of the work.
	if w.looks++; !w.allowed || w.looks <= (len(r.jobs)+len(r.stations)+r.guard.terminals)/64 || w.onlyEmpty && r.system.present > 0 {
		return
	}
	w.looks = 0
	now := r.clock.Now()
	r.clock.Cancel(r.horizon)
	r.clock.Rewind()
	r.origin += now
	r.collected -= now
	r.system.changed -= now
	r.setHorizon()
	for _, j := range r.jobs {
		j.born, j.start, j.Since = j.born-now, j.start-now, j.Since-now
	}
	for _, h := range r.holdings {
		h.Since, h.expires = h.Since-now, h.expires-now
	}
	for _, st := range r.stations {
		st.changed, st.synced = st.changed-now, st.synced-now
		st.supply.Rewind(now)
	}
	for _, p := range r.pools {
		p.changed -= now
		p.supply.Rewind(now)
	}
}
