package models

import "math"

// The failsafe protocol (Segall, 1979). The sink starts a cycle by sending a
// distance of 0. Distances spread outwards along the tree, and a node answers
// its son, the next hop, only when it has heard from all its neighbours. Then
// alone may it take another son, which is why no loop can form. A change to any
// link makes the sink start a cycle of a higher number, and only such a cycle
// gives a son to a node that has lost its own.

type nodeState uint8

const (
	settled   nodeState = iota // its part in the last cycle is over
	listening                  // it has sent its distance, and waits for its neighbours'
	stalled                    // a link failed while it listened; it waits for a higher number
	orphaned                   // it has no son
)

// A node is what one node knows.
type node struct {
	id       int
	ports    []*port
	state    nodeState
	son      *port
	distance float64
	number   int // of the cycle that it last took part in
	highest  int // number heard of
}

// A port is one end of a link.
type port struct {
	link     int
	owner    *node
	far      *port
	status   portStatus
	usableAt int     // a link that has returned is used from the cycle of this number
	number   int     // of the last distance heard here, or none
	distance float64 // through this link
}

type portStatus uint8

const (
	inUse portStatus = iota
	returned
	broken
)

// hear handles a distance from a neighbour.
func (r *routingRun) hear(p *port, number int, distance float64) {
	n := p.owner
	p.status, p.number, p.distance = inUse, number, distance+r.links[p.link].Weight
	n.highest = max(n.highest, number)
	switch {
	case n.id == r.sink:
		if n.heardAll() {
			r.endCycle(true)
		}
		return
	case p == n.son && math.IsInf(distance, 1):
		n.number = number
		r.loseSon(n)
	case p == n.son && number == n.highest && (n.state == settled || number > n.number):
		n.number = number
		n.distance, n.state = n.nearest(number).distance, listening
		r.announce(n)
	}
	r.proceed(n)
}

// proceed lets a node take a son, if it has heard enough.
func (r *routingRun) proceed(n *node) {
	best := n.nearest(n.highest)
	if n.state == orphaned && n.highest > n.number && best != nil {
		r.adopt(n, best)
		n.number, n.distance, n.state = n.highest, best.distance, listening
		r.announce(n)
	}
	if n.state == listening && n.number == n.highest && n.heardAll() && best != nil && best.distance <= n.distance {
		r.send(n.son, distanceArrives, n.number, n.distance)
		r.adopt(n, best)
		n.state = settled
		n.forget()
	}
}

func (r *routingRun) loseSon(n *node) {
	n.distance, n.state = math.Inf(1), orphaned
	r.announce(n)
	r.adopt(n, nil)
}

// announce sends a node's distance to all its neighbours but its son.
func (r *routingRun) announce(n *node) {
	for _, p := range n.ports {
		if p.status == returned && n.number >= p.usableAt {
			p.status, p.number = inUse, none
		}
		if p.status == inUse && p != n.son {
			r.send(p, distanceArrives, n.number, n.distance)
		}
	}
}

// request passes on towards the sink the wish for a cycle above a number.
func (r *routingRun) request(n *node, number int) {
	switch {
	case n.id == r.sink && number == n.number:
		n.number++
		r.endCycle(false)
	case n.son != nil:
		r.send(n.son, requestArrives, number, 0)
	}
}

func (r *routingRun) portFails(p *port) {
	n := p.owner
	p.status = broken
	switch {
	case n.id == r.sink:
	case p == n.son:
		r.loseSon(n)
		r.proceed(n)
	case n.state == listening:
		n.state = stalled
	}
	r.request(n, n.number)
}

// portReturns is given the higher of the numbers at the two ends of the link.
func (r *routingRun) portReturns(p *port, number int) {
	p.status, p.usableAt, p.number = returned, number+1, none
	r.request(p.owner, number)
}

// nearest returns the port with the least finite distance in a cycle, or nil. Of
// equals it takes that to the lowest node.
func (n *node) nearest(number int) *port {
	var best *port
	least := math.Inf(1)
	for _, p := range n.ports {
		if p.status == inUse && p.number == number && p.distance < least {
			best, least = p, p.distance
		}
	}
	return best
}

func (n *node) heardAll() bool {
	for _, p := range n.ports {
		if p.status == inUse && p.number != n.number {
			return false
		}
	}
	return true
}

func (n *node) forget() {
	for _, p := range n.ports {
		p.number = none
	}
}
