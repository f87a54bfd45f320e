package markov

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// A spot is a point in the steps of a job, with all that the job carries there:
// its class, its holds and its rounds to go. Jobs at one spot are alike.
type spot struct {
	op     op
	next   *spot
	place  *place
	origin int   // the class that the job arrived as
	label  int   // the class that it is counted as
	source *spot // where it came from
	held   *spot // where it took its innermost pool, within its branch of any fork
	branch bool  // it is in a fork

	law      *law
	token    int // the first of its tokens, one for each phase
	priority float64
	weight   float64
	units    float64
	patience float64 // the rate of giving up while waiting

	targets []*spot
	shares  []number
	chances []float64 // if no share is a formula
	rule    string
	amount  choice // the jobs of a batch, or the copies of a fork

	// Of a source, or of the clock of servers that fail.
	copies    int
	rate      number
	closed    bool
	modulated bool
}

type op uint8

const (
	opJump op = iota
	opRoute
	opUse
	opPick
	opDelay
	opAcquire
	opRelease
	opFork
	opJoin
	opFinish
	opSource
	opToggle
)

// A token is a job, or a clock, at a spot and in a phase of the time that it takes there.
type token struct {
	*spot
	phase int
}

func (n *net) register(s *spot) *spot {
	s.token, n.tokens = len(n.tokens), append(n.tokens, token{s, 0})
	for phase := 1; s.law != nil && phase < len(s.law.initial); phase++ {
		n.tokens = append(n.tokens, token{s, phase})
	}
	if len(n.tokens) > maxTokens {
		n.err = cmp.Or(n.err, errTooLarge)
	}
	return s
}

// A scope is what the steps around a step settle.
type scope struct {
	where   string
	source  *spot
	held    *spot
	branch  bool
	bounded bool // only so many jobs can be here
}

// A sequel gives the spot at which a job of some class goes on.
type sequel func(label int) *spot

// sequel makes a spot for each class that comes to a step, when it first does.
// The spot is noted before it is filled in, since a loop may lead back to it.
func (n *net) sequel(in scope, fill func(*spot)) sequel {
	made := map[int]*spot{}
	n.spend()
	return func(label int) *spot {
		if made[label] == nil {
			s := &spot{origin: in.source.origin, label: label, source: in.source, held: in.held, branch: in.branch}
			if made[label] = s; n.spend() {
				fill(s)
			}
		}
		return made[label]
	}
}

// spend counts a piece of the compiled steps, and reports whether to go on.
func (n *net) spend() bool {
	if n.pieces++; n.pieces > maxTokens {
		n.err = cmp.Or(n.err, errTooLarge)
	}
	return n.err == nil
}

func (n *net) steps(steps []network.Step, in scope, then sequel) sequel {
	for _, step := range slices.Backward(steps) {
		if n.spend() {
			then = n.step(step, in, then)
		}
	}
	return then
}

func (n *net) step(step network.Step, in scope, then sequel) sequel {
	switch s := step.(type) {
	case network.Use:
		return n.use(s, in, then)
	case network.Pick:
		return n.pick(s, in, then)
	case network.Delay:
		knows(n, in.where, s, "Time")
		return n.sequel(in, func(at *spot) {
			n.timed(at, "a delay of "+in.where, s.Time, true)
			n.unbounded = n.unbounded || !in.bounded && !in.source.closed
			at.op, at.next = opDelay, then(at.label)
		})
	case network.Hold:
		return n.hold(s, in, then)
	case network.Repeat:
		return n.repeat(s, in, then)
	case network.Choose:
		return n.choose(s, in, then)
	case network.Walk:
		return n.walk(s, in, then)
	case network.Fork:
		return n.fork(s, in, then)
	case network.Become:
		knows(n, in.where, s, "Class")
		label := slices.IndexFunc(n.model.Classes, func(c network.Class) bool { return c.Name == s.Class })
		return func(int) *spot { return then(label) }
	}
	n.refuse("%s has a step %q", in.where, strings.ToLower(reflect.TypeOf(step).Name()))
	return then
}

func (n *net) use(s network.Use, in scope, then sequel) sequel {
	knows(n, in.where, s, "Station Service Patience")
	p, work := n.named[s.Station], s.Service
	if !work.Given() {
		work = p.service
	}
	return n.sequel(in, func(at *spot) {
		at.op, at.place = opUse, p
		n.timed(at, fmt.Sprintf("the service of %s at %q", in.where, p.name), work, p.mode != ranked)
		n.instant = n.instant || at.law.initial[0] > 0
		n.unbounded = n.unbounded || !in.bounded && !in.source.closed && math.IsInf(p.capacity, 1)
		n.describe(at, s.Patience, in)
		at.next = then(at.label)
	})
}

// describe gives a spot what its place needs to know of the job.
func (n *net) describe(at *spot, patience network.Draw, in scope) {
	class := &n.model.Classes[at.label]
	if at.place.order == byPriority {
		at.priority = n.fixed(fmt.Sprintf("the priority of class %q", class.Name), class.Priority, 0)
	}
	if at.place.mode == sharing {
		at.weight = n.fixed(fmt.Sprintf("the weight of class %q", class.Name), class.Weight, 1)
	}
	if !patience.Given() {
		patience = n.model.Classes[at.origin].Patience
	}
	if !patience.Given() || at.place.mode == sharing || at.place.mode == orLose {
		return
	}
	n.followed = true
	if at.patience = lawOf(patience).exponential(); at.patience == 0 {
		n.refuse("the patience of %s is not exponential", in.where)
	} else if at.place.mode == ranked {
		n.refuse("jobs can give up at %s, where they can also be interrupted", at.place.title)
	}
}

func (n *net) pick(s network.Pick, in scope, then sequel) sequel {
	knows(n, in.where, s, "Among Rule")
	uses := make([]sequel, len(s.Among))
	for i, use := range s.Among {
		uses[i] = n.use(use, in, then)
	}
	rule := cmp.Or(s.Rule, "random")
	return n.sequel(in, func(at *spot) {
		at.op, at.rule = opPick, rule
		switch rule {
		case "random", "shortest_queue":
		case "in_turn":
			if n.register(at); n.turns[&s.Among[0]] {
				n.refuse("jobs of %s that differ take turns at one step", in.where)
			}
			n.turns[&s.Among[0]] = true
		case "idle_first", "fastest_first", "in_order":
			for _, use := range s.Among {
				p := n.named[use.Station]
				if p.rigid = true; rule == "fastest_first" && p.varies() {
					n.refuse("%s picks the fastest of stations whose speeds change", in.where)
				}
			}
		default:
			n.refuse("%s picks by %s", in.where, rule)
		}
		for _, use := range uses {
			at.targets = append(at.targets, use(at.label))
		}
	})
}

func (n *net) hold(s network.Hold, in scope, then sequel) sequel {
	if math.IsInf(s.Quantum.Or(0), 1) {
		s.Quantum, s.Interrupt = network.Number{}, nil
	}
	knows(n, in.where, s, "Pool Units Patience Steps Entry")
	p := n.named[s.Pool]
	units := n.choice(fmt.Sprintf("the share of %q that %s holds", s.Pool, in.where), s.Units)
	n.unbounded = n.unbounded || !in.bounded && !in.source.closed && p.mode != orLose
	ways := make([]sequel, len(units.values))
	for i, amount := range units.values {
		if amount > p.size.value && p.mode != orLose {
			n.refuse("%s asks for more of %q than there is", in.where, s.Pool)
		}
		ways[i] = n.sequel(in, func(at *spot) {
			at.op, at.place, at.units = opAcquire, p, amount
			n.describe(n.register(at), s.Patience, in)
			inside := in
			inside.held, inside.bounded = at, in.bounded || amount > 0 && !math.IsInf(p.size.value, 1)
			release := n.sequel(inside, func(end *spot) { end.op, end.next = opRelease, then(end.label) })
			at.next = n.steps(slices.Concat(s.Entry, s.Steps), inside, release)(at.label)
		})
	}
	return n.route(in, constants(units.chances), ways)
}

func (n *net) repeat(s network.Repeat, in scope, then sequel) sequel {
	knows(n, in.where, s, "Count Steps")
	if g, ok := s.Count.Fixed().(dist.Geometric); ok { // which forgets the rounds so far
		var body sequel
		again := n.route(in, constants([]float64{1 / g.Mean, 1 - 1/g.Mean}), []sequel{then, func(label int) *spot { return body(label) }})
		body = n.steps(s.Steps, in, again)
		return body
	}
	count := n.choice("a repeat of "+in.where, s.Count).rounded()
	toGo, ways := []sequel{then}, make([]sequel, len(count.values))
	for i, rounds := range count.values {
		for float64(len(toGo)) <= rounds {
			if !n.spend() {
				return then
			}
			toGo = append(toGo, n.steps(s.Steps, in, toGo[len(toGo)-1]))
		}
		ways[i] = toGo[int(rounds)]
	}
	return n.route(in, constants(count.chances), ways)
}

func (n *net) choose(s network.Choose, in scope, then sequel) sequel {
	knows(n, in.where, s, "Branches")
	shares, ways := make([]number, len(s.Branches)), make([]sequel, len(s.Branches))
	for i, b := range s.Branches {
		knows(n, in.where, b, "P Steps")
		shares[i], ways[i] = n.number("the routing of "+in.where, b.P, 0), n.steps(b.Steps, in, then)
	}
	return n.route(in, shares, ways)
}

func (n *net) walk(s network.Walk, in scope, then sequel) sequel {
	knows(n, in.where, s, "Start Nodes")
	entries := map[string]sequel{network.Done: then}
	for _, node := range s.Nodes {
		knows(n, in.where, node, "Name Steps Routes")
		shares, ways := make([]number, len(node.Routes)), make([]sequel, len(node.Routes))
		for i, route := range node.Routes {
			knows(n, in.where, route, "To P")
			shares[i], ways[i] = n.number("the routing of "+in.where, route.P, 0), func(label int) *spot { return entries[route.To](label) }
		}
		entries[node.Name] = n.steps(node.Steps, in, n.route(in, shares, ways))
	}
	return entries[s.Start]
}

func (n *net) fork(s network.Fork, in scope, then sequel) sequel {
	knows(n, in.where, s, "Branches Copies")
	n.forks[in.source.origin] = true
	inside, join := in, &spot{op: opJoin}
	inside.held, inside.branch = nil, true
	return n.sequel(in, func(at *spot) {
		at.op, at.amount = opFork, n.choice("the copies of a fork of "+in.where, s.Copies).rounded()
		n.register(at)
		for _, steps := range s.Branches {
			at.targets = append(at.targets, n.steps(steps, inside, func(int) *spot { return join })(at.label))
		}
		at.next = then(at.label)
	})
}

func constants(values []float64) []number {
	numbers := make([]number, len(values))
	for i, x := range values {
		numbers[i].value = x
	}
	return numbers
}

// route leaves out the ways that are never taken, so that what lies along them does not matter.
func (n *net) route(in scope, shares []number, ways []sequel) sequel {
	return n.sequel(in, func(at *spot) {
		total := 0.0
		for i, share := range shares {
			if total += share.value; share.value != 0 {
				at.shares, at.targets = append(at.shares, share), append(at.targets, ways[i](at.label))
			}
		}
		if at.op = opRoute; math.IsNaN(total) {
			return
		}
		for _, share := range at.shares {
			at.chances = append(at.chances, share.value/total)
		}
		if len(at.targets) == 1 {
			at.op, at.next = opJump, at.targets[0]
		}
	})
}
