// Package study answers questions about a scenario or a trace. It simulates,
// solves and replays, judges each answer by the others, and gives the outcome as
// one [result.Table].
//
// A result depends on the input and the seed alone, never on the number of
// workers or on wall time.
package study

import (
	"cmp"
	"io"

	"github.com/lindley-sim/lindley/sim/result"
)

// Version is the release that every result is stamped with.
const Version = "0.1.0"

// Options are the settings that every study shares. What is left at zero is
// taken from the scenario, and has a default if that is silent too.
type Options struct {
	Seed         *uint64 // 1 by default
	Replications int

	// Jobs, or else Duration, is the length of each replication after its
	// warm-up. With neither, a run goes on until the 95% intervals of throughput
	// and mean response are within Precision of their values, 0.01 by default.
	// To give any of the three sets aside all three of the scenario's.
	Jobs      int64
	Duration  float64
	Precision float64

	// Family is the number of validations that are judged together, and so share
	// the 0.2% chance of a false alarm. It is 1 by default.
	Family int

	// Workers is the number of threads, by default one for each core.
	Workers int
	// JobsOut, if set, receives CSV with a line for each job of the first replication.
	JobsOut io.Writer
	// Progress, if set, is told now and then how far the work has come. It is
	// never called twice at once.
	Progress func(Progress)
}

// Progress is how far one stage of a study has come.
type Progress struct {
	Stage string  // such as "simulating"
	Done  float64 // from 0 to 1
}

// seed returns the seed to use, given the scenario's or nil.
func (o *Options) seed(stated *uint64) uint64 {
	if seed := cmp.Or(o.Seed, stated); seed != nil {
		return *seed
	}
	return 1
}

// reporter returns the function through which a stage tells of its progress.
func (o *Options) reporter() func(stage string, done float64) {
	return func(stage string, done float64) {
		if o.Progress != nil {
			o.Progress(Progress{stage, min(done, 1)})
		}
	}
}

// newTable returns a table without rows.
func newTable(name, timeUnit string, params result.Params, seed uint64) *result.Table {
	return &result.Table{Scenario: name, Version: Version, Seed: seed, TimeUnit: cmp.Or(timeUnit, "s"), Params: params}
}
