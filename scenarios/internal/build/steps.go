package build

import (
	"slices"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/scenarios/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) steps(n *tree.Node) []network.Step {
	var steps []network.Step
	for _, item := range n.Elements() {
		if b.Err != nil {
			return nil
		}
		step := b.step(item)
		steps, b.origins = append(steps, step), append(b.origins, origin{step: step, node: item})
	}
	return steps
}

func (b *Builder) step(n *tree.Node) network.Step {
	switch {
	case n.Get("use") != nil:
		return network.Use{Station: b.refer(n.Get("use"), &b.stations), Service: b.draw(n, "service")}
	case n.Get("delay") != nil:
		return network.Delay{Time: b.draw(n, "delay")}
	case n.Get("hold") != nil:
		return network.Hold{Pool: b.refer(n.Get("hold"), &b.pools), Units: b.draw(n, "units"), Steps: b.steps(n.Get("steps"))}
	case n.Get("repeat") != nil:
		return network.Repeat{Count: b.draw(n, "repeat"), Steps: b.steps(n.Get("steps"))}
	case n.Get("choose") != nil:
		return b.choose(n.Get("choose"))
	case n.Get("become") != nil:
		return network.Become{Class: b.refer(n.Get("become"), &b.classes)}
	}
	return b.walk(n.Get("walk"))
}

func (b *Builder) choose(n *tree.Node) network.Choose {
	var s network.Choose
	for _, item := range n.Elements() {
		s.Branches = append(s.Branches, network.Branch{P: b.number(item, "p"), Steps: b.steps(item.Get("steps"))})
	}
	return s
}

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
		case b.stations.has(name):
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
			at.Steps = []network.Step{network.Use{Station: b.refer(p.Key, &b.stations)}}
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
