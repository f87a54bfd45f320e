// Package standalone is what a study needs of a model that is no network: one
// that a scenario names with the key "model".
package standalone

import (
	"context"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace/reference"
)

// A Model is a system with all its parameters settled. It is safe for concurrent use.
type Model interface {
	// Metrics names its figures, the main one first.
	Metrics() []string
	// Resources names the places, other than the system, that have figures.
	Resources() []string
	// Start begins a replication.
	Start(network.Options) Replica
	// WarmUp returns how long it takes to forget its start, or false if a pilot must find that.
	WarmUp() (network.Limit, bool)
	// Notes say what it counts as a job, and what else a reader of its figures must know.
	Notes() []string
	// Solve gives what theory knows of the steady state.
	Solve(context.Context) Solution
}

// A Replica is one replication under way. Its methods are those of a
// [network.Run], with the model's own steps in place of jobs.
type Replica interface {
	Advance(network.Limit) error
	Collect() *network.Tally
	Now() float64
	Completed() int64
	Ended() bool
	Random() bool
}

// A Solution is the rows of theory, and a note on each method that was left out.
type Solution struct {
	Rows  []result.Row
	Notes []string
}

// A Memory is a [Model] that an address trace can drive.
type Memory interface {
	Model
	// Listen begins a replication that is fed from outside.
	Listen(network.Options) Listener
	// Idle names the parameters that a trace takes the place of.
	Idle() []string
}

// A Listener takes in the references of a trace.
type Listener interface {
	Take([]reference.Reference) error
	// Random reports whether another replication could end otherwise. It is known from the start.
	Random() bool
	// Finish returns the totals, and rows for the slices of the trace.
	Finish() (*network.Tally, []result.Row, error)
}

const pointMark = "@"

// Point names the [network.Metric] that is one point of a distribution.
func Point(metric string, at int) string { return metric + pointMark + strconv.Itoa(at) }

// SplitPoint undoes [Point]. For any other name, at is undefined.
func SplitPoint(name string) (metric string, at result.Number) {
	metric, text, _ := strings.Cut(name, pointMark)
	if n, err := strconv.Atoi(text); err == nil {
		at = result.Of(float64(n))
	}
	return metric, at
}
