package solve

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// A chart is a chain's steps as a Markov chain, in which a loop of a fixed
// number of rounds is one that ends at random. Point 0 is the start.
type chart struct {
	*system
	net    *net
	queues []int // the queue at each point, or -1
	moves  []move
}

const chartEnd = -1

// flows returns the rate at which jobs go from each queue straight to each
// other. A last row and column are for the outside.
func (s *system) flows(n *net) ([][]float64, error) {
	const maxWork = 2e8
	outside, work := len(n.queues), 0.0
	flows := make([][]float64, outside+1)
	for _, c := range s.chains {
		ch := &chart{system: s, net: n}
		ch.join(ch.steps(s.model.Classes[c.class].Steps, ch.point(-1)), chartEnd, 1)
		points := float64(len(ch.queues))
		if work += points * points * (points + float64(outside)); work > maxWork {
			return nil, errors.New("the routes are too many to follow from queue to queue")
		}
		for i := 0; flows[outside] == nil; i++ {
			flows[i] = make([]float64, outside+1)
		}
		if err := ch.addTo(flows, cmp.Or(c.rate, 1)); err != nil {
			return nil, err
		}
	}
	return flows, nil
}

func (ch *chart) addTo(flows [][]float64, rate float64) error {
	points, outside := len(ch.queues), len(flows)-1
	visits, err := meanVisits(points, ch.moves)
	if err != nil {
		return err
	}
	// next has, from each point, the chance of each queue being the next one.
	passing, reaching := mat.NewDense(points, points, nil), mat.NewDense(points, outside+1, nil)
	for i := range points {
		passing.Set(i, i, 1)
	}
	for _, m := range ch.moves {
		switch {
		case m.to == chartEnd:
			reaching.Set(m.from, outside, reaching.At(m.from, outside)+m.weight)
		case ch.queues[m.to] >= 0:
			reaching.Set(m.from, ch.queues[m.to], reaching.At(m.from, ch.queues[m.to])+m.weight)
		default:
			passing.Set(m.from, m.to, passing.At(m.from, m.to)-m.weight)
		}
	}
	var next mat.Dense
	if next.Solve(passing, reaching) != nil {
		return errIntricate
	}
	for i, from := range ch.queues {
		if i == 0 {
			from = outside
		}
		for to := 0; from >= 0 && to <= outside; to++ {
			if chance := next.At(i, to); chance > 1e-14 {
				flows[from][to] += rate * visits[i] * chance
			}
		}
	}
	return nil
}

func (ch *chart) point(queue int) int {
	ch.queues = append(ch.queues, queue)
	return len(ch.queues) - 1
}

func (ch *chart) join(from, to int, chance float64) int {
	ch.moves = append(ch.moves, move{from, to, share{weight: chance}})
	return to
}

// steps charts a list that begins at a point, and returns the one where it ends.
func (ch *chart) steps(steps []network.Step, at int) int {
	for _, step := range steps {
		at = ch.step(step, at)
	}
	return at
}

func (ch *chart) step(step network.Step, at int) int {
	switch s := step.(type) {
	case network.Use:
		if k, ok := ch.net.index[ch.named[s.Station]]; ok {
			return ch.join(at, ch.point(k), 1)
		}
	case network.Hold:
		if k, ok := ch.net.index[ch.named[s.Pool]]; ok {
			return ch.join(at, ch.point(k), 1)
		}
		return ch.steps(s.Steps, at)
	case network.Choose:
		end := ch.point(-1)
		for i, p := range branchChances(s) {
			ch.join(ch.steps(s.Branches[i].Steps, ch.join(at, ch.point(-1), p)), end, 1)
		}
		return end
	case network.Repeat:
		rounds, begin, end := dist.Mean(fixed(s.Count, 0)), ch.point(-1), ch.point(-1)
		ch.join(at, begin, min(1, rounds))
		ch.join(at, end, 1-min(1, rounds))
		last, leaves := ch.steps(s.Steps, begin), 1/max(1, rounds)
		ch.join(last, begin, 1-leaves)
		return ch.join(last, end, leaves)
	case network.Walk:
		return ch.walk(s, at)
	}
	return at
}

func (ch *chart) walk(s network.Walk, at int) int {
	nodes, points := nodeIndex(s), map[string]int{network.Done: ch.point(-1), s.Start: ch.point(-1)}
	ch.join(at, points[s.Start], 1)
	for open := []string{s.Start}; len(open) > 0; open = open[1:] {
		node := s.Nodes[nodes[open[0]]]
		last := ch.steps(node.Steps, points[node.Name])
		for r, p := range routeChances(node) {
			to := node.Routes[r].To
			if _, known := points[to]; !known && p > 0 {
				points[to], open = ch.point(-1), append(open, to)
			}
			if p > 0 {
				ch.join(last, points[to], p)
			}
		}
	}
	return points[network.Done]
}
