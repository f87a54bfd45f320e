package build

import (
	"math"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) class(p part) network.Class {
	n := p.Value
	c := network.Class{
		Name:     p.name,
		Priority: b.number(n, "priority"),
		Urgency:  b.number(n, "urgency"),
		Deadline: b.number(n, "deadline"),
		Weight:   b.number(n, "weight"),
		Patience: b.draw(n, "patience"),
		Fields:   b.assignments(n.Get("fields"), true),
	}
	if t := n.Get("terminals"); t != nil {
		c.Terminals = &network.Terminals{
			Count:  int(min(b.Whole(t, "count", 0, 0), math.MaxInt)),
			Think:  b.draw(t, "think"),
			Traced: b.Choice(t.Get("jobs"), "source of jobs", []string{"trace"}) != "",
			Keep:   fieldNames(t.Get("keep")),
		}
	}
	if a := n.Get("arrivals"); a != nil {
		c.Arrivals = b.arrivals(a)
	}
	first := len(b.origins)
	c.Steps = b.steps(n.Get("steps"))
	for i := first; i < len(b.origins); i++ {
		b.origins[i].class = p.name
	}
	return c
}

func (b *Builder) arrivals(n *tree.Node) *network.Arrivals {
	b.Exclusive(n, "rate", "every", "phases")
	a := &network.Arrivals{Rate: b.number(n, "rate"), First: b.number(n, "first"), Batch: b.draw(n, "batch")}
	if rate, follows := b.followedRate(n.Get("every")); follows {
		a.Rate = rate
	} else {
		a.Every = b.draw(n, "every")
	}
	for _, phase := range n.Get("phases").Elements() {
		a.Phases = append(a.Phases, network.ArrivalPhase{Rate: b.Constant(phase, "rate", 0), MeanStay: b.Constant(phase, "stay", 0)})
	}
	return a
}
