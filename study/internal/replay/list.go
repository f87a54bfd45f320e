package replay

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/judge"
)

const (
	listMethod = "list-bounds"
	maxTasks   = 1_000_000
)

// A list is a model in which each job holds some units of a pool during its service.
type list struct {
	need                     string // the field
	processors, speed, units float64
	greedy                   bool // a job starts as soon as it fits
}

// addListBounds bounds the length of the schedule, when all jobs come at once and
// share a resource. The bounds come from the trace alone.
func (p *playback) addListBounds() error {
	l, ok := listOf(p.model)
	field := slices.Index(p.feed.Trace.Fields, l.need)
	if !ok || p.closed || p.feed.Trace.Span > 0 || field < 0 {
		return nil
	}
	var tasks []analytic.Task
	for source := p.feed.Source(); ; {
		var r network.Record
		if err := source.Read(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if len(tasks) == maxTasks || math.IsNaN(r.Fields[field]) {
			return nil
		}
		tasks = append(tasks, analytic.Task{Length: r.Service / l.speed, Need: r.Fields[field]})
	}
	bounds := analytic.ListLength(tasks, int(min(l.processors, math.MaxInt32)), l.units)
	add := func(kind result.Kind, value float64) {
		row := systemRow(result.All, "response_max", listMethod, kind, value)
		p.table.Rows, p.table.Checks = append(p.table.Rows, row), append(p.table.Checks, judge.Figure(p.replayed(row), row, 0, true))
	}
	if add(result.LowerBound, bounds.Low); l.greedy {
		add(result.UpperBound, bounds.High)
	}
	return nil
}

// listOf returns the list that a model amounts to. Conditions to await may hold
// jobs back for any reason, so with them only the lower bound is known to hold.
func listOf(m *network.Model) (l list, ok bool) {
	if len(m.Stations) != 1 || len(m.Pools) != 1 || len(m.Classes) != 1 || len(m.Controllers) > 0 {
		return l, false
	}
	station, pool, class := &m.Stations[0], &m.Pools[0], &m.Classes[0]
	l = list{processors: station.Servers.Or(1), speed: station.Speed.Or(1), units: pool.Size.Or(0)}
	l.greedy = pool.Admission == "first_fit" && math.IsInf(l.processors, 1) && len(class.Steps) == 1 && station.Discipline.String() == "fcfs"
	holds := 0
	for _, step := range class.Steps {
		switch step := step.(type) {
		case network.Await:
		case network.Set:
			if slices.ContainsFunc(step.Assignments, func(a network.Assignment) bool { return a.Field }) {
				return l, false
			}
		case network.Hold:
			holds++
			l.need = needOf(step, station.Name)
		default:
			return l, false
		}
	}
	return l, holds == 1 && l.need != "" && !math.IsNaN(l.processors+l.speed+l.units) &&
		!station.Service.Given() && !station.Capacity.Given() && station.Device == nil && station.Failures == nil &&
		pool.Admission != "loss" && pool.Per == "" && class.Arrivals == nil && !class.Patience.Given() && len(class.Fields) == 0
}

// needOf returns the field that a hold takes as its units, if all it does is to
// use a station for the job's own service.
func needOf(h network.Hold, station string) string {
	f := h.Units.Scale.Formula()
	if f == nil || len(f.Inputs) != 1 || f.Text != "job."+f.Inputs[0].Name || h.Units.Dist != nil || h.Units.Family != nil ||
		h.Patience.Given() || h.Quantum.Given() || len(h.Entry) > 0 || len(h.Steps) != 1 {
		return ""
	}
	if use, ok := h.Steps[0].(network.Use); !ok || use.Station != station || use.Service.Given() || use.Patience.Given() {
		return ""
	}
	return f.Inputs[0].Name
}
