package discipline

import (
	"cmp"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// weighted is processor sharing in proportion to the jobs' weights, with no job
// getting more than one server. Jobs of one weight share a virtual clock, so an
// event costs time for each distinct weight and not for each job.
type weighted struct {
	groups []*group // heaviest first
	spare  []*group
	due    *group // has the next job to finish
}

type group struct {
	sharing
	weight float64
}

func (w *weighted) find(j *serve.Job) (int, bool) {
	return slices.BinarySearchFunc(w.groups, j.Weight, func(g *group, weight float64) int { return cmp.Compare(weight, g.weight) })
}

func (w *weighted) Add(j *serve.Job) {
	i, found := w.find(j)
	if !found {
		if len(w.spare) == 0 {
			w.spare = append(w.spare, new(group))
		}
		last := len(w.spare) - 1
		w.groups, w.spare = slices.Insert(w.groups, i, w.spare[last]), w.spare[:last]
		w.groups[i].weight = j.Weight
	}
	w.groups[i].Add(j)
}

func (w *weighted) Remove(j *serve.Job) {
	i, _ := w.find(j)
	w.groups[i].Remove(j)
	w.prune(i)
}

func (w *weighted) prune(i int) {
	if g := w.groups[i]; g.jobs.Len() == 0 {
		w.groups, w.spare = slices.Delete(w.groups, i, i+1), append(w.spare, g)
	}
}

// allot works out each group's share. What the heaviest cannot use goes to the others.
func (w *weighted) allot(servers int) {
	weights := 0.0
	for _, g := range slices.Backward(w.groups) {
		weights += float64(g.weight * float64(g.jobs.Len()))
		g.share = weights // for now, that of this group and all lighter ones
	}
	free, jobs := float64(servers), 0
	for _, g := range w.groups {
		jobs += g.jobs.Len()
	}
	for _, g := range w.groups {
		if g.share = min(1, free*g.weight/g.share); jobs <= servers {
			g.share = 1
		}
		free = max(0, free-float64(g.share*float64(g.jobs.Len())))
	}
}

func (w *weighted) Elapse(time, speed float64) {
	for _, g := range w.groups {
		g.Elapse(time, speed)
	}
}

func (w *weighted) Next(speed float64, servers int) float64 {
	w.allot(servers)
	next := math.Inf(1)
	for _, g := range w.groups {
		if time := g.next(speed); time < next {
			next, w.due = time, g
		}
	}
	return next
}

func (w *weighted) Finish() *serve.Job {
	j := w.due.Finish()
	w.prune(slices.Index(w.groups, w.due))
	return j
}

func (w *weighted) Progress(j *serve.Job, time, speed float64) (waited, served float64) {
	i, _ := w.find(j)
	return w.groups[i].Progress(j, time, speed)
}
