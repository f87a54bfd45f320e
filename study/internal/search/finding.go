package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Finding is the outcome of a search.
type Finding struct {
	// Index is the value found, or -1 if there is none.
	Index int
	// Sure is false if noise leaves the answer open.
	Sure bool
	// Answer says what was found, and Basis what that rests on.
	Answer, Basis string
	Warnings      []string
	// Tried has the evaluation of each value in Order.
	Tried []*Evaluation
	Order []int
}

// maxListed is how many values or ranges a sentence lists.
const maxListed = 8

func (s *Search) finding() (*Finding, error) {
	list := s.tried()
	f := &Finding{Index: -1, Sure: true}
	var invalid []*point
	for _, p := range list {
		f.Tried, f.Order = append(f.Tried, p.Evaluation), append(f.Order, p.index)
		if p.Invalid != "" {
			invalid = append(invalid, p)
		}
	}
	if len(invalid) == len(list) {
		return nil, fmt.Errorf("no value of %s that was tried is valid; the first: %s", s.Name, list[0].Invalid)
	} else if invalid != nil {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s=%s: invalid, and so ruled out: %s", s.Name, s.values(invalid), invalid[0].Invalid))
	}
	if s.Objective != nil {
		s.describeBest(f)
	} else {
		s.describeEdge(f, list)
	}
	f.Basis = fmt.Sprintf("%d of %d values were tried", len(list), s.Size)
	if s.Fine {
		f.Basis = fmt.Sprintf("%d values were tried", len(list))
	}
	switch exact, simulated := s.count(); {
	case simulated == 0:
		f.Basis += ", and their figures have no sampling error"
	case !f.Sure:
		f.Basis += "; the limits of the simulation did not part within its budget, so the answer is only the best estimate"
	case exact == 0:
		f.Basis += "; each was simulated until it was decided, so the answer has a confidence of about 99%"
	default:
		f.Basis += fmt.Sprintf("; %d were solved exactly and %d simulated until decided, so the answer has a confidence of about 99%%", exact, simulated)
	}
	if g := s.turning(); g != nil {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s is not monotonic in %s, so the range was scanned and not bisected", g.subject(), s.Name))
		if len(list) < s.Size {
			f.Warnings[len(f.Warnings)-1] += "; it is too long to try every value, so narrow it to be sure of those between"
		}
	}
	return f, nil
}

func (g *Goal) subject() string {
	if len(g.Left.Inputs) == 0 {
		return g.Right.Text
	}
	return g.Left.Text
}

// describeEdge finds the largest value at which the goals hold or, if they hold
// at the top of the range, the smallest.
func (s *Search) describeEdge(f *Finding, list []*point) {
	texts := make([]string, len(s.Goals))
	for i, g := range s.Goals {
		texts[i] = g.Text
	}
	goal, whole := strings.Join(texts, " and "), fmt.Sprintf("%s from %s to %s", s.Name, s.Value(0), s.Value(s.Size-1))
	if !s.Ordered {
		whole = "these values of " + s.Name
	}
	good := slices.DeleteFunc(slices.Clone(list), func(p *point) bool { return !p.likely })
	valid := slices.DeleteFunc(slices.Clone(list), func(p *point) bool { return p.Invalid != "" })
	switch {
	case len(good) == 0:
		f.Answer = fmt.Sprintf("The goal %s holds nowhere for %s", goal, whole)
		f.Warnings = append(f.Warnings, "the goal holds nowhere in the range; widen the range, or ease the goal")
	case len(good) == len(valid):
		// The end with the least to spare is the nearest to an edge.
		f.Index = slices.MinFunc([]*point{good[len(good)-1], good[0]}, compareMargins).index
		f.Answer = fmt.Sprintf("The goal %s holds everywhere for %s", goal, whole)
		f.Warnings = append(f.Warnings, "the goal holds everywhere in the range, so the edge lies outside it; widen the range")
	case !s.Ordered:
		f.Index, f.Answer = good[0].index, fmt.Sprintf("The goal %s holds for %s=%s", goal, s.Name, s.values(good))
	default:
		which := "largest"
		if f.Index = good[len(good)-1].index; s.easesUpwards(valid) {
			f.Index, which = good[0].index, "smallest"
		}
		f.Answer = fmt.Sprintf("The %s value at which %s is %s=%s", which, goal, s.Name, s.Value(f.Index))
		if spans := s.spans(list); len(spans) > 1 || !valid[0].likely && !valid[len(valid)-1].likely {
			f.Answer += "; it holds for " + listed(spans)
		}
	}
	if open := slices.DeleteFunc(slices.Clone(list), func(p *point) bool { return p.status != unsure }); len(open) > 0 {
		first, last := slices.Index(list, open[0]), slices.Index(list, open[len(open)-1])
		f.Sure = false
		f.Warnings = append(f.Warnings, fmt.Sprintf("the search cannot split the range of %s from %s to %s: at %s the figure is too near its limit to tell",
			s.Name, s.Value(list[max(first-1, 0)].index), s.Value(list[min(last+1, len(list)-1)].index), s.values(open)))
	} else if k := slices.IndexFunc(list, func(p *point) bool { return p.index == f.Index }); s.Fine && len(good) < len(valid) && k >= 0 {
		for _, n := range [...]int{k - 1, k + 1} {
			if n >= 0 && n < len(list) && !list[n].likely {
				f.Answer += fmt.Sprintf("; it fails at %s", s.Value(list[n].index))
			}
		}
	}
}

// easesUpwards reports whether high values suit the goals better than low ones.
func (s *Search) easesUpwards(valid []*point) bool {
	low, high := valid[0], valid[len(valid)-1]
	if low.likely != high.likely {
		return high.likely
	}
	return len(s.Goals) == 1 && compareMargins(high, low) > 0
}

func compareMargins(a, b *point) int { return cmp.Compare(a.margins[0].Value, b.margins[0].Value) }

func (s *Search) describeBest(f *Finding) {
	rivals := s.contenders()
	if len(rivals) == 0 {
		f.Answer = fmt.Sprintf("There is no value of %s at which %s is finite and every goal holds", s.Name, s.Objective.Text)
		f.Warnings = append(f.Warnings, "the goals hold nowhere in the range, or the objective is nowhere finite; widen the range")
		return
	}
	best, which, sign := rivals[0], "least", 1.0
	if s.Maximize {
		which, sign = "greatest", -1
	}
	f.Index = best.index
	f.Answer = fmt.Sprintf("The %s value of %s is %s, at %s=%s", which, s.Objective.Text, round(sign*best.objective.Value), s.Name, s.Value(best.index))
	if len(s.Goals) > 0 {
		f.Answer += ", among the values that meet the goals"
	}
	slices.SortFunc(rivals, func(a, b *point) int { return a.index - b.index })
	switch {
	case len(rivals) > 1 && best.Exact:
		f.Answer += "; " + s.values(rivals) + " are all as good"
	case len(rivals) > 1:
		f.Sure = false
		f.Warnings = append(f.Warnings, fmt.Sprintf("the search cannot split %s=%s: any of them may be best", s.Name, s.values(rivals)))
	}
	if best.status == unsure {
		f.Sure = false
		f.Warnings = append(f.Warnings, fmt.Sprintf("at %s=%s a figure is too near its limit to tell that the goal holds", s.Name, s.Value(best.index)))
	}
	if s.Ordered && s.Size > 1 && (best.index == 0 || best.index == s.Size-1) {
		f.Warnings = append(f.Warnings, "the best value is at an end of the range, so a better one may lie beyond it")
	}
}

// spans words the runs of values at which the goals hold.
func (s *Search) spans(list []*point) []string {
	var spans []string
	for k := 0; k < len(list); k++ {
		if from := k; list[k].likely {
			for k+1 < len(list) && list[k+1].likely {
				k++
			}
			if spans = append(spans, s.Value(list[from].index)); k > from {
				spans[len(spans)-1] += " to " + s.Value(list[k].index)
			}
		}
	}
	return spans
}

func (s *Search) values(points []*point) string {
	values := make([]string, len(points))
	for i, p := range points {
		values[i] = s.Value(p.index)
	}
	return listed(values)
}

// listed joins items, and leaves out the middle of a long list.
func listed(items []string) string {
	if n := len(items); n > maxListed {
		items = slices.Concat(items[:maxListed/2], []string{fmt.Sprintf("(%d more)", n-maxListed)}, items[n-maxListed/2:])
	}
	return strings.Join(items, ", ")
}

func round(x float64) string {
	if math.Abs(x) >= 1e5 && math.Abs(x) < 1e15 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.5g", x)
}
