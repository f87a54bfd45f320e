package solve

import (
	"context"

	"github.com/lindley-sim/lindley/sim/network"
)

// Memory returns the most jobs that a closed model admits at once, which is 0 if
// there is no limit, or else the assumption of [MeasuredBounds] that fails.
func Memory(m *network.Model) (int, error) {
	return analyseAs(context.Background(), m, asStated).measurable()
}
