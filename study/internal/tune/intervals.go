package tune

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	blocks = 20 // of consecutive jobs, taken for independent
	// Two parameters are hard to tell apart if their errors are this correlated.
	confounded = 0.99
	// hopeless is the factor by which others must widen a parameter's variance for it to have no interval.
	hopeless = 1e5
)

// A sensitivity is the two parts of the sandwich estimate of a fit's error, over
// the parameters that are no whole numbers. It needs no model of the residuals,
// and allows for their being correlated within a block.
type sensitivity struct {
	curvature [][]float64
	pulls     [][]float64 // of each block on each parameter
	widen     float64     // for the error of the simulation itself
}

func newSensitivity(parameters int) *sensitivity {
	s := &sensitivity{widen: 1}
	for range parameters {
		s.curvature, s.pulls = append(s.curvature, make([]float64, parameters)), append(s.pulls, make([]float64, blocks))
	}
	return s
}

// bend enters the slopes of figure k in the curvature, with a weight.
func (s *sensitivity) bend(slopes [][]float64, k int, weight float64) {
	for i := range slopes {
		for j := range slopes {
			s.curvature[i][j] += weight * slopes[i][k] * slopes[j][k]
		}
	}
}

// pull enters the residual that a block has in figure k.
func (s *sensitivity) pull(slopes [][]float64, k, block int, residual float64) {
	for i := range slopes {
		s.pulls[i][block] += slopes[i][k] * residual
	}
}

// inverse inverts the curvature, scaled to 1 on its diagonal. A parameter
// without effect has a scale of 0.
func (s *sensitivity) inverse() (inverse *mat.Dense, scales []float64) {
	n := len(s.curvature)
	scales, inverse = make([]float64, n), mat.NewDense(n, n, nil)
	for i := range n {
		if s.curvature[i][i] > 0 {
			scales[i] = 1 / math.Sqrt(s.curvature[i][i])
		}
	}
	for i := range n {
		for j := range n {
			inverse.Set(i, j, s.curvature[i][j]*scales[i]*scales[j])
		}
		inverse.Set(i, i, 1+1e-9)
	}
	_ = inverse.Inverse(inverse) // the excess on the diagonal keeps it regular
	return inverse, scales
}

// rows returns each parameter with its interval, and warns of those that the log does not settle.
func (u *tuning) rows(x []float64, s *sensitivity) (rows []result.Row) {
	var free []int
	for i, k := range u.knobs {
		rows = append(rows, calibrate.FitRow(result.All, k.name, k.value(x[i]), math.NaN(), math.NaN()))
		if !k.whole {
			free = append(free, i)
		}
	}
	if len(free) == 0 {
		return rows
	}
	inverse, scales := s.inverse()
	for i, at := range free {
		shifts := make([]float64, blocks)
		for j := range free {
			for b, pull := range s.pulls[j] {
				shifts[b] += blocks * scales[i] * inverse.At(i, j) * scales[j] * pull
			}
		}
		row, half := &rows[at], max(resolution, s.widen*stats.Mean(shifts).HalfWidth(tabulate.Confidence))
		if scales[i] == 0 || inverse.At(i, i) > hopeless {
			half = math.Inf(1)
		}
		value := row.Value.Float()
		one, other := value*math.Exp(-half), value*math.Exp(half)
		row.Low, row.High = result.Of(min(one, other)), result.Of(max(one, other))

		tied := false
		for j, partner := range free {
			if r := inverse.At(i, j) / math.Sqrt(inverse.At(i, i)*inverse.At(j, j)); j != i && math.Abs(r) > confounded {
				if tied = true; j > i {
					u.warn("the log cannot tell %s and %s apart: a change in one makes up for a change in the other (correlation %.3f); set one with --set, and fit the other",
						row.Metric, rows[partner].Metric, r)
				}
			}
		}
		switch {
		case scales[i] == 0:
			u.warn("%s has no effect on the times near this value, so the log cannot settle it", row.Metric)
		case half > math.Ln2 && !tied:
			u.warn("the log says little of %s: its interval is more than a factor of 2 either way", row.Metric)
		}
	}
	return rows
}

func (u *tuning) warn(format string, args ...any) {
	u.table.Warnings = append(u.table.Warnings, fmt.Sprintf(format, args...))
}
