package analytic

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
)

// A Link joins two nodes, alike in both directions. Its weight and delay are above 0.
type Link struct {
	A, B          int
	Weight, Delay float64
}

// Routes lead from every node to one sink.
type Routes struct {
	Distance []float64 // +Inf where there is no path
	Next     []int     // the lowest neighbour on a shortest path, or -1
	Cycle    float64   // the time that one cycle of updates takes
	Messages int       // in one cycle
}

// FailsafeRouting gives the state in which Segall's protocol (1979) settles once
// no link changes: the shortest paths, here by Dijkstra's method. In a cycle each
// node tells its other neighbours when it has heard from its next hop, and tells
// that one when it has heard from them all.
func FailsafeRouting(nodes, sink int, links []Link) Routes {
	g, from := simple.NewWeightedUndirectedGraph(0, inf), make([][]Link, nodes)
	for node := range nodes {
		g.AddNode(simple.Node(node))
	}
	for _, l := range links {
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(l.A), simple.Node(l.B), l.Weight))
		from[l.A], from[l.B] = append(from[l.A], l), append(from[l.B], Link{l.B, l.A, l.Weight, l.Delay})
	}
	r := Routes{Distance: make([]float64, nodes), Next: slices.Repeat([]int{-1}, nodes)}
	var reached []int
	for node, tree := 0, path.DijkstraFrom(simple.Node(sink), g); node < nodes; node++ {
		if r.Distance[node] = tree.WeightTo(int64(node)); r.Distance[node] < inf {
			reached = append(reached, node)
			r.Messages += len(from[node])
		}
	}
	slices.SortFunc(reached, func(a, b int) int { return cmp.Compare(r.Distance[a], r.Distance[b]) })

	told, answered := make([]float64, nodes), make([]float64, nodes)
	for _, node := range reached[1:] {
		for _, l := range from[node] {
			if r.Distance[l.B]+l.Weight == r.Distance[node] && (r.Next[node] < 0 || l.B < r.Next[node]) {
				r.Next[node], told[node] = l.B, told[l.B]+l.Delay
			}
		}
	}
	for _, node := range slices.Backward(reached) {
		for _, l := range from[node] {
			sent := told[l.B]
			if r.Next[l.B] == node {
				sent = answered[l.B]
			}
			answered[node] = max(answered[node], sent+l.Delay)
		}
	}
	r.Cycle = answered[sink]
	return r
}
