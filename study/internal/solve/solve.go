// Package solve works out which of the methods of package analytic apply to a
// model, and gives their answers as rows.
//
// The model is analysed once, into a [system]. Each method then checks its own
// assumptions against that, and either fills a [sheet] or says which one failed.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Solution is all that theory has to say of a model.
type Solution struct {
	Rows     []result.Row // exact values first, then bounds, then approximations
	Notes    []string     // the methods left out, each with the assumption that failed
	Warnings []string
}

// A method is one way of solving a model.
type method struct {
	name string
	// solve fills the sheet, or returns the assumption that fails, as a clause.
	solve func(*system, *sheet) error
	// accepts lists the features that the method can deal with. It is never
	// called on a model that has any other.
	accepts []string
	// special marks a method made for one shape of model. A feature that keeps
	// it away is worth no note.
	special bool
}

// errOtherShape leaves a method out without a note, for a model that is nothing
// like the one that it was made for.
var errOtherShape = errors.New("the model has another shape")

// errSolved leaves out a costly or a rough method when it is not needed.
var errSolved = errors.New("an exact method has already solved the model")

// Model applies every method whose assumptions hold. The model must pass Check.
// The only error is that of the context.
func Model(ctx context.Context, m *network.Model) (Solution, error) {
	s := analyse(ctx, m)
	if over := s.overloads(); len(over) > 0 {
		return s.overloaded(over), ctx.Err()
	}
	var solution Solution
	var left omissions
	for _, m := range methods() {
		if err := ctx.Err(); err != nil {
			return Solution{}, err
		}
		out := &sheet{method: m.name}
		err := s.only(m.accepts...)
		if err == nil {
			err = m.solve(s, out)
		} else if m.special {
			continue
		}
		switch {
		case err == nil:
			s.addBusiest(out)
			s.addWholePMF(out)
			s.addProcessors(out)
			s.solved = s.solved || out.answers()
			solution.Rows = append(solution.Rows, out.rows...)
			solution.Notes = append(solution.Notes, out.notes...)
		case !errors.Is(err, errOtherShape):
			left.add(m.name, err)
		}
	}
	slices.SortStableFunc(solution.Rows, func(a, b result.Row) int { return cmp.Compare(standing(a.Kind), standing(b.Kind)) })
	solution.Notes = append(solution.Notes, left.notes()...)
	return solution, ctx.Err()
}

func standing(kind result.Kind) int {
	switch kind {
	case result.Exact:
		return 0
	case result.LowerBound, result.UpperBound:
		return 1
	default:
		return 2
	}
}

// omissions gathers the methods that were left out under their reasons.
type omissions struct {
	reasons []string
	methods [][]string
}

func (o *omissions) add(method string, reason error) {
	i := slices.Index(o.reasons, reason.Error())
	if i < 0 {
		i = len(o.reasons)
		o.reasons, o.methods = append(o.reasons, reason.Error()), append(o.methods, nil)
	}
	o.methods[i] = append(o.methods[i], method)
}

func (o *omissions) notes() []string {
	notes := make([]string, len(o.reasons))
	for i, reason := range o.reasons {
		notes[i] = fmt.Sprintf("left out %s: %s", strings.Join(o.methods[i], ", "), reason)
	}
	return notes
}
