package solve

import (
	"math"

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
func scale(d dist.Distribution, factor float64) dist.Distribution {
	if value, ok := constant(d); ok || factor == 0 {
		return dist.Constant{Value: value * factor}
	}
	if factor == 1 {
		return d
	}
	return scaled{d, factor}
}

type scaled struct {
	dist.Distribution
	factor float64
}

func (d scaled) Sample(s *dist.Stream) float64 { return d.factor * d.Distribution.Sample(s) }
func (d scaled) CDF(x float64) float64         { return d.Distribution.CDF(x / d.factor) }

func (d scaled) Moment(k int) float64 {
	return math.Pow(d.factor, float64(k)) * d.Distribution.Moment(k)
}

func (d scaled) Transform(s complex128) complex128 {
	return d.Distribution.Transform(s * complex(d.factor, 0))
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
	case scaled:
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

// A blend is the time at one of several sites, chosen in proportion to their flows.
type blend struct {
	shares []float64
	times  []dist.Distribution
}

// blendOf returns the service time over some sites of open chains.
func blendOf(sites []*site) dist.Distribution {
	if len(sites) == 1 {
		return sites[0].time
	}
	var b blend
	total := flow(sites)
	for _, t := range sites {
		b.shares, b.times = append(b.shares, t.chain.rate*t.visits/total), append(b.times, t.time)
	}
	return b
}

// flow returns the rate at which open chains come to some sites.
func flow(sites []*site) float64 {
	total := 0.0
	for _, t := range sites {
		total += t.chain.rate * t.visits
	}
	return total
}

func (b blend) mean(of func(dist.Distribution) float64) float64 {
	total := 0.0
	for i, d := range b.times {
		total += b.shares[i] * of(d)
	}
	return total
}

func (b blend) Check() error { return nil }

func (b blend) Moment(k int) float64 {
	return b.mean(func(d dist.Distribution) float64 { return d.Moment(k) })
}

func (b blend) CDF(x float64) float64 {
	return b.mean(func(d dist.Distribution) float64 { return d.CDF(x) })
}

func (b blend) Transform(s complex128) complex128 {
	var total complex128
	for i, d := range b.times {
		total += complex(b.shares[i], 0) * d.Transform(s)
	}
	return total
}

func (b blend) Sample(s *dist.Stream) float64 {
	i, u := 0, s.Float64()
	for ; i < len(b.shares)-1 && u >= b.shares[i]; i++ {
		u -= b.shares[i]
	}
	return b.times[i].Sample(s)
}
