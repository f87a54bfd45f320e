package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

func byPriority(j *serve.Job) float64 { return j.Priority }

// newPriority serves the lowest priority number first.
func newPriority(setting) serve.Discipline { return &keyed{key: byPriority} }

// newPreemptivePriority also lets it interrupt the job with the highest number.
func newPreemptivePriority(setting) serve.Discipline { return preemptingBy(byPriority) }
