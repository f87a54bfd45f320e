// Package render writes results as JSON, as CSV, and as text for a terminal.
package render

import "github.com/lindley-sim/lindley/sim/result"

// streamBuffer also keeps back the start of a result that ends in an early error.
const streamBuffer = 64 << 10

// A Stream writes a result whose rows come in parts, as those of a sweep do.
type Stream interface {
	// Add takes some rows and checks. The first part gives the heading.
	Add(part *result.Table) error
	// Finish takes the last part, which has the warnings and notes.
	Finish(last *result.Table) error
}
