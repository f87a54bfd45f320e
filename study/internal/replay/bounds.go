package replay

import (
	"errors"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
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
	all := &t.System.All
	memory, flaw := solve.Memory(p.model)
	if p.survey.sized {
		flaw = errors.New("a job may use several servers at once")
	}
	switch {
	case all.Completions == 0:
		p.warn("no job had finished when the first terminal found none left; use fewer terminals or a longer trace")
		return
	case flaw != nil:
		p.note("left out %s: %v", meanValueMethod, flaw)
		return
	}
	terminals := 0
	for _, c := range p.model.Classes {
		if c.Terminals != nil {
			terminals += c.Terminals.Count
		}
	}
	done := float64(all.Completions)
	// A terminal thinks whenever its job is not in the system, and a job that
	// is neither waiting nor served is in a delay.
	chain := analytic.Chain{
		Jobs:    terminals,
		Think:   max(0, float64(float64(terminals)*t.Duration)-all.Present) / done,
		Demands: []float64{max(0, all.Present-all.Waiting-all.Busy) / done},
	}
	stations := []analytic.Station{{Servers: math.Inf(1)}}
	for i, u := range t.Stations {
		stations = append(stations, analytic.Station{Servers: p.model.Stations[i].Servers.Or(1)})
		chain.Demands = append(chain.Demands, u.All.Busy/done)
	}
	bounds, _ := analytic.MeanValueBounds(stations, chain, memory)
	p.bind(meanValueMethod, result.LowerBound, bounds.Low, "")
	p.bind(meanValueMethod, result.UpperBound, bounds.High, "")
}
