package solve

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxGraphNodes keeps the linear systems of a walk quick.
const maxGraphNodes = 500

// flowGraph gives the mean and variance of the response of jobs that never wait.
func flowGraph(s *system, out *sheet) error {
	if len(s.queues()) > 0 {
		return errOtherShape
	}
	for _, c := range s.chains {
		t := s.spanOf(s.model.Classes[c.class].Steps)
		if math.IsNaN(t.mean + t.variance) {
			return errOtherShape
		}
		places := []place{{c.name, result.System}}
		if len(s.chains) == 1 {
			places = slices.Insert(places, 0, whole())
		}
		for _, p := range places {
			out.add(result.Exact, p, "response_mean", t.mean)
			out.add(result.Exact, p, "response_variance", t.variance)
		}
	}
	return nil
}

// A span is the time that some steps take. It is NaN where that is not known.
type span struct{ mean, variance float64 }

func spanOfDraw(d dist.Distribution) span {
	if d == nil {
		return span{math.NaN(), math.NaN()}
	}
	mean := dist.Mean(d)
	return span{mean, dist.SCV(d) * mean * mean}
}

func (s *system) spanOf(steps []network.Step) span {
	var total span
	for _, step := range steps {
		t := s.spanOfStep(step)
		total.mean, total.variance = total.mean+t.mean, total.variance+t.variance
	}
	return total
}

func (s *system) spanOfStep(step network.Step) span {
	switch step := step.(type) {
	case network.Become:
		return span{}
	case network.Delay:
		return spanOfDraw(fixed(step.Time, 0))
	case network.Use:
		return spanOfDraw(s.named[step.Station].timeOf(step))
	case network.Hold:
		return s.spanOf(step.Steps)
	case network.Repeat:
		n, each := spanOfCount(fixed(step.Count, 1)), s.spanOf(step.Steps)
		return span{n.mean * each.mean, n.mean*each.variance + n.variance*each.mean*each.mean}
	case network.Choose:
		var branches []analytic.Branch
		for _, b := range step.Branches {
			t := s.spanOf(b.Steps)
			branches = append(branches, analytic.Branch{To: -1, P: b.P.Or(0), Mean: t.mean, Variance: t.variance})
		}
		return spanOfGraph([][]analytic.Branch{branches}, 0)
	case network.Walk:
		return s.spanOfWalk(step)
	}
	return spanOfDraw(nil)
}

// spanOfCount allows for the rounding of a count, where that is easily done.
func spanOfCount(d dist.Distribution) span {
	if _, whole := d.(dist.Geometric); whole || d == nil {
		return spanOfDraw(d)
	}
	values, probs := []float64{dist.Mean(d)}, []float64{1}
	if listed, ok := d.(*dist.Empirical); ok {
		values, probs = listed.Points()
	} else if _, ok := constant(d); !ok {
		return spanOfDraw(nil)
	}
	n := spanOfDraw(d)
	for i, x := range values {
		_, part := math.Modf(x)
		n.variance += probs[i] * part * (1 - part)
	}
	return n
}

func (s *system) spanOfWalk(w network.Walk) span {
	if len(w.Nodes) > maxGraphNodes {
		return spanOfDraw(nil)
	}
	numbers := map[string]int{network.Done: -1}
	for i, node := range w.Nodes {
		numbers[node.Name] = i
	}
	nodes := make([][]analytic.Branch, len(w.Nodes))
	for i, node := range w.Nodes {
		t := s.spanOf(node.Steps)
		for _, r := range node.Routes {
			nodes[i] = append(nodes[i], analytic.Branch{To: numbers[r.To], P: r.P.Or(0), Mean: t.mean, Variance: t.variance})
		}
	}
	return spanOfGraph(nodes, numbers[w.Start])
}

func spanOfGraph(nodes [][]analytic.Branch, start int) span {
	mean, variance, err := analytic.FlowGraph(nodes, start)
	if err != nil {
		return spanOfDraw(nil)
	}
	return span{mean, variance}
}
