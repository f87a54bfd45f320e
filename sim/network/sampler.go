package network

import (
	"github.com/lindley-sim/lindley/dist"
)

// Variates are drawn a block at a time, which spares a call through an
// interface for each and keeps the generator's state in registers.
const block = 32

// A sampler is a compiled [Draw], with a stream of its own.
type sampler struct {
	left   int // values not yet taken from the end of the block
	values [block]float64

	dist   dist.Distribution // nil if there is only a scale
	stream *dist.Stream
	scale  quantity
	family func([]float64) (dist.Distribution, error)
	params []quantity
	inputs []float64
	fixed  bool // the values do not depend on the job or the state
}

func (c *compiler) sampler(what, stream string, d Draw, forJob bool) *sampler {
	s := &sampler{
		dist: d.Dist, stream: c.stream(stream), family: d.Family, inputs: make([]float64, len(d.Params)),
		scale: c.quantity(what, d.Scale, 1, &nonNegative, forJob),
		fixed: d.Family == nil && d.Scale.formula == nil,
	}
	for _, p := range d.Params {
		s.params = append(s.params, c.quantity(what, p, 0, &anyNumber, forJob))
	}
	return s
}

// next returns a value, finite and not negative, for job j.
func (s *sampler) next(j *job) float64 {
	if s.left == 0 {
		return s.draw(j)
	}
	s.left--
	return s.values[s.left&(block-1)]
}

func (s *sampler) draw(j *job) float64 {
	if s.fixed {
		s.refill()
		s.left = block - 1
		return s.values[block-1]
	}
	x, d := s.scale.of(j), s.dist
	if s.family != nil {
		d = s.member(j)
	}
	if d == nil {
		return x
	}
	return s.scale.admit(x*d.Sample(s.stream), j)
}

func (s *sampler) refill() {
	if s.dist == nil {
		for i := range s.values {
			s.values[i] = s.scale.constant
		}
		return
	}
	var drawn [block]float64
	dist.Fill(s.dist, s.stream, s.values[:])
	drawn = s.values
	for i, x := range drawn {
		if x *= s.scale.constant; !(x >= 0 && x < inf) {
			x = s.scale.admit(x, nil)
		}
		s.values[block-1-i] = x
	}
}

// member returns the distribution of the family that applies to j.
func (s *sampler) member(j *job) dist.Distribution {
	for i := range s.params {
		s.inputs[i] = s.params[i].of(j)
	}
	d, err := s.family(s.inputs)
	if err == nil {
		err = d.Check()
	}
	if err != nil {
		r := s.scale.run
		r.fail(s.scale.place.error(r.moment(j) + ": " + err.Error()))
		return nil
	}
	return d
}
