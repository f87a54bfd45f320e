package tabulate

import (
	"math"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/stats"
)

// The metrics that are distributions, with a row for each argument.
const (
	waitCDF     = "wait_cdf"
	responseCDF = "response_cdf"
	jobsPMF     = "jobs_pmf"      // over time
	seenPMF     = "jobs_seen_pmf" // as arrivals see it
)

// Sketched reports whether a metric is read from a sketch: a quantile or a
// distribution function.
func Sketched(metric string) bool {
	_, rest, _ := strings.Cut(metric, "_")
	return rest == "cdf" || strings.HasPrefix(rest, "p") && rest != "pmf"
}

// times says which of a job's times is meant.
type times bool

const (
	waits     times = false
	responses times = true
)

func (which times) sketch(t *network.Totals) *stats.Sketch {
	if which == responses {
		return &t.Response
	}
	return &t.Wait
}

func (which times) histogram(c *cellDigest) *histogram {
	if which == responses {
		return &c.response
	}
	return &c.wait
}

func (s *Sample) greatest(at cell, which times) Estimate {
	return Estimate{Value: which.sketch(s.totals(at)).Max(), sample: s, at: at, shape: extreme, spread: stats.Estimate{N: len(s.groups)}}
}

func (s *Sample) quantile(at cell, which times, p float64) Estimate {
	sketch := which.sketch(s.totals(at))
	value := sketch.Quantile(p)
	e := s.shareNear(at, which, value, p)
	e.Value, e.shape, e.sketch, e.argument = value, quantile, sketch, p
	return e
}

// shareNear returns the error of the share p of the times that lie up to x.
//
// Times in a queue are correlated, so a share varies more than that of as many
// independent values would, by a factor that changes slowly with x. The factor
// is measured at the edges of the coarse bin that holds x, and interpolated.
func (s *Sample) shareNear(at cell, which times, x, p float64) Estimate {
	if len(s.groups) < 2 || math.IsNaN(x) {
		return Estimate{sample: s, at: at}
	}
	count := float64(s.totals(at).Completions)
	var e Estimate
	var factor, weights float64
	for edge := range 2 {
		beyond := s.ratio(at, share, func(g *digest) (float64, float64) {
			if c := g.find(at); c != nil {
				return which.histogram(c).from(binOf(max(x, 0)) + edge), c.sums[completions]
			}
			return 0, 0
		})
		if edge == 0 {
			e = beyond
		}
		if q := beyond.Value; q > 0 && q < 1 {
			weight := 1 / (math.Abs(1-q-p) + rounding)
			factor += float64(weight*beyond.spread.StdErr) * math.Sqrt(count/(q*(1-q)))
			if weights += weight; weight > weights/2 {
				e.residuals = beyond.residuals
			}
		}
	}
	if factor /= weights; weights == 0 {
		factor = 1
	}
	e.spread.StdErr = factor * math.Sqrt(p*(1-p)/count)
	return e
}

// point estimates one point of a distribution.
func (s *Sample) point(at cell, metric string, x float64) (Estimate, bool) {
	switch metric {
	case waitCDF, responseCDF:
		which := times(metric == responseCDF)
		sketch := which.sketch(s.totals(at))
		value := sketch.CDF(x)
		e := s.shareNear(at, which, x, value)
		e.Value, e.shape, e.sketch, e.argument = value, below, sketch, x
		return e, true
	case jobsPMF, seenPMF:
		// The engine counts by number present for all classes together, and only so far.
		u := s.usages()[at.place]
		if at.class != 0 || x < 0 || x != math.Trunc(x) || x >= float64(len(u.TimeAt)) && sum(u.TimeAt) < float64(s.total.Duration*(1-1e-6)) {
			return Estimate{}, false
		}
		return s.ratio(at, share, func(g *digest) (float64, float64) {
			p := &g.places[at.place]
			list, whole := p.timeAt, g.duration
			if metric == seenPMF {
				list, whole = p.seen, p.arrivals
			}
			if x >= float64(len(list)) {
				return 0, whole
			}
			return list[int(x)], whole
		}), true
	}
	return Estimate{}, false
}

// Points returns round arguments at which to show the distribution of a sketch:
// 0, and then even steps on a logarithmic scale from about its lowest twentieth
// to its highest ten-thousandth.
func Points(sketch *stats.Sketch) []float64 {
	points := []float64{0}
	if !(sketch.Max() > 0) {
		return points
	}
	zeros := sketch.CDF(0)
	high := sketch.Quantile(1 - (1-zeros)/10_000)
	low := max(sketch.Quantile(zeros+(1-zeros)/20), high/10_000)
	if !(low > 0) {
		return points
	}
	for power := int(math.Floor(math.Log10(low))); ; power++ {
		for _, digits := range [...]string{"1", "1.5", "2", "3", "5", "7"} {
			x, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(power), 64) // the nearest float, which a product may miss
			if x > low/1.5 {
				points = append(points, x)
			}
			if x >= high {
				return points
			}
		}
	}
}
