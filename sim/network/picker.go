package network

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

var pickRules = []string{"random", "in_turn", "shortest_queue", "idle_first", "fastest_first", "in_order"}

// A picker is a compiled [Pick].
type picker struct {
	rule   int // an index into pickRules
	among  []*instruction
	stream *dist.Stream
	turn   int
}

const (
	atRandom = iota
	inTurn
	shortestQueue
	idleFirst
	fastestFirst
	firstListed
)

func (s Pick) compile(c *compiler, next *instruction) *instruction {
	p := &picker{rule: slices.Index(pickRules, cmp.Or(s.Rule, "random")), stream: c.stream("pick " + s.Among[0].Station)}
	for _, use := range s.Among {
		p.among = append(p.among, use.compile(c, next))
	}
	if p.rule == atRandom {
		equal := slices.Repeat([]Number{Const(1 / float64(len(p.among)))}, len(p.among))
		router := c.router("pick", p.stream, equal)
		router.targets = p.among
		return c.emit(instruction{op: opRoute, router: router})
	}
	return c.emit(instruction{op: opPick, picker: p})
}

func (p *picker) pick() *instruction {
	if p.rule == inTurn {
		in := p.among[p.turn]
		p.turn = (p.turn + 1) % len(p.among)
		return in
	}
	best, ties := p.among[0], 1.0
	for _, in := range p.among[1:] {
		switch order := p.compare(in.station, best.station); {
		case order < 0:
			best, ties = in, 1
		case order == 0 && p.rule != firstListed:
			if ties++; p.stream.Float64()*ties < 1 {
				best = in
			}
		}
	}
	return best
}

// compare is negative if a is the better choice.
func (p *picker) compare(a, b *station) int {
	if full := a.present >= a.capacity; full != (b.present >= b.capacity) {
		return sign(full)
	}
	if p.rule == shortestQueue {
		return a.present - b.present
	}
	switch busy := a.present >= a.servers; {
	case busy != (b.present >= b.servers):
		return sign(busy)
	case busy && a.present != b.present:
		return a.present - b.present
	case p.rule == fastestFirst:
		return cmp.Compare(b.speed, a.speed)
	}
	return 0
}

func sign(worse bool) int {
	if worse {
		return 1
	}
	return -1
}
