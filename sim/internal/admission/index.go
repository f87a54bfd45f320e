package admission

import "math"

// An index finds the earliest waiting request that is small and short enough
// without looking at the whole queue, which would make a long queue cost its
// square. It is a treap ordered by units and then by arrival, in which each
// node knows the earliest and the shortest request below it.
type index struct {
	root  *node
	spare *node // linked by left
}

type node struct {
	request     *Request
	left, right *node
	rank        uint64 // a parent's is no less than its children's
	first       *Request
	shortest    float64
}

// A query asks for a request of at most units that, started now, ends by end.
type query struct{ units, now, end float64 }

func within(units float64) query { return query{units: units, end: math.Inf(1)} }

// earliest returns the earliest among best, which may be nil, and the requests that meet q.
func (x *index) earliest(q query, best *Request) *Request { return x.root.search(q, best) }

func (n *node) search(q query, best *Request) *Request {
	for n != nil && q.now+n.shortest <= q.end && (best == nil || n.first.Order < best.Order) {
		if n.first.Units <= q.units && q.now+n.first.Work <= q.end {
			return n.first
		}
		r := n.request
		if r.Units > q.units {
			n = n.left
			continue
		}
		if q.now+r.Work <= q.end && (best == nil || r.Order < best.Order) {
			best = r
		}
		best = n.left.search(q, best)
		n = n.right
	}
	return best
}

func (x *index) add(r *Request) {
	n := x.spare
	if n == nil {
		n = new(node)
	}
	x.spare = n.left
	rank := r.Order * 0x9e3779b97f4a7c15
	*n = node{request: r, rank: (rank ^ rank>>32) * 0xbf58476d1ce4e5b9}
	below, above := x.root.split(r)
	x.root = join(join(below, n.update()), above)
}

func (x *index) remove(r *Request) { x.root = x.without(x.root, r) }

func (x *index) without(n *node, r *Request) *node {
	switch {
	case n.request == r:
		rest := join(n.left, n.right)
		n.left, x.spare = x.spare, n
		return rest
	case precedes(r, n.request):
		n.left = x.without(n.left, r)
	default:
		n.right = x.without(n.right, r)
	}
	return n.update()
}

func precedes(a, b *Request) bool {
	return a.Units < b.Units || a.Units == b.Units && a.Order < b.Order
}

// split divides a tree into the nodes that precede r and the others.
func (n *node) split(r *Request) (below, above *node) {
	switch {
	case n == nil:
		return nil, nil
	case precedes(n.request, r):
		n.right, above = n.right.split(r)
		return n.update(), above
	}
	below, n.left = n.left.split(r)
	return below, n.update()
}

func join(below, above *node) *node {
	switch {
	case below == nil:
		return above
	case above == nil:
		return below
	case below.rank >= above.rank:
		below.right = join(below.right, above)
		return below.update()
	}
	above.left = join(below, above.left)
	return above.update()
}

func (n *node) update() *node {
	n.first, n.shortest = n.request, n.request.Work
	for _, child := range [...]*node{n.left, n.right} {
		if child == nil {
			continue
		}
		if child.first.Order < n.first.Order {
			n.first = child.first
		}
		n.shortest = min(n.shortest, child.shortest)
	}
	return n
}
