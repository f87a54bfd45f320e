// Package scenarios reads scenario files into models, and holds the catalogue
// of scenarios that comes with Lindley.
package scenarios

import (
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios/internal/build"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Scenario is a model with the settings to run it and the values known of it.
// One that is built in Go needs only its Model.
type Scenario struct {
	Name     string
	About    About
	TimeUnit string // of every time here and in the model: "s", "ms" and so on
	Params   result.Params
	Model    *network.Model
	Run      Run
	Expect   []Expect
	Trace    Trace

	// Standalone is set in place of Model if the file names a model that is no
	// network. It is for package study: nothing but whether it is nil is promised.
	Standalone standalone.Model

	file    *file
	set     map[string]string
	builder *build.Builder
}

// About says what a scenario is for, and where it comes from.
type About struct {
	Question string `json:"question"`
	Subject  string `json:"subject"`
	Source   Source `json:"source"`
	// Command shows the scenario at its best, if that is not validate.
	Command string `json:"command,omitempty"`
	// Corrections are the places where the source prints another value than ours.
	Corrections []Correction `json:"corrections,omitempty"`
}

// A Source is a publication.
type Source struct {
	Authors string `json:"authors"`
	Title   string `json:"title"`
	Year    int    `json:"year"`
}

// A Correction sets a value or formula printed in a [Source] beside the right one.
type Correction struct {
	What    string `json:"what"`
	Printed string `json:"printed"`
	Correct string `json:"correct"`
}

// Run holds the settings of a simulation. A zero field is not given.
type Run struct {
	Seed         uint64 // 1 in a file that gives none
	Replications int
	Jobs         int64         // per replication, after warm-up
	Duration     float64       // likewise, in place of Jobs
	Precision    float64       // relative half-width to stop at, without Jobs or Duration
	WarmUp       result.Number // a time
	WarmUpJobs   result.Number // a count of completions, in place of WarmUp
}

// An Expect is a known value, which validation checks.
type Expect struct {
	Class    string // "all" unless the file gives one
	Resource string // "system" unless the file gives one
	Metric   string
	At       result.Number // the argument, for a distribution

	// Method and Kind, if not empty, say which rows must have the value.
	Method string
	Kind   result.Kind

	Value     float64
	Tolerance float64 // absolute; it adds to the margin of error of an estimate

	// Set, if not empty, makes this the value of another case: that which
	// [Scenario.With] gives for these parameters.
	Set map[string]string
	// Place is the file and line, for messages.
	Place string
}

// A Trace says where the measured jobs of a scenario are. The zero Trace is none.
type Trace struct {
	Path string // ready to open or, if there is a Text, only a name for messages
	Text string // the trace itself, if it is in the scenario or in the catalogue
}
