package network

// Drain goes on with a run that ended when a terminal found no job left, until
// the measured jobs that were then in the system have left too.
func (r *Run) Drain() error {
	if !r.ended || r.feed.source == nil || r.err != nil {
		return r.err
	}
	r.feed.unfinished = 0
	for _, j := range r.jobs {
		if j.at != nil && j.parent == nil && j.record >= 0 {
			r.feed.unfinished++
		}
	}
	for _, c := range r.classes {
		c.closed = c.closed && !c.traced // so that its jobs leave for good
	}
	// Each terminal that is still thinking ends the run once more.
	for r.feed.unfinished > 0 && r.err == nil {
		r.ended = false
		_ = r.Advance(Limit{}) // the error is kept in r.err
	}
	return r.err
}
