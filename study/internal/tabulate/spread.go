package tabulate

import (
	"math"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
)

// Spreads returns, for each row that has an interval from this sample and is no
// point of a distribution, how much each group adds to its error. The length of
// that vector is the half-width of the interval, without the sketch's error. Where
// two samples share their random numbers, the length of the difference of their
// vectors is the half-width for the difference of their values.
func (s *Sample) Spreads(rows []result.Row) [][]float32 {
	s.keepResiduals = true
	defer func() { s.keepResiduals = false }()
	spreads := make([][]float32, len(rows))
	known := map[Key][]float32{}
	for i, row := range rows {
		if row.Method != s.Method || !row.Low.Defined() || row.At.Defined() {
			continue
		}
		key := KeyOf(row)
		if len(s.total.Classes) == 1 {
			key.Class = result.All
		}
		if _, ok := known[key]; !ok {
			if e, ok := s.Estimate(key); ok {
				known[key] = e.spreadOf(row)
			}
		}
		spreads[i] = known[key]
	}
	return spreads
}

func (e Estimate) spreadOf(row result.Row) []float32 {
	half, size := e.sample.halfWidth(e.spread, Confidence), 0.0
	if e.shape == quantile {
		half = (float64(row.High.Float()*(1-stats.SketchError)) - float64(row.Low.Float()*(1+stats.SketchError))) / 2
	}
	for _, r := range e.residuals {
		size += square(r)
	}
	if !(size > 0) {
		return nil
	}
	spread := make([]float32, len(e.residuals))
	for i, r := range e.residuals {
		spread[i] = float32(half * r / math.Sqrt(size))
	}
	return spread
}
