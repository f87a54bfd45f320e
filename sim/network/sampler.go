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
	field  int // of the job, if the value is just that; else -1

	dist   dist.Distribution // nil if there is only a scale
	stream *dist.Stream
	scale  quantity
	family func([]float64) (dist.Distribution, error)
	params []quantity
	inputs []float64
	fixed  bool // the values do not depend on the job or the state
	tame   bool // they need no check
}

func (c *compiler) sampler(what, stream string, d Draw, forJob bool) *sampler {
	s := &sampler{
		taken: block, dist: d.Dist, stream: c.stream(stream), family: d.Family, inputs: make([]float64, len(d.Params)),
		scale: c.quantity(what, d.Scale, 1, &nonNegative, forJob),
		fixed: d.Family == nil && d.Scale.formula == nil, field: -1,
	}
	if d.Scale.bare && d.Dist == nil && d.Family == nil {
		s.field = c.ownField(d.Scale.formula.Inputs[0].Name)
	}
	if e, ok := d.Dist.(dist.Exponential); ok {
		s.tame = !d.Scale.given && e.Mean < 1e300
	}
	for _, p := range d.Params {
		s.params = append(s.params, c.quantity(what, p, 0, &anyNumber, forJob))
	}
	return s
}

// next returns a value, finite and not negative, for job j.
func (s *sampler) next(j *job) float64 {
	i := s.taken
	if i >= block {
		return s.draw(j)
	}
	s.taken++
	return s.values[i]
}

func (s *sampler) draw(j *job) float64 {
	if s.field >= 0 && j.fields[s.field] >= 0 && j.fields[s.field] < inf {
		return j.fields[s.field]
	}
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
	if dist.Fill(s.dist, s.stream, s.values[:]); s.tame {
		return
	}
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
