package replay

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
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
	memory, flaw := memoryOf(p.model)
	if p.survey.sized {
		flaw = errors.New("a job may use several servers at once")
	}
	switch {
	case all.Completions == 0:
		p.warn("no job had finished when the first terminal found none left; use fewer terminals or a longer trace")
		return
	case t.Duration == 0:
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
	// A terminal thinks whenever its job is not in the system.
	done := float64(all.Completions)
	chain := analytic.Chain{Jobs: terminals, Think: max(0, float64(float64(terminals)*t.Duration)-all.Present) / done}
	var stations []analytic.Station
	delays := all.Present // less all that is spent at a station, or waiting for memory
	for _, u := range t.Pools {
		delays -= u.All.Waiting
	}
	for i, u := range t.Stations {
		if i < len(p.model.Stations) {
			if _, whole := p.model.Stations[i].Device.(device.FileProcessor); whole {
				continue // its parts follow
			}
		}
		stations = append(stations, analytic.Station{Servers: math.Round(u.Capacity / t.Duration)})
		chain.Demands = append(chain.Demands, u.All.Busy/done)
		delays -= u.All.Present
	}
	stations, chain.Demands = append(stations, analytic.Station{Servers: math.Inf(1)}), append(chain.Demands, max(0, delays)/done)
	bounds, _ := analytic.MeanValueBounds(stations, chain, memory)
	p.bind(meanValueMethod, result.LowerBound, bounds.Low, "")
	p.bind(meanValueMethod, result.UpperBound, bounds.High, "")
}

// memoryOf is [solve.Memory] for demands that have been measured, so that it
// does not matter how a device or a job's fields came to make them.
func memoryOf(m *network.Model) (int, error) {
	plain := *m
	plain.Stations, plain.Classes = slices.Clone(m.Stations), slices.Clone(m.Classes)
	for i := range plain.Stations {
		s := &plain.Stations[i]
		if disk, ok := s.Device.(device.Disk); ok && disk.Bus != "" {
			return 0, fmt.Errorf("a job holds %s and %s at once", s.Name, disk.Bus)
		}
		if s.Device != nil {
			s.Device, s.Address, s.Service = nil, network.Draw{}, network.Draw{Scale: network.Const(1)}
		}
	}
	for i := range plain.Classes {
		c := &plain.Classes[i]
		c.Fields, c.Priority, c.Urgency, c.Deadline = nil, network.Number{}, network.Number{}, network.Number{}
	}
	return solve.Memory(&plain)
}
