package admission

import "github.com/lindley-sim/lindley/sim/internal/serve"

type fcfs struct{ line serve.Line[*Request] }

// FCFS returns the policy that admits in order of arrival, the head blocking
// those behind it.
func FCFS() Policy { return new(fcfs) }

func (p *fcfs) Add(r *Request)    { p.line.Push(r) }
func (p *fcfs) Remove(r *Request) { p.line.Remove(r) }
func (*fcfs) Release(*Request)    {}

func (p *fcfs) Admit(_, free float64) *Request {
	if p.line.Len() == 0 || p.line.At(0).Units > free {
		return nil
	}
	return p.line.Pop()
}
