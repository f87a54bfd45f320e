package jmt

import (
	"slices"
	"strings"
)

// A stop is a node as one class comes to it. The zero stop is the end of a job.
type stop struct {
	node  *node
	class string
}

// A move leads to a stop with a probability.
type move struct {
	to stop
	p  float64
}

// A trip is a part of a job's way: all of it, a branch of a fork, or its stay in a region.
type trip struct {
	closed bool
	home   stop // a closed class's job ends on coming here
	forked bool
	region string
	depth  int
}

// A leg is what a job does at a stop, and where it goes next.
type leg struct {
	stop
	steps []string
	moves []move
}

// Limits that keep a tangled model from growing without end.
const (
	maxLegs  = 100_000
	maxDepth = 20
)

// ends reports whether a job that comes to a stop has finished the trip.
func (t trip) ends(at stop) bool {
	return at.node == nil || t.closed && at == t.home ||
		t.forked && at.node.section("Join") != nil || t.region != "" && at.node.region != t.region
}

// journey returns the steps of a job from a stop, or from just after it.
func (s *simulation) journey(t trip, from stop, after bool) []string {
	first := leg{moves: s.moves(t, from)}
	if after {
		s.dispatch(t, from, &first)
	} else {
		first = s.leg(t, from)
	}
	steps, _ := s.follow(t, first)
	return steps
}

// follow returns the steps of a trip from its first leg on, and where it ends.
func (s *simulation) follow(t trip, first leg) (steps []string, exits []stop) {
	legs, seen := []leg{first}, map[stop]bool{first.stop: true}
	for i := 0; i < len(legs) && len(s.refused) == 0; i++ {
		for j, m := range legs[i].moves {
			switch {
			case t.ends(m.to):
				if legs[i].moves[j].to = (stop{}); !slices.Contains(exits, m.to) {
					exits = append(exits, m.to)
				}
			case !seen[m.to]:
				seen[m.to], legs = true, append(legs, s.leg(t, m.to))
			}
		}
	}
	return s.write(legs), exits
}

// part returns the steps of a trip within another, and the one stop where it ends.
func (s *simulation) part(t trip, first stop, what string) (steps []string, exit stop) {
	if t.depth++; t.depth > maxDepth {
		s.refuse("%s, which is within itself", what)
		return nil, stop{}
	}
	steps, exits := s.follow(t, s.leg(t, first))
	if len(exits) != 1 {
		s.refuse("%s, which jobs leave in more than one way or not at all", what)
		return nil, stop{}
	}
	return steps, exits[0]
}

func (s *simulation) leg(t trip, at stop) leg {
	n, l := at.node, leg{stop: at}
	if s.work++; s.work > maxLegs {
		s.refuse("routing that is too large when written out")
		return l
	}
	switch {
	case n.region != "" && t.region == "":
		t.region = n.region
		steps, exit := s.part(t, at, "the region "+quoted(n.region))
		l.steps, l.moves = item(append([]string{"hold: " + label(n.region)}, stepsKey(steps)...)...), []move{{exit, 1}}
		return l
	case n.section("Fork") != nil:
		return s.fork(t, at)
	case n.service != nil:
		l.steps = s.visit(at)
	}
	if !s.switches {
		l.moves = s.moves(t, at)
		s.dispatch(t, at, &l)
		return l
	}
	return s.switched(t, l)
}

// switched completes a leg in a model where jobs change class. Each visit then
// starts by saying which class the job has.
func (s *simulation) switched(t trip, l leg) leg {
	if len(l.steps) > 0 {
		l.steps = append(item("become: "+label(l.class)), l.steps...)
	}
	matrix := l.node.section("ClassSwitch").named("matrix")
	if matrix == nil {
		l.moves = s.moves(t, l.stop)
		s.dispatch(t, l.stop, &l)
		return l
	}
	for _, class := range s.classes {
		name := class.attr("name")
		cell := matrix.forClass(l.class).forClass(name)
		if cell == nil {
			continue
		}
		if p := s.number(cell.value(), "a probability at "+l.node.name); p > 0 {
			for _, m := range s.moves(t, stop{l.node, name}) {
				l.moves = append(l.moves, move{m.to, p * m.p})
			}
			s.dispatch(t, stop{l.node, name}, nil)
		}
	}
	l.moves = normalised(l.moves)
	return l
}

func (n *node) routing(class string) *element {
	return n.section("Router").named("RoutingStrategy").forClass(class)
}

// moves returns where a job goes from a stop. Any strategy but given
// probabilities counts as an even choice here.
func (s *simulation) moves(t trip, from stop) (moves []move) {
	strategy := from.node.routing(from.class)
	shares := map[string]float64{}
	for _, entry := range strategy.child("subParameter").all("subParameter") {
		if strategy.kind() == "EmpiricalStrategy" {
			shares[entry.named("stationName").value()] = s.number(entry.named("probability").value(), "a probability at "+from.node.name)
		}
	}
	for _, name := range from.node.targets {
		to, p := stop{s.nodes[name], from.class}, 1.0
		if strategy.kind() == "EmpiricalStrategy" {
			p = shares[name]
		}
		if to.node.section("JobSink") != nil {
			if to = (stop{}); t.closed {
				continue
			}
		}
		if p > 0 && strategy.kind() != "DisabledRoutingStrategy" {
			moves = append(moves, move{to, p})
		}
	}
	if len(moves) == 0 {
		s.refuse("the routing of %q at %q, which leads nowhere", from.class, from.node.name)
	}
	return normalised(moves)
}

func normalised(moves []move) []move {
	total := 0.0
	for _, m := range moves {
		total += m.p
	}
	for i := range moves {
		moves[i].p /= total
	}
	return moves
}

// dispatch adds to a leg the choice of a station in turn or by the shortest queue.
// That needs stations that are alike in where they lead.
func (s *simulation) dispatch(t trip, from stop, l *leg) {
	kind := from.node.routing(from.class).kind()
	if kind == "RandomStrategy" || kind == "EmpiricalStrategy" || kind == "" || len(from.node.targets) < 2 {
		return
	}
	pick := map[string]string{"RoundRobinStrategy": "in_turn", "ShortestQueueLengthRoutingStrategy": "shortest_queue"}[kind]
	var names, laws []string
	var onward []move
	for i := 0; l != nil && pick != "" && i < len(l.moves); i++ {
		to := l.moves[i].to
		if t.ends(to) || !to.node.isPlain(to.class) || to.node.region != t.region || s.switches {
			pick = ""
			break
		}
		next := s.moves(t, to)
		if i > 0 && !slices.Equal(next, onward) {
			pick = ""
		}
		names, laws, onward = append(names, label(to.node.name)), append(laws, to.node.service[to.class]), next
	}
	own := l != nil && !slices.ContainsFunc(l.moves, func(m move) bool { return m.to.node == nil || m.to.node.shared == "" })
	if pick == "" || len(names) == 0 || !own && common(laws) == "" {
		s.warn("the routing strategy %s at %q; an even random choice stands for it", kind, from.node.name)
		return
	}
	keys := []string{"use: [" + strings.Join(names, ", ") + "]", "pick: " + pick}
	if !own {
		keys = append(keys, "service: "+laws[0])
	}
	for _, m := range l.moves {
		m.to.node.used = true
	}
	l.steps, l.moves = append(l.steps, item(braces(keys...))...), onward
}

// isPlain reports whether a class is simply served at n, and then routed at random.
func (n *node) isPlain(class string) bool {
	kind, impatience := n.routing(class).kind(), n.section("Queue").named("Impatience").forClass(class)
	return n.service[class] != "" && (kind == "RandomStrategy" || kind == "EmpiricalStrategy") && (impatience == nil || !matters(impatience))
}

func (s *simulation) fork(t trip, at stop) leg {
	n, what := at.node, "the fork "+quoted(at.node.name)
	settings := n.section("Fork")
	if settings.named("isSimplifiedFork").value() == "false" {
		s.refuse("the branch strategies of %s", what)
	}
	if limit := settings.named("block").value(); limit != "-1" && limit != "" {
		s.warn("the capacity of %s, which is unlimited here", what)
	}
	inner := t
	inner.forked = true
	var branches []string
	var join stop
	for i, name := range n.targets {
		steps, exit := []string(nil), stop{s.nodes[name], at.class}
		if !inner.ends(exit) {
			steps, exit = s.part(inner, exit, "a branch of "+what)
		}
		if len(steps) == 0 {
			steps = []string{"[]"}
		}
		if exit.node == nil || exit.node.section("Join") == nil || i > 0 && exit != join {
			s.refuse("%s, whose branches do not all end at one join", what)
			return leg{stop: at}
		}
		branches, join = append(branches, item(steps...)...), exit
	}
	if join.node == nil {
		s.refuse("%s, which has no branches", what)
		return leg{stop: at}
	}
	rule := join.node.section("Join").named("JoinStrategy").forClass(at.class)
	if rule != nil && rule.kind() != "NormalJoin" {
		s.warn("%s at %q; it waits for every branch", rule.kind(), join.node.name)
	}
	lines := under("fork:", branches)
	if copies := s.number(settings.named("jobsPerLink").value(), "the tasks of "+what); copies != 1 {
		lines = append(lines, "copies: "+figure(copies))
	}
	l := leg{stop: at, steps: item(lines...), moves: s.moves(t, join)}
	s.dispatch(t, join, &l)
	return l
}
