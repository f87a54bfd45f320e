package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

// newSRPT always serves the jobs with the least work left.
func newSRPT(setting) serve.Discipline {
	return preemptingBy(func(j *serve.Job) float64 { return j.Left })
}
