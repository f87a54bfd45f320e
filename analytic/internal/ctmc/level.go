package ctmc

import (
	"context"
	"slices"
)

// A level is a chain and a coarser one, whose states are groups of its own. This
// is the multi-level method of Horton and Leutenegger (1994): sweeps settle the
// shares of neighbouring states, and the coarser chain those of distant ones,
// which sweeps alone would take thousands of rounds over.
type level struct {
	*matrix
	leaving []float64 // the whole rate out of each state

	band *band // at the coarsest level, which is eliminated

	coarse         *level
	group          []int32 // of each state
	merged         []int32 // the coarse edge that each edge is part of, or -1
	totals, solved []float64
}

// least keeps shares from underflowing to 0, which would cut the chain apart.
const least = 1e-250

// newLevel groups the states by the flows that the shares x give.
func newLevel(m *matrix, x []float64) *level {
	l := &level{matrix: m, leaving: make([]float64, m.states())}
	l.sumRates()
	if m.states() <= 64 {
		l.band = m.band()
		return l
	}
	// Pairs of pairs make each level about a quarter of the one before.
	l.group = m.pairs(x)
	half := l.lump(x)
	again := half.pairs(l.totals)
	for i, g := range l.group {
		l.group[i] = again[g]
	}
	coarse := l.lump(x)
	l.coarse, l.solved = newLevel(coarse, l.totals), make([]float64, coarse.states())
	return l
}

func (l *level) sumRates() {
	clear(l.leaving)
	for e, i := range l.from {
		l.leaving[i] += l.rate[e]
	}
}

// pairs puts each state with a free one that feeds it strongly, or else into
// the group of the one that feeds it most. It returns the group of each.
func (m *matrix) pairs(x []float64) []int32 {
	group, groups := slices.Repeat([]int32{-1}, m.states()), int32(0)
	for j := range group {
		if group[j] >= 0 {
			continue
		}
		from, rate := m.into(j)
		var strongest, free int32
		most, mostFree := -1.0, -1.0
		for e, i := range from {
			flow := x[i] * rate[e]
			if flow > most {
				strongest, most = i, flow
			}
			if flow > mostFree && group[i] < 0 {
				free, mostFree = i, flow
			}
		}
		switch {
		case len(from) == 0:
			group[j], groups = groups, groups+1
		case mostFree >= most/4:
			group[j], group[free], groups = groups, groups, groups+1
		default:
			group[j] = group[strongest]
		}
	}
	return group
}

// lump returns the chain of the groups.
func (l *level) lump(x []float64) *matrix {
	groups := int(slices.Max(l.group)) + 1
	members := collect(groups, func(put func(from, to int32, rate float64)) {
		for i, g := range l.group {
			put(int32(i), g, 0)
		}
	})
	coarse := &matrix{start: make([]int32, 1, groups+1)}
	latest := slices.Repeat([]int32{-1}, groups) // coarse edge from each group
	l.merged = slices.Repeat([]int32{-1}, len(l.from))
	for g := range groups {
		states, _ := members.into(g)
		for _, j := range states {
			for e := l.start[j]; e < l.start[j+1]; e++ {
				source := l.group[l.from[e]]
				if int(source) == g {
					continue
				}
				if latest[source] < coarse.start[g] {
					latest[source], coarse.from = int32(len(coarse.from)), append(coarse.from, source)
				}
				l.merged[e] = latest[source]
			}
		}
		coarse.start = append(coarse.start, int32(len(coarse.from)))
	}
	coarse.rate, l.totals = make([]float64, len(coarse.from)), make([]float64, groups)
	l.restrict(x, coarse)
	return coarse
}

// restrict gives the coarse chain the rates that it has under the shares x.
func (l *level) restrict(x []float64, coarse *matrix) {
	clear(l.totals)
	for i, g := range l.group {
		l.totals[g] += x[i]
	}
	clear(coarse.rate)
	for e, target := range l.merged {
		if target >= 0 {
			coarse.rate[target] += x[l.from[e]] * l.rate[e]
		}
	}
	for e, g := range coarse.from {
		coarse.rate[e] /= l.totals[g]
	}
}

// sweep balances the flow at each state in turn, by the method of Gauss and Seidel.
func (l *level) sweep(x []float64, first, step int) {
	for j := first; j >= 0 && j < len(x); j += step {
		from, rate := l.into(j)
		flow := 0.0
		for e, i := range from {
			flow += x[i] * rate[e]
		}
		if x[j] = flow / l.leaving[j]; x[j] < least {
			x[j] = least
		}
	}
}

// improve moves x towards the steady state.
func (l *level) improve(ctx context.Context, x []float64) {
	if l.coarse == nil {
		if exact, err := l.band.eliminate(ctx, l.matrix); err == nil {
			for i := range x {
				x[i] = max(exact[i], least)
			}
		}
		return
	}
	l.sweep(x, 0, 1)
	normalize(x)
	l.restrict(x, l.coarse.matrix)
	l.coarse.sumRates()
	copy(l.solved, l.totals)
	if l.coarse.improve(ctx, l.solved); l.coarse.coarse != nil {
		l.coarse.improve(ctx, l.solved)
	}
	for i, g := range l.group {
		x[i] = x[i] / l.totals[g] * l.solved[g]
	}
	l.sweep(x, len(x)-1, -1)
	normalize(x)
}
