package build

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/result"
)

const maxParams = 10_000

// A resolver works out parameters, each after those that it reads.
type resolver struct {
	*Builder
	declared map[string]*tree.Node
	set      map[string]string
	open     []string // the parameters being worked out
}

func (b *Builder) params(n *tree.Node, set map[string]string) {
	if len(n.Entries()) > maxParams {
		b.Fail(n, "there are %d parameters, and the limit is %d", len(n.Pairs), maxParams)
		return
	}
	r := resolver{Builder: b, declared: map[string]*tree.Node{}, set: set}
	for _, p := range n.Entries() {
		if err := formula.CheckName(p.Key.Text); err != nil {
			b.Fail(p.Key, "%v", err)
		}
		r.declared[p.Key.Text] = p.Value
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if r.declared[name] == nil {
			b.Param(nil, name)
		}
	}
	for _, p := range n.Entries() {
		r.resolve(p.Key.Text)
	}
}

// Param fails at n unless the file has a parameter of that name.
func (b *Builder) Param(n *tree.Node, name string) {
	var known []string
	for _, p := range b.root.Get("params").Entries() {
		known = append(known, p.Key.Text)
	}
	switch {
	case slices.Contains(known, name):
	case known == nil:
		b.Fail(n, "there is no parameter %q; declare it under params, and use it in place of a number", name)
	default:
		b.Fail(n, "there is no parameter %q; %s", name, suggest.Hint(name, known))
	}
}

func (r *resolver) resolve(name string) {
	if _, done := r.Params[name]; done || r.Err != nil {
		return
	}
	n := r.declared[name]
	if at := slices.Index(r.open, name); at >= 0 {
		r.Fail(n, "the parameters depend on each other in a circle (%s, %s); give one a number", strings.Join(r.open[at:], ", "), name)
		return
	}
	r.open = append(r.open, name)
	defer func() { r.open = r.open[:len(r.open)-1] }()

	// The file decides whether a parameter is a word or a number.
	word := r.isWord(name, n.String())
	if other := n.String(); other != name && r.declared[other] != nil && r.set[name] == "" {
		if r.resolve(other); r.Params[other].Word != "" {
			r.Params[name] = r.Params[other]
			return
		}
	}
	if text, replaced := r.set[name]; replaced {
		n = &tree.Node{Kind: tree.Scalar, Text: text}
	}
	switch {
	case word && !isName(n.String()):
		r.Fail(n, "the parameter %s takes a word such as %s, not %q", name, r.declared[name], n)
	case word:
		r.Params[name] = result.Param{Word: n.String()}
	default:
		r.number(name, n)
	}
}

func (r *resolver) number(name string, n *tree.Node) {
	for _, other := range r.unknowns(n) {
		if r.declared[other] != nil {
			r.resolve(other)
			r.reads[name] = append(r.reads[name], other)
		}
	}
	x := r.constant(n, "the parameter "+name)
	r.Params[name], r.constants[name] = result.Param{Number: x}, x
}

// isWord reports whether text, as the value of a parameter, is a word and not an expression.
func (r *resolver) isWord(name, text string) bool {
	if !isName(text) || text != name && r.declared[text] != nil {
		return false
	}
	_, err := formula.Compile(text, formula.Scope{}) // inf, true and their like
	return err != nil
}

func isName(text string) bool {
	for i, r := range text {
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !unicode.IsDigit(r)) {
			return false
		}
	}
	return text != ""
}
