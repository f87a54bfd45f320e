package build

import (
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

// A pace is an exponential service rate that reads the state. A draw would fix it
// when the job arrives, so it becomes the station's speed, for work of mean 1, and
// then changes in mid-service. All visits to the station must agree on it.
type pace struct {
	rate network.Number // not given for ordinary work
	line int
	own  bool // it is the station's, and so that of a step that gives no work
}

func (p pace) ownOrNone() pace {
	if p.own {
		return p
	}
	return pace{}
}

// followedRate returns the rate of the distribution at n, and whether that is
// exponential with a rate that reads the state.
func (b *Builder) followedRate(n *tree.Node) (network.Number, bool) {
	if len(n.Entries()) != 2 || b.Keyword(n.Get("dist")) != "exp" {
		return network.Number{}, false
	}
	rate := b.number(n, "rate")
	f := rate.Formula()
	return rate, f != nil && slices.ContainsFunc(f.Inputs, func(in network.Input) bool { return in.Kind != network.FieldInput })
}

// pacedWork returns the work of a visit, and its pace.
func (b *Builder) pacedWork(n *tree.Node) (network.Draw, pace) {
	rate, follows := b.followedRate(n)
	if !follows {
		return b.distribution(n, "service"), pace{}
	}
	if slices.ContainsFunc(rate.Formula().Inputs, func(in network.Input) bool { return in.Kind == network.FieldInput }) {
		b.Fail(n, "a rate cannot read both the job and the state; put the job's part in mean, and the state's in the station's speed")
	}
	return network.Draw{Dist: dist.Exponential{Mean: 1}}, pace{rate: rate, line: n.Line}
}

// notePace records the pace of a visit to a station, written at n.
func (b *Builder) notePace(n *tree.Node, station string, p pace) {
	other, seen := b.paces[station]
	if !seen {
		b.paces[station] = p
		return
	}
	f, g := p.rate.Formula(), other.rate.Formula()
	if (f == nil) != (g == nil) || f != nil && (f.Text != g.Text || !slices.Equal(f.Inputs, g.Inputs)) {
		b.Fail(n, "the rate on line %d reads the state, so it must be that of every visit to %q; put it in the station's speed, and give each visit its mean",
			max(p.line, other.line), station)
	}
}

func (b *Builder) applyPaces(stations []network.Station) {
	for i := range stations {
		s := &stations[i]
		p := b.paces[s.Name]
		switch {
		case !p.rate.Given():
		case s.Speed.Given():
			b.Fail(&tree.Node{Line: p.line}, "this rate reads the state, and %q has a speed too; multiply them into the speed, and give a mean of 1", s.Name)
		default:
			s.Speed = p.rate
		}
	}
}
