package ctmc

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A band says where elimination can fill in: row i from column low[i] to high[i].
type band struct {
	low, high   []int
	cells, work float64
}

func (m *matrix) band() *band {
	n := m.states()
	b := &band{low: make([]int, n), high: make([]int, n)}
	for i := range n {
		b.low[i], b.high[i] = i, i
	}
	for j := range n {
		from, _ := m.into(j)
		for _, i := range from {
			b.low[i], b.high[i] = min(b.low[i], j), max(b.high[i], j)
		}
	}
	above := make([]float64, n+1) // the cells right of the diagonal in the rows before each
	for i := range n {
		b.high[i] = max(b.high[i], b.high[max(i-1, 0)])
		above[i+1] = above[i] + float64(b.high[i]-i)
		b.work += above[i] - above[b.low[i]]
		b.cells += float64(b.high[i] - b.low[i] + 1)
	}
	return b
}

// eliminate reduces each row against the earlier ones. As Grassmann, Taksar and
// Heyman (1985) do, it takes each pivot as the sum of the rest of its row, and
// so never subtracts.
func (b *band) eliminate(ctx context.Context, m *matrix) ([]float64, error) {
	rows, cells := make([][]float64, m.states()), make([]float64, int(b.cells))
	for i := range rows {
		width := b.high[i] - b.low[i] + 1
		rows[i], cells = cells[:width], cells[width:]
	}
	for j := range rows {
		from, rate := m.into(j)
		for e, i := range from {
			rows[i][j-b.low[i]] += rate[e]
		}
	}
	pivots := make([]float64, len(rows))
	for i, row := range rows {
		if i%256 == 255 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for k := b.low[i]; k < i; k, row = k+1, row[1:] {
			if row[0] != 0 {
				row[0] /= pivots[k]
				earlier := rows[k][k+1-b.low[k]:]
				floats.AddScaled(row[1:1+len(earlier)], row[0], earlier)
			}
		}
		pivots[i] = floats.Sum(row[1:])
	}
	return b.substitute(rows)
}

// substitute works back from the last state. Shares can differ by more than the
// range of a float, so each has an exponent of its own until the end.
func (b *band) substitute(rows [][]float64) ([]float64, error) {
	n := len(rows)
	x, exponents := make([]float64, n), make([]int, n)
	x[n-1] = 1
	exponent, greatest, begun := 0, math.MinInt, n-1
	for i, row := range slices.Backward(rows) {
		if open := x[min(begun, i) : i+1]; x[i] > 0x1p100 || x[i] < 0x1p-100 {
			_, shift := math.Frexp(slices.Max(open))
			floats.Scale(math.Ldexp(1, -shift), open)
			exponent += shift
		}
		if exponents[i] = exponent; x[i] > 0 {
			greatest = max(greatest, exponent)
		}
		floats.AddScaled(x[b.low[i]:i], x[i], row[:i-b.low[i]])
		begun = min(begun, b.low[i])
	}
	for i := range x {
		x[i] = math.Ldexp(x[i], exponents[i]-greatest)
	}
	if total := normalize(x); !(total > 0 && total <= math.MaxFloat64) {
		return nil, errors.New("the rates of the chain are too far apart for the arithmetic")
	}
	return x, nil
}

// normalize scales x to add up to 1, and returns its former sum.
func normalize(x []float64) float64 {
	total := floats.Sum(x)
	floats.Scale(1/total, x)
	return total
}
