package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// findDeadlock fails the run if some jobs wait for units that only they can
// give back. It supposes that every other job will finish, and grants requests
// until none is left that could be met.
func (r *Run) findDeadlock() {
	if !r.guard.nested {
		return
	}
	blocked, pins := r.blocked()
	barred := map[*stock]bool{}
	for before := -1; before != len(blocked); {
		before = len(blocked)
		clear(barred)
		blocked = slices.DeleteFunc(blocked, func(h *holding) bool {
			if p, s := h.pool, h.stock; p.strict && barred[s] || h.Units+pins.units[s] > p.size*(1+1e-9) {
				barred[s] = true
				return false
			}
			pins.change(h.job, -1)
			return true
		})
	}
	if len(blocked) == 0 {
		return
	}
	var names []string
	for s := range barred {
		names = append(names, s.of.name)
	}
	slices.Sort(names)
	r.fail(fmt.Errorf("deadlock by time %.6g: %d jobs wait for units of %s that only they can give back; "+
		"have every class take the pools in the same order, or enlarge them", r.Now(), len(blocked), strings.Join(slices.Compact(names), " and ")))
}

// blocked returns the requests that could be part of a deadlock, in order of arrival.
func (r *Run) blocked() ([]*holding, pins) {
	var blocked []*holding
	pins := pins{map[*stock]float64{}, map[*job]int{}}
	for _, j := range r.jobs {
		// A pool may grow, and a job whose patience will run out frees what it holds.
		if j.asking() && !j.impatient && !j.holds[len(j.holds)-1].pool.varies {
			blocked = append(blocked, j.holds[len(j.holds)-1])
			pins.change(j, 1)
		}
	}
	slices.SortStableFunc(blocked, func(a, b *holding) int { return cmp.Compare(a.Order, b.Order) })
	return blocked, pins
}

// pins are the units held by jobs that are blocked, or have a branch that is.
type pins struct {
	units  map[*stock]float64
	causes map[*job]int
}

func (p pins) change(j *job, by int) {
	for ; j != nil; j = j.parent {
		if p.causes[j] += by; p.causes[j] != max(by, 0) {
			return
		}
		for _, h := range j.holds {
			if h.granted {
				p.units[h.stock] += float64(float64(by) * h.Units)
			}
		}
	}
}
