package replay

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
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
	terminals, memory, flaw := closedShape(p.model)
	all := &t.System.All
	switch {
	case p.Scenario == nil && p.survey.sized:
		flaw = "a job may use several servers at once"
	case all.Completions == 0:
		p.warn("No job had finished when the first terminal found none left; use fewer terminals or a longer trace.")
		return
	}
	if flaw != "" {
		p.note("Left out %s: %s.", meanValueMethod, flaw)
		return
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

// closedShape returns the population of a model and its memory limit, or else
// the assumption of Arthurs and Stuck that it breaks.
func closedShape(m *network.Model) (terminals, memory int, flaw string) {
	var steps []network.Step
	for i := range m.Classes {
		switch c := &m.Classes[i]; {
		case len(c.Steps) == 0:
		case terminals > 0 || c.Terminals == nil:
			return 0, 0, "more than one class brings jobs"
		default:
			terminals, steps = c.Terminals.Count, c.Steps
		}
	}
	for i := range m.Stations {
		if s := &m.Stations[i]; !plain(s) {
			return 0, 0, fmt.Sprintf("%s loses jobs or changes its pace", s.Name)
		}
	}
	if len(steps) == 1 {
		if hold, ok := steps[0].(network.Hold); ok {
			if memory = memoryOf(m, hold); memory == 0 {
				return 0, 0, fmt.Sprintf("%s does not simply admit a number of jobs, one unit each", hold.Pool)
			}
			steps = hold.Steps
		}
	}
	network.EachStep(steps, func(step network.Step) {
		switch step.(type) {
		case network.Use, network.Delay, network.Repeat, network.Choose, network.Walk, network.Become:
		case network.Hold:
			flaw = "a pool is held around only some of the steps"
		default:
			flaw = "a job may use several servers at once, or wait while one is free"
		}
	})
	return terminals, memory, flaw
}

// memoryOf returns how many jobs a hold admits at once, or 0 if it is not that simple.
func memoryOf(m *network.Model, hold network.Hold) int {
	pool := &m.Pools[slices.IndexFunc(m.Pools, func(p network.Pool) bool { return p.Name == hold.Pool })]
	units, size := hold.Units, pool.Size.Or(0)
	one := !units.Given() || units.Fixed() != nil && units.Fixed().Moment(1) == 1 && units.Fixed().Moment(2) == 1
	if !one || pool.Admission == "loss" || !(size >= 1) {
		return 0
	}
	return int(min(size, math.MaxInt32))
}
