package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
)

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
	data, err := tree.ReadFile(path)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the experiment: %w", err)
	}
	e := &experiment{path: path, flags: cmd.Flags(), typed: map[string]bool{}, names: named, args: args}
	e.flags.Visit(func(f *pflag.Flag) { e.typed[f.Name] = true })
	if problem := e.read(data); problem != nil {
		return nil, nil, fmt.Errorf("%s:%d: %s", path, problem.Line, problem.Problem)
	}
	return e.args, e.stated, nil
}

func (e *experiment) read(data []byte) *tree.Error {
	text, problem := tree.Decode(data)
	if problem != nil {
		return problem
	}
	root, problem := tree.Parse(text)
	if problem != nil {
		return problem
	}
	if root.Kind != tree.Mapping || root.Get("classes") != nil || root.Get("model") != nil {
		return root.Errorf("this is not an experiment, which has keys such as scenario and vary")
	}
	for _, pair := range root.Pairs {
		if err := e.take(pair); err != nil {
			return pair.Key.Errorf("%v", err)
		}
	}
	return nil
}

func (e *experiment) take(pair tree.Pair) error {
	key := strings.ReplaceAll(pair.Key.String(), "_", "-")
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
// entry of a mapping as NAME=VALUES.
func flatten(n *tree.Node) (values []string, ok bool) {
	if n.Kind == tree.Scalar {
		return []string{n.String()}, true
	}
	for _, item := range n.Items {
		inner, ok := flatten(item)
		if !ok {
			return nil, false
		}
		values = append(values, inner...)
	}
	for _, pair := range n.Pairs {
		inner, ok := flatten(pair.Value)
		if !ok {
			return nil, false
		}
		values = append(values, pair.Key.String()+"="+strings.Join(inner, ","))
	}
	return values, n.Kind != tree.Empty
}
