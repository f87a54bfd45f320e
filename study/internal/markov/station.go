package markov

import (
	"fmt"
	"math"
	"slices"
)

// visit brings a job to a station.
func (w *world) visit(at *spot, family int) {
	p, j := at.place, newJob(at.token, family)
	w.see(p)
	switch {
	case !math.IsInf(p.capacity, 1) && float64(w.present(p)) >= p.capacity:
		w.lose(at, lostAtOnce)
	case p.mode == sharing, p.mode == atOnce && float64(w.total(p.active())) < p.size.value:
		w.start(j)
	case p.mode == ranked && at.law.initial[1] == 1: // so that begun and not begun are one state
		w.enqueue(p, newJob(at.token+1, family))
	default:
		w.enqueue(p, j)
		w.reconsider(p)
	}
}

// enqueue puts a job in the line of a station or a pool.
func (w *world) enqueue(p *place, j job) {
	from, to := w.span(p.line())
	switch p.order {
	case last:
	case first:
		to = from
	case anywhere:
		to = w.find(p.line(), j)
	case byPriority:
		for to > from && w.tokens[w.state[to-1].job().token()].priority > w.tokens[j.token()].priority {
			to--
		}
	}
	w.insert(to, newRun(p.line(), j, 1))
}

// reconsider has a place choose at the end of the instant, if that is its way and any job waits.
func (w *world) reconsider(p *place) {
	if p.mode != atEnd && p.mode != firstToFit || w.undecided[p.index] || w.total(p.line()) == 0 {
		return
	}
	if w.undecided[p.index] = true; p.pool {
		w.pools.push(p)
	} else {
		w.stations.push(p)
	}
}

// start gives a job a server until its work is done.
func (w *world) start(j job) {
	at := w.tokens[j.token()]
	phase := w.choose(at.law.initial)
	if w.add(at.place.active(), newJob(at.token+phase, j.family())); phase == 0 {
		w.ending.push(j)
	}
}

// fill gives out the free servers.
func (w *world) fill(p *place) {
	servers := p.size.value
	if p.varies() {
		servers = w.supply(p).servers
	}
	for float64(w.total(p.active())) < servers && w.move() {
		from, to := w.span(p.line())
		if from == to {
			return
		}
		if p.order == anywhere {
			w.weights = w.weights[:0]
			for _, r := range w.state[from:to] {
				w.weights = append(w.weights, float64(r.count()))
			}
			from += w.chooseByWeight()
		}
		w.start(w.take(from, 1))
	}
}

// startRanked gives a first phase to the jobs that have come to the front.
func (w *world) startRanked(p *place) {
	for servers := w.supply(p).servers; w.move(); {
		i, to := w.span(p.line())
		ahead := 0.0
		for ; i < to && w.tokens[w.state[i].job().token()].phase > 0; i++ {
			ahead += float64(w.state[i].count())
		}
		if i == to || ahead >= servers {
			return
		}
		j := w.state[i].job()
		w.replace(i, 0, newJob(j.token()+w.choose(w.tokens[j.token()].law.initial), j.family()))
	}
}

// depart ends the visit of a job of the run at i.
func (w *world) depart(i int) {
	j := w.take(i, 1)
	at := w.tokens[j.token()].spot
	if at.place.mode == atOnce {
		w.fill(at.place)
	}
	w.reconsider(at.place)
	w.note(completed, at)
	w.advance(at.next, j.family())
}

// A supply is what a station has to give in some state.
type supply struct {
	installed float64 // the servers that are there, even if their speed is 0
	servers   float64
	speed     float64
}

func (w *world) supply(p *place) supply {
	if !p.varies() {
		return supply{p.size.value, p.size.value, p.speed.value}
	}
	s := supply{installed: w.value(&p.size), speed: w.value(&p.speed)}
	for _, r := range w.runs(clocks) {
		if w.tokens[r.job().token()].spot == p.down {
			s.installed -= float64(r.count())
		}
	}
	if s.speed > 0 {
		s.servers = s.installed
	}
	switch {
	case s.installed != math.Floor(s.installed):
		w.fail(fmt.Errorf("%s has %v servers in some state", p.title, s.installed))
	case p.rigid && s.servers != p.size.value:
		w.fail(fmt.Errorf("the servers of %s come and go, and a choice depends on which are free", p.title))
	}
	return s
}

// allot says how many servers each run of a list at a station has, in busy.
func (w *world) allot(p *place, runs []run, servers float64, busy []float64) {
	for i, r := range runs {
		switch count := float64(r.count()); {
		case p.mode == ranked:
			busy[i] = min(count, servers)
			servers -= busy[i]
		case r.list() == p.active():
			busy[i] = count
		}
	}
	if p.mode == sharing {
		w.share(runs, servers, busy)
	}
}

// share splits the servers in proportion to weight, but gives no job more than one.
func (w *world) share(runs []run, servers float64, busy []float64) {
	weight := func(r run) float64 { return w.tokens[r.job().token()].weight }
	// Jobs of this weight or more have a server each. It falls until the rest have less.
	for heavy := math.Inf(1); ; {
		left, weights, heaviest := servers, 0.0, 0.0
		for _, r := range runs {
			if weight(r) >= heavy {
				left -= float64(r.count())
			} else {
				weights, heaviest = weights+weight(r)*float64(r.count()), max(heaviest, weight(r))
			}
		}
		if weights > 0 && left*heaviest >= weights {
			heavy = heaviest
			continue
		}
		for i, r := range runs {
			if weight(r) < heavy {
				busy[i] *= left * weight(r) / weights
			}
		}
		return
	}
}

// pick takes one of several stations.
func (w *world) pick(at *spot) *spot {
	if at.rule == "in_turn" {
		j := newJob(at.token, 0)
		i, turn := w.find(turns, j), 0
		if i < len(w.state) && w.state[i].alike(newRun(turns, j, 0)) {
			turn = w.state[i].count()
		}
		if w.add(turns, j); turn+1 == len(at.targets) {
			w.take(i, turn+1)
		}
		return at.targets[turn]
	}
	compare := func(a, b *spot) int {
		x, y := w.merit(at.rule, a.place), w.merit(at.rule, b.place)
		return slices.Compare(x[:], y[:])
	}
	best := slices.MinFunc(at.targets, compare)
	if at.rule == "in_order" {
		return best
	}
	w.weights = w.weights[:0]
	for _, target := range at.targets {
		w.weights = append(w.weights, truth(compare(target, best) == 0))
	}
	return at.targets[w.chooseByWeight()]
}

// merit returns what a rule ranks a station by, in order. Less is better.
func (w *world) merit(rule string, p *place) [4]float64 {
	present := float64(w.present(p))
	full, busy := truth(present >= p.capacity), truth(present >= p.size.value)
	switch rule {
	case "random":
		return [4]float64{}
	case "shortest_queue":
		return [4]float64{full, present}
	case "fastest_first":
		return [4]float64{full, busy, busy * present, -p.speed.value}
	}
	return [4]float64{full, busy, busy * present}
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
