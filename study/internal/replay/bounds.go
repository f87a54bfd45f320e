package replay

import (
	"errors"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
	"github.com/lindley-sim/lindley/study/internal/solve"
)

// The bounds here are worked out from the demands that the replay really met,
// work in progress included. So they hold for any trace, and to break one fails.
const (
	capacityMethod  = "capacity-bound"
	meanValueMethod = "mean-value-bounds"
)

// bind adds a bound on the throughput, and its verdict.
func (p *playback) bind(method string, kind result.Kind, value float64, remark string) {
	row := systemRow(result.All, "throughput", method, kind, value)
	check := judge.Figure(p.replayed(row), row, 0, true)
	check.Reason += remark
	p.table.Rows, p.table.Checks = append(p.table.Rows, row), append(p.table.Checks, check)
}

func systemRow(class, metric, method string, kind result.Kind, value float64) result.Row {
	return result.Row{Class: class, Resource: result.System, Metric: metric, Method: method, Kind: kind, Value: result.Of(value)}
}

// addCapacityBound adds the throughput at which the busiest resource would be full.
func (p *playback) addCapacityBound() {
	t := p.window.Total()
	bound, remark := math.Inf(1), ""
	for _, u := range slices.Concat(t.Stations, t.Pools) {
		demand := u.All.Busy / float64(t.System.All.Completions)
		if full := u.Capacity / t.Duration / demand; full < bound {
			bound = full
			if p.Scenario != nil || p.Queue.Memory > 0 {
				remark = ", set by " + u.Name
			}
		}
	}
	p.bind(capacityMethod, result.UpperBound, bound, remark)
}

// addClosedBounds adds Arthurs and Stuck's bounds on the throughput of a closed system.
func (p *playback) addClosedBounds() {
	t := p.window.Total()
	bounds, flaw := solve.MeasuredBounds(p.model, t)
	if p.survey.sized {
		flaw = errors.New("a job may use several servers at once")
	}
	switch {
	case t.System.All.Completions == 0 || t.Duration == 0:
		p.warn("no job had finished when the first terminal found none left; use fewer terminals or a longer trace")
		return
	case flaw != nil:
		p.note("left out %s: %v", meanValueMethod, flaw)
		return
	}
	p.bind(meanValueMethod, result.LowerBound, bounds.Low, "")
	p.bind(meanValueMethod, result.UpperBound, bounds.High, "")
}
