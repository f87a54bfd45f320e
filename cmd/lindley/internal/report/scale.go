package report

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
)

// scaled returns a model with its arrival rates, if it is open, or else its terminals multiplied by a factor.
func scaled(m *network.Model, factor float64, open bool) *network.Model {
	variant := *m
	variant.Classes = slices.Clone(m.Classes)
	for i := range variant.Classes {
		switch c := &variant.Classes[i]; {
		case c.Terminals != nil && !open:
			c.Terminals = new(*c.Terminals)
			c.Terminals.Count = min(c.Terminals.Count, 1) * max(1, int(math.Round(float64(c.Terminals.Count)*factor)))
		case c.Arrivals != nil:
			a := *c.Arrivals
			a.Rate, a.Phases = times(a.Rate, factor), slices.Clone(a.Phases)
			for k := range a.Phases {
				a.Phases[k].Rate *= factor
			}
			if a.Every.Given() {
				a.Every = stretched(a.Every, 1/factor)
			}
			c.Arrivals = &a
		}
	}
	return &variant
}

func stretched(d network.Draw, factor float64) network.Draw {
	if !d.Scale.Given() {
		d.Scale = network.Const(1)
	}
	d.Scale = times(d.Scale, factor)
	return d
}

func times(n network.Number, factor float64) network.Number {
	f := n.Formula()
	switch {
	case !n.Given():
		return n
	case f == nil:
		return network.Const(n.Or(0) * factor)
	}
	product := *f
	product.Eval = func(inputs []float64) float64 { return factor * f.Eval(inputs) }
	if f.Bounds != nil {
		product.Bounds = func(low, high []float64) (float64, float64) {
			least, most := f.Bounds(low, high)
			return factor * least, factor * most
		}
	}
	return network.Computed(product)
}
