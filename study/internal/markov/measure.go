package markov

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// An entry is something that happened at a place in an instant.
type entry struct {
	what  happening
	place int
	index int // the class of the job, or the number that an arrival saw
}

type happening uint8

const (
	completed  happening = iota
	lostAtOnce           // having spent no time at the place
	lostLate
	seen
)

func (w *world) note(what happening, at *spot) {
	if w.logging {
		w.log = append(w.log, entry{what, at.place.index, at.label})
	}
}

func (w *world) see(p *place) {
	if w.logging {
		w.log = append(w.log, entry{seen, p.index, w.present(p)})
	}
}

// An account has the long-run means at one place.
type account struct {
	classes    []tally
	capacity   float64
	time, seen []float64 // by the number present
	drains     bool      // at times no job waits
}

// A tally has the mean numbers of jobs of a class, and their rates of leaving.
type tally struct {
	present, waiting, serving float64
	busy                      float64 // servers or units
	leaving                   [seen]float64
	forked                    bool
}

func (t *tally) include(other tally) {
	t.present, t.waiting, t.serving, t.busy = t.present+other.present, t.waiting+other.waiting, t.serving+other.serving, t.busy+other.busy
	for i, rate := range other.leaving {
		t.leaving[i] += rate
	}
	t.forked = t.forked || other.forked
}

func credit(list []float64, n int, amount float64) []float64 {
	if n >= len(list) {
		list = append(list, make([]float64, n+1-len(list))...)
	}
	list[n] += amount
	return list
}

// measure goes through the states again, now that the share of each is known.
func (e *explorer) measure(ctx context.Context, shares []float64) ([]account, error) {
	accounts := make([]account, len(e.places))
	for i := range accounts {
		accounts[i].classes = make([]tally, len(e.model.Classes))
	}
	e.logging, e.work = true, 0
	for i, share := range shares {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if share == 0 {
			continue
		}
		e.expand(e.states.state(i), func(rate float64) {
			for _, h := range e.log {
				if a := &accounts[h.place]; h.what == seen {
					a.seen = credit(a.seen, h.index, share*rate)
				} else {
					a.classes[h.index].leaving[h.what] += share * rate
				}
			}
		})
		e.count(e.states.state(i), share, accounts)
	}
	for _, s := range e.sources {
		t := &accounts[0].classes[s.origin]
		if t.forked = e.forks[s.origin]; s.op == opSource && t.leaving[completed] == 0 {
			return nil, fmt.Errorf("in the long run no job of class %q completes", e.model.Classes[s.origin].Name)
		}
	}
	// The states do not show which of like jobs is served, and Little's law counts those that never are.
	for _, p := range e.places {
		if p.order == first && !accounts[p.index].drains {
			return nil, fmt.Errorf("%s serves the latest arrival and its queue never empties, so a job stays buried", p.title)
		}
	}
	return accounts, e.err
}

// count enters the jobs of the state that has just been expanded.
func (e *explorer) count(s state, share float64, accounts []account) {
	e.state = append(e.state[:0], s...)
	for _, p := range e.places {
		a := &accounts[p.index]
		a.time = credit(a.time, s.present(p), share)
		supply := e.supply(p)
		a.capacity += share * supply.installed
		if waiting := float64(s.total(p.line())); waiting == 0 || p.mode == ranked && waiting <= supply.servers {
			a.drains = true
		}
	}
	for i, r := range s {
		at, jobs := e.tokens[r.job().token()], share*float64(r.count())
		system := &accounts[0].classes[at.origin]
		if r.list() == census {
			system.present += jobs
		}
		if r.list() < placeLists {
			continue
		}
		here := tally{present: jobs, serving: share * e.busy[i], busy: share * e.busy[i]}
		if at.place.pool && r.list() == at.place.active() {
			here.serving, here.busy = jobs, jobs*at.units
		} else {
			here.waiting = share * (float64(r.count()) - e.busy[i])
			system.waiting, system.serving = system.waiting+here.waiting, system.serving+here.serving
		}
		accounts[at.place.index].classes[at.label].include(here)
	}
}

// report turns the accounts into figures.
func (n *net) report(accounts []account) (figures []Figure, counts []Counts) {
	totals := make([]tally, len(accounts))
	lossy, busiest := false, math.Inf(-1)
	for i, a := range accounts {
		for _, t := range a.classes {
			totals[i].include(t)
		}
		lossy = lossy || totals[i].lost() > 0
		if u := totals[i].busy / a.capacity; a.capacity > 0 && !math.IsInf(a.capacity, 1) {
			busiest = max(busiest, min(u, 1))
		}
	}
	for i, a := range accounts {
		name := n.places[i].name
		figures = totals[i].figures(figures, result.All, name, a.capacity, lossy)
		if i == 0 && busiest >= 0 {
			figures = append(figures, Figure{result.All, name, "utilization", busiest})
		}
		for class, t := range a.classes {
			if t.leaving != [seen]float64{} {
				figures = t.figures(figures, n.model.Classes[class].Name, name, a.capacity, lossy)
			}
		}
		if arrivals := totals[i].leaving[completed] + totals[i].lost(); arrivals > 0 {
			for k := range a.seen {
				a.seen[k] /= arrivals
			}
			counts = append(counts, Counts{name, a.time, a.seen})
		}
	}
	return slices.DeleteFunc(figures, func(f Figure) bool { return math.IsNaN(f.Value) }), counts
}

func (t tally) lost() float64 { return t.leaving[lostAtOnce] + t.leaving[lostLate] }

// figures appends the means of a tally, NaN for those that it cannot give.
//
// Times are those of the jobs that complete, so Little's law gives them only if
// lost jobs spend none. Under a fork, a job's wait and service are those of the
// branch that will end last, which no state can tell.
func (t tally) figures(list []Figure, class, resource string, capacity float64, lossy bool) []Figure {
	add := func(metric string, value float64) { list = append(list, Figure{class, resource, metric, value}) }
	flow := t.leaving[completed]
	add("throughput", flow)
	if !math.IsInf(capacity, 1) {
		add("utilization", min(1, t.busy/capacity))
	}
	if lossy {
		add("loss_ratio", t.lost()/(t.lost()+flow))
	}
	if t.leaving[lostLate] > 0 {
		flow = math.NaN()
	}
	if t.forked {
		t.waiting, t.serving = math.NaN(), math.NaN()
	}
	add("response_mean", t.present/flow)
	add("wait_mean", t.waiting/flow)
	add("service_mean", t.serving/flow)
	add("jobs_mean", t.present)
	add("queue_mean", t.waiting)
	return list
}
