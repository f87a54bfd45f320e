package models

import (
	"math"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// eventsPerLook is how many events pass between two calls of the watch.
const eventsPerLook = 1 << 14

// A run is the part of a replication that all models with a clock share. A
// model embeds it, handles its events, counts its steps, and adds Collect.
type run[E any] struct {
	clock   sim.Sim[E]
	handle  func(E)
	options network.Options
	steps   int64

	events         int64
	collectedAt    float64
	collectedSteps int64
}

func (r *run[E]) Advance(limit network.Limit) error {
	for limit.Jobs == 0 || r.steps < limit.Jobs {
		if limit.Time > 0 && r.clock.Peek() > limit.Time {
			r.clock.AdvanceTo(max(limit.Time, r.Now()))
			break
		}
		event, ok := r.clock.Next()
		if !ok {
			break
		}
		r.handle(event)
		if r.events++; r.events%eventsPerLook == 0 && r.options.Watch != nil {
			if err := r.options.Watch(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *run[E]) Now() float64     { return r.clock.Now() }
func (r *run[E]) Completed() int64 { return r.steps }
func (r *run[E]) Ended() bool      { return math.IsInf(r.clock.Peek(), 1) }
func (r *run[E]) Random() bool     { return true }

// stretch returns an empty tally of the time since it was last called.
func (r *run[E]) stretch() *network.Tally {
	t := newTally(r.Now()-r.collectedAt, r.steps-r.collectedSteps)
	r.collectedAt, r.collectedSteps = r.Now(), r.steps
	return t
}

func newTally(duration float64, steps int64) *network.Tally {
	return &network.Tally{Duration: duration, Classes: []string{}, System: network.Usage{Name: result.System, Arrivals: steps}}
}

// ratio returns a figure that is one total over another.
func ratio[A, B int64 | float64](name string, top A, bottom B) network.Metric {
	return network.Metric{Name: name, Top: float64(top), Bottom: float64(bottom)}
}

// exact returns a row of theory for the whole system.
func exact(method, metric string, value float64) result.Row {
	return result.Row{Class: result.All, Resource: result.System, Metric: metric, Value: result.Of(value), Method: method, Kind: result.Exact}
}

// exactAt is [exact] for a point of a distribution.
func exactAt(method, metric string, at int, value float64) result.Row {
	row := exact(method, metric, value)
	row.At = result.Of(float64(at))
	return row
}

// standing gives a row another kind.
func standing(kind result.Kind, row result.Row) result.Row {
	row.Kind = kind
	return row
}

func leftOut(method, reason string) string { return "left out " + method + ": " + reason }
