package search

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// The relative precisions to which an objective is simulated: first everywhere,
// then where it may be best.
const (
	roughly  = 0.1
	closely  = 0.02
	finely   = 0.005
	maxRival = 4 // contenders that get each finer precision
)

// optimise closes in on the best value among those where the goals hold.
func (s *Search) optimise(ctx context.Context, width breadth) error {
	if width == byTheory && s.Size <= 8*width.probes || s.dips() > 1 {
		if err := s.try(ctx, s.spread(width.scan)...); err != nil {
			return err
		}
	}
	for _, precision := range [...]float64{closely, finely} {
		for done := false; !done; {
			before := len(s.points)
			if err := cmp.Or(s.sharpen(ctx, precision), s.zoom(ctx)); err != nil {
				return err
			}
			done = len(s.points) == before
		}
	}
	return nil
}

// sharpen simulates the best contenders further.
func (s *Search) sharpen(ctx context.Context, precision float64) error {
	for range 2 * maxRival {
		rivals := s.contenders()
		rivals = rivals[:min(len(rivals), maxRival)]
		k := slices.IndexFunc(rivals, func(p *point) bool { return !p.Exact && p.precision > precision })
		if len(rivals) < 2 || k < 0 {
			break
		}
		if err := s.evaluate(ctx, rivals[k].index, precision); err != nil {
			return err
		}
	}
	return nil
}

// zoom tries the values halfway from the best one to those tried on either side.
func (s *Search) zoom(ctx context.Context) error {
	rivals, list := s.contenders(), s.tried()
	if len(rivals) == 0 {
		return nil
	}
	best, at := rivals[0], slices.Index(list, rivals[0])
	for _, k := range [...]int{at - 1, at + 1} {
		// In a continuous range there is no gain in splitting what noise already joins.
		if k < 0 || k == len(list) || s.Fine && !best.Exact && slices.Contains(rivals, list[k]) {
			continue
		}
		if err := s.try(ctx, (best.index+list[k].index)/2); err != nil {
			return err
		}
	}
	return nil
}

// contenders returns the best point, and then those that may be as good.
func (s *Search) contenders() []*point {
	list := slices.DeleteFunc(s.tried(), func(p *point) bool { return !p.likely || !(p.objective.Value < math.Inf(1)) })
	slices.SortStableFunc(list, func(a, b *point) int { return cmp.Compare(a.objective.Value, b.objective.Value) })
	if len(list) == 0 {
		return nil
	}
	limit := list[0].objective.High
	return slices.DeleteFunc(list, func(p *point) bool { return p.objective.Low > limit })
}

// dips counts the points that are clearly better than both their neighbours.
func (s *Search) dips() (n int) {
	list := slices.DeleteFunc(s.tried(), func(p *point) bool { return p.Invalid != "" })
	for k, p := range list {
		if (k == 0 || list[k-1].objective.Low > p.objective.High) && (k == len(list)-1 || list[k+1].objective.Low > p.objective.High) {
			n++
		}
	}
	return n
}
