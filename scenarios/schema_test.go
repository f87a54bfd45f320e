package scenarios

import (
	"bytes"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
)

func everyKey(t *testing.T) []byte {
	text, err := os.ReadFile("testdata/every-key.yaml")
	require.NoError(t, err)
	return text
}

func schemaDocument(t *testing.T) any {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	require.NoError(t, err)
	return document
}

func compiledSchema(t *testing.T) *jsonschema.Schema {
	c := jsonschema.NewCompiler()
	require.NoError(t, c.AddResource("schema.json", schemaDocument(t)))
	schema, err := c.Compile("schema.json")
	require.NoError(t, err)
	return schema
}

// plainValue returns a node as a JSON value, with every scalar as text.
func plainValue(n *tree.Node) any {
	switch n.Kind {
	case tree.Mapping:
		m := map[string]any{}
		for _, p := range n.Pairs {
			m[p.Key.Text] = plainValue(p.Value)
		}
		return m
	case tree.List:
		list := []any{}
		for _, item := range n.Items {
			list = append(list, plainValue(item))
		}
		return list
	case tree.Scalar:
		return n.Text
	default:
		return nil
	}
}

// eachPair calls visit for every entry of every mapping within n.
func eachPair(n *tree.Node, visit func(mapping *tree.Node, i int)) {
	for i := range n.Pairs {
		visit(n, i)
		eachPair(n.Pairs[i].Value, visit)
	}
	for _, item := range n.Items {
		eachPair(item, visit)
	}
}

func TestSchemaAcceptsTheCatalogue(t *testing.T) {
	schema := compiledSchema(t)
	for _, name := range catalogueNames() {
		text, _ := catalogued(name)
		converted, err := yaml.YAMLToJSON(text) // with numbers and booleans, as an editor sees it
		require.NoError(t, err, name)
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(converted))
		require.NoError(t, err, name)
		require.NoError(t, schema.Validate(value), name)
	}
}

func TestSchemaAndReaderAgreeOnEveryMistake(t *testing.T) {
	schema := compiledSchema(t)
	f, err := parse("m.yaml", everyKey(t))
	require.NoError(t, err)
	refused := 0
	agree := func(what string, line int) {
		problem := grammar.Check(f.root, (*tree.Node).String)
		if f.root.Get("classes") != nil {
			require.Equal(t, problem == nil, schema.Validate(plainValue(f.root)) == nil, "%s on line %d: %v", what, line, problem)
		}
		if problem != nil {
			refused++
		}
	}
	agree("nothing", 0)
	eachPair(f.root, func(n *tree.Node, i int) {
		pairs, p := n.Pairs, n.Pairs[i]
		n.Pairs = slices.Delete(slices.Clone(pairs), i, i+1)
		agree("removing "+p.Key.Text, p.Key.Line)
		n.Pairs = slices.Clone(pairs)
		n.Pairs[i].Key = &tree.Node{Kind: tree.Scalar, Text: p.Key.Text + "x"}
		agree("misspelling "+p.Key.Text, p.Key.Line)
		n.Pairs[i] = tree.Pair{Key: p.Key, Value: &tree.Node{Kind: tree.Mapping, Pairs: []tree.Pair{{Key: p.Key, Value: &tree.Node{Kind: tree.List}}}}}
		agree("a wrong shape for "+p.Key.Text, p.Key.Line)
		n.Pairs = pairs
	})
	require.Greater(t, refused, 300)
}

// A key that the grammar allows and the reader forgets would be ignored in silence.
func TestEveryKeyIsRead(t *testing.T) {
	f, err := parse("m.yaml", everyKey(t))
	require.NoError(t, err)
	read := func() *Scenario {
		s, err := f.scenario(nil)
		if err != nil {
			return nil
		}
		s.builder, s.file = nil, nil
		return s
	}
	_, err = f.scenario(nil)
	require.NoError(t, err)
	whole := read()
	require.Equal(t, whole, read())
	// Other tests cover these, which cannot stand in that file.
	tried := map[string]bool{"await": true, "duration": true, "warmup_jobs": true, "model": true, "tables": true}
	eachPair(f.root, func(n *tree.Node, i int) {
		pairs, key := n.Pairs, n.Pairs[i].Key
		n.Pairs = slices.Delete(slices.Clone(pairs), i, i+1)
		if key.Text != "10" { // a point of a table that is not looked up
			require.NotEqual(t, whole, read(), "%s on line %d makes no difference", key.Text, key.Line)
		}
		n.Pairs, tried[key.Text] = pairs, true
	})
	for _, name := range propertyNames(schemaDocument(t)) {
		require.True(t, tried[name], "add the key %s to testdata/every-key.yaml", name)
	}
}

func TestManualNamesEveryKey(t *testing.T) {
	page, err := os.ReadFile("../docs/scenarios.md")
	require.NoError(t, err)
	for _, name := range slices.Concat(propertyNames(schemaDocument(t)), grammar.Picks(), grammar.Orders()) {
		require.Regexp(t, "[`{ ]"+name+"[`:,}]", string(page), "docs/scenarios.md lacks %s", name)
	}
}

func propertyNames(schema any) (names []string) {
	switch s := schema.(type) {
	case map[string]any:
		if properties, ok := s["properties"].(map[string]any); ok {
			names = slices.Collect(maps.Keys(properties))
		}
		for _, part := range s {
			names = append(names, propertyNames(part)...)
		}
	case []any:
		for _, part := range s {
			names = append(names, propertyNames(part)...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}
