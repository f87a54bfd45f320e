package admission

import (
	"cmp"
	"math"
	"slices"
)

type easy struct {
	waiting index
	holding []booking // latest end first, so that most releases move little
}

// A booking is a granted request and its estimated end.
type booking struct {
	end, units float64
	order      uint64
}

func latestFirst(a, b booking) int {
	return cmp.Or(cmp.Compare(b.end, a.end), cmp.Compare(b.order, a.order))
}

// EASY returns the backfilling policy of the Extensible Argonne Scheduling
// System. Requests are granted in order while they fit. The first that does
// not gets a reservation, and later ones may pass it if by their estimates they
// will not delay that.
func EASY() Policy { return new(easy) }

func (p *easy) Add(r *Request)    { p.waiting.add(r) }
func (p *easy) Remove(r *Request) { p.waiting.remove(r) }

func (p *easy) Admit(now, free float64) *Request {
	r := p.waiting.earliest(within(math.Inf(1)), nil)
	if r != nil && r.Units > free {
		r = p.backfill(now, free, r)
	}
	if r == nil {
		return nil
	}
	p.waiting.remove(r)
	b := booking{now + r.Work, r.Units, r.Order}
	i, _ := slices.BinarySearchFunc(p.holding, b, latestFirst)
	p.holding = slices.Insert(p.holding, i, b)
	return r
}

func (p *easy) Release(r *Request) {
	i, _ := slices.BinarySearchFunc(p.holding, booking{end: r.Since + r.Work, order: r.Order}, latestFirst)
	p.holding = slices.Delete(p.holding, i, i+1)
}

// backfill returns the earliest request that may pass head: it fits now, and
// either ends by the shadow, when head is due to fit, or needs only units that
// are left over then.
func (p *easy) backfill(now, free float64, head *Request) *Request {
	if p.waiting.earliest(within(free), nil) == nil {
		return nil
	}
	shadow, extra := now, free-head.Units
	for _, b := range slices.Backward(p.holding) {
		if extra >= 0 && b.end > shadow {
			break
		}
		shadow, extra = max(shadow, b.end), extra+b.units
	}
	small := p.waiting.earliest(within(min(free, extra)), nil)
	return p.waiting.earliest(query{units: free, now: now, end: shadow}, small)
}
