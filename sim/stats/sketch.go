// Package stats summarises the output of a simulation in constant memory:
// quantile sketches, time averages, confidence intervals and the end of the
// warm-up.
package stats

import "math"

const (
	octaveBits = 7 // 128 bins for each power of two
	octave     = 1 << octaveBits
	keyShift   = 52 - octaveBits
	signBit    = 1 << 63
)

// SketchError bounds the relative error of a quantile read from a [Sketch].
const SketchError = 1.0 / octave

// A Sketch is a histogram of non-negative values, with bins a fixed share of
// their value wide. The count, sum, maximum and share of zeros are exact. Its
// size depends on the range of the values and not on their number. The zero
// Sketch is empty.
//
// A bin is named by the leading bits of its values, which takes a fifth of the
// time of a logarithm.
type Sketch struct {
	bins  []int64 // bins[0] also counts the zeros, so that Add need not branch on them
	base  int     // the key of bins[0]
	zeros int64
	sum   float64
	least uint64 // minus the bits of the least positive value, so that both 0 and "none" are 0
	most  uint64
}

// Add counts values, which must be finite and not negative. Several at once
// cost less than each on its own.
func (s *Sketch) Add(values ...float64) {
	for len(values) > 0 {
		if values = values[s.addWithin(values):]; len(values) > 0 {
			s.reach(math.Float64bits(values[0]) &^ signBit)
		}
	}
}

// addWithin counts values up to the first that has no bin, and returns how many.
func (s *Sketch) addWithin(values []float64) int {
	bins, base, least, most := s.bins, s.base, s.least, s.most
	n, sum, positives := 0, 0.0, 0
	for ; n < len(values); n++ {
		b := math.Float64bits(values[n]) &^ signBit
		positive := int(int64(-b) >> 63) // all ones, or 0 for a zero
		i := (int(b>>keyShift) - base) & positive
		if uint(i) >= uint(len(bins)) {
			break
		}
		bins[i]++
		positives -= positive
		sum += values[n]
		least, most = max(least, -b), max(most, b)
	}
	s.sum += sum
	s.zeros += int64(n - positives)
	s.least, s.most = least, most
	return n
}

// reach widens the sketch to the value with bits b.
func (s *Sketch) reach(b uint64) {
	if key := int(b >> keyShift); b > 0 {
		s.cover(key, key+1)
	} else {
		s.bins = make([]int64, 1)
	}
}

// cover widens the sketch to the keys from low up to high.
func (s *Sketch) cover(low, high int) {
	placed := len(s.bins) > 1
	if placed {
		if low >= s.base && high <= s.base+len(s.bins) {
			return
		}
		low, high = min(low, s.base), max(high, s.base+len(s.bins))
	}
	low, high = low&^(octave-1), (high+octave-1)&^(octave-1)
	bins := make([]int64, high-low)
	if placed {
		s.bins[0] -= s.zeros
		copy(bins[s.base-low:], s.bins)
	}
	bins[0] += s.zeros
	s.bins, s.base = bins, low
}

// Merge adds the values of other.
func (s *Sketch) Merge(other *Sketch) {
	switch {
	case len(other.bins) > 1:
		s.cover(other.base, other.base+len(other.bins))
		into := s.bins[other.base-s.base:]
		for i, n := range other.bins {
			into[i] += n
		}
		into[0] -= other.zeros
	case s.bins == nil:
		s.reach(0)
	}
	s.bins[0] += other.zeros
	s.zeros += other.zeros
	s.sum += other.sum
	s.least, s.most = max(s.least, other.least), max(s.most, other.most)
}

// Reset empties the sketch and keeps its memory.
func (s *Sketch) Reset() {
	clear(s.bins)
	*s = Sketch{bins: s.bins, base: s.base}
}

// Count returns the number of values.
func (s *Sketch) Count() int64 {
	var count int64
	for _, n := range s.bins {
		count += n
	}
	return count
}

// Sum returns the sum of the values.
func (s *Sketch) Sum() float64 { return s.sum }

// Mean returns the mean, or NaN if the sketch is empty.
func (s *Sketch) Mean() float64 { return s.sum / float64(s.Count()) }

// Max returns the greatest value, or NaN if the sketch is empty.
func (s *Sketch) Max() float64 {
	if s.most == 0 && s.zeros == 0 {
		return math.NaN()
	}
	return math.Float64frombits(s.most)
}

// bin returns how many positive values bin i holds, and the range they lie in.
func (s *Sketch) bin(i int) (n int64, low, high float64) {
	n = s.bins[i]
	if i == 0 {
		n -= s.zeros
	}
	first := uint64(s.base+i) << keyShift
	return n, math.Float64frombits(max(first, -s.least)), math.Float64frombits(min(first+1<<keyShift, s.most))
}

// Quantile returns the least value that a share p of the values do not exceed,
// to within [SketchError], or NaN if the sketch is empty.
func (s *Sketch) Quantile(p float64) float64 {
	count := s.Count()
	// The factor keeps a product such as 0.07 × 100 from rounding up a rank.
	rank := max(1, int64(math.Ceil(p*float64(count)*(1-1e-15))))
	if rank >= count {
		return s.Max()
	}
	if rank -= s.zeros; rank <= 0 {
		return 0
	}
	for i := 0; ; i++ {
		n, low, high := s.bin(i)
		if rank <= n {
			return low + float64((high-low)*float64(rank-1))/float64(n)
		}
		rank -= n
	}
}

// CDF returns the share of the values that do not exceed x, or NaN if the
// sketch is empty. It is exact for some argument within [SketchError] of x.
func (s *Sketch) CDF(x float64) float64 {
	below := 0.0
	if x >= 0 {
		below = float64(s.zeros)
	}
	for i := range s.bins {
		n, low, high := s.bin(i)
		if x < low {
			break
		}
		if x >= high {
			below += float64(n)
		} else {
			below += float64(n) * (x - low) / (high - low)
		}
	}
	return below / float64(s.Count())
}
