package ctmc

import (
	"errors"
	"slices"
)

// A matrix holds the edges into each state: those into j are at start[j] up to start[j+1].
type matrix struct {
	start []int32
	from  []int32
	rate  []float64
}

func (m *matrix) states() int { return len(m.start) - 1 }

func (m *matrix) into(j int) (from []int32, rate []float64) {
	return m.from[m.start[j]:m.start[j+1]], m.rate[m.start[j]:m.start[j+1]]
}

func newMatrix(states int, edges []Edge) *matrix {
	return collect(states, func(put func(from, to int32, rate float64)) {
		for _, e := range edges {
			put(e.From, e.To, e.Rate)
		}
	})
}

// collect makes a matrix of the edges that each gives, twice over in the same order.
func collect(states int, each func(put func(from, to int32, rate float64))) *matrix {
	m := &matrix{start: make([]int32, states+1)}
	each(func(_, to int32, _ float64) { m.start[to+1]++ })
	for j := range states {
		m.start[j+1] += m.start[j]
	}
	m.from, m.rate = make([]int32, m.start[states]), make([]float64, m.start[states])
	next := slices.Clone(m.start)
	each(func(from, to int32, rate float64) {
		m.from[next[to]], m.rate[next[to]] = from, rate
		next[to]++
	})
	return m
}

// reversed returns the matrix with every edge turned round.
func (m *matrix) reversed() *matrix {
	return collect(m.states(), func(put func(from, to int32, rate float64)) {
		for j := range m.states() {
			from, rate := m.into(j)
			for e, i := range from {
				put(int32(j), i, rate[e])
			}
		}
	})
}

// reordered returns the matrix of the listed states alone, numbered in that order.
func (m *matrix) reordered(order []int32) *matrix {
	if len(order) == m.states() && slices.IsSorted(order) {
		return m
	}
	number := slices.Repeat([]int32{-1}, m.states())
	for i, state := range order {
		number[state] = int32(i)
	}
	r := &matrix{start: make([]int32, 1, len(order)+1), from: make([]int32, 0, len(m.from)), rate: make([]float64, 0, len(m.from))}
	for _, state := range order {
		from, rate := m.into(int(state))
		for e, i := range from {
			if number[i] >= 0 {
				r.from, r.rate = append(r.from, number[i]), append(r.rate, rate[e])
			}
		}
		r.start = append(r.start, int32(len(r.from)))
	}
	return r
}

// search appends to found, nearest first, the states not yet seen that lead to
// start along the edges of any of the matrices.
func search(start int32, seen []bool, found []int32, matrices ...*matrix) []int32 {
	next := len(found)
	seen[start], found = true, append(found, start)
	for ; next < len(found); next++ {
		for _, m := range matrices {
			from, _ := m.into(int(found[next]))
			for _, i := range from {
				if !seen[i] {
					seen[i], found = true, append(found, i)
				}
			}
		}
	}
	return found
}

// recurrent lists the states that the chain keeps coming back to.
func (m *matrix) recurrent() ([]int32, error) {
	// If some state can be reached from all, the last of these searches starts at such a one.
	n := m.states()
	seen, found, root := make([]bool, n), make([]int32, 0, n), int32(0)
	for state := range int32(n) {
		if !seen[state] {
			root, found = state, search(state, seen, found, m)
		}
	}
	if clear(seen); len(search(root, seen, found[:0], m)) < n {
		return nil, errors.New("the chain can settle in more than one set of states")
	}
	clear(seen)
	found = search(root, seen, found[:0], m.reversed())
	slices.Sort(found)
	return found, nil
}

// levelOrder lists the states by their distance from one at the rim, as Cuthill
// and McKee do, which keeps every edge near the diagonal.
func (m *matrix) levelOrder() []int32 {
	back, seen, order := m.reversed(), make([]bool, m.states()), []int32{0}
	for range 3 {
		clear(seen)
		order = search(order[len(order)-1], seen, order[:0], m, back)
	}
	return order
}
