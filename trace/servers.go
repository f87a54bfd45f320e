package trace

import (
	"context"
	"math"
	"slices"
)

// ImpliedServers returns the number of servers that the recorded starts imply,
// or 0 if there are none.
//
// That is the greatest number in use at once, unless a smaller one was in use
// during most of the time that jobs waited, and was seldom exceeded. A log that
// rounds its times makes jobs seem to overlap now and then.
func (t *Trace) ImpliedServers(ctx context.Context) (int, error) {
	if !t.HasWait || !t.HasService {
		return 0, nil
	}
	const levels = 1 << 12
	var always, whileWaiting []float64 // the time, by servers in use
	var now, busy, peak, widest, waited float64
	waiting := 0
	err := t.recordedSchedule(ctx, func(c change) {
		if time := c.at - now; time > 0 {
			used := math.Ceil(busy * (1 - 1e-9))
			level := int(min(max(used, 0), levels))
			for len(always) <= level {
				always, whileWaiting = append(always, 0), append(whileWaiting, 0)
			}
			always[level] += time
			if waiting > 0 {
				whileWaiting[level] += time
				waited += time
			}
			now, peak = c.at, max(peak, used)
		}
		switch c.kind {
		case arrives:
			waiting++
			widest = max(widest, math.Ceil(c.units))
		case starts:
			waiting--
			busy += c.units
		case ends:
			busy -= c.units
		}
	})
	if waited > 0 {
		usual := slices.Index(whileWaiting, slices.Max(whileWaiting))
		above := 0.0
		for _, time := range always[usual+1:] {
			above += time
		}
		if usual > 0 && usual < levels && whileWaiting[usual] > waited/2 && above < always[usual]/4 {
			peak = float64(usual)
		}
	}
	return int(min(max(peak, widest, 1), math.MaxInt32)), err
}
