package discipline

import (
	"cmp"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// fluidPriority is the hybrid of Asztalos (1979). Each job alternates between
// bursts on one server, under preemptive priority, and pauses elsewhere, all
// exponential. In place of those events, jobs advance as a fluid at the rates
// that they would have in the long run. The less of the server a job had in the
// last window, the higher it ranks.
type fluidPriority struct {
	pause, window float64
	jobs          []*serve.Job // by rank
	shares        []float64    // of the server, by rank; the jobs beyond it get none
	transform     []float64
	now           float64
	windowEnd     float64
	due           *serve.Job // the next to finish, or nil if the window ends first
}

// A job's service in the last window, and in all before the present one.
const (
	markLastUse = iota
	markEarlierUse
)

func newFluidPriority(s setting) serve.Discipline {
	return &fluidPriority{pause: s.Pause, window: cmp.Or(s.Window, math.Inf(1))}
}

func byLastUse(a, b *serve.Job) int {
	return cmp.Or(cmp.Compare(a.Mark[markLastUse], b.Mark[markLastUse]), cmp.Compare(a.Order, b.Order))
}

func (f *fluidPriority) Add(j *serve.Job) {
	if len(f.jobs) == 0 {
		f.now = j.Since
		f.windowEnd = (math.Floor(f.now/f.window) + 1) * f.window
	}
	i, _ := slices.BinarySearchFunc(f.jobs, j, byLastUse)
	f.jobs = slices.Insert(f.jobs, i, j)
}

func (f *fluidPriority) Remove(j *serve.Job) { f.jobs = without(f.jobs, j) }

func (f *fluidPriority) Elapse(time, speed float64) {
	f.now += time
	for i, j := range f.jobs {
		waited, served := f.gain(i, time, speed)
		j.Waited, j.Served, j.Left = j.Waited+waited, j.Served+served, max(0, j.Left-float64(served*speed))
	}
}

// gain divides a time for the job of a rank into wait and service. The rest is pauses.
func (f *fluidPriority) gain(rank int, time, speed float64) (waited, served float64) {
	j := f.jobs[rank]
	if rank >= len(f.shares) {
		return time, 0
	}
	if served = float64(time * f.shares[rank]); rank == 0 {
		return 0, served
	}
	return max(0, time-served-float64(served*speed/j.Work*j.Bursts*f.pause)), served
}

func (f *fluidPriority) Progress(j *serve.Job, time, speed float64) (waited, served float64) {
	waited, served = f.gain(slices.Index(f.jobs, j), time, speed)
	return j.Waited + waited, j.Served + served
}

func (f *fluidPriority) Next(speed float64, _ int) float64 {
	if len(f.jobs) == 0 {
		return math.Inf(1)
	}
	// The cost grows with the square of the jobs, but the shares fall off so
	// fast that most of a long queue can be left out.
	for n := 16; !f.solve(min(n, len(f.jobs)), speed) && n < len(f.jobs); n *= 2 {
		continue
	}
	next := max(0, f.windowEnd-f.now)
	f.due = nil
	for i, j := range f.jobs {
		if j.Left == 0 {
			next, f.due = 0, j
		} else if i < len(f.shares) && f.shares[i] > 0 && j.Left/(speed*f.shares[i]) <= next {
			next, f.due = j.Left/(speed*f.shares[i]), j
		}
	}
	return next
}

// solve works out the shares of the first n jobs from the busy period of the
// jobs above each: its mean, and its Laplace transform at the multiples of the
// rate of return from a pause. It reports whether they leave nothing for others.
func (f *fluidPriority) solve(n int, speed float64) bool {
	f.shares = f.shares[:0]
	f.transform = slices.Grow(f.transform[:0], n+1)[:n+1]
	phi, rate := f.transform, 1/f.pause
	for k := range phi {
		phi[k] = 1
	}
	busy, idle := 0.0, 1.0
	for rank, j := range f.jobs[:n] {
		above, burst := float64(rank), j.Work/(speed*j.Bursts)
		returns := float64(above * rate)
		stretched := float64(burst * (1 + float64(returns*busy)))
		busy = (float64(above*(busy+float64((1-phi[0])*stretched))) + stretched) / (above + 1)
		for k := range n - rank {
			g := 1 / (1 + float64(burst*(float64(float64(k+1)*rate)+float64(returns*(1-phi[k])))))
			phi[k] = (float64(above*(phi[k+1]+float64((phi[k]-phi[k+1])*g))) + g) / (above + 1)
		}
		left := 1 / (1 + float64((returns+rate)*busy))
		f.shares = append(f.shares, max(0, idle-left))
		if idle = left; idle < 1e-18 {
			return true
		}
	}
	return false
}

func (f *fluidPriority) Finish() *serve.Job {
	if f.due != nil {
		f.Remove(f.due)
		return f.due
	}
	f.now = f.windowEnd
	f.windowEnd = (math.Round(f.now/f.window) + 1) * f.window
	for _, j := range f.jobs {
		j.Mark[markLastUse], j.Mark[markEarlierUse] = j.Served-j.Mark[markEarlierUse], j.Served
	}
	slices.SortFunc(f.jobs, byLastUse)
	return nil
}
