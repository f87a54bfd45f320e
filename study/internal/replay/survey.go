package replay

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
)

const (
	maxRanks = 256     // pairs of class and rank that formulas tell apart
	stride   = 1 << 16 // jobs between looks at the context
)

// A survey is what one pass over a feed shows. Unless the model depends on it, the
// first replay is that pass. Its times are the trace's own, at any load or speed.
type survey struct {
	taken          bool
	rank           int // the field that groups go by
	previous       float64
	gaps, services moments
	work           float64 // service times size
	widest         float64
	widestAt       float64 // when that job arrived
	sized          bool    // some job takes more or less than one server
	skipped        int64

	gapBins, serviceBins *bins              // if asked for
	groups               map[group]*moments // of service; nil unless asked for, or if there are too many
	recorded             recording
}

// A group is the jobs of one class with the same priority, or the same urgency.
type group struct {
	class int
	rank  float64
}

// surveyPlan says what a survey gathers beyond the usual.
type surveyPlan struct {
	bins bool
	rank string // the field that groups go by
}

func newSurvey(f Feed, plan surveyPlan) *survey {
	s := &survey{rank: slices.Index(f.Trace.Fields, plan.rank)}
	s.recorded.setUp(f)
	if plan.bins {
		s.gapBins, s.serviceBins = new(bins), new(bins)
	}
	if s.rank >= 0 {
		s.groups = map[group]*moments{}
	}
	return s
}

// take goes through a feed ahead of its replay.
func (s *survey) take(ctx context.Context, f Feed) error {
	for source := f.Source(); ; s.add(source) {
		if err := source.next(); err != nil {
			if s.taken, s.skipped = true, source.skipped; errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if source.read%stride == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
}

// add enters the job that a source has at hand.
func (s *survey) add(source *Source) {
	r, units := &source.record, source.units()
	if gap := r.Arrival - s.previous; source.read > 1 {
		s.gaps.add(gap)
		s.gapBins.add(gap)
	}
	s.previous = r.Arrival
	s.services.add(r.Service)
	s.serviceBins.add(r.Service)
	s.work += float64(units * r.Service)
	if units != 1 {
		s.sized = true
	}
	if units > s.widest {
		s.widest, s.widestAt = units, r.Arrival
	}
	if s.groups != nil {
		s.enter(group{r.Class, r.Fields[s.rank]}, r.Service)
	}
	if s.recorded.wanted {
		s.recorded.add(r, units)
	}
}

func (s *survey) enter(g group, service float64) {
	m := s.groups[g]
	switch {
	case m != nil:
	case len(s.groups) == maxRanks || math.IsNaN(g.rank):
		s.groups = nil
		return
	default:
		m = new(moments)
		s.groups[g] = m
	}
	m.add(service)
}

// moments are the sums of the powers 0 to 3 of some values.
type moments [4]float64

func (m *moments) add(x float64) {
	square := float64(x * x)
	m[0]++
	m[1] += x
	m[2] += square
	m[3] += float64(square * x)
}

func (m *moments) merge(other *moments) {
	for k, sum := range other {
		m[k] += sum
	}
}

func (m *moments) mean() float64 { return m[1] / m[0] }

func (m *moments) scv() float64 { return max(0, float64(m[2]/m[1]*(m[0]/m[1]))-1) }

// over returns a distribution with these moments, once each value is divided by speed.
func (m *moments) over(speed float64) dist.Distribution {
	return sampled{dist.Gamma{Mean: m.mean() / speed, SCV: m.scv()}, *m, speed}
}

// sampled has the first three moments of a sample, and is a gamma in all else.
type sampled struct {
	dist.Gamma
	sums  moments
	speed float64
}

func (s sampled) Moment(k int) float64 {
	if k >= len(s.sums) {
		return s.Gamma.Moment(k)
	}
	return s.sums[k] / s.sums[0] / math.Pow(s.speed, float64(k))
}

// bins stand in for a sample of any length: each has the number and the sum of
// the values that agree in their leading bits, which is to within 6%.
type bins [1 << (63 - binShift)]struct{ count, sum float64 }

const binShift = 48

func (b *bins) add(x float64) {
	if b != nil {
		bin := &b[math.Float64bits(x)>>binShift%uint64(len(b))]
		bin.count++
		bin.sum += x
	}
}

// over returns the distribution of the values divided by a factor.
func (b *bins) over(factor float64) (dist.Distribution, error) {
	var values, weights []float64
	for i := range b {
		if bin := b[i]; bin.count > 0 {
			values, weights = append(values, bin.sum/bin.count/factor), append(weights, bin.count)
		}
	}
	return dist.NewEmpirical(values, weights)
}
