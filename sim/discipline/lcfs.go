package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

func latestFirst(j *serve.Job) float64 { return -float64(j.Order) }

// newLCFS serves the latest arrival first.
func newLCFS(setting) serve.Discipline { return &keyed{key: latestFirst} }

// newPreemptiveLCFS also lets it interrupt the earliest in service.
func newPreemptiveLCFS(setting) serve.Discipline { return preemptingBy(latestFirst) }
