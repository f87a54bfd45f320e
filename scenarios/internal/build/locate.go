package build

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

// An origin says where a step was written. Nested steps come before their parent.
type origin struct {
	class string
	step  network.Step
	node  *tree.Node
}

// maxProbes limits how many steps are checked one by one to find a line.
const maxProbes = 2000

// Locate returns the line that an error of model m is about, or 0 if it is no
// [*network.ModelError].
func (b *Builder) Locate(m *network.Model, err error) int {
	var e *network.ModelError
	if !errors.As(err, &e) || b.root.Get("classes") == nil {
		return 0
	}
	for _, ns := range []*names{&b.stations, &b.pools, &b.classes} {
		if p, ok := ns.byName[e.Name]; ok && ns.what == e.Part {
			if step := b.faultyStep(m, e); step != nil {
				return lineOf(step, e.Problem, step.Line)
			}
			return lineOf(p.Value, e.Problem, p.Key.Line)
		}
	}
	if p := b.root.Get("controllers").Pair(e.Name); p.Key != nil && e.Part == "controller" {
		return lineOf(p.Value, e.Problem, p.Key.Line)
	}
	if p := b.root.Get("params").Pair(e.Name); p.Key != nil && e.Part == "variable" {
		return p.Key.Line
	}
	return b.root.Pair("classes").Key.Line
}

// faultyStep returns the innermost step of a class that has problem e when it
// stands alone, or nil. This finds the line without stating any rule twice.
func (b *Builder) faultyStep(m *network.Model, e *network.ModelError) *tree.Node {
	at := slices.IndexFunc(m.Classes, func(c network.Class) bool { return c.Name == e.Name })
	if e.Part != "class" || at < 0 {
		return nil
	}
	probe := *m
	probe.Classes = slices.Clone(m.Classes)
	for i := range probe.Classes {
		probe.Classes[i].Steps = []network.Step{network.Delay{Time: network.Draw{Scale: network.Const(1)}}}
	}
	fails := func() bool {
		var got *network.ModelError
		return errors.As(probe.Check(), &got) && got.Problem == e.Problem
	}
	if fails() {
		return nil
	}
	probes := 0
	for _, o := range b.origins {
		if o.class != e.Name {
			continue
		}
		if probes += 1 + (len(m.Stations)+len(m.Classes))/1000; probes > maxProbes {
			break
		}
		if probe.Classes[at].Steps = []network.Step{o.step}; fails() {
			return o.node
		}
	}
	return nil
}

// lineOf returns the line of the key in n that a problem is about: the one that
// it begins with or, in a walk, the node that it quotes.
func lineOf(n *tree.Node, problem string, fallback int) int {
	for _, p := range n.Get("walk").Get("routes").Entries() {
		if strings.Contains(problem, strconv.Quote(p.Key.Text)) {
			return p.Key.Line
		}
	}
	problem = strings.TrimPrefix(problem, "the ")
	word := problem[:max(0, strings.IndexAny(problem, " :,"))]
	for _, within := range []*tree.Node{n, n.Get("terminals"), n.Get("arrivals")} {
		if p := within.Pair(word); p.Key != nil {
			return p.Key.Line
		}
	}
	return fallback
}
