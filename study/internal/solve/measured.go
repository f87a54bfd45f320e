package solve

import (
	"context"
	"errors"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// MeasuredMethod is the method of the bounds that [Measured] gives.
const MeasuredMethod = "measured-bounds"

// Measured returns what theory can add once a model has been run: bounds from
// the demands that were met, where the model does not fix them, and the product
// form that has the run's queue lengths.
func Measured(m *network.Model, t *network.Tally) []result.Row {
	if m == nil || !slices.ContainsFunc(m.Classes, func(c network.Class) bool { return c.Terminals != nil }) {
		return nil
	}
	s := analyse(context.Background(), m)
	if s.only(traitFormulas(pooled)...) == nil {
		return s.fitted(t)
	}
	out := &sheet{method: MeasuredMethod}
	if bounds, err := MeasuredBounds(m, t); err == nil {
		out.add(result.LowerBound, whole(), "throughput", bounds.Low)
		out.add(result.UpperBound, whole(), "throughput", bounds.High)
	}
	return out.rows
}

// measurable is like memory, and accepts whatever only decides the demands.
func (s *system) measurable() (int, error) {
	if err := s.only(traitFormulas(
		traced, unsolved, pooled, endless, "Pick", "Set", "Model.Variables", "Model.Controllers", "Class.Fields", "Terminals.Keep",
		"Repeat.While", "Hold.Quantum", "Hold.Entry", "Hold.Interrupt", "Terminals.Think formula", "Station.Service formula",
		"Use.Service formula", "Delay.Time formula", "Repeat.Count formula", "Branch.P formula", "Route.P formula",
		"Station.Device", "Station.Address", "Use.Address",
	)...); err != nil {
		return 0, err
	}
	return s.memory()
}

// MeasuredBounds returns Arthurs and Stuck's bounds on the throughput of a
// tally, from its own demands and think times, work in progress included. They
// hold for that very stretch. The error is the assumption that fails, as a clause.
func MeasuredBounds(m *network.Model, t *network.Tally) (analytic.Bounds, error) {
	s := analyseAs(context.Background(), m, asStated)
	memory, err := s.measurable()
	all := &t.System.All
	if err == nil && all.Completions == 0 {
		err = errors.New("no job has finished")
	}
	if err != nil {
		return analytic.Bounds{}, err
	}
	terminals, done := 0, float64(all.Completions)
	for _, c := range m.Classes {
		if c.Terminals != nil {
			terminals += c.Terminals.Count
		}
	}
	// A terminal thinks whenever its job is not in the system, and a job that is
	// neither waiting nor served is in a delay.
	think := max(0, float64(float64(terminals)*t.Duration)-all.Present) / done
	bound := func(stations []analytic.Station, demands ...float64) analytic.Bounds {
		throughput, _ := analytic.MeanValueBounds(stations, analytic.Chain{Jobs: terminals, Think: think, Demands: demands}, memory)
		return throughput
	}
	stations, demands := []analytic.Station{{Servers: inf}}, []float64{max(0, all.Present-all.Waiting-all.Busy) / done}
	// A disk and its bus work for one job at once, so the job's own time is not the sum of theirs.
	high := bound(stations, max(0, all.Present-all.Waiting)/done).High
	for _, u := range t.Stations {
		if _, byParts := s.deviceAt(u.Name).(device.FileProcessor); !byParts {
			stations, demands = append(stations, analytic.Station{Servers: u.Capacity / t.Duration}), append(demands, u.All.Busy/done)
			high = min(high, bound(stations[len(stations)-1:], u.All.Busy/done).High)
		}
	}
	return analytic.Bounds{Low: bound(stations, demands...).Low, High: high}, nil
}

// fitted gives, for a closed network of stations without product form, the mean
// time between completions at each queue length that yields the run's distributions.
func (s *system) fitted(t *network.Tally) []result.Row {
	const maxJobs, maxStations = 30, 10
	c, err := s.single()
	if err != nil || s.lacksProductForm() != nil || len(t.Pools) > 0 || c.jobs > maxJobs || len(t.Stations) > maxStations || s.net().chains[0].Think > 0 {
		return nil
	}
	var throughput []float64
	var jobs [][]float64
	for _, u := range t.Stations {
		pmf := make([]float64, c.jobs+1)
		for n, time := range u.TimeAt[:min(len(pmf), len(u.TimeAt))] {
			pmf[n] = time / t.Duration
		}
		throughput, jobs = append(throughput, float64(u.All.Completions)/t.Duration), append(jobs, pmf)
	}
	out := &sheet{method: "fitted-product-form"}
	times, _ := analytic.FitProductForm(throughput, jobs) // a run that missed some queue length has no fit
	for k := range times {
		for n, time := range times[k] {
			out.addAt(result.Approximation, place{result.All, t.Stations[k].Name}, "service_fitted", float64(n+1), time)
		}
	}
	return out.rows
}
