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
		count := -s.zeros
		for i := 0; i+width <= len(s.bins); i += width {
			for _, n := range s.bins[i : i+width] {
				count += n
			}
			if count > 0 && !yield(math.Float64frombits(uint64(s.base+i)<<keyShift), count) {
				return
			}
			count = 0
		}
	}
}
