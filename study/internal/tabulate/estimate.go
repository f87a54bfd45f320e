package tabulate

import (
	"math"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
)

// Confidence is that of the interval in a row.
const Confidence = 0.95

// rounding is the relative error that adding up a long run can leave.
const rounding = 1e-9

// An Estimate is a figure of a [Sample] and what is known of its error. Its
// Value is NaN if it is undefined.
type Estimate struct {
	Value float64

	sample *Sample
	at     cell
	shape  shape
	spread stats.Estimate // of the value or, for a quantile, of the share below it
	sparse bool           // some group has seen nothing of it
	tailed bool           // a mean of waits, responses or queues, which rare long ones weigh on
	unit   float64        // what the value would be if every job added to it

	residuals []float64 // by group, if the sample keeps them

	sketch   *stats.Sketch // of a quantile or a point of a distribution function
	argument float64
}

type shape int

const (
	amount   shape = iota // 0 or more
	signed                // any number
	share                 // from 0 to 1
	quantile              // of the sketch, at the share in argument
	below                 // the share of the sketch up to argument
	extreme               // a maximum, which grows with the run and estimates nothing
)

type student struct {
	groups     int
	confidence float64
}

// halfWidth is [stats.Estimate.HalfWidth], with Student's factor remembered.
func (s *Sample) halfWidth(e stats.Estimate, confidence float64) float64 {
	key := student{e.N, confidence}
	factor, ok := s.students[key]
	if !ok {
		if s.students == nil {
			s.students = map[student]float64{}
		}
		factor = stats.Estimate{StdErr: 1, N: e.N}.HalfWidth(confidence)
		s.students[key] = factor
	}
	return float64(factor * e.StdErr)
}

// ratio estimates the ratio of two totals that each group has.
func (s *Sample) ratio(at cell, shape shape, of func(*digest) (top, bottom float64)) Estimate {
	e := Estimate{sample: s, at: at, shape: shape, unit: 1}
	s.top, s.base = s.top[:0], s.base[:0]
	for _, g := range s.groups {
		top, bottom := of(g)
		if top != 0 || bottom != 0 {
			s.top, s.base = append(s.top, top), append(s.base, bottom)
		}
		e.sparse = e.sparse || top == 0 || shape == share && top >= bottom
	}
	e.spread = stats.Ratio(s.top, s.base)
	if e.Value = e.spread.Value; math.IsInf(e.Value, 0) {
		e.Value = math.NaN()
	} else if shape == share {
		e.Value = min(e.Value, 1)
	}
	if s.keepResiduals {
		e.residuals = make([]float64, len(s.groups))
		for i, g := range s.groups {
			top, bottom := of(g)
			e.residuals[i] = top - float64(e.Value*bottom)
		}
	}
	return e
}

func (s *Sample) termRatio(at cell, shape shape, top, bottom term) Estimate {
	e := s.ratio(at, shape, func(g *digest) (float64, float64) { return g.term(at, top), g.term(at, bottom) })
	e.tailed = top == waitSum || top == responseSum || top == slowdownSum || top == presentTime || top == waitingTime
	return e
}

// Random reports whether another seed could give another value, as far as can be seen.
func (e Estimate) Random() bool {
	if e.sketch != nil {
		return e.sample.Random && e.sketch.Max() > float64(e.sketch.Quantile(0)*(1+rounding))
	}
	return e.sample.Random && !(e.spread.StdErr <= float64(rounding*math.Abs(e.Value)))
}

// Interval returns the interval at a confidence such as 0.95. It is undefined
// where nothing is random, or where there is too little to work one out.
func (e Estimate) Interval(confidence float64) (low, high result.Number) {
	if e.shape == extreme || e.spread.N < 2 || math.IsNaN(e.Value) || !e.Random() {
		return low, high
	}
	half := e.sample.halfWidth(e.spread, confidence)
	least, most := e.Value-half, e.Value+half
	switch e.shape {
	case amount:
		least = max(least, 0)
	case share:
		least, most = max(least, 0), min(most, 1)
	case quantile:
		least, most = e.quantiles(e.argument-half, e.argument+half)
	case below:
		least, most = e.shares()
		least, most = max(least-half, 0), min(most+half, 1)
	}
	return result.Of(least), result.Of(most)
}

// quantiles turns an interval for the share below a quantile into one for the
// quantile itself (Woodruff, 1952), and widens it by the error of the sketch.
func (e Estimate) quantiles(low, high float64) (least, most float64) {
	return e.sketch.Quantile(max(low, 0)) / (1 + stats.SketchError), e.sketch.Quantile(min(high, 1)) / (1 - stats.SketchError)
}

// shares returns what the error of the sketch could make of a point of the
// distribution function.
func (e Estimate) shares() (least, most float64) {
	return e.sketch.CDF(e.argument * (1 - stats.SketchError)), e.sketch.CDF(e.argument * (1 + stats.SketchError))
}

// HalfWidth returns half the width of the interval of a row, as a share of the
// value: 0 if nothing is random, and +Inf if it is not known.
func (e Estimate) HalfWidth() float64 {
	if math.IsNaN(e.Value) {
		return math.Inf(1)
	}
	if !e.Random() {
		return 0
	}
	if half := e.sample.halfWidth(e.spread, Confidence) / math.Abs(e.Value); half >= 0 {
		return half
	}
	return math.Inf(1)
}
