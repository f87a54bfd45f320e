package scenarios

import (
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A System is a model that is no network of queues. Package study gives it the
// same replications, intervals, checks, sweeps and searches as a network.
type System interface {
	// Start begins a replication, whose random streams must depend on the Seed
	// and the Replication of the options, and on nothing else. It is called from
	// several threads.
	//
	// The replication should call Watch every few thousand events, and stop with
	// its error. If it calls Observe with the End and Response of each job, its
	// warm-up is found from those. Either may be nil.
	Start(options network.Options) (Replication, error)
	// Solve returns what theory says of the system, if anything.
	Solve() (rows []result.Row, notes []string)
}

// A Replication is one run of a [System]. Its methods mean what those of
// [network.Run] do, and a job is whatever the system counts: a packet, a
// reference, a cycle.
//
// The least that a tally needs is its Duration and, under System.Metrics, the
// system's own figures, in the same order each time. Where it also has
// completions, the usual metrics are given as well.
type Replication interface {
	Advance(network.Limit) error
	Collect() *network.Tally
	Now() float64
	Completed() int64
	Ended() bool
	Random() bool
}
