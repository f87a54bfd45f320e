package models

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// routing is a network whose nodes keep a tree of routes to one sink, by the
// protocol in failsafe.go, while links fail and return.
type routing struct {
	nodes, sink int
	links       []analytic.Link
	sons        []int // at the start; nil if no node has one
	outages     []outage
	up, down    float64 // the mean times that a link works, and that it is under repair
}

// An outage takes a link down at a set time.
type outage struct {
	link        int
	from, until float64
}

const (
	maxNodes = 1000
	none     = -1
	// maxWarmUpEvents keeps a run from seeming to hang before it has begun.
	maxWarmUpEvents = 1e9
)

func routingKind() Kind {
	return Kind{Name: "failsafe_routing", build: newRouting, Tables: []string{"links", "sons", "outages"}, Params: []Param{
		{"sink", "0"}, {"up", "inf"}, {"down", "100"},
	}}
}

func newRouting(in *Inputs) standalone.Model {
	m := &routing{up: in.number("up", tiny, math.Inf(1), "a time above 0, or inf"), down: in.positive("down")}
	if m.readLinks(in); in.problem != nil {
		return m
	}
	m.sink = in.whole("sink", 0, m.nodes-1)
	if i := slices.Index(analytic.FailsafeRouting(m.nodes, m.sink, m.links).Distance, math.Inf(1)); i >= 0 {
		in.fail("links", -1, "node %d has no path to the sink; link it, or number the nodes from 0 without gaps", i)
	}
	for i, row := range in.rows("outages", 4, "[node, node, from, until]") {
		o := outage{m.find(row[0], row[1]), row[2], row[3]}
		if o.link == none || !(o.from >= 0 && o.until >= o.from) {
			in.fail("outages", i, "an outage needs the two ends of a link, a start of 0 or more, and an end that is no earlier, or inf")
		}
		if o.until > o.from {
			m.outages = append(m.outages, o)
		}
	}
	if m.readSons(in); in.problem == nil {
		m.checkPace(in)
	}
	return m
}

func (m *routing) readLinks(in *Inputs) {
	rows := in.rows("links", 4, "[node, node, weight, delay]")
	if len(rows) == 0 {
		in.fail("links", -1, "the model needs its links, as in tables: {links: [[0, 1, 5, 2]]}; each is [node, node, weight, delay]")
	}
	isNode := func(x float64) bool { return x >= 0 && x < maxNodes && x == math.Trunc(x) }
	for i, row := range rows {
		switch {
		case !isNode(row[0]) || !isNode(row[1]) || row[0] == row[1]:
			in.fail("links", i, "a link joins two different nodes, which are whole numbers from 0 to %d", maxNodes-1)
		case !(min(row[2], row[3]) >= tiny && max(row[2], row[3]) <= huge):
			in.fail("links", i, "the weight and the delay of a link must be finite and above 0")
		case m.find(row[0], row[1]) != none:
			in.fail("links", i, "nodes %v and %v are linked twice; a link works both ways, so keep one", row[0], row[1])
		default:
			m.links = append(m.links, analytic.Link{A: int(row[0]), B: int(row[1]), Weight: row[2], Delay: row[3]})
			m.nodes = max(m.nodes, int(row[0])+1, int(row[1])+1)
		}
	}
}

func (m *routing) readSons(in *Inputs) {
	rows := in.rows("sons", 2, "[node, its next hop]")
	if rows == nil {
		return
	}
	m.sons = slices.Repeat([]int{none}, m.nodes)
	for i, row := range rows {
		if m.find(row[0], row[1]) == none || int(row[0]) == m.sink || m.sons[int(row[0])] != none {
			in.fail("sons", i, "each node but the sink has one son, which is a neighbour")
			return
		}
		m.sons[int(row[0])] = int(row[1])
	}
	for node := range m.nodes {
		if root(m.sons, node) != m.sink {
			in.fail("sons", -1, "the sons do not lead from node %d to the sink; mend them, or leave the table out", node)
		}
	}
}

// root returns the node at which the sons lead no further, or none if they go round a loop.
func root(sons []int, node int) int {
	for range sons {
		if sons[node] == none {
			return node
		}
		node = sons[node]
	}
	return none
}

// find returns the link between two nodes, or none.
func (m *routing) find(a, b float64) int {
	return slices.IndexFunc(m.links, func(l analytic.Link) bool {
		return float64(l.A) == a && float64(l.B) == b || float64(l.A) == b && float64(l.B) == a
	})
}

func (m *routing) random() bool { return !math.IsInf(m.up, 1) }

func (*routing) Metrics() []string {
	return []string{"cycle_mean", "messages_mean", "routed_ratio", "restart_ratio", "loop_ratio", "distance", "next_hop"}
}

func (m *routing) Resources() []string {
	names := make([]string, m.nodes)
	for i := range names {
		names[i] = "node" + strconv.Itoa(i)
	}
	return names
}

// lasting returns the links that no outage takes down for good.
func (m *routing) lasting() []analytic.Link {
	var left []analytic.Link
	for i, l := range m.links {
		if !slices.ContainsFunc(m.outages, func(o outage) bool { return o.link == i && math.IsInf(o.until, 1) }) {
			left = append(left, l)
		}
	}
	return left
}

func (m *routing) longestDelay() float64 {
	return slices.MaxFunc(m.links, func(a, b analytic.Link) int { return cmp.Compare(a.Delay, b.Delay) }).Delay
}

// WarmUp outlasts the outages. A cycle goes out and back along a path that has no
// node twice, and each cycle puts one more hop of every route right.
func (m *routing) WarmUp() (network.Limit, bool) {
	last, depth := 0.0, 0
	for _, o := range m.outages {
		if last = max(last, o.from); !math.IsInf(o.until, 1) {
			last = max(last, o.until)
		}
	}
	if m.random() {
		last += float64(5 * min(m.up, m.down))
	}
	next := analytic.FailsafeRouting(m.nodes, m.sink, m.lasting()).Next
	for node := range next {
		for hops := 1; next[node] != none; node, hops = next[node], hops+1 {
			depth = max(depth, hops)
		}
	}
	return network.Limit{Time: last + float64(float64((depth+4)*2*m.nodes)*m.longestDelay())}, true
}

// checkPace refuses times that are out of all proportion to the delays.
func (m *routing) checkPace(in *Inputs) {
	warmUp, _ := m.WarmUp()
	cycle := analytic.FailsafeRouting(m.nodes, m.sink, m.lasting()).Cycle
	pace := 1/cmp.Or(cycle, m.longestDelay()) + 1/(m.up+m.down)
	if events := 2 * float64(len(m.links)) * warmUp.Time * pace; events > maxWarmUpEvents {
		in.fail("links", -1, "the warm-up alone would take some %.2g events, and the limit is %g; bring the outages, up and down nearer to the delays",
			events, maxWarmUpEvents)
	}
}

func (*routing) Notes() []string {
	return []string{"a job here is a cycle of updates; unless the scenario gives a warm-up, the figures are those after the last outage has begun or ended"}
}

// Solve gives the routes that the protocol must settle on.
func (m *routing) Solve(context.Context) standalone.Solution {
	const method = "shortest-paths"
	s := standalone.Solution{Rows: []result.Row{exact("loop-freedom", "loop_ratio", 0)}}
	if m.random() {
		s.Notes = []string{leftOut(method, "links fail at random, so the routes never settle")}
		return s
	}
	routes := analytic.FailsafeRouting(m.nodes, m.sink, m.lasting())
	if routes.Messages == 0 {
		return standalone.Solution{Notes: []string{leftOut(method, "the outages cut the sink off for good")}}
	}
	var perNode []result.Row
	routed := 0.0
	for node, name := range m.Resources() {
		if routes.Next[node] != none {
			distance, next := exact(method, "distance", routes.Distance[node]), exact(method, "next_hop", float64(routes.Next[node]))
			distance.Resource, next.Resource = name, name
			perNode, routed = append(perNode, distance, next), routed+1
		}
	}
	s.Rows = slices.Concat([]result.Row{
		exact(method, "cycle_mean", routes.Cycle), exact(method, "messages_mean", float64(routes.Messages)),
		exact(method, "routed_ratio", routed/float64(m.nodes-1)),
	}, s.Rows, perNode)
	return s
}
