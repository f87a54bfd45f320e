package build

import (
	"math"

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
	}
	if t := n.Get("terminals"); t != nil {
		c.Terminals = &network.Terminals{
			Count:  int(min(b.Whole(t, "count", 0, 0), math.MaxInt)),
			Think:  b.draw(t, "think"),
			Traced: b.Choice(t.Get("jobs"), "source of jobs", []string{"trace"}) != "",
		}
	}
	if a := n.Get("arrivals"); a != nil {
		b.Exclusive(a, "rate", "every")
		c.Arrivals = &network.Arrivals{Rate: b.number(a, "rate"), Every: b.draw(a, "every"), First: b.number(a, "first")}
	}
	first := len(b.origins)
	c.Steps = b.steps(n.Get("steps"))
	for i := first; i < len(b.origins); i++ {
		b.origins[i].class = p.name
	}
	return c
}
