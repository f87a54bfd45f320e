package markov

import (
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// A world plays one instant: all that follows from an event before time moves
// on. It keeps the engine's order: completions, then arrivals, then the choices
// of pools, then those of stations.
//
// Where the engine draws at random, the instant is played again for each outcome.
type world struct {
	*net
	state
	limit int // on the open jobs; arrivals beyond it do not happen

	ending    fifo[job] // services and delays that take no time
	arriving  fifo[*spot]
	pools     fifo[*place]
	stations  fifo[*place]
	undecided []bool // by place
	fresh     bool   // the job in motion has only just arrived

	trail  []fork
	depth  int
	chance float64
	dice   *dist.Stream // makes the choices, if only one outcome is wanted
	moves  int          // in this outcome
	work   int          // in all
	halted bool
	err    error

	logging bool
	log     []entry

	inputs, weights []float64
	admitted        []job
}

// A fork in the trail is the outcome taken at a choice, and the next to take, or -1.
type fork struct{ taken, next int }

type fifo[T job | *spot | *place] struct {
	items []T
	head  int
}

func (q *fifo[T]) push(item T) { q.items = append(q.items, item) }
func (q *fifo[T]) waits() bool { return q.head < len(q.items) }
func (q *fifo[T]) reset()      { q.items, q.head = q.items[:0], 0 }

func (q *fifo[T]) pop() T {
	q.head++
	return q.items[q.head-1]
}

const (
	maxMoves = 1_000_000
	// A loop that takes no time has endless outcomes, and is followed down to this chance.
	negligibleChance = 1e-17
)

var errTimeless = errors.New("too much can happen in one instant")

func (w *world) fail(err error) {
	if w.halted = true; w.err == nil {
		w.err = err
	}
}

// begin starts an outcome from a state.
func (w *world) begin(from state) {
	w.state, w.log = append(w.state[:0], from...), w.log[:0]
	w.depth, w.chance, w.moves = 0, 1, 0
	w.work += len(from)
	w.ending.reset()
	w.arriving.reset()
	w.pools.reset()
	w.stations.reset()
	if w.halted {
		clear(w.undecided)
		w.halted = false
	}
}

// another moves the trail on to the next outcome, if there is one.
func (w *world) another() bool {
	w.work += w.moves
	for last := w.depth - 1; last >= 0 && w.err == nil && w.work <= maxWork; last-- {
		if next := w.trail[last].next; next >= 0 {
			w.trail = append(w.trail[:last], fork{taken: next})
			return true
		}
	}
	w.trail = w.trail[:0]
	return false
}

// choose takes one of some outcomes, whose chances add up to 1.
func (w *world) choose(chances []float64) int {
	possible := func(from int) int {
		for i := from; i < len(chances); i++ {
			if chances[i] > 0 {
				return i
			}
		}
		return -1
	}
	if w.dice != nil {
		taken := possible(0)
		for u := w.dice.Float64(); u >= chances[taken] && possible(taken+1) >= 0; taken = possible(taken + 1) {
			u -= chances[taken]
		}
		return taken
	}
	if w.depth == len(w.trail) {
		w.trail = append(w.trail, fork{taken: possible(0)})
	}
	f := &w.trail[w.depth]
	f.next = possible(f.taken + 1)
	w.depth++
	if w.chance *= chances[f.taken]; w.chance < negligibleChance && w.depth > 16 {
		w.halted = true
	}
	return f.taken
}

// chooseByWeight is choose for the world's weights, which it scales.
func (w *world) chooseByWeight() int {
	total := 0.0
	for _, weight := range w.weights {
		total += weight
	}
	for i := range w.weights {
		w.weights[i] /= total
	}
	w.moves += len(w.weights)
	return w.choose(w.weights)
}

// move counts a step of the instant, and reports whether to go on.
func (w *world) move() bool {
	if w.moves++; w.moves > maxMoves {
		w.fail(errTimeless)
	}
	return !w.halted
}

// finishInstant plays what is still to happen.
func (w *world) finishInstant() {
	for w.move() {
		switch {
		case w.ending.waits():
			w.end(w.ending.pop())
		case w.arriving.waits():
			w.emit(w.arriving.pop())
		case w.pools.waits():
			w.admit(w.pools.pop())
		case w.stations.waits():
			p := w.stations.pop()
			w.undecided[p.index] = false
			w.fill(p)
		default:
			for _, p := range w.ranked {
				w.startRanked(p)
			}
			w.dropEndedJoins()
			return
		}
	}
}

// end ends a service or a delay that takes no time.
func (w *world) end(j job) {
	if at := w.tokens[j.token()]; at.op == opDelay {
		w.advance(at.next, j.family())
	} else {
		w.depart(w.find(at.place.active(), j))
	}
}

// wind starts a source, or the clock of a server, on its next time.
func (w *world) wind(s *spot) {
	if phase := w.choose(s.law.initial); phase > 0 {
		w.add(clocks, newJob(s.token+phase, 0))
	} else {
		w.arriving.push(s)
	}
}

// emit brings in the jobs of a source whose time is up.
func (w *world) emit(source *spot) {
	jobs := 1.0
	if !source.closed {
		if !source.modulated {
			w.wind(source)
		}
		if w.openJobs() >= w.limit {
			return
		}
		jobs = source.amount.values[w.choose(source.amount.chances)]
	}
	for ; jobs > 0 && w.move(); jobs-- {
		w.see(source.place)
		w.add(census, newJob(source.token, 0))
		w.fresh = true
		w.advance(source.next, 0)
		w.fresh = false
	}
}

func (w *world) openJobs() int {
	jobs := 0
	for _, r := range w.runs(census) {
		if !w.tokens[r.job().token()].closed {
			jobs += r.count()
		}
	}
	return jobs
}

// advance moves a job on from a spot, until it has to wait or has left.
func (w *world) advance(at *spot, family int) {
	for at != nil && w.move() {
		switch at.op {
		case opRoute:
			at = w.route(at)
		case opPick:
			at = w.pick(at)
		case opUse:
			w.visit(at, family)
			return
		case opDelay:
			if phase := w.choose(at.law.initial); phase > 0 {
				w.add(clocks, newJob(at.token+phase, family))
			} else {
				w.ending.push(newJob(at.token, family))
			}
			return
		case opAcquire:
			at = w.acquire(at, family)
		case opRelease:
			w.giveBack(at.held, completed)
			at = at.next
		case opFork:
			at, family = w.fork(at, family)
		case opJoin:
			at, family = w.rejoin(family)
		case opFinish:
			w.leave(at.source, completed)
			return
		default:
			at = at.next
		}
	}
}

func (w *world) route(at *spot) *spot {
	if at.chances != nil {
		return at.targets[w.choose(at.chances)]
	}
	total := 0.0
	w.weights = w.weights[:0]
	for i := range at.shares {
		share := w.value(&at.shares[i])
		w.weights, total = append(w.weights, share), total+share
	}
	if math.Abs(total-1) > 1e-5 {
		w.fail(fmt.Errorf("the probabilities of a route add up to %.6g in some state", total))
		return nil
	}
	return at.targets[w.chooseByWeight()]
}

// fork sends off the branches. It holds the join open until all have set out.
func (w *world) fork(at *spot, family int) (next *spot, of int) {
	from, to := w.span(joins)
	if to-from >= maxFamilies {
		w.fail(errTooLarge)
		return nil, 0
	}
	w.state = append(w.state, 0)
	copy(w.state[to+1:], w.state[to:])
	w.state[to] = newRun(joins, newJob(at.token, family), 1)
	family = to - from + 1
	for copies := at.amount.values[w.choose(at.amount.chances)]; copies > 0 && w.move(); copies-- {
		for _, branch := range at.targets {
			w.runs(joins)[family-1]++
			w.advance(branch, family)
		}
	}
	return w.rejoin(family)
}

// rejoin ends a branch, and returns where its parent goes on if it was the last.
func (w *world) rejoin(family int) (next *spot, of int) {
	join := &w.runs(joins)[family-1]
	if *join--; join.count() > 0 {
		return nil, 0
	}
	return w.tokens[join.job().token()].next, join.job().family()
}

func (w *world) leave(source *spot, how happening) {
	w.note(how, source)
	if w.remove(census, newJob(source.token, 0)); source.closed {
		w.wind(source)
	}
}

// lose sees off a job that is turned away or gives up, and frees what it holds.
func (w *world) lose(at *spot, there happening) {
	if at.branch {
		w.fail(errors.New("a branch of a fork can be lost"))
		return
	}
	w.note(there, at)
	how := lostLate
	if w.fresh {
		how = lostAtOnce
	}
	for h := at.held; h != nil; h = h.held {
		w.giveBack(h, how)
	}
	w.leave(at.source, how)
}
