package build

import (
	"slices"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) walk(n *tree.Node) network.Walk {
	routes := n.Get("routes")
	known := map[string]bool{}
	for _, p := range routes.Pairs {
		known[p.Key.Text] = true
	}
	// node returns the name at n, which must have routes.
	node := func(n *tree.Node) string {
		name := n.String()
		switch {
		case known[name] || b.Err != nil:
		case b.stations.has(name) || b.stations.groups[name] != nil:
			b.Fail(n, "%q has no routes of its own; add them under routes, such as %s: {done: 1}", name, name)
		default:
			choices := []string{network.Done}
			for _, p := range routes.Pairs {
				choices = slices.Insert(choices, len(choices)-1, p.Key.Text)
			}
			b.Fail(n, "the walk has no node %q; %s", name, suggest.Hint(name, choices))
		}
		return name
	}
	route := func(to *tree.Node, p network.Number) network.Route {
		if to.String() == network.Done {
			return network.Route{To: network.Done, P: p}
		}
		return network.Route{To: node(to), P: p}
	}
	bodies := map[string]*tree.Node{}
	for _, p := range n.Get("nodes").Entries() {
		bodies[node(p.Key)] = p.Value
	}
	var w network.Walk
	for _, p := range routes.Pairs {
		at := network.Node{Name: p.Key.Text}
		if body := bodies[at.Name]; body != nil {
			at.Steps = b.steps(body)
		} else {
			at.Steps = []network.Step{b.visit(p.Key, nil)}
		}
		w.Nodes = append(w.Nodes, at)
	}
	w.Start = node(n.Get("start"))
	for i, p := range routes.Pairs {
		at := &w.Nodes[i]
		if p.Value.Kind == tree.Scalar {
			at.Routes = append(at.Routes, route(p.Value, network.Const(1)))
		}
		for _, to := range p.Value.Pairs {
			at.Routes = append(at.Routes, route(to.Key, b.evaluate(to.Value, "the route to "+to.Key.Text)))
		}
	}
	return w
}
