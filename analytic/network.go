package analytic

import (
	"errors"
	"math"
)

// A Station is a place in a network where jobs queue. The zero Station is one
// server.
type Station struct {
	Servers float64 // 1 unless given; +Inf for a pure delay
	// Speeds, in place of Servers, is the work done in unit time while 1, 2, …
	// jobs are present. Each is above 0, and the last holds for any more.
	Speeds []float64
	// InOrder marks service in order of arrival with a mean that differs by
	// chain. That has no product form, and only Bard's methods read it.
	InOrder bool
}

func (s Station) servers() float64 { return max(s.Servers, 1) }

func (s Station) speed(jobs int) float64 {
	if len(s.Speeds) > 0 {
		return s.Speeds[min(jobs, len(s.Speeds))-1]
	}
	return min(float64(jobs), s.servers())
}

// A Chain is a set of like jobs in a network. It is closed if it has Jobs, and
// otherwise open.
type Chain struct {
	Jobs  int     // the population
	Think float64 // the mean time from a job's end to the start of the next
	Rate  float64 // of the Poisson arrivals of an open chain
	// Demands has, for each station, the mean number of visits by a job times
	// the mean service time of one.
	Demands []float64
	Visits  []float64 // by station; needed only where a station is InOrder
}

// A Steady is the steady state of a network.
type Steady struct {
	Throughput []float64   // by chain
	Response   []float64   // by chain, without thinking
	Residence  [][]float64 // by chain and station: a job's time there, over all its visits

	// Only some methods give these. Jobs[k][n] is the share of the time that
	// station k holds n jobs, and Seen[r][k][n] the share of chain r's arrivals
	// there that find n.
	Jobs [][]float64
	Seen [][][]float64
}

func newSteady(chains, stations int) Steady {
	return Steady{Throughput: make([]float64, chains), Response: make([]float64, chains), Residence: table(chains, stations)}
}

func table(rows, columns int) [][]float64 {
	cells, list := make([]float64, rows*columns), make([][]float64, rows)
	for i := range list {
		list[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return list
}

// settle works out the responses and throughputs from the residence times.
func (s Steady) settle(chains []Chain) Steady {
	for r, c := range chains {
		s.Response[r], s.Throughput[r] = sum(s.Residence[r]), c.Rate
		if c.Jobs > 0 {
			s.Throughput[r] = float64(c.Jobs) / (c.Think + s.Response[r])
		}
	}
	return s
}

// ErrTooLarge is the error of a method that would take more than about a second.
var ErrTooLarge = errors.New("the network is too large")

var (
	errOverloaded = errors.New("the open chains overload the network")
	errServers    = errors.New("the method needs stations that are single servers or pure delays")
	errSpeeds     = errors.New("the method needs stations of fixed speed")
	errOpen       = errors.New("the method needs closed chains")
	errUnsettled  = errors.New("the iteration does not settle")
)

// openLoad returns the work that open chains bring to a station in unit time.
func openLoad(chains []Chain, k int) float64 {
	load := 0.0
	for _, c := range chains {
		if c.Jobs == 0 {
			load += c.Rate * c.Demands[k]
		}
	}
	return load
}

// vectors returns the number of populations up to that of the closed chains.
func vectors(chains []Chain) float64 {
	n := 1.0
	for _, c := range chains {
		n *= float64(c.Jobs) + 1
	}
	return n
}

// simplified solves a network by a method for closed chains at single servers.
//
// A station of c servers becomes one that is c times as fast, and a delay for
// the rest of the service (Seidmann's rule, exact for 1 and for +Inf). Open
// chains slow each server by the share of it that they take.
func simplified(stations []Station, chains []Chain, solve func([]Chain) ([][]float64, error)) (Steady, error) {
	stretch := make([]float64, len(stations))
	for k, st := range stations {
		spare := st.servers() - openLoad(chains, k)
		if len(st.Speeds) > 0 {
			return Steady{}, errSpeeds
		}
		if !(spare > 0) {
			return Steady{}, errOverloaded
		}
		stretch[k] = 1 / spare
	}
	s := newSteady(len(chains), len(stations))
	var closed []Chain
	var index []int
	for r, c := range chains {
		demands := make([]float64, len(stations))
		for k, d := range c.Demands {
			demands[k], s.Residence[r][k] = d*stretch[k], d-d/stations[k].servers()
		}
		if c.Jobs > 0 {
			c.Demands, c.Think = demands, c.Think+sum(s.Residence[r])
			closed, index = append(closed, c), append(index, r)
		}
	}
	present := make([]float64, len(stations))
	if len(closed) > 0 {
		times, err := solve(closed)
		if err != nil {
			return Steady{}, err
		}
		for i, c := range closed {
			throughput := float64(c.Jobs) / (c.Think + sum(times[i]))
			for k, time := range times[i] {
				s.Residence[index[i]][k] += time
				present[k] += throughput * time
			}
		}
	}
	for r, c := range chains {
		for k := 0; c.Jobs == 0 && k < len(stations); k++ {
			s.Residence[r][k] += c.Demands[k] * stretch[k] * (1 + present[k])
		}
	}
	return s.settle(chains), nil
}

// change returns the greatest relative difference between two lists.
func change(before, after []float64) float64 {
	most := 0.0
	for i, x := range after {
		if x != before[i] {
			most = max(most, math.Abs(x-before[i])/max(x, before[i]))
		}
	}
	return most
}
