package tabulate

import (
	"slices"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// Simulation is the method of the rows of a run.
const Simulation = "simulation"

// The distribution of the number of jobs is left out beyond these.
const (
	maxPlacesWithPMF = 32
	maxPMFRows       = 100
)

// Rows returns every metric of a single tally, without intervals.
func Rows(t *network.Tally, method string, kind result.Kind) []result.Row {
	return Of(t, method, kind).Rows()
}

// Rows returns every metric: first at the system, then at each station and
// pool, for all classes together and then for each that came there.
func (s *Sample) Rows() []result.Row {
	var rows []result.Row
	for place, u := range s.usages() {
		name, first := u.Name, len(rows)
		if place == 0 {
			name = result.System
		}
		rows = s.appendCell(rows, result.All, name, cell{place, 0})
		whole := rows[first:]
		for i, m := range u.Metrics {
			metric, point := standalone.SplitPoint(m.Name)
			rows = append(rows, s.row(Key{result.All, name, metric, point}, s.ownMetric(cell{place, 0}, i)))
		}
		for class, totals := range u.ByClass {
			switch label := s.total.Classes[class]; {
			case totals == nil:
			case len(u.ByClass) > 1:
				rows = s.appendCell(rows, label, name, s.cellOf(place, class))
			default:
				for _, row := range whole {
					row.Class = label
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}

func (s *Sample) appendCell(rows []result.Row, class, resource string, at cell) []result.Row {
	u := s.usages()[at.place]
	if jobless(u) {
		return rows
	}
	for _, m := range metrics {
		replaced := at.class == 0 && slices.ContainsFunc(u.Metrics, func(own network.Metric) bool { return own.Name == m.name })
		if !replaced && (m.name != "miss_ratio" || s.total.System.All.Judged > 0) {
			rows = append(rows, s.row(Key{Class: class, Resource: resource, Metric: m.name}, m.estimate(s, at)))
		}
	}
	return rows
}

// jobless reports whether a place is part of no network, and has only figures of its own.
func jobless(u *network.Usage) bool { return len(u.ByClass) == 0 && u.All.Completions == 0 }

// Row returns the row of a figure, and false if the sample has none of that name.
func (s *Sample) Row(key Key) (result.Row, bool) {
	e, ok := s.Estimate(key)
	if !ok {
		return result.Row{}, false
	}
	return s.row(key, e), true
}

func (s *Sample) row(key Key, e Estimate) result.Row {
	low, high := e.Interval(Confidence)
	return result.Row{
		Class: key.Class, Resource: key.Resource, Metric: key.Metric, At: key.At,
		Value: result.Of(e.Value), Low: low, High: high, Method: s.Method, Kind: s.Kind,
	}
}

// Waits returns the distribution of the whole wait, of all classes and of each.
func (s *Sample) Waits() []result.Row {
	var rows []result.Row
	system := &s.total.System
	if system.All.Completions > 0 {
		points := Points(&system.All.Wait)
		rows = s.distribution(result.All, result.System, waitCDF, points)
		for class, totals := range system.ByClass {
			if totals != nil && totals.Completions > 0 {
				rows = append(rows, s.distribution(s.total.Classes[class], result.System, waitCDF, points)...)
			}
		}
	}
	return rows
}

// Levels returns the distribution of the number of jobs at each place of a small model.
func (s *Sample) Levels() []result.Row {
	if len(s.usages()) > maxPlacesWithPMF {
		return nil
	}
	var rows []result.Row
	for place, u := range s.usages() {
		name, levels := u.Name, s.usualLevels(u)
		if place == 0 {
			name = result.System
		}
		rows = append(rows, s.distribution(result.All, name, jobsPMF, levels)...)
		rows = append(rows, s.distribution(result.All, name, seenPMF, levels)...)
	}
	return rows
}

// usualLevels returns the numbers of jobs present during all but a thousandth of
// the time at each end, or none if those are too many to list.
func (s *Sample) usualLevels(u *network.Usage) []float64 {
	var levels []float64
	covered, tail := 0.0, s.total.Duration/1000
	for n, time := range u.TimeAt {
		if covered += time; covered > tail || n < maxPMFRows/10 {
			levels = append(levels, float64(n))
		}
		if covered >= s.total.Duration-tail && len(levels) <= maxPMFRows {
			return levels
		}
	}
	return nil
}

func (s *Sample) distribution(class, resource, metric string, points []float64) []result.Row {
	var rows []result.Row
	for _, x := range points {
		if row, ok := s.Row(Key{class, resource, metric, result.Of(x)}); ok {
			rows = append(rows, row)
		}
	}
	return rows
}
