package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A graph is the paths that jobs can take.
type graph struct {
	*report
	places map[string]int // the node of each resource
	nodes  []chart.Node
	edges  []chart.Edge
}

// An exit is an arrow that awaits the place it leads to.
type exit struct {
	from  int
	share float64 // of the jobs that leave there; NaN if it cannot be told
}

func leaving(node int) []exit { return []exit{{node, 1}} }

// narrowed returns the exits that a share of the jobs take.
func narrowed(exits []exit, share float64) []exit {
	exits = slices.Clone(exits)
	for i := range exits {
		exits[i].share *= share
	}
	return exits
}

func (g *graph) bare(lines ...string) int {
	g.nodes = append(g.nodes, chart.Node{Shape: chart.Bare, Lines: lines})
	return len(g.nodes) - 1
}

func (g *graph) resource(name, about string, shape chart.Shape) {
	node := chart.Node{Shape: shape, Lines: []string{name, about}, Fill: g.utilization(name)}
	if text := g.index.Find(result.All, name, "utilization").Brief(3); text != "" {
		node.Lines = append(node.Lines, text)
	}
	if name == result.System {
		node.Lines[0] = "servers"
	}
	busiest := g.index.Busiest()
	node.Alert = busiest != nil && busiest.Resource == name
	g.places[name], g.nodes = len(g.nodes), append(g.nodes, node)
}

// lead ends the exits at a node, and returns the exit from that.
func (g *graph) lead(exits []exit, to int) []exit {
	for _, e := range exits {
		edge := chart.Edge{From: e.from, To: to}
		if e.share < 1-1e-9 {
			edge.Label = digest.Round(e.share, 2)
		}
		g.connect(edge)
	}
	return leaving(to)
}

func (g *graph) connect(edge chart.Edge) {
	if i := slices.IndexFunc(g.edges, func(old chart.Edge) bool { return old.From == edge.From && old.To == edge.To }); i >= 0 {
		g.edges[i].Label = "" // several paths share it
	} else if len(g.edges) <= maxEdges {
		g.edges = append(g.edges, edge)
	}
}

// enter leads the exits to each node at which some steps can begin.
func (g *graph) enter(exits []exit, entrances []int) {
	if len(entrances) > 1 {
		exits = narrowed(exits, math.NaN())
	}
	for _, to := range entrances {
		g.lead(exits, to)
	}
}

// followQueue draws the system of a replay without a scenario, whose pool comes before its servers.
func (g *graph) followQueue() {
	queue, source := g.Replay.Queue, g.bare("trace")
	g.nodes[source].Source = true
	exits := leaving(source)
	names := g.index.Resources
	if len(names) == 0 {
		names = []string{result.System}
	}
	for i, name := range slices.Backward(names) {
		if i == 0 {
			g.resource(name, cmp.Or(queue.Discipline, "fcfs"), chart.Box)
		} else {
			g.resource(name, fmt.Sprint("room for ", queue.Memory), chart.DashedBox)
		}
		exits = g.lead(exits, g.places[name])
	}
	if queue.Terminals > 0 {
		g.nodes[source].Lines = append(g.nodes[source].Lines, digest.Count(queue.Terminals, "terminal", "terminals"))
		g.lead(exits, source)
	} else {
		g.lead(exits, g.bare(network.Done))
	}
}

func (g *graph) follow(m *network.Model) {
	// The sources come first, which puts them on the left.
	sources := map[string]int{}
	for i := range m.Classes {
		switch c := &m.Classes[i]; {
		case c.Terminals != nil:
			sources[c.Name] = g.bare(c.Name, digest.Count(c.Terminals.Count, "terminal", "terminals"))
		case c.Arrivals != nil:
			sources[c.Name] = g.bare(c.Name, "arrivals")
		case c.Traced():
			sources[c.Name] = g.bare(c.Name, "trace")
		}
	}
	for i := range g.nodes {
		g.nodes[i].Source = true
	}
	for _, s := range m.Stations {
		g.resource(s.Name, describe(&s), chart.Box)
	}
	for _, p := range m.Pools {
		g.resource(p.Name, "pool of "+quantity(p.Size), chart.DashedBox)
	}
	var ending []exit
	for i := range m.Classes {
		c := &m.Classes[i]
		if source, fed := sources[c.Name]; fed && len(g.nodes) <= maxNodes {
			if exits := g.steps(leaving(source), c.Steps); c.Terminals != nil {
				g.lead(exits, source)
			} else {
				ending = append(ending, exits...)
			}
		}
	}
	if len(ending) > 0 {
		g.lead(ending, g.bare(network.Done))
	}
}

func describe(s *network.Station) string {
	switch d := s.Device.(type) {
	case device.Disk:
		if d.Bus != "" {
			return "disk on " + d.Bus
		}
		return "disk"
	case device.Bus:
		return "bus"
	case device.FileProcessor:
		return "file processor"
	}
	return quantity(s.Servers) + " × " + s.Discipline.String()
}

func (g *graph) delay(time network.Draw) int {
	if d := time.Fixed(); d != nil {
		return g.bare("delay", digest.Round(d.Moment(1), 3)+" "+g.Table.TimeUnit)
	}
	return g.bare("delay")
}

func quantity(n network.Number) string {
	if f := n.Formula(); f != nil {
		return "varying"
	}
	return digest.Round(n.Or(1), 4)
}

func (g *graph) steps(exits []exit, steps []network.Step) []exit {
	for _, step := range steps {
		switch s := step.(type) {
		case network.Use:
			exits = g.lead(exits, g.places[s.Station])
		case network.Delay:
			exits = g.lead(exits, g.delay(s.Time))
		case network.Await:
			exits = g.lead(exits, g.bare("await"))
		case network.Hold:
			exits = g.steps(g.lead(exits, g.places[s.Pool]), slices.Concat(s.Entry, s.Steps))
		case network.Repeat:
			exits = g.repeat(exits, s)
		case network.Walk:
			exits = g.walk(exits, s)
		case network.Fork:
			fork := g.lead(exits, g.bare("fork"))
			exits = g.lead(g.branches(len(s.Branches), func(i int) []exit { return g.steps(fork, s.Branches[i]) }), g.bare("join"))
		case network.Pick:
			exits = g.branches(len(s.Among), func(i int) []exit { return g.lead(narrowed(exits, math.NaN()), g.places[s.Among[i].Station]) })
		case network.Choose:
			exits = g.branches(len(s.Branches), func(i int) []exit { return g.steps(narrowed(exits, s.Branches[i].P.Or(1)), s.Branches[i].Steps) })
		}
	}
	return exits
}

// branches gathers the exits of several paths, one from each node.
func (g *graph) branches(n int, path func(int) []exit) (exits []exit) {
	for i := range n {
		for _, e := range path(i) {
			if k := slices.IndexFunc(exits, func(old exit) bool { return old.from == e.from }); k >= 0 {
				exits[k].share += e.share
			} else {
				exits = append(exits, e)
			}
		}
	}
	return exits
}

// entrances follows steps whose predecessors are not yet known, as in a loop, and
// returns the nodes at which they can begin.
func (g *graph) entrances(body func(from []exit) []exit) (entrances []int, exits []exit) {
	const junction = -1
	outer := g.edges
	g.edges = nil
	exits = body(leaving(junction))
	inner := g.edges
	g.edges = outer
	for _, e := range inner {
		if e.From == junction {
			entrances = append(entrances, e.To)
		} else {
			g.connect(e)
		}
	}
	return entrances, slices.DeleteFunc(exits, func(e exit) bool { return e.from == junction })
}

func (g *graph) repeat(before []exit, s network.Repeat) []exit {
	entrances, exits := g.entrances(func(from []exit) []exit { return g.steps(from, s.Steps) })
	if len(entrances) == 0 {
		return before
	}
	exits = narrowed(exits, math.NaN()) // some go round again
	g.enter(before, entrances)
	g.enter(exits, entrances)
	return exits
}

func (g *graph) walk(before []exit, s network.Walk) (done []exit) {
	entrances, exits := map[string][]int{}, map[string][]exit{}
	for _, n := range s.Nodes {
		entrances[n.Name], exits[n.Name] = g.entrances(func(from []exit) []exit { return g.steps(from, n.Steps) })
		if len(entrances[n.Name]) == 0 {
			node := g.bare(n.Name)
			entrances[n.Name], exits[n.Name] = []int{node}, leaving(node)
		}
	}
	g.enter(before, entrances[s.Start])
	for _, n := range s.Nodes {
		for _, route := range n.Routes {
			if route.P.Or(1) == 0 {
				continue
			}
			from := narrowed(exits[n.Name], route.P.Or(1))
			if route.To == network.Done {
				done = append(done, from...)
			}
			g.enter(from, entrances[route.To])
		}
	}
	return done
}
