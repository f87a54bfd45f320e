package discipline

import "github.com/lindley-sim/lindley/sim/internal/serve"

// newFCFS serves in order of arrival.
func newFCFS(setting) serve.Discipline {
	return &keyed{key: func(j *serve.Job) float64 { return float64(j.Order) }}
}
