package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

// newRoundRobin serves each job for a quantum, and then sends it to the tail.
// It is feedback with one level.
func newRoundRobin(s setting) serve.Discipline {
	return &levels{slices: []float64{s.Quantum}, lines: make([]line, 1), residual: true}
}
