package tabulate

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/stats"
)

// A histogram counts positive values by eighths of a power of two. It is a
// sixteenth of the size of a sketch, and is never read for a value: only for how
// much a share of the values varies from one group of replications to the next.
type histogram struct {
	first  int // the number of the bin of counts[0]
	counts []float64
}

// binOf numbers the eighth that x lies in.
func binOf(x float64) int { return int(math.Float64bits(x) >> 49) }

func (h *histogram) enter(s *stats.Sketch) {
	if most := s.Max(); most > 0 {
		h.add(binOf(most), 0) // so that it grows downwards only, and once
	}
	for edge, n := range s.Eighths() {
		h.add(binOf(edge), float64(n))
	}
}

func (h *histogram) merge(other *histogram) {
	for i, n := range other.counts {
		h.add(other.first+i, n)
	}
}

func (h *histogram) add(bin int, n float64) {
	switch {
	case h.counts == nil:
		h.first = bin
	case bin < h.first:
		h.counts, h.first = slices.Concat(make([]float64, h.first-bin), h.counts), bin
	}
	if bin-h.first >= len(h.counts) {
		h.counts = reach(h.counts, bin-h.first+1)
	}
	h.counts[bin-h.first] += n
}

// from returns the number of values in a bin and all above it.
func (h *histogram) from(bin int) float64 {
	return sum(h.counts[min(max(bin-h.first, 0), len(h.counts)):])
}

func sum(list []float64) float64 {
	total := 0.0
	for _, x := range list {
		total += x
	}
	return total
}
