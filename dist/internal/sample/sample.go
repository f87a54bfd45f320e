// Package sample holds observed values in the forms that fitting needs, so that
// no step but the first few takes longer for a larger sample.
package sample

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
)

// A Sample is a list of values, none of them negative.
type Sample struct {
	Sorted    []float64
	Mean, SCV float64
	// Points and Weights stand for the values in an iteration. The weights add up to 1.
	Points, Weights []float64
}

// New returns the sample of some values in rising order, not all 0.
func New(sorted []float64) *Sample {
	s := &Sample{Sorted: sorted, Mean: stat.Mean(sorted, nil)}
	if sorted[0] < sorted[len(sorted)-1] {
		s.SCV = stat.PopVariance(sorted, nil) / (s.Mean * s.Mean)
	}
	s.Points, s.Weights = s.Condense(1024, 1)
	return s
}

// Size returns the number of values.
func (s *Sample) Size() float64 { return float64(len(s.Sorted)) }

func (s *Sample) upTo(x float64) int {
	return sort.Search(len(s.Sorted), func(i int) bool { return s.Sorted[i] > x })
}

// Share returns the share of the values that do not exceed x.
func (s *Sample) Share(x float64) float64 { return float64(s.upTo(x)) / s.Size() }

// Above returns the sample of the values that exceed x, of which there must be some.
func (s *Sample) Above(x float64) *Sample {
	if s.Sorted[0] > x {
		return s
	}
	return New(s.Sorted[s.upTo(x):])
}

// quantiles returns the distinct values at up to n evenly spaced ranks, the last among them.
func (s *Sample) quantiles(n int) []float64 {
	values := make([]float64, min(n, len(s.Sorted)))
	for i := range values {
		values[i] = s.Sorted[(i+1)*len(s.Sorted)/len(values)-1]
	}
	return slices.Compact(values)
}

// Distance returns the largest gap between cdf and the sample's own distribution
// function, on either side of a step. It looks at 1,000 ranks, and so may be 0.001 short.
func (s *Sample) Distance(cdf func(float64) float64) float64 {
	distance := 0.0
	for _, x := range s.quantiles(1000) {
		below := math.Nextafter(x, -1)
		distance = max(distance, math.Abs(cdf(x)-s.Share(x)), math.Abs(cdf(below)-s.Share(below)))
	}
	return distance
}

// Deviance returns minus twice the log-likelihood of a histogram of the sample.
// Unlike that of the values themselves, it treats discrete and continuous
// distributions alike, and is little moved by rounding in the record.
func (s *Sample) Deviance(cdf func(float64) float64) float64 {
	n := len(s.Sorted)
	edges := s.quantiles(max(2, min(n/10, 50)))
	for tail := n / 100; tail >= 10; tail /= 2 {
		edges = append(edges, s.Sorted[tail], s.Sorted[n-1-tail])
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)

	deviance, lastShare, lastCDF := 0.0, 0.0, 0.0
	for _, edge := range edges {
		share, p := 1.0, 1.0
		if next := s.upTo(edge); next < n {
			share, p = s.Share(edge), cdf((edge+s.Sorted[next])/2)
		}
		deviance -= 2 * s.Size() * (share - lastShare) * math.Log(max(p-lastCDF, 1e-300))
		lastShare, lastCDF = share, p
	}
	return deviance
}

// A group is a stretch of the sorted values.
type group struct {
	from, to int
	mean     float64
	squares  float64 // about the mean
}

func (s *Sample) group(from, to int) group {
	g := group{from: from, to: to, mean: s.Sorted[from]}
	if values := s.Sorted[from:to]; values[0] < values[len(values)-1] {
		mean, variance := stat.PopMeanVariance(values, nil)
		g.mean, g.squares = mean, variance*float64(len(values))
	}
	return g
}

// Condense returns about n points with weights that have the sample's mean, and
// more if they would lose over a given share of its second moment. Most stand
// for equal shares of the values; the rest go where those are most spread out.
func (s *Sample) Condense(n int, loss float64) (points, weights []float64) {
	var groups []group
	from, lost := 0, 0.0
	for _, edge := range s.quantiles(n * 3 / 4) {
		g := s.group(from, s.upTo(edge))
		groups, from, lost = append(groups, g), g.to, lost+g.squares
	}
	for len(groups) < n || lost > loss*s.Size()*s.Mean*s.Mean*(1+s.SCV) {
		widest := 0
		for i, g := range groups {
			if g.squares > groups[widest].squares {
				widest = i
			}
		}
		g := groups[widest]
		middle := s.upTo(g.mean)
		if middle <= g.from || middle >= g.to {
			break
		}
		low, high := s.group(g.from, middle), s.group(middle, g.to)
		groups, lost = slices.Replace(groups, widest, widest+1, low, high), lost-g.squares+low.squares+high.squares
	}
	for _, g := range groups {
		points, weights = append(points, g.mean), append(weights, float64(g.to-g.from)/s.Size())
	}
	return points, weights
}
