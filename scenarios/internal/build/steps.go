package build

import (
	"cmp"
	"math"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) steps(n *tree.Node) []network.Step {
	var steps []network.Step
	for _, item := range n.Elements() {
		if b.Err != nil {
			return nil
		}
		if item.Get("if") != nil {
			steps = append(steps, b.conditional(item)...)
			continue
		}
		step := b.step(item)
		steps, b.origins = append(steps, step), append(b.origins, origin{step: step, node: item})
	}
	return steps
}

func (b *Builder) step(n *tree.Node) network.Step {
	switch {
	case n.Get("use") != nil:
		return b.visit(n.Get("use"), n)
	case n.Get("delay") != nil:
		return network.Delay{Time: b.draw(n, "delay")}
	case n.Get("hold") != nil:
		return b.hold(n)
	case n.Get("repeat") != nil || n.Get("while") != nil:
		return network.Repeat{Count: b.draw(n, "repeat"), While: b.number(n, "while"), Steps: b.steps(n.Get("steps"))}
	case n.Get("choose") != nil:
		return b.choose(n.Get("choose"))
	case n.Get("become") != nil:
		return network.Become{Class: b.refer(n.Get("become"), &b.classes)}
	case n.Get("fork") != nil:
		return b.fork(n)
	case n.Get("set") != nil:
		return network.Set{Assignments: b.assignments(n.Get("set"), false)}
	case n.Get("await") != nil:
		return network.Await{Until: b.number(n, "await")}
	}
	return b.walk(n.Get("walk"))
}

// visit returns the step that uses one of the stations named at where, with the
// settings in n.
func (b *Builder) visit(where, n *tree.Node) network.Step {
	b.Exclusive(n, "service", "size")
	work := cmp.Or(n.Get("service"), n.Get("size"))
	use := network.Use{Patience: b.draw(n, "patience"), Address: b.draw(n, "address"), Bursts: b.draw(n, "bursts")}
	var p pace
	use.Service, p = b.pacedWork(work)
	var among []network.Use
	for _, item := range where.Elements() {
		for _, use.Station = range b.referToAll(item, &b.stations) {
			among = append(among, use)
			if work != nil {
				b.notePace(work, use.Station, p)
			} else {
				b.notePace(item, use.Station, b.paces[use.Station].ownOrNone())
			}
			if n.Get("size") != nil && !b.movesBytes(use.Station) {
				b.Fail(work, "%q is neither a disk nor a bus, so it takes no size; give its work as service", use.Station)
			}
		}
	}
	rule := b.Choice(n.Get("pick"), "way to pick", grammar.Picks())
	switch {
	case len(among) == 1:
		return among[0]
	case len(among) == 0 || rule != "" && rule != "random":
		return network.Pick{Among: among, Rule: rule}
	}
	// As a plain choice, it is open to every solver.
	var choice network.Choose
	for _, use := range among {
		choice.Branches = append(choice.Branches, network.Branch{P: network.Const(1 / float64(len(among))), Steps: []network.Step{use}})
	}
	return choice
}

func (b *Builder) movesBytes(station string) bool {
	device := b.Keyword(b.stations.byName[station].Value.Get("device"))
	return device == "disk" || device == "bus"
}

func (b *Builder) hold(n *tree.Node) network.Hold {
	h := network.Hold{
		Pool:     b.refer(n.Get("hold"), &b.pools),
		Units:    b.draw(n, "units"),
		Patience: b.draw(n, "patience"),
		Quantum:  b.number(n, "quantum"),
		Entry:    b.steps(n.Get("entry")),
		Steps:    b.steps(n.Get("steps")),
	}
	for _, item := range n.Get("interrupt").Elements() {
		h.Interrupt = append(h.Interrupt, b.referToAll(item, &b.stations)...)
	}
	// With one residence, the entry is just the first steps, which solvers know.
	if math.IsInf(h.Quantum.Or(math.Inf(1)), 1) {
		h.Steps, h.Quantum, h.Entry, h.Interrupt = append(h.Entry, h.Steps...), network.Number{}, nil, nil
	}
	return h
}

func (b *Builder) fork(n *tree.Node) network.Fork {
	f := network.Fork{Copies: b.draw(n, "copies"), Shared: fieldNames(n.Get("shared"))}
	for _, branch := range n.Get("fork").Elements() {
		f.Branches = append(f.Branches, b.steps(branch))
	}
	return f
}

func (b *Builder) choose(n *tree.Node) network.Choose {
	var s network.Choose
	for _, item := range n.Elements() {
		s.Branches = append(s.Branches, network.Branch{P: b.number(item, "p"), Steps: b.steps(item.Get("steps"))})
	}
	return s
}

// conditional returns the steps of an if. One that reads parameters only is
// decided here, and leaves no trace in the model.
func (b *Builder) conditional(n *tree.Node) []network.Step {
	condition := b.number(n, "if")
	if condition.Formula() == nil && condition.Or(0) != 0 {
		return b.steps(n.Get("steps"))
	}
	if condition.Formula() == nil {
		return b.steps(n.Get("else"))
	}
	share := func(holds bool) network.Number {
		f := *condition.Formula()
		f.Bounds = nil
		f.Eval = func(inputs []float64) float64 {
			switch x := condition.Formula().Eval(inputs); {
			case math.IsNaN(x):
				return x
			case (x != 0) == holds:
				return 1
			}
			return 0
		}
		return network.Computed(f)
	}
	return []network.Step{network.Choose{Branches: []network.Branch{
		{P: share(true), Steps: b.steps(n.Get("steps"))},
		{P: share(false), Steps: b.steps(n.Get("else"))},
	}}}
}
