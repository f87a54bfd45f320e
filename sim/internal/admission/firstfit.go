package admission

type firstFit struct{ waiting index }

// FirstFit returns the policy that admits the earliest request that fits.
func FirstFit() Policy { return new(firstFit) }

func (p *firstFit) Add(r *Request)    { p.waiting.add(r) }
func (p *firstFit) Remove(r *Request) { p.waiting.remove(r) }
func (*firstFit) Release(*Request)    {}

func (p *firstFit) Admit(_, free float64) *Request {
	r := p.waiting.earliest(within(free), nil)
	if r != nil {
		p.waiting.remove(r)
	}
	return r
}
