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
	r.reflect()
	t := &Tally{Duration: now - r.collected, Classes: r.labels, System: r.system.collect(now, 0)}
	for _, st := range r.stations {
		t.Stations = append(t.Stations, st.collect(now, takeArea(&st.supply, now)))
	}
	for i, st := range r.stations {
		t.Stations[i].Metrics = st.deviceMetrics(t)
	}
	for _, p := range r.pools {
		t.Pools = append(t.Pools, p.collect(now, takeArea(&p.supply, now)))
	}
	r.collected = now
	return t
}

// include counts the time that an unfinished job has spent so far, wherever it is.
func (r *Run) include(j *job, now float64) {
	if st := j.at.station; st != nil {
		j.cell.include(st.spent(j, now))
	}
	for _, h := range j.holds {
		h.cell.include(h.spent(now))
	}
	if j.parent == nil {
		r.system.cell(j.origin).include(j.spent(now))
	}
}

// spent returns the time that j has had in all. Under a fork, its wait and
// service are not known until the join.
func (j *job) spent(now float64) spent {
	whole := spent{present: now - j.born, waiting: j.wait, busy: j.service}
	switch {
	case j.at.station != nil:
		visit := j.at.station.spent(j, now)
		whole.waiting += visit.waiting
		whole.busy += visit.busy
	case j.at.op == opAwait:
		whole.waiting += now - j.Since
	case j.asking():
		whole.waiting += now - j.holds[len(j.holds)-1].Since
	}
	return whole
}

// asking reports whether j waits for a pool.
func (j *job) asking() bool { return len(j.holds) > 0 && !j.holds[len(j.holds)-1].granted }
