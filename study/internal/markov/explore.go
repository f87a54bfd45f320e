package markov

import (
	"context"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
)

// The limits on a chain. Reaching one takes a few tenths of a second.
const (
	maxStates      = 200_000
	maxTransitions = 15 * maxStates
	maxWork        = 300 * maxStates // runs copied and steps taken
)

var errTooLarge = fmt.Errorf("the chain would have more than %d states, or too many ways between them", maxStates)

// An explorer finds the states of a net and the rates between them.
type explorer struct {
	world
	states register
	busy   []float64 // the servers that each run of the state at hand has
	paces  []float64 // how fast each goes through its phases
}

func newExplorer(n *net, limit int) *explorer {
	return &explorer{world: world{net: n, limit: limit, undecided: make([]bool, len(n.places))}}
}

// explore returns the chain of all the states that the model's start leads to.
func (e *explorer) explore(ctx context.Context) (*analytic.MarkovChain, error) {
	e.setOut()
	chain, transitions := new(analytic.MarkovChain), 0
	for i := 0; i < e.states.len() && e.err == nil; i++ {
		if e.states.len() > maxStates || transitions > maxTransitions || e.work > maxWork {
			return nil, errTooLarge
		}
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		e.expand(e.states.state(i), func(rate float64) {
			chain.Add(i, e.states.number(e.state), rate)
			transitions++
		})
	}
	if e.err == nil && e.work > maxWork {
		return nil, errTooLarge
	}
	return chain, e.err
}

// setOut finds one state that the model can be in at time 0.
func (e *explorer) setOut() {
	e.dice = dist.NewStream(0, 0, "start")
	e.begin(nil)
	for _, s := range e.sources {
		for range s.copies {
			e.wind(s)
		}
	}
	e.finishInstant()
	e.dice = nil
	e.states.number(e.state)
}

// gauge sets busy and paces for a state.
func (e *explorer) gauge(s state) {
	e.state = append(e.state[:0], s...)
	e.busy, e.paces = slices.Grow(e.busy[:0], len(s))[:len(s)], slices.Grow(e.paces[:0], len(s))[:len(s)]
	clear(e.busy)
	clear(e.paces)
	for from, to := 0, 0; from < len(s); from = to {
		l, at := s[from].list(), e.tokens[s[from].job().token()]
		for to++; to < len(s) && s[to].list() == l && l != clocks; {
			to++
		}
		switch {
		case l == clocks && at.op == opSource:
			e.paces[from] = float64(s[from].count()) * e.value(&at.rate)
		case l == clocks:
			e.paces[from] = float64(s[from].count())
		case l >= placeLists && !at.place.pool:
			supply := e.supply(at.place)
			e.allot(at.place, s[from:to], supply.servers, e.busy[from:to])
			for i := from; i < to; i++ {
				e.paces[i] = e.busy[i] * supply.speed
			}
		}
	}
}

// expand plays every way out of a state. For each it calls found, with the world as that leaves it.
func (e *explorer) expand(s state, found func(rate float64)) {
	e.gauge(s)
	play := func(rate float64, event func()) {
		for more := true; more; more = e.another() {
			e.begin(s)
			event()
			if e.finishInstant(); !e.halted {
				found(rate * e.chance)
			}
		}
	}
	for i, r := range s {
		at := e.tokens[r.job().token()]
		if at.patience > 0 && r.list() == at.place.line() {
			play(at.patience*float64(r.count()), func() { e.giveUp(i) })
		}
		if e.paces[i] == 0 {
			continue
		}
		for _, m := range at.law.moves[at.phase] {
			moved := newJob(at.token+m.to, r.job().family())
			switch {
			case m.to == 0:
				play(e.paces[i]*m.rate, func() { e.expire(i) })
			case at.op == opUse && at.place.mode == ranked: // where it matters which of the run it is
				for skip := range int(e.busy[i]) {
					play(e.paces[i]/e.busy[i]*m.rate, func() { e.replace(i, skip, moved) })
				}
			default:
				play(e.paces[i]*m.rate, func() {
					e.take(i, 1)
					e.add(r.list(), moved)
				})
			}
		}
	}
}

// expire ends the time of one of the run at i.
func (w *world) expire(i int) {
	switch at := w.tokens[w.state[i].job().token()]; at.op {
	case opUse:
		w.depart(i)
	case opDelay:
		w.advance(at.next, w.take(i, 1).family())
	case opToggle:
		w.take(i, 1)
		w.wind(at.next)
	default:
		if !at.modulated {
			w.take(i, 1)
		}
		w.emit(at.spot)
	}
}

// giveUp makes one of the run at i, which waits, lose patience.
func (w *world) giveUp(i int) {
	at := w.tokens[w.take(i, 1).token()]
	w.reconsider(at.place)
	w.lose(at.spot, lostLate)
}
