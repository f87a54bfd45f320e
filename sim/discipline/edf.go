package discipline

import (
	"math"

	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// newEDF always serves the jobs with the earliest deadlines. A job without a
// deadline is due at its arrival here plus its urgency.
func newEDF(setting) serve.Discipline {
	return preemptingBy(func(j *serve.Job) float64 {
		if !math.IsInf(j.Deadline, 1) {
			return j.Deadline
		}
		if !j.Late {
			j.Late, j.Mark[0] = true, j.Since+j.Urgency
		}
		return j.Mark[0]
	})
}
