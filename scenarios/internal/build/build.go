// Package build turns the tree of a scenario file into a model.
//
// The tree has passed the grammar, so each value has a shape that is allowed.
// A [Builder] keeps the first problem that it meets and carries on with zero
// values, so that no step has to test for one.
package build

import (
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Builder reads the values of one file, for one setting of its parameters.
type Builder struct {
	Unit   units.Unit
	Params result.Params
	Err    *tree.Error

	root      *tree.Node
	constants map[string]float64

	stations, pools, classes names
	variables                []string            // the parameters that change as the model runs
	reads                    map[string][]string // the parameters that each one is worked out from
	paces                    map[string]pace
	origins                  []origin
	work                     int
}

// New works out the parameters of a file, with those in set replaced.
func New(root *tree.Node, set map[string]string) *Builder {
	b := &Builder{root: root, Params: result.Params{}, constants: map[string]float64{}, reads: map[string][]string{}, paces: map[string]pace{}}
	if n := root.Get("time_unit"); n.Is(tree.Scalar) {
		var err error
		if b.Unit, err = units.Parse(n.String()); err != nil {
			b.Fail(n, "%v", err)
		}
	}
	b.params(root.Get("params"), set)
	return b
}

// Fail records a problem at n, unless there is one already.
func (b *Builder) Fail(n *tree.Node, format string, args ...any) {
	if b.Err == nil {
		b.Err = n.Errorf(format, args...)
	}
}

// Word returns the text of a scalar or, if that names a parameter whose value is
// a word, the word.
func (b *Builder) Word(n *tree.Node) string {
	if word := b.Params[n.String()].Word; word != "" {
		return word
	}
	return n.String()
}

// Keyword is [Builder.Word] for a word of the language, whose letter case does not matter.
func (b *Builder) Keyword(n *tree.Node) string { return strings.ToLower(b.Word(n)) }

// Choice returns the word at n, which must be one of choices if n is there.
func (b *Builder) Choice(n *tree.Node, what string, choices []string) string {
	word := b.Word(n)
	if n == nil || slices.Contains(choices, word) {
		return word
	}
	if keyword := b.Keyword(n); slices.Contains(choices, keyword) {
		return keyword
	}
	b.Fail(n, "there is no %s %q; %s", what, word, suggest.Hint(word, choices))
	return ""
}

// Exclusive fails if mapping n has more than one of keys.
func (b *Builder) Exclusive(n *tree.Node, keys ...string) {
	var given []string
	for _, p := range n.Entries() {
		if slices.Contains(keys, p.Key.Text) {
			if given = append(given, p.Key.Text); len(given) > 1 {
				b.Fail(p.Key, "%s cannot both be given; keep one", strings.Join(given, " and "))
			}
		}
	}
}

// Model returns the network that the file describes, checked.
func (b *Builder) Model() *network.Model {
	fixed := maps.Clone(b.constants)
	defer func() { b.constants, b.variables = fixed, nil }()
	variables := b.declareVariables()
	b.stations = b.declare("station", "stations")
	b.pools = b.declare("pool", "pools")
	b.classes = b.declare("class", "classes")
	m := &network.Model{
		Stations: each(b, &b.stations, b.station),
		Pools:    each(b, &b.pools, b.pool),
		Classes:  each(b, &b.classes, b.class),

		Variables:   variables,
		Controllers: b.controllers(),
	}
	b.applyPaces(m.Stations)
	if b.Err == nil {
		if err := m.Check(); err != nil {
			b.Err = &tree.Error{Line: b.Locate(m, err), Problem: err.Error()}
		}
	}
	return m
}

// maxWork limits the size of a model with its groups written out.
const maxWork = 1_000_000

// spend counts so many values towards the size of the model.
func (b *Builder) spend(n *tree.Node, values int) {
	if b.work += values; b.work > maxWork {
		b.Fail(n, "with its groups written out the model is over the limit of %d values; lower a count", maxWork)
	}
}
