// Package discipline holds the rules by which a station decides whom to serve.
//
// Equal claims go to the earlier arrival, and interrupted work resumes.
package discipline

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// A Rule is a discipline with its settings. The zero Rule is "fcfs".
type Rule struct {
	Name string // one of [Names]

	// Quantum is the time slice of "round_robin", and of the first level of
	// "feedback", doubling at each level after it. It makes "service_ratio"
	// choose once a slice and not continuously.
	Quantum float64
	Levels  int // of "feedback" with a Quantum; 8 unless given
	// Slices are the time slices of "feedback", level by level, in place of
	// Quantum. A job enters at the level that its priority gives, counted from 0.
	Slices []float64
	// Residual makes a job that "feedback" interrupts finish its slice later,
	// and not get a new one.
	Residual bool

	// Under "fluid_priority" a job pauses for a mean time of Pause after each of
	// its bursts. Jobs are ranked anew at each multiple of Window, if that is given.
	Pause, Window float64
}

type setting struct {
	Rule
	serve.Site
}

var table = map[string]func(setting) serve.Discipline{
	"fcfs":                newFCFS,
	"lcfs":                newLCFS,
	"lcfs_preemptive":     newPreemptiveLCFS,
	"random":              newRandom,
	"turns":               newTurns,
	"ps":                  newSharing,
	"priority":            newPriority,
	"priority_preemptive": newPreemptivePriority,
	"urgency":             newUrgency,
	"urgency_preemptive":  newPreemptiveUrgency,
	"sjf":                 newSJF,
	"srpt":                newSRPT,
	"edf":                 newEDF,
	"round_robin":         newRoundRobin,
	"feedback":            newFeedback,
	"service_ratio":       newServiceRatio,
	"fluid_priority":      newFluidPriority,
}

const maxLevels = 1000

// Names lists the disciplines in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(table)) }

// String returns the name of the discipline.
func (r Rule) String() string {
	if r.Name == "" {
		return "fcfs"
	}
	return r.Name
}

// Check says what is wrong with the rule, if anything. Settings that the
// discipline does not take have no effect, so that a model can switch among
// disciplines by the name alone.
func (r Rule) Check() error {
	finite := func(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }
	switch {
	case table[r.String()] == nil:
		return fmt.Errorf("there is no discipline %q; use one of %s", r.Name, strings.Join(Names(), ", "))
	case !(r.Quantum >= 0) || !(r.Window >= 0) || slices.ContainsFunc(r.Slices, func(q float64) bool { return !(q > 0) }):
		return errors.New("a quantum, a slice or a window must be above 0")
	case r.Levels < 0 || max(r.Levels, len(r.Slices)) > maxLevels:
		return fmt.Errorf("the levels must number from 1 to %d", maxLevels)
	case !finite(r.Pause) || r.Name == "fluid_priority" && r.Pause == 0:
		return errors.New("fluid_priority needs a finite pause above 0")
	case r.Name == "round_robin" && r.Quantum == 0:
		return errors.New("round_robin needs a quantum; give one, or use ps, its limit for a short quantum")
	case r.Name == "feedback" && r.Quantum == 0 && len(r.Slices) == 0:
		return errors.New("feedback needs a quantum, or a list of slices")
	}
	return nil
}

// Preemptive reports whether a job in service can be interrupted or slowed by
// others. The rule must pass Check.
func (r Rule) Preemptive() bool {
	switch r.New(serve.Site{}).(type) {
	case serve.Preemptor, serve.Slicer, serve.Sharer:
		return true
	}
	return false
}

// New returns the state of one station under the rule, which must pass Check.
// It is for package network, which alone can use it.
func (r Rule) New(site serve.Site) serve.Discipline { return table[r.String()](setting{r, site}) }
