package ctmc

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var errUnsettled = errors.New("the iteration on the chain did not settle")

const (
	maxRounds = 400
	// A round must change the shares by less than totalChange in all, and each
	// one above smallShare by less than ownChange of itself.
	totalChange = 2e-13
	ownChange   = 1e-7
	smallShare  = 1e-16
)

// iterate improves an even guess until it no longer changes.
func (m *matrix) iterate(ctx context.Context) ([]float64, error) {
	x := slices.Repeat([]float64{1 / float64(m.states())}, m.states())
	before := make([]float64, len(x))
	var top *level
	var memory history
	for round := range maxRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The groups follow the flows, which change much at first.
		if round == 0 || round == 4 || round%60 == 12 {
			top = newLevel(m, x)
			memory.forget()
		}
		copy(before, x)
		top.improve(ctx, x)
		total, own := change(before, x)
		if total < totalChange && own < ownChange {
			return x, nil
		}
		if round >= 4 {
			memory.extrapolate(before, x)
		}
	}
	return nil, errUnsettled
}

func change(before, after []float64) (total, own float64) {
	for i, x := range after {
		gap := math.Abs(x - before[i])
		if total += gap; gap > own*x && x > smallShare {
			own = gap / x
		}
	}
	return total, own
}

// A history holds the last few rounds, for Anderson's acceleration: the next
// guess is that blend of their results whose blend of changes is least.
type history struct {
	results, changes [depth][]float64
	products         [depth][depth]float64 // of the changes
	scale            []float64             // of each state in the changes
	rounds           int
}

const depth = 8

func (h *history) forget() { h.rounds = 0 }

// extrapolate notes that a round has led from before to x, and then moves x on.
func (h *history) extrapolate(before, x []float64) {
	if h.rounds == 0 {
		h.scale = h.scale[:0]
		for _, share := range x {
			h.scale = append(h.scale, 1/math.Sqrt(share+smallShare))
		}
	}
	slot := h.rounds % depth
	h.rounds++
	h.results[slot], h.changes[slot] = append(h.results[slot][:0], x...), append(h.changes[slot][:0], x...)
	floats.Sub(h.changes[slot], before)
	floats.Mul(h.changes[slot], h.scale)
	kept := min(h.rounds, depth)
	for k := range kept {
		h.products[slot][k] = floats.Dot(h.changes[slot], h.changes[k])
		h.products[k][slot] = h.products[slot][k]
	}
	weights := h.blend(kept)
	if weights == nil {
		return
	}
	clear(x)
	for k, w := range weights {
		floats.AddScaled(x, w, h.results[k])
	}
	// A blend can overshoot where a share is still far too great.
	for i, plain := range h.results[slot] {
		if x[i] < plain/8 {
			x[i] = plain / 8
		}
	}
	normalize(x)
}

// blend returns weights that add up to 1, or nil if the rounds are too much alike.
func (h *history) blend(kept int) []float64 {
	products, sizes := mat.NewSymDense(kept, nil), make([]float64, kept)
	for j := range kept {
		sizes[j] = 1 / math.Sqrt(h.products[j][j])
		for k := range j {
			products.SetSym(j, k, h.products[j][k]*sizes[j]*sizes[k])
		}
		products.SetSym(j, j, 1+1e-12)
	}
	var factors mat.Cholesky
	weights := make([]float64, kept)
	if !factors.Factorize(products) || factors.SolveVecTo(mat.NewVecDense(kept, weights), mat.NewVecDense(kept, sizes)) != nil {
		return nil
	}
	floats.Mul(weights, sizes)
	if total := normalize(weights); !(total > 0 && total <= math.MaxFloat64) {
		return nil
	}
	return weights
}
