package analytic

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Parallel is a set of queues side by side, whose routing and speeds may depend
// on the numbers of jobs in all of them. All times are exponential.
type Parallel struct {
	Room []int // for jobs in each queue; an arrival at a full one is lost
	// Rates sets the rates at which jobs join and leave each queue while they hold so many.
	Rates func(jobs []int, joining, leaving []float64)
}

// A Joint is the steady state of queues side by side.
type Joint struct {
	Queues  []Occupancy
	Total   []float64 // the share of the time with 0, 1, 2, … jobs in all
	AllBusy float64   // and that with none of the queues empty
}

const maxParallel = 250_000

var errTooManyStates = errors.New("the queues have more than 250000 states together")

// each calls visit for every state in turn, with the first queue counting fastest.
func (p Parallel) each(visit func(state int, jobs []int)) error {
	states := 1
	for _, room := range p.Room {
		if states *= min(room, maxParallel) + 1; states > maxParallel {
			return errTooManyStates
		}
	}
	jobs := make([]int, len(p.Room))
	for state := range states {
		visit(state, jobs)
		for k := range jobs {
			if jobs[k]++; jobs[k] <= p.Room[k] {
				break
			}
			jobs[k] = 0
		}
	}
	return nil
}

// Solve returns the exact steady state, from the Markov chain.
func (p Parallel) Solve(ctx context.Context) (Joint, error) {
	var chain MarkovChain
	joining, leaving := make([]float64, len(p.Room)), make([]float64, len(p.Room))
	err := p.each(func(state int, jobs []int) {
		p.Rates(jobs, joining, leaving)
		for k, stride := 0, 1; k < len(jobs); k, stride = k+1, stride*(p.Room[k]+1) {
			if jobs[k] < p.Room[k] {
				chain.Add(state, state+stride, joining[k])
			}
			if jobs[k] > 0 {
				chain.Add(state, state-stride, leaving[k])
			}
		}
	})
	if err != nil {
		return Joint{}, err
	}
	shares, err := chain.Stationary(ctx)
	if err != nil {
		return Joint{}, err
	}
	j := Joint{Total: []float64{0}}
	for _, room := range p.Room {
		j.Queues, j.Total = append(j.Queues, Occupancy{Jobs: make([]float64, room+1)}), append(j.Total, make([]float64, room)...)
	}
	err = p.each(func(state int, jobs []int) {
		p.Rates(jobs, joining, leaving)
		j.enter(shares[state], jobs, leaving)
	})
	for k, q := range j.Queues {
		j.Queues[k].Response = meanOf(q.Jobs) / q.Throughput
	}
	return j, err
}

func (j *Joint) enter(share float64, jobs []int, leaving []float64) {
	total := 0
	for k, n := range jobs {
		if j.Queues[k].Jobs[n] += share; n > 0 {
			j.Queues[k].Throughput += share * leaving[k]
		}
		total += n
	}
	if j.Total[total] += share; !slices.Contains(jobs, 0) {
		j.AllBusy += share
	}
}

// solveUnlimited gives each queue more room until it is hardly ever full.
func (p Parallel) solveUnlimited(ctx context.Context) (Joint, error) {
	const negligible = 1e-13
	for {
		j, err := p.Solve(ctx)
		if err != nil {
			return Joint{}, err
		}
		enough := true
		for k, room := range p.Room {
			if jobs := j.Queues[k].Jobs; jobs[room] > negligible {
				// The tail is about geometric, away from the cut.
				decay := max(0, math.Log(jobs[room/2]/jobs[3*room/4])/float64(3*room/4-room/2))
				p.Room[k], enough = room+int(min(1.1*math.Log(jobs[room]/negligible)/decay+2, 4*float64(room))), false
			}
		}
		if enough {
			return j, nil
		}
	}
}

// Approximate treats the queues as independent: each in turn is solved with its
// rates averaged over the others, until nothing changes. This is the method of
// Kurinckx and Pujolle, "Analytic methods for multiprocessor system modelling"
// (1979). It is exact only if no rate depends on another queue, and is about 10%
// low for jobs that join the shorter of two queues.
func (p Parallel) Approximate() ([]Occupancy, error) {
	n := len(p.Room)
	var rates []float64 // of joining and of leaving, state by state
	err := p.each(func(state int, jobs []int) {
		rates = append(rates, make([]float64, 2*n)...)
		p.Rates(jobs, rates[2*n*state:][:n], rates[2*n*state+n:])
	})
	if err != nil {
		return nil, err
	}
	queues := make([]Occupancy, n)
	for k, room := range p.Room {
		queues[k].Jobs = slices.Repeat([]float64{1 / float64(room+1)}, room+1)
	}
	const maxWork = 3e8
	for range min(5000, maxWork/(n*len(rates))) {
		change := 0.0
		for k := range queues {
			next := p.alone(k, queues, rates)
			change, queues[k] = change+math.Abs(meanOf(next.Jobs)-meanOf(queues[k].Jobs)), next
		}
		if change < 1e-10 {
			return queues, nil
		}
	}
	return nil, errors.New("the iteration over the queues did not settle")
}

// alone solves queue k against the distributions of the others.
func (p Parallel) alone(k int, queues []Occupancy, rates []float64) Occupancy {
	joining, leaving := make([]float64, p.Room[k]+1), make([]float64, p.Room[k]+1)
	_ = p.each(func(state int, jobs []int) { // the caller has been through them once
		weight := 1.0
		for other, n := range jobs {
			if other != k {
				weight *= queues[other].Jobs[n]
			}
		}
		joining[jobs[k]] += weight * rates[2*len(jobs)*state+k]
		leaving[jobs[k]] += weight * rates[(2*state+1)*len(jobs)+k]
	})
	return BirthDeath(p.Room[k], func(n int) float64 { return joining[n] }, func(n int) float64 { return leaving[n] })
}
