// Package discipline holds the rules by which a station decides whom to serve.
//
// Equal claims go to the earlier arrival, and interrupted work resumes.
package discipline

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// A Rule is a discipline with its settings. The zero Rule is "fcfs".
type Rule struct {
	Name string // one of [Names]
}

// setting is what a discipline may need to know of its station.
type setting struct {
	Rule
	stream *dist.Stream
}

var table = map[string]func(setting) serve.Discipline{
	"fcfs":                newFCFS,
	"ps":                  newSharing,
	"priority":            newPriority,
	"priority_preemptive": newPreemptivePriority,
	"urgency":             newUrgency,
	"urgency_preemptive":  newPreemptiveUrgency,
}

// Names lists the disciplines in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(table)) }

// String returns the name of the discipline.
func (r Rule) String() string {
	if r.Name == "" {
		return "fcfs"
	}
	return r.Name
}

// Check says what is wrong with the rule, if anything.
func (r Rule) Check() error {
	if table[r.String()] == nil {
		return fmt.Errorf("there is no discipline %q; use one of %s", r.Name, strings.Join(Names(), ", "))
	}
	return nil
}

// Preemptive reports whether a job in service can be interrupted or slowed by
// others. The rule must pass Check.
func (r Rule) Preemptive() bool {
	switch r.New(nil).(type) {
	case serve.Preemptor, serve.Slicer, serve.Sharer:
		return true
	}
	return false
}

// New returns the state of one station under the rule, which must pass Check.
// It is for package network, which alone can use the result.
func (r Rule) New(stream *dist.Stream) serve.Discipline {
	return table[r.String()](setting{r, stream})
}
