// Package stats summarises the output of a simulation in constant memory:
// quantile sketches, time averages, confidence intervals and the end of the
// warm-up.
package stats

import "math"

const (
	octaveBits = 7 // 128 bins for each power of two
	octave     = 1 << octaveBits
	keyShift   = 52 - octaveBits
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
	bins  counters // bin 0 counts the zeros, and bin i the values with key base+i
	base  int
	count int64
	sum   float64
	least uint64 // the bits of the least positive value, if most is not 0
	most  uint64
}

// keyOf names the bin of a value. Values too small to matter, below 1e-309, share one.
func keyOf(bits uint64) int { return max(int(bits>>keyShift), 1) }

// Add counts values, which must be finite and not negative. Several at once
// cost less than each on its own.
func (s *Sketch) Add(values ...float64) {
	s.count += int64(len(values))
	for len(values) > 0 {
		if values = values[s.addWithin(values):]; len(values) > 0 {
			b := math.Float64bits(math.Abs(values[0]))
			s.reach(b, b)
			s.bins.increment(s.index(b))
			s.sum += values[0]
			values = values[1:]
		}
	}
}

func (s *Sketch) index(bits uint64) int {
	if bits == 0 {
		return 0
	}
	return keyOf(bits) - s.base
}

// addWithin counts values up to the first that is a new extreme or needs a carry,
// and returns how many. Zeros come at random, so it does not branch on them.
func (s *Sketch) addWithin(values []float64) int {
	if s.bins.low == nil {
		return 0
	}
	bins, base, floor, most, sum := s.bins.low, s.base, max(s.least, 1<<keyShift)-1, s.most, 0.0
	for n, x := range values {
		b := math.Float64bits(x)
		i := int(b>>keyShift) - base // negative for a zero
		i -= i & (i >> 63)
		if b-1 < floor || b > most || bins[i] == wrap-1 {
			s.sum += sum
			return n
		}
		bins[i]++
		sum += x
	}
	s.sum += sum
	return len(values)
}

// reach widens the sketch to the values with bits from least to most, which are both 0 or both not.
func (s *Sketch) reach(least, most uint64) {
	if s.bins.low == nil {
		s.bins.low = make([]uint16, 1)
	}
	if most == 0 {
		return
	}
	from, to := s.occupied()
	if s.most > 0 {
		least, most = min(least, s.least), max(most, s.most)
	}
	s.least, s.most = least, most
	if keyOf(least) > s.base && keyOf(most) < s.base+len(s.bins.low) {
		return
	}
	// The margins keep a growing sketch from being copied at every octave.
	base := max(keyOf(least)-4*octave, 0)
	bins := counters{low: make([]uint16, keyOf(most)+2*octave-base)}
	bins.addAll(0, &s.bins, 0, 1)
	if from < to {
		bins.addAll(from+s.base-base, &s.bins, from, to)
	}
	s.bins, s.base = bins, base
}

// occupied returns the range of bins from the least positive value to the greatest.
func (s *Sketch) occupied() (from, to int) {
	if s.most == 0 {
		return 0, 0
	}
	return s.index(s.least), s.index(s.most) + 1
}

func (s *Sketch) zeros() int64 {
	if s.bins.low == nil {
		return 0
	}
	return s.bins.at(0)
}

// Merge adds the values of other.
func (s *Sketch) Merge(other *Sketch) {
	if other.count == 0 {
		return
	}
	s.reach(other.least, other.most)
	if from, to := other.occupied(); from < to {
		s.bins.addAll(from+other.base-s.base, &other.bins, from, to)
	}
	s.bins.addAll(0, &other.bins, 0, 1)
	s.count += other.count
	s.sum += other.sum
}

// Reset empties the sketch and keeps its memory.
func (s *Sketch) Reset() {
	clear(s.bins.low)
	clear(s.bins.carried)
	*s = Sketch{bins: s.bins, base: s.base}
}

// Count returns the number of values.
func (s *Sketch) Count() int64 { return s.count }

// Sum returns the sum of the values.
func (s *Sketch) Sum() float64 { return s.sum }

// Mean returns the mean, or NaN if the sketch is empty.
func (s *Sketch) Mean() float64 { return s.sum / float64(s.count) }

// Max returns the greatest value, or NaN if the sketch is empty.
func (s *Sketch) Max() float64 {
	if s.count == 0 {
		return math.NaN()
	}
	return math.Float64frombits(s.most)
}

// span returns the range that the values of a bin lie in.
func (s *Sketch) span(bin int) (low, high float64) {
	first := uint64(s.base+bin) << keyShift
	return math.Float64frombits(max(first, s.least)), math.Float64frombits(min(first+1<<keyShift, s.most))
}

// Quantile returns the least value that a share p of the values do not exceed,
// to within [SketchError], or NaN if the sketch is empty.
func (s *Sketch) Quantile(p float64) float64 {
	// The factor keeps a product such as 0.07 × 100 from rounding up a rank.
	rank := max(1, int64(math.Ceil(p*float64(s.count)*(1-1e-15))))
	if rank >= s.count {
		return s.Max()
	}
	if rank <= s.zeros() {
		return 0
	}
	// From the top, since most quantiles of interest lie nearer to it than to the long lower tail.
	i, below := s.index(s.most)+1, s.count
	for below >= rank {
		i--
		below -= s.bins.at(i)
	}
	low, high := s.span(i)
	return low + float64((high-low)*float64(rank-below-1))/float64(s.bins.at(i))
}

// CDF returns the share of the values that do not exceed x, or NaN if the
// sketch is empty. It is exact for some argument within [SketchError] of x.
func (s *Sketch) CDF(x float64) float64 {
	count, b := float64(s.count), math.Float64bits(math.Abs(x))
	switch {
	case count == 0:
		return math.NaN()
	case x < 0:
		return 0
	case b >= s.most:
		return 1
	case b < s.least:
		return float64(s.zeros()) / count
	}
	i := s.index(b)
	below := s.count - s.bins.sum(i, s.index(s.most)+1)
	low, high := s.span(i)
	return (float64(below) + float64(s.bins.at(i))*(x-low)/(high-low)) / count
}
