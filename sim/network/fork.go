package network

import (
	"fmt"
	"slices"
)

// spawn returns a job that does some of the steps of j. It does not yet move.
func (r *Run) spawn(j *job) *job {
	k := r.newJob()
	k.parent, k.class, k.origin, k.label, k.Type = j, j.class, j.origin, j.label, j.Type
	k.born, k.start, k.number, k.record = j.born, inf, j.number, j.record
	k.wait, k.service, k.delay = 0, 0, 0
	values := j.traits()
	k.assume(&values)
	copy(k.fields, j.fields)
	j.branches++
	r.branches++
	return k
}

// fork sends off the branches. It returns the instruction to go on with if they have all ended at once.
func (r *Run) fork(j *job, in *instruction) *instruction {
	copies := in.whole(j)
	if n := copies * float64(len(in.branches)); n > maxAtOnce || r.system.present+r.branches > r.guard.terminals+maxPresent {
		r.fail(in.amount.scale.place.error(fmt.Sprintf("make too many branches %s; the limit is %d at a time", r.moment(j), maxAtOnce)))
		return nil
	}
	j.branches = 1 // keeps the join from happening before all have set out
	for range int(copies) {
		for _, first := range in.branches {
			r.advance(r.spawn(j), first)
		}
	}
	if j.branches--; j.branches > 0 {
		return nil
	}
	return r.afterJoin(j)
}

// rejoin ends a branch, and lets its parent go on if it was the last.
func (r *Run) rejoin(k *job) {
	j := k.parent
	wait, service, delay := k.wait, k.service, k.delay
	j.start = earlier(j.start, k.start)
	k.parent = nil
	r.branches--
	r.retire(k)
	if j.branches--; j.branches > 0 {
		return
	}
	if st := j.at.station; st != nil {
		r.endDelegated(st, j, wait, service)
		return
	}
	j.wait, j.service, j.delay = j.wait+wait, j.service+service, j.delay+delay
	if next := r.afterJoin(j); next != nil {
		r.advance(j, next)
	}
}

func (r *Run) afterJoin(j *job) *instruction {
	if j.doomed {
		j.doomed = false
		r.lose(j)
		return nil
	}
	return j.at.next
}

// sharing returns how many parents up the steps being compiled find a field.
func (c *compiler) sharing(field string) (up int) {
	for up < len(c.forks) && slices.Contains(c.forks[len(c.forks)-1-up], field) {
		up++
	}
	return up
}

func (j *job) ancestor(up int) *job {
	for range up {
		j = j.parent
	}
	return j
}
