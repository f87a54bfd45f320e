package jmt

import (
	"slices"
	"strings"
)

// write returns the steps for legs, of which the first is the start. They are a
// plain list for as long as there is only one way on, and a walk from there.
func (s *simulation) write(legs []leg) (steps []string) {
	arrivals := map[stop]int{}
	for _, l := range legs {
		for _, m := range l.moves {
			arrivals[m.to]++
		}
	}
	// The legs are in the order found, so the only way on leads to the next.
	for entered := 0; len(legs) > 0; entered = 1 {
		l := legs[0]
		onward := slices.ContainsFunc(l.moves, func(m move) bool { return m.to.node != nil })
		if l.node != nil && arrivals[l.stop] > entered || onward && len(l.moves) > 1 {
			return append(steps, s.walk(legs)...)
		}
		steps, legs = append(steps, l.steps...), legs[1:]
	}
	return steps
}

func (s *simulation) walk(legs []leg) []string {
	start := "start"
	for s.nodes[start] != nil {
		start += "_"
	}
	name := func(at stop) string {
		if s.switches {
			return quoted(at.node.name + " as " + at.class)
		}
		return label(at.node.name)
	}
	var routes, nodes []string
	for i, l := range legs {
		here := start
		if l.node != nil {
			here = name(l.stop)
		}
		if i == 0 {
			start = here
		}
		var order []string
		shares := map[string]float64{}
		for _, m := range l.moves {
			to := "done"
			if m.to.node != nil {
				to = name(m.to)
			}
			if shares[to] == 0 {
				order = append(order, to)
			}
			shares[to] += m.p
		}
		for j, to := range order {
			order[j] = to + ": " + figure(shares[to])
		}
		routes = append(routes, here+": {"+strings.Join(order, ", ")+"}")
		switch {
		case len(l.steps) == 0:
			nodes = append(nodes, here+": []")
		case !slices.Equal(l.steps, item("use: "+here)):
			nodes = append(nodes, under(here+":", l.steps)...)
		}
	}
	return item(under("walk:", slices.Concat([]string{"start: " + start}, under("routes:", routes), under("nodes:", nodes)))...)
}
