package network

// Collect returns what has happened since the last call, or since the start,
// and begins a new stretch. The state of the system is not affected, so a
// warm-up is a stretch whose tally is thrown away.
func (r *Run) Collect() *Tally {
	now := r.clock.Now()
	for _, j := range r.jobs {
		if j.at != nil {
			r.include(j, now)
		}
	}
	t := &Tally{Duration: now - r.collected, Classes: r.labels, System: r.system.collect(now, 0)}
	for _, st := range r.stations {
		t.Stations = append(t.Stations, st.collect(now, takeArea(&st.supply, now)))
	}
	for _, p := range r.pools {
		t.Pools = append(t.Pools, p.collect(now, takeArea(&p.supply, now)))
	}
	r.collected = now
	return t
}

// include counts the time that an unfinished job has spent so far, wherever it is.
func (r *Run) include(j *job, now float64) {
	whole := spent{present: now - j.born, waiting: j.wait, busy: j.service}
	if j.at.op == opUse {
		visit := j.at.station.spent(j, now)
		j.cell.include(visit)
		whole.waiting += visit.waiting
		whole.busy += visit.busy
	}
	for _, h := range j.holds {
		h.cell.include(h.spent(now))
		if !h.granted {
			whole.waiting += now - h.Since
		}
	}
	r.system.cell(j.origin).include(whole)
}
