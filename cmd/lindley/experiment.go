package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/internal/suggest"
)

const maxExperimentBytes = 1 << 20

// An experiment is a file that holds the arguments of a sweep: its keys are
// "scenario" and the names of the flags.
type experiment struct {
	path   string
	flags  *pflag.FlagSet
	typed  map[string]bool // flags on the command line, which win
	names  map[string]bool // parameters that it sets or varies
	args   []string
	stated []string
}

// readExperiment sets the flags that a file gives and the command line does not,
// and each parameter that is not named there.
// It returns the positional arguments, and all that the file added as arguments.
func readExperiment(cmd *cobra.Command, path string, args []string, named map[string]bool) (positional, stated []string, err error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxExperimentBytes {
		return nil, nil, fmt.Errorf("%s is too large to be an experiment; a long list of points goes in a CSV file, under points", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the experiment: %w", err)
	}
	text, _, err := charset.Decode(data, "")
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	file, err := parser.ParseBytes([]byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)), 0)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %s", path, yaml.FormatError(err, false, false))
	}
	var root *ast.MappingNode
	if len(file.Docs) == 1 {
		root, _ = file.Docs[0].Body.(*ast.MappingNode)
	}
	if root == nil {
		return nil, nil, fmt.Errorf("%s is not an experiment, which has keys such as scenario and vary", path)
	}
	e := &experiment{path: path, flags: cmd.Flags(), typed: map[string]bool{}, names: named, args: args}
	e.flags.Visit(func(f *pflag.Flag) { e.typed[f.Name] = true })
	for _, pair := range root.Values {
		if err := e.take(pair); err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", path, pair.Key.GetToken().Position.Line, err)
		}
	}
	return e.args, e.stated, nil
}

func (e *experiment) take(pair *ast.MappingValueNode) error {
	key := strings.ReplaceAll(pair.Key.GetToken().Value, "_", "-")
	values, ok := flatten(pair.Value)
	switch {
	case key != "version" && key != "scenario" && e.flags.Lookup(key) == nil || key == "experiment" || key == "help":
		keys := []string{"version", "scenario"}
		e.flags.VisitAll(func(f *pflag.Flag) { keys = append(keys, f.Name) })
		return fmt.Errorf("an experiment has no key %q; %s", key, suggest.Hint(key, keys))
	case !ok || len(values) == 0:
		return fmt.Errorf("%s needs a value, a list, or names with their values", key)
	case len(values) > 1 && !slices.Contains([]string{"vary", "set", "baseline", "metric", "trace", "sbatch", "column", "where"}, key):
		return fmt.Errorf("%s takes one value", key)
	case key == "version" && values[0] != "1":
		return fmt.Errorf("the file has version %s of the format, and this release reads version 1", values[0])
	case key == "scenario" && len(e.args) == 0:
		// What is no file beside the experiment is a name of the catalogue.
		if _, err := os.Stat(e.beside(values[0])); err == nil || filepath.Ext(values[0]) != "" {
			values[0] = e.beside(values[0])
		}
		e.args, e.stated = values, append(e.stated, values[0])
		return nil
	case key == "version" || key == "scenario":
		return nil
	}
	return e.set(key, values)
}

func (e *experiment) set(key string, values []string) error {
	for _, text := range values {
		if name, _, _ := strings.Cut(text, "="); e.typed[key] && (key != "set" && key != "vary" || e.names[name]) {
			continue
		}
		if slices.Contains([]string{"trace", "points", "dir", "report"}, key) {
			text = e.beside(text)
		}
		if err := e.flags.Lookup(key).Value.Set(text); err != nil {
			return fmt.Errorf("%s %s: %w", key, text, err)
		}
		e.flags.Lookup(key).Changed = true
		e.stated = append(e.stated, "--"+key+"="+text)
	}
	return nil
}

// beside takes a path as relative to the experiment's file.
func (e *experiment) beside(path string) string {
	if filepath.IsAbs(path) || path == "-" {
		return path
	}
	return filepath.Join(filepath.Dir(e.path), path)
}

// flatten returns the values of a flag: a scalar, each item of a list, or each
// entry of a mapping as NAME=VALUES. It keeps their text, which YAML's own types would change.
func flatten(n ast.Node) (values []string, ok bool) {
	switch n := n.(type) {
	case *ast.NullNode, *ast.LiteralNode:
		return nil, false
	case *ast.SequenceNode:
		for _, item := range n.Values {
			inner, ok := flatten(item)
			if !ok {
				return nil, false
			}
			values = append(values, inner...)
		}
		return values, true
	case *ast.MappingNode:
		for _, pair := range n.Values {
			inner, ok := flatten(pair.Value)
			if !ok {
				return nil, false
			}
			values = append(values, pair.Key.GetToken().Value+"="+strings.Join(inner, ","))
		}
		return values, true
	case ast.ScalarNode:
		return []string{n.GetToken().Value}, true
	}
	return nil, false
}
