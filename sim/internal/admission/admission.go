// Package admission holds the rules by which a pool hands out its units.
package admission

import "github.com/lindley-sim/lindley/sim/internal/serve"

// A Request is a job's claim on a pool. Its Job orders it among the others:
// Work is the estimate of how long the units will be held, and Since is the
// time of asking or, once granted, of the grant.
type Request struct {
	serve.Job
	Units float64
}

// A Policy keeps the waiting requests of one pool.
type Policy interface {
	// Add takes in a request. Its ID is small, and unique while it waits or holds.
	Add(r *Request)
	// Remove takes out a waiting request.
	Remove(r *Request)
	// Admit removes and returns the next request to grant out of free units, or nil.
	Admit(now, free float64) *Request
	// Release notes that a granted request has given its units back.
	Release(r *Request)
}

// ordered grants in the order of a discipline, and the first request that does
// not fit blocks those behind it.
type ordered struct {
	queue    serve.Queue
	requests []*Request // by ID
	waiting  int
}

// Ordered returns the policy that admits strictly in the order of queue.
func Ordered(queue serve.Queue) Policy { return &ordered{queue: queue} }

func (p *ordered) Add(r *Request) {
	for int(r.ID) >= len(p.requests) {
		p.requests = append(p.requests, nil)
	}
	p.requests[r.ID] = r
	p.queue.Add(&r.Job)
	p.waiting++
}

func (p *ordered) Remove(r *Request) {
	p.queue.Remove(&r.Job)
	p.waiting--
}

func (p *ordered) Admit(now, free float64) *Request {
	if p.waiting == 0 {
		return nil
	}
	r := p.requests[p.queue.Pop(now).ID]
	if r.Units > free {
		p.queue.Add(&r.Job)
		return nil
	}
	p.waiting--
	return r
}

func (*ordered) Release(*Request) {}
