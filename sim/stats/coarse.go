package stats

import (
	"iter"
	"math"
)

// Eighths yields a coarse histogram of the positive values, in ascending order:
// the lower edge and the count of each eighth of a power of two that holds any.
func (s *Sketch) Eighths() iter.Seq2[float64, int64] {
	const width = octave / 8
	return func(yield func(float64, int64) bool) {
		for from, to := s.occupied(); from < to; {
			edge := (s.base + from) &^ (width - 1)
			next := min(to, edge+width-s.base)
			if count := s.bins.sum(from, next); count > 0 && !yield(math.Float64frombits(uint64(edge)<<keyShift), count) {
				return
			}
			from = next
		}
	}
}
