package network

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// Variates are drawn a block at a time, which spares a call through an
// interface for each and keeps the generator's state in registers.
const block = 32

// A sampler is a compiled [Draw], with a stream of its own.
type sampler struct {
	taken  uint // of the values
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
		taken: block, dist: d.Dist, stream: c.stream(stream), family: d.Family, inputs: make([]float64, len(d.Params)),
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
	if s.taken >= block {
		return s.draw(j)
	}
	s.taken++
	return s.values[s.taken-1]
}

func (s *sampler) draw(j *job) float64 {
	if s.fixed {
		s.refill()
		s.taken = 1
		return s.values[0]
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
	dist.Fill(s.dist, s.stream, s.values[:])
	if scale := s.scale.constant; scale != 1 {
		for i := range s.values {
			s.values[i] *= scale
		}
	}
	// What is negative, infinite or NaN has greater bits than anything valid.
	var most uint64
	for i := 0; i < block; i += 2 {
		most = max(most, math.Float64bits(s.values[i]), math.Float64bits(s.values[i+1]))
	}
	if most > math.Float64bits(math.MaxFloat64) {
		for i, x := range &s.values {
			s.values[i] = s.scale.admit(x, nil)
		}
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
