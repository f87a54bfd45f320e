package scenarios

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/scenarios/internal/build"
	"github.com/lindley-sim/lindley/scenarios/internal/models"
)

// withDefaults returns a file that names a model, as if it gave each parameter
// of that model. So those that it leaves out can be set and varied too.
func withDefaults(root *tree.Node) *tree.Node {
	name, params := root.Get("model"), root.Get("params")
	kind, ok := models.Find(name.String())
	if !ok || params.Is(tree.Scalar) || params.Is(tree.List) {
		return root
	}
	scalar := func(text string) *tree.Node { return &tree.Node{Kind: tree.Scalar, Line: name.Line, Text: text} }
	all := &tree.Node{Kind: tree.Mapping, Line: name.Line, Pairs: slices.Clone(params.Entries())}
	for _, p := range kind.Params {
		if params.Get(p.Name) == nil {
			all.Pairs = append(all.Pairs, tree.Pair{Key: scalar(p.Name), Value: scalar(p.Default)})
		}
	}
	whole := *root
	whole.Pairs = slices.DeleteFunc(slices.Clone(root.Pairs), func(p tree.Pair) bool { return p.Key.Text == "params" })
	whole.Pairs = append(whole.Pairs, tree.Pair{Key: scalar("params"), Value: all})
	return &whole
}

// readModel reads the network of a file, or else the model that it names.
func (s *Scenario) readModel() {
	b, root := s.builder, s.file.root
	switch {
	case root.Get("model") != nil:
		s.Standalone = readStandalone(b, root)
	case root.Get("classes") == nil:
		b.Fail(root, `a scenario needs the key "classes": the kinds of job, where they come from and what they do; or else a "model"`)
	case root.Get("tables") != nil:
		b.Fail(root.Pair("tables").Key, "tables are for a scenario that names a model; remove them")
	default:
		s.Model = b.Model()
	}
}

func readStandalone(b *build.Builder, root *tree.Node) standalone.Model {
	name := root.Get("model")
	kind, ok := models.Find(name.String())
	if !ok {
		b.Fail(name, "there is no model %q; %s", name, suggest.Hint(name.String(), models.Names()))
		return nil
	}
	for _, key := range []string{"classes", "stations", "pools", "controllers"} {
		b.Exclusive(root, "model", key)
	}
	checkParams(b, root, kind)
	tables := readTables(b, root.Get("tables"), kind)
	if b.Err != nil {
		return nil
	}
	m, problem := kind.Build(b.Params, tables)
	if problem != nil {
		at := name
		if n := root.Get("params").Get(problem.Name); n != nil {
			at = n
		} else if n := root.Get("tables").Get(problem.Name); n != nil {
			if at = n; problem.Row >= 0 {
				at = n.Elements()[problem.Row]
			}
		}
		b.Fail(at, "%s", problem.Text)
		return nil
	}
	if _, takes := m.(standalone.Memory); !takes && root.Get("trace") != nil {
		b.Fail(root.Get("trace"), "the model %s takes no trace; remove it", kind.Name)
	}
	return m
}

// checkParams refuses a parameter that would change nothing, as it is likely misspelt.
func checkParams(b *build.Builder, root *tree.Node, kind models.Kind) {
	var known []string
	for _, p := range kind.Params {
		known = append(known, p.Name)
	}
	for _, p := range root.Get("params").Entries() {
		name := p.Key.Text
		if !slices.Contains(known, name) && !slices.ContainsFunc([]string{"params", "tables", "run"}, func(key string) bool { return mentions(root.Get(key), name) }) {
			b.Fail(p.Key, "the model %s has no parameter %q, and nothing else uses it; %s", kind.Name, name, suggest.Hint(name, known))
		}
	}
}

// mentions reports whether some value within n has a name in it.
func mentions(n *tree.Node, name string) bool {
	if n.Is(tree.Scalar) {
		apart := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
		return strings.Contains(n.Text, name) && slices.Contains(strings.FieldsFunc(n.Text, apart), name)
	}
	return slices.ContainsFunc(n.Entries(), func(p tree.Pair) bool { return mentions(p.Value, name) }) ||
		n.Is(tree.List) && slices.ContainsFunc(n.Items, func(item *tree.Node) bool { return mentions(item, name) })
}

func readTables(b *build.Builder, n *tree.Node, kind models.Kind) map[string][][]float64 {
	tables := map[string][][]float64{}
	for _, p := range n.Entries() {
		name := p.Key.Text
		if kind.Tables == nil {
			b.Fail(p.Key, "the model %s has no tables; remove them", kind.Name)
		} else if !slices.Contains(kind.Tables, name) {
			b.Fail(p.Key, "the model %s has no table %q; %s", kind.Name, name, suggest.Hint(name, kind.Tables))
		}
		for _, row := range p.Value.Elements() {
			var numbers []float64
			for _, cell := range row.Elements() {
				numbers = append(numbers, b.Value(cell, "a number of "+name, cell.String()))
			}
			tables[name] = append(tables[name], numbers)
		}
	}
	return tables
}
