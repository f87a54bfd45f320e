package calibrate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/study/internal/cluster"
)

// The jobs of a cluster are in so many bands, each with a few sizes and services.
const maxBands, maxSizes, maxServices = 8, 4, 5

// A point is a job of a cluster.
type point struct {
	service float64
	at      [2]float64 // its size, and the length that its scheduler expects
}

// fitBands groups the jobs of a cluster by their size and their length. That
// keeps what its rules go by, and how sizes, estimates and services go together.
func (m *model) fitBands() (err error) {
	edges, length := m.rules.Lengths(), m.cluster.Length()
	bands := make([][]point, len(edges)+1)
	for i, job := range m.log.Jobs {
		p := point{job.Service, [2]float64{size(&job), length(&m.cluster.Jobs[i])}}
		band, _ := slices.BinarySearch(edges, p.at[1])
		bands[band] = append(bands[band], p)
	}
	bands = slices.DeleteFunc(bands, func(band []point) bool { return len(band) == 0 })
	for _, band := range divide(bands) {
		var g group
		var sizes []float64
		for _, p := range band {
			g.services, sizes, g.length = append(g.services, p.service), append(sizes, p.at[0]), g.length+p.at[1]/float64(len(band))
		}
		g.name = fmt.Sprintf("kind%d", len(m.groups)+1)
		if g.sizes, err = sizesOf(sizes, g.services); err != nil {
			return err
		}
		m.groups = append(m.groups, g)
	}
	return nil
}

// divide halves the band that gains most by it, until there are enough.
func divide(bands [][]point) [][]point {
	cuts := make([]cut, len(bands))
	for i, band := range bands {
		cuts[i] = bestCut(band)
	}
	for len(bands) < maxBands {
		best := slices.MaxFunc(cuts, func(a, b cut) int { return cmp.Compare(a.gain, b.gain) })
		if best.gain == 0 {
			break
		}
		i := slices.IndexFunc(cuts, func(c cut) bool { return c.gain == best.gain })
		bands, cuts = slices.Replace(bands, i, i+1, best.low, best.high), slices.Replace(cuts, i, i+1, bestCut(best.low), bestCut(best.high))
	}
	return bands
}

type cut struct {
	low, high []point
	gain      float64
}

// bestCut parts a band by size or by length, where that takes most from the
// variance of the logarithms of both. Jobs that bring more work count for more.
func bestCut(band []point) (best cut) {
	type sums struct{ weight, size, length float64 }
	for axis := range 2 {
		sorted := slices.Clone(band)
		slices.SortStableFunc(sorted, func(a, b point) int { return cmp.Compare(a.at[axis], b.at[axis]) })
		before := make([]sums, len(sorted)+1)
		for i, p := range sorted {
			s, w := before[i], math.Sqrt(p.at[0]*p.service)
			if before[i+1] = s; w > 0 {
				before[i+1] = sums{s.weight + w, s.size + w*math.Log(p.at[0]), s.length + w*math.Log(max(p.at[1], p.service))}
			}
		}
		all := before[len(sorted)]
		for i := minGroup; i <= len(sorted)-minGroup; i++ {
			low, rest := before[i], all.weight-before[i].weight
			apart := math.Hypot(low.size/low.weight-(all.size-low.size)/rest, low.length/low.weight-(all.length-low.length)/rest)
			if gain := apart * apart * low.weight * rest / all.weight; gain > best.gain && rest > 0 && sorted[i-1].at[axis] < sorted[i].at[axis] {
				best = cut{sorted[:i], sorted[i:], gain}
			}
		}
	}
	return best
}

// sizesOf weighs each size by its service, so that a size and a service drawn
// apart still bring the work that they did together.
func sizesOf(sizes, services []float64) (dist.Distribution, error) {
	if stat.Mean(services, nil) == 0 {
		services = nil
	}
	all, err := dist.NewEmpirical(sizes, services)
	if err != nil {
		return nil, err
	}
	few, err := shorten(all, maxSizes, secondGate)
	if err != nil || slices.ContainsFunc(sizes, func(size float64) bool { return size != math.Round(size) }) {
		return few, err
	}
	// Whole sizes stay whole, and weight moves between the least and the greatest to keep the mean.
	values, probs := few.Points()
	last, excess := len(values)-1, 0.0
	for i, x := range values {
		values[i] = math.Round(x)
		excess += probs[i] * (values[i] - x)
	}
	if width := values[last] - values[0]; width > 0 {
		moved := min(max(excess/width, -probs[0]), probs[last])
		probs[0], probs[last] = probs[0]+moved, probs[last]-moved
	}
	return dist.NewEmpirical(values, probs)
}

// workload writes the jobs of a cluster. A replay takes a log's in their place.
func (m *model) workload() cluster.Workload {
	w := cluster.Workload{Params: m.params(), Source: m.source(1, "\n  ")}
	draws := func(g group, indent string) {
		w.Draws = append(w.Draws, indent+"- set:", indent+"    job.service: "+g.service.String(), indent+"    job.size: "+distributionText(g.sizes))
		if m.cluster.HasEstimates() {
			w.Draws = append(w.Draws, indent+"    job.estimate: "+rounded(g.length, 4))
		}
	}
	if len(m.groups) == 1 {
		draws(m.groups[0], "")
		return w
	}
	w.Draws = []string{"- choose:  # a replay takes the log's jobs in place of these"}
	for i, share := range m.shares() {
		w.Draws = append(w.Draws, "    - p: "+share+"  # "+m.groups[i].name, "      steps:")
		draws(m.groups[i], "        ")
	}
	return w
}
