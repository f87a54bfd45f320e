package build

import (
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) station(p part) network.Station {
	n := p.Value
	return network.Station{
		Name:       p.name,
		Servers:    b.number(n, "servers"),
		Speed:      b.number(n, "speed"),
		Capacity:   b.number(n, "capacity"),
		Discipline: discipline.Rule{Name: b.Choice(n.Get("discipline"), "discipline", discipline.Names())},
		Service:    b.draw(n, "service"),
	}
}

func (b *Builder) pool(p part) network.Pool {
	pool := network.Pool{Name: p.name, Size: b.number(p.Value, "size")}
	if n := p.Value.Get("admission"); n != nil {
		pool.Admission = b.Choice(n, "admission", grammar.Admissions())
	}
	return pool
}
