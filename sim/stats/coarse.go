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
		bins, key := s.occupied()
		for len(bins) > 0 {
			part, count := bins[:min(len(bins), width-key%width)], int64(0)
			for _, n := range part {
				count += n
			}
			if count > 0 && !yield(math.Float64frombits(uint64(key-key%width)<<keyShift), count) {
				return
			}
			bins, key = bins[len(part):], key+len(part)
		}
	}
}
