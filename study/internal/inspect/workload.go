package inspect

import (
	"context"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/trace"
)

// maxLag is the greatest lag of an autocorrelation, and a power of two.
const maxLag = 128

// A series sums up a sequence of times in constant memory.
type series struct {
	sketch   stats.Sketch
	n        int
	shift    float64 // is taken off each value, so that the sums keep their digits
	sum      float64
	recent   [maxLag]float64
	products [len(lags)]float64
}

var lags = [...]int{0, 1, 2, 5, 10, 20, 50, 100}

func (s *series) add(x float64) {
	if !(x >= 0) {
		return
	}
	s.sketch.Add(x)
	x -= s.shift
	s.recent[s.n%maxLag] = x
	for i, lag := range &lags {
		s.products[i] += float64(x * s.recent[(s.n+maxLag-lag)%maxLag]) // 0 before the start
	}
	s.n++
	s.sum += x
}

func (s *series) covariance(i int) float64 {
	mean := s.sum / float64(s.n)
	return s.products[i]/float64(s.n) - float64(mean*mean)
}

func (in *inspection) addSeries(name string, s *series) {
	if s.n < 2 {
		return
	}
	mean, variance := s.sketch.Mean(), max(0, s.covariance(0))
	in.add(result.All, name+"_scv", variance/(mean*mean))
	for i, lag := range lags {
		if lag > 0 && s.n >= 10*lag && variance > 1e-12*mean*mean {
			in.add(result.All, name+"_autocorrelation", s.covariance(i)/variance).At = result.Of(float64(lag))
		}
	}
}

// A counter counts arrivals in spells of one length, for their index of
// dispersion: the variance of the count over its mean, which is 1 for Poisson.
type counter struct {
	length        float64
	spell, within float64 // the one in progress, and its count
	sum, squares  float64
}

func (c *counter) add(since float64) {
	if spell := math.Floor(since / c.length); spell != c.spell {
		c.sum, c.squares = c.sum+c.within, c.squares+float64(c.within*c.within)
		c.spell, c.within = spell, 0
	}
	c.within++
}

func (c *counter) dispersion() float64 {
	if c.spell < 10 {
		return math.NaN()
	}
	mean := c.sum / c.spell
	return (c.squares - float64(c.sum*mean)) / (c.spell - 1) / mean
}

// A tail keeps the greatest of many values.
type tail struct {
	size   int
	floor  float64
	values []float64
}

func (t *tail) add(x float64) {
	if x > t.floor {
		if t.values = append(t.values, x); len(t.values) > 2*t.size {
			t.trim()
		}
	}
}

func (t *tail) trim() {
	slices.Sort(t.values)
	if extra := len(t.values) - t.size; extra > 0 {
		t.floor = t.values[extra-1]
		t.values = slices.Delete(t.values, 0, extra)
	}
}

// index is Hill's estimate of a in P(X > x) ~ x^-a. Below 2 the variance is unbounded.
func (t *tail) index() float64 {
	logs := 0.0
	for _, x := range t.values {
		logs += math.Log(x / t.floor)
	}
	if t.floor == 0 {
		return math.NaN()
	}
	return float64(len(t.values)) / logs
}

// arrivals calls visit with each job that arrives in the window, and the gap before it.
func (in *inspection) arrivals(ctx context.Context, until float64, visit func(r *trace.Record, gap float64)) error {
	previous := math.NaN()
	return in.trace.Each(ctx, func(r *trace.Record) {
		if r.Arrival >= in.seen.From && r.Arrival < until {
			visit(r, r.Arrival-previous)
			previous = r.Arrival
		}
	})
}

// addWorkload adds how gaps and services vary, among the jobs that arrive in the window.
func (in *inspection) addWorkload(ctx context.Context, until float64) error {
	all := in.totalsOf(&in.seen.All)
	start := max(0, in.seen.From)
	meanGap := (min(until, in.trace.Span) - start) / all.a
	gaps, services := &series{shift: meanGap}, &series{shift: all.Service / all.a}
	counters := []counter{{length: meanGap}, {length: 10 * meanGap}, {length: 100 * meanGap}, {length: 1000 * meanGap}}
	longest := tail{size: min(max(10, int(all.a/100)), 100_000)}
	first, last := math.NaN(), math.NaN()
	err := in.arrivals(ctx, until, func(r *trace.Record, gap float64) {
		if last = r.Arrival; math.IsNaN(first) {
			first = last
		}
		gaps.add(gap)
		services.add(r.Service)
		longest.add(r.Service)
		for i := range counters {
			counters[i].add(r.Arrival - start)
		}
	})
	if err != nil {
		return err
	}
	in.add(result.All, "arrival_span", last-first)
	in.addSeries("gap", gaps)
	for _, c := range counters {
		in.add(result.All, "arrival_dispersion", c.dispersion()).At = result.Of(c.length)
	}
	in.addSeries("service", services)
	if longest.trim(); services.n >= 100 {
		work := float64(longest.size-len(longest.values)) * longest.floor
		for _, x := range longest.values {
			work += x
		}
		in.add(result.All, "service_tail_index", longest.index())
		in.add(result.All, "service_tail_share", work/services.sketch.Sum()).At = result.Of(float64(longest.size) / float64(services.n))
	}
	return in.addRegimes(ctx, until, gaps, services)
}
