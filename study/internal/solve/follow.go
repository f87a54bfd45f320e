package solve

import (
	"errors"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// maxFollowed limits the steps that the analysis of one model goes through.
const maxFollowed = 2_000_000

var errIntricate = errors.New("the routing is too intricate to work out the mean visits")

// A state is what matters of a job's history.
type state struct {
	class int
	past  past
}

// A spread is a weight for each of a few states.
type spread []share

type share struct {
	state
	weight float64
}

func certain(s state) spread { return spread{{s, 1}} }

// plus adds other, times a factor, in place.
func (p spread) plus(other spread, factor float64) spread {
	for _, o := range other {
		switch i := slices.IndexFunc(p, func(s share) bool { return s.state == o.state }); {
		case i >= 0:
			p[i].weight += o.weight * factor
		case o.weight*factor > 0:
			p = append(p, share{o.state, o.weight * factor})
		}
	}
	return p
}

// A follower goes through the steps of a chain and lists its sites.
//
// Each of its methods takes one job in one state, adds sites with the visits of
// that job, and returns the chances of the states in which it comes out.
type follower struct {
	*system
	classes map[string]int
	budget  int
	err     error

	chain  *chain
	within *site
	forked bool
}

func newFollower(s *system) *follower {
	f := &follower{system: s, classes: map[string]int{}, budget: maxFollowed}
	for i := range s.model.Classes {
		f.classes[s.model.Classes[i].Name] = i
	}
	return f
}

func (f *follower) follow(c *chain) error {
	start := state{class: c.class}
	if !c.open() {
		start.past = queues
	}
	f.chain = c
	f.steps(f.model.Classes[c.class].Steps, start)
	c.sites = slices.DeleteFunc(c.sites, func(t *site) bool { return t.visits == 0 })
	return f.err
}

func (f *follower) fail(err error) spread {
	if f.err == nil {
		f.err = err
	}
	return nil
}

// A passage is one job's way through some steps, before it is known how many take it.
type passage struct {
	sites []*site
	exits spread
}

func (f *follower) pass(steps []network.Step, from state) passage {
	first := len(f.chain.sites)
	exits := f.steps(steps, from)
	return passage{f.chain.sites[first:], exits}
}

func (p passage) taken(times float64) {
	for _, t := range p.sites {
		t.visits *= times
	}
}

func (f *follower) steps(steps []network.Step, from state) spread {
	now := certain(from)
	for _, step := range steps {
		var next spread
		for _, s := range now {
			first := len(f.chain.sites)
			next = next.plus(f.step(step, s.state), s.weight)
			passage{sites: f.chain.sites[first:]}.taken(s.weight)
		}
		now = next
	}
	return now
}

func (f *follower) step(step network.Step, from state) spread {
	if f.budget--; f.budget < 0 || f.err != nil {
		return f.fail(errIntricate)
	}
	switch s := step.(type) {
	case network.Use:
		return f.use(s, from)
	case network.Delay:
		return f.timed(nil, fixed(s.Time, 0), from)
	case network.Become:
		return certain(state{f.classes[s.Class], from.past})
	case network.Hold:
		return f.hold(s, from)
	case network.Choose:
		return f.choose(s, from)
	case network.Repeat:
		return f.repeat(s, from)
	case network.Walk:
		return f.walk(s, from)
	case network.Fork:
		return f.fork(s, from)
	}
	return f.fail(errVaries)
}

func (f *follower) use(s network.Use, from state) spread {
	k := f.named[s.Station]
	if k == nil {
		return f.fail(errVaries)
	}
	if !workOf(s, k.station).Given() {
		return f.fail(errors.New(k.String() + " has no service time"))
	}
	return f.timed(k, k.timeOf(s), from)
}

// workOf returns the work that a step or else its station gives.
func workOf(s network.Use, at *network.Station) network.Draw {
	if s.Service.Given() {
		return s.Service
	}
	return at.Service
}

// timeOf returns the service time of a visit, or nil if it varies.
func (k *centre) timeOf(s network.Use) dist.Distribution {
	work := fixed(workOf(s, k.station), 0)
	if work == nil || math.IsNaN(k.speed) {
		return nil
	}
	return scale(work, 1/k.speed)
}

func (f *follower) fork(s network.Fork, from state) spread {
	copies := fixed(s.Copies, 1)
	if copies == nil {
		return f.fail(errVaries)
	}
	outer := f.forked
	f.forked, from.past = true, queues
	for _, branch := range s.Branches {
		f.pass(branch, from).taken(dist.Mean(copies))
	}
	f.forked = outer
	return certain(from)
}

func (f *follower) timed(k *centre, time dist.Distribution, from state) spread {
	if time == nil {
		return f.fail(errVaries)
	}
	t := f.add(k, from)
	t.time, t.mean = time, dist.Mean(time)
	return certain(from.after(k))
}

func (f *follower) add(k *centre, at state) *site {
	t := &site{chain: f.chain, class: at.class, centre: k, visits: 1, past: at.past, within: f.within, forked: f.forked}
	f.chain.sites = append(f.chain.sites, t)
	return t
}

// after returns the state of a job that has been to a centre, or to a delay.
func (s state) after(k *centre) state {
	if k != nil && (min(k.servers, k.capacity) < inf || k.pace != nil) {
		return state{s.class, queues}
	}
	return state{s.class, max(s.past, delays)}
}

func (f *follower) hold(s network.Hold, from state) spread {
	k, units := f.named[s.Pool], fixed(s.Units, 1)
	if units == nil {
		return f.fail(errVaries)
	}
	t := f.add(k, from)
	t.units, t.steps = units, s.Steps
	f.within = t
	defer func() { f.within = t.within }()
	return f.steps(s.Steps, from.after(k))
}

func (f *follower) choose(s network.Choose, from state) spread {
	var exits spread
	for i, p := range branchChances(s) {
		if math.IsNaN(p) {
			return f.fail(errVaries)
		}
		way := f.pass(s.Branches[i].Steps, from)
		way.taken(p)
		exits = exits.plus(way.exits, p)
	}
	return exits
}

// chances makes probabilities add up to 1, as the engine does with 0.333333.
func chances(n int, p func(i int) network.Number) []float64 {
	list, total := make([]float64, n), 0.0
	for i := range list {
		list[i] = p(i).Or(0)
		total += list[i]
	}
	for i := range list {
		list[i] /= total
	}
	return list
}

func branchChances(s network.Choose) []float64 {
	return chances(len(s.Branches), func(i int) network.Number { return s.Branches[i].P })
}

func routeChances(n network.Node) []float64 {
	return chances(len(n.Routes), func(i int) network.Number { return n.Routes[i].P })
}
