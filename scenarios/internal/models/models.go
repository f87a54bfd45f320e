// Package models holds the systems that are no network of queues, a file each.
// Those with a clock are written on the bare kernel, and show how to use it.
package models

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Kind is a model whose parameters are yet to be given.
type Kind struct {
	Name   string
	Params []Param
	Tables []string
	build  func(*Inputs) standalone.Model
}

// A Param is a parameter and its default, as a file would give it.
type Param struct{ Name, Default string }

func kinds() []Kind {
	return []Kind{cacheKind(), checkpointsKind(), routingKind(), interleavedKind(), slottedKind(), workingSetKind()}
}

// Names lists the models.
func Names() []string {
	var names []string
	for _, k := range kinds() {
		names = append(names, k.Name)
	}
	return names
}

// Find returns the model of a name.
func Find(name string) (Kind, bool) {
	for _, k := range kinds() {
		if k.Name == name {
			return k, true
		}
	}
	return Kind{}, false
}

// Build returns the model for some inputs, or the first problem with them.
func (k Kind) Build(params result.Params, tables map[string][][]float64) (standalone.Model, *Problem) {
	in := &Inputs{params: params, tables: tables}
	if m := k.build(in); in.problem == nil {
		return m, nil
	}
	return nil, in.problem
}

// A Problem is a fault in a parameter, or in a row of a table.
type Problem struct {
	Name string
	Row  int // from 0; -1 for the whole
	Text string
}

// Inputs hands out checked values. It keeps the first problem, and then goes on
// with harmless ones.
type Inputs struct {
	params  result.Params
	tables  map[string][][]float64
	problem *Problem
}

func (in *Inputs) fail(name string, row int, format string, args ...any) {
	if in.problem == nil {
		in.problem = &Problem{name, row, fmt.Sprintf(format, args...)}
	}
}

// number returns a parameter that lies from least to most.
func (in *Inputs) number(name string, least, most float64, what string) float64 {
	p := in.params[name]
	if p.Word != "" || !(p.Number >= least && p.Number <= most) {
		in.fail(name, -1, "%s must be %s, not %s", name, what, p)
		return least
	}
	return p.Number
}

// Times and rates stay so far inside the range of a float64 that no sum or product leaves it.
const tiny, huge = 1e-30, 1e30

func (in *Inputs) positive(name string) float64 {
	return in.number(name, tiny, huge, "a finite number above 0")
}

func (in *Inputs) amount(name string) float64 {
	return in.number(name, 0, huge, "a finite number, 0 or more")
}

func (in *Inputs) share(name string) float64 {
	return in.number(name, 0, 1, "a probability, from 0 to 1")
}

func (in *Inputs) whole(name string, least, most int) int {
	what := fmt.Sprintf("a whole number from %d to %d", least, most)
	x := in.number(name, float64(least), float64(most), what)
	// A product such as 0.1 * 30 is whole but for rounding.
	if math.Abs(x-math.Round(x)) > 1e-12*x {
		in.fail(name, -1, "%s must be %s, not %v", name, what, x)
	}
	return int(math.Round(x))
}

func (in *Inputs) word(name string, choices ...string) string {
	p := in.params[name]
	if !slices.Contains(choices, p.Word) {
		in.fail(name, -1, "there is no %s %q; %s", name, p, suggest.Hint(p.String(), choices))
	}
	return p.Word
}

// list returns the numbers of a table, however they are split into rows.
func (in *Inputs) list(name string) []float64 {
	list := slices.Concat(in.tables[name]...)
	if slices.ContainsFunc(list, func(x float64) bool { return !(math.Abs(x) <= huge) }) {
		in.fail(name, -1, "the numbers in %s must be finite", name)
	}
	return list
}

// rows returns a table whose rows have a number for each column.
func (in *Inputs) rows(name string, columns int, shape string) [][]float64 {
	for i, row := range in.tables[name] {
		if len(row) != columns {
			in.fail(name, i, "each row of %s must be a list of %d numbers: %s", name, columns, shape)
			return nil
		}
	}
	return in.tables[name]
}
