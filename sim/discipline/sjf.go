package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

// newSJF serves the job with the least work first.
func newSJF(setting) serve.Discipline {
	return &keyed{key: func(j *serve.Job) float64 { return j.Work }}
}
