package markov

// acquire asks for units. It returns the spot to go on at if the job need not
// wait for the pool to choose.
func (w *world) acquire(at *spot, family int) *spot {
	p := at.place
	w.see(p)
	switch {
	case p.mode != orLose:
		w.enqueue(p, newJob(at.token, family))
		w.reconsider(p)
	case w.fits(at):
		w.add(p.active(), newJob(at.token, 0))
		return at.next
	default:
		w.lose(at, lostAtOnce)
	}
	return nil
}

func (w *world) unitsHeld(p *place) float64 {
	units := 0.0
	for _, r := range w.runs(p.active()) {
		units += float64(r.count()) * w.tokens[r.job().token()].units
	}
	return units
}

// fits allows a hair more than the size, as the engine does, so that ten tenths fit in one.
func (w *world) fits(at *spot) bool {
	return at.units <= at.place.size.value*(1+1e-12)-w.unitsHeld(at.place)
}

// admit makes one pass over the line. The jobs that it lets in move only when it is over.
func (w *world) admit(p *place) {
	w.undecided[p.index], w.admitted = false, w.admitted[:0]
	for w.move() {
		i, to := w.span(p.line())
		for p.mode == firstToFit && i < to && !w.fits(w.tokens[w.state[i].job().token()].spot) {
			i++
		}
		if i == to || !w.fits(w.tokens[w.state[i].job().token()].spot) {
			break
		}
		j := w.take(i, 1)
		w.add(p.active(), newJob(j.token(), 0))
		w.admitted = append(w.admitted, j)
	}
	for _, j := range w.admitted {
		w.advance(w.tokens[j.token()].next, j.family())
	}
}

// giveBack returns the units that were taken at a spot.
func (w *world) giveBack(taken *spot, how happening) {
	w.remove(taken.place.active(), newJob(taken.token, 0))
	w.note(how, taken)
	w.reconsider(taken.place)
}
