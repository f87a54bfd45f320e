package solve

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// near reports whether two numbers differ by no more than rounding.
func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*min(math.Abs(a), math.Abs(b)) }

// fixed returns the distribution of a draw, which is a constant if it is not
// given, or nil if it depends on the job or the state.
func fixed(d network.Draw, fallback float64) dist.Distribution {
	factor := d.Scale.Or(1)
	switch {
	case !d.Given():
		return dist.Constant{Value: fallback}
	case d.Family != nil || math.IsNaN(factor):
		return nil
	case d.Dist == nil:
		return dist.Constant{Value: factor}
	}
	return scale(d.Dist, factor)
}

// scale returns the distribution of factor times a sample of d.
func scale(d dist.Distribution, factor float64) dist.Distribution { return stretch(d, factor, 0) }

// stretch is like scale, and then adds an offset.
func stretch(d dist.Distribution, factor, offset float64) dist.Distribution {
	if value, ok := constant(d); ok || factor == 0 {
		return dist.Constant{Value: value*factor + offset}
	}
	if factor == 1 && offset == 0 {
		return d
	}
	if e, ok := d.(dist.Exponential); ok && offset == 0 {
		return dist.Exponential{Mean: e.Mean * factor}
	}
	return affine{d, factor, offset}
}

type affine struct {
	dist.Distribution
	factor, offset float64
}

func (d affine) Sample(s *dist.Stream) float64 { return d.factor*d.Distribution.Sample(s) + d.offset }
func (d affine) CDF(x float64) float64         { return d.Distribution.CDF((x - d.offset) / d.factor) }

func (d affine) Moment(k int) float64 {
	total := 0.0
	for j := k; j >= 0 && (j == k || d.offset > 0); j-- {
		total += float64(combin.Binomial(k, j)) * math.Pow(d.factor, float64(j)) * d.Distribution.Moment(j) * math.Pow(d.offset, float64(k-j))
	}
	return total
}

func (d affine) Transform(s complex128) complex128 {
	return d.Distribution.Transform(s*complex(d.factor, 0)) * cmplx.Exp(-s*complex(d.offset, 0))
}

// constant returns the one value that d takes, if it is that simple.
func constant(d dist.Distribution) (float64, bool) {
	c, ok := d.(dist.Constant)
	return c.Value, ok
}

// exponential reports whether d is memoryless, under whatever name.
func exponential(d dist.Distribution) bool {
	if _, ok := d.(dist.Exponential); ok {
		return true
	}
	mean := dist.Mean(d)
	if !(mean > 0 && mean < inf) || !near(d.Moment(2), 2*mean*mean) || !near(d.Moment(3), 6*mean*mean*mean) {
		return false
	}
	for _, x := range [...]float64{0.1, 0.7, 2, 5} {
		if math.Abs(real(d.Transform(complex(x/mean, 0)))*(1+x)-1) > 1e-9 {
			return false
		}
	}
	return true
}

// continuous reports whether d is sure to have a part with a density. Times
// without one can keep jobs in step for ever.
func continuous(d dist.Distribution) bool {
	switch d := d.(type) {
	case affine:
		return continuous(d.Distribution)
	case dist.Constant, dist.Geometric, *dist.Empirical:
		return false
	}
	// A distribution function that rises over a tiny step, but only a little.
	mean := dist.Mean(d)
	for _, x := range [...]float64{1.0000123, 0.6180339, 1.4142135, 0.1234567} {
		if rise := d.CDF(x*mean*(1+1e-8)) - d.CDF(x*mean); rise > 1e-14 && rise < 1e-5 {
			return true
		}
	}
	return false
}

// blendOf returns the service time over some sites: of open chains, or of one closed chain.
func blendOf(sites []*site) dist.Distribution {
	if len(sites) == 1 {
		return sites[0].time
	}
	var blend dist.Mixture
	total := 0.0
	for _, t := range sites {
		weight := t.visits * cmp.Or(t.chain.rate, 1)
		blend.Probs, blend.Parts, total = append(blend.Probs, weight), append(blend.Parts, t.time), total+weight
	}
	for i := range blend.Probs {
		blend.Probs[i] /= total
	}
	return blend
}

// flow returns the rate at which open chains come to some sites.
func flow(sites []*site) float64 {
	total := 0.0
	for _, t := range sites {
		total += t.chain.rate * t.visits
	}
	return total
}

// effort estimates the cost of a transform, in units of the simplest.
func effort(d dist.Distribution) float64 {
	switch d := d.(type) {
	case affine:
		return effort(d.Distribution)
	case dist.Mixture:
		total := 0.0
		for _, part := range d.Parts {
			total += effort(part)
		}
		return total
	case *path:
		return d.effort
	case *dist.Empirical:
		values, _ := d.Points()
		return float64(len(values))
	case *dist.PhaseType:
		initial, _ := d.Phases()
		return math.Pow(float64(len(initial)), 3)
	case dist.LogNormal, dist.Weibull, dist.Pareto:
		return 1000 // by quadrature
	}
	return 1
}
