package solve

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// maxStops limits a walk, whose equations take the cube of their number to solve.
const maxStops = 2000

func (f *follower) repeat(s network.Repeat, from state) spread {
	count := fixed(s.Count, 0)
	if count == nil {
		return f.fail(errVaries)
	}
	if rounds, ok := constant(count); !ok || rounds > 1 {
		from.past = queues // or at least no later round sees a plain stream
	}
	ways := map[state]passage{}
	round := func(now spread) (next spread) {
		for _, at := range now {
			if _, ok := ways[at.state]; !ok {
				ways[at.state] = f.pass(s.Steps, at.state)
			}
			next = next.plus(ways[at.state].exits, at.weight)
		}
		return next
	}
	entries, exits := f.rounds(count, certain(from), round)
	for at, way := range ways {
		times := 0.0
		if i := slices.IndexFunc(entries, func(s share) bool { return s.state == at }); i >= 0 {
			times = entries[i].weight
		}
		way.taken(times)
	}
	return exits
}

// rounds follows a loop until a round no longer changes the chances of the
// states. It returns how many rounds begin in each, and the chances at the end.
func (f *follower) rounds(count dist.Distribution, now spread, round func(spread) spread) (entries, exits spread) {
	left, going := dist.Mean(count), 1.0
	for k := 1.0; going > 1e-17; k++ {
		next := round(now)
		if slices.EqualFunc(now, next, func(a, b share) bool { return a.state == b.state && near(a.weight, b.weight) }) {
			break
		}
		more := atLeast(count, k)
		if f.budget -= 1 + len(now); math.IsNaN(more) || f.budget < 0 {
			return nil, f.fail(errIntricate)
		}
		entries, exits = entries.plus(now, more), exits.plus(now, going-more)
		now, going, left = next, more, left-more
	}
	if going <= 1e-17 {
		left = 0
	}
	return entries.plus(now, max(0, left)), exits.plus(now, going)
}

// atLeast returns the chance of k rounds or more, or NaN if it depends on how
// a random count is rounded.
func atLeast(count dist.Distribution, k float64) float64 {
	if rounds, ok := constant(count); ok {
		return max(0, min(1, rounds-k+1))
	}
	if below := count.CDF(k - 1); below == count.CDF(math.Nextafter(k, 0)) {
		return 1 - below
	}
	return math.NaN()
}

// A stop is a node of a walk, with the state in which a job comes to it.
type stop struct {
	node int
	state
}

// A move leads from one stop to another, or out of the walk if to is -1.
type move struct {
	from, to int
	share
}

func (f *follower) walk(s network.Walk, from state) spread {
	ways, moves := f.explore(s, from)
	if f.err != nil {
		return nil
	}
	visits, err := meanVisits(len(ways), moves)
	if err != nil {
		return f.fail(err)
	}
	for i, way := range ways {
		way.taken(visits[i])
	}
	var exits spread
	for _, m := range moves {
		if m.to < 0 {
			exits = exits.plus(spread{m.share}, visits[m.from])
		}
	}
	total := 0.0
	for _, e := range exits {
		total += e.weight
	}
	for i := range exits {
		exits[i].weight /= total
	}
	return exits
}

// explore finds every stop that a job can reach, the start being the first.
func (f *follower) explore(s network.Walk, from state) (ways []passage, moves []move) {
	nodes := nodeIndex(s)
	stops := []stop{{nodes[s.Start], from}}
	index := map[stop]int{stops[0]: 0}
	find := func(at stop) int {
		if _, ok := index[at]; !ok {
			index[at], stops = len(stops), append(stops, at)
		}
		return index[at]
	}
	for i := 0; i < len(stops) && f.err == nil; i++ {
		node := s.Nodes[stops[i].node]
		ways = append(ways, f.pass(node.Steps, stops[i].state))
		for r, p := range routeChances(node) {
			for _, exit := range ways[i].exits {
				m := move{i, -1, share{exit.state, exit.weight * p}}
				if next := node.Routes[r].To; next != network.Done && p > 0 {
					m.to = find(stop{nodes[next], exit.state})
				}
				moves = append(moves, m)
			}
			if math.IsNaN(p) {
				f.fail(errVaries)
			}
		}
	}
	return ways, moves
}

func nodeIndex(s network.Walk) map[string]int {
	nodes := make(map[string]int, len(s.Nodes))
	for i, n := range s.Nodes {
		nodes[n.Name] = i
	}
	return nodes
}

// meanVisits solves the traffic equations for a job that starts at stop 0.
func meanVisits(n int, moves []move) ([]float64, error) {
	if n > maxStops {
		return nil, errors.New("a walk has too many nodes to solve its traffic equations")
	}
	balance, start := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	start.SetVec(0, 1)
	// Summing the ways out, rather than taking a loop from 1, keeps the digits.
	for _, m := range moves {
		if m.to != m.from {
			balance.Set(m.from, m.from, balance.At(m.from, m.from)+m.weight)
		}
		if m.to != m.from && m.to >= 0 {
			balance.Set(m.to, m.from, balance.At(m.to, m.from)-m.weight)
		}
	}
	var visits mat.VecDense
	if visits.SolveVec(balance, start) != nil {
		return nil, errors.New("a walk so seldom ends that its traffic equations cannot be solved")
	}
	return visits.RawVector().Data, nil
}
