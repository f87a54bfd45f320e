package solve

import (
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// capacityBound bounds a closed system whose pools or forks keep the mean-value bounds away.
func capacityBound(s *system, out *sheet) error {
	if _, err := s.memory(); s.closed() != nil || err == nil && !s.has(forked) {
		return errOtherShape
	}
	rates, starves := make([]float64, len(s.chains)), s.starves()
	for r, c := range s.chains {
		think, work := dist.Mean(c.think), map[*centre]float64{}
		for _, t := range c.sites {
			if t.hold() {
				continue
			}
			if work[t.centre] += t.visits * t.mean; t.forked {
				continue
			}
			for h := t.within; h != nil; h = h.within {
				work[h.centre] += t.visits * t.mean * dist.Mean(h.units)
			}
		}
		response := c.alone()
		for _, k := range s.centres {
			response = max(response, float64(c.jobs)*work[k]/k.size-think)
		}
		rates[r] = float64(c.jobs) / (think + response)
		if starves {
			response = c.alone()
		}
		out.add(result.LowerBound, place{c.name, result.System}, "response_mean", response)
		if len(s.chains) == 1 {
			out.add(result.LowerBound, whole(), "response_mean", response)
		}
	}
	s.addThroughputs(out, result.UpperBound, rates)
	return nil
}
