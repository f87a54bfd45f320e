package scenarios

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
)

// A file is a scenario as it was written.
type file struct {
	path string
	text string
	root *tree.Node
}

// Load reads the scenario in a file or, if there is no such file, the catalogue's
// entry of that name. Each value in set replaces that of a parameter.
func Load(nameOrPath string, set map[string]string) (*Scenario, error) {
	text, err := tree.ReadFile(nameOrPath)
	if err == nil {
		return Parse(nameOrPath, text, set)
	}
	if text, ok := catalogued(nameOrPath); ok {
		return Parse(nameOrPath, text, set)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, notFound(nameOrPath)
	}
	return nil, fmt.Errorf("cannot read the scenario: %w", err)
}

func notFound(name string) error {
	hint := "check the path, or list the catalogue with `lindley scenarios`"
	if nearest, likely := suggest.Nearest(strings.TrimSuffix(name, ".yaml"), catalogueNames()); likely {
		hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	if _, err := os.Stat(name + ".yaml"); err == nil {
		hint = fmt.Sprintf("did you mean %q?", name+".yaml")
	}
	return fmt.Errorf("%s: there is no such file, and no such scenario in the catalogue; %s", name, hint)
}

// Parse reads a scenario from its text. The path is for messages, and for
// finding a trace that the scenario names.
func Parse(path string, text []byte, set map[string]string) (*Scenario, error) {
	f, err := parse(path, text)
	if err != nil {
		return nil, err
	}
	return f.scenario(maps.Clone(set))
}

func parse(path string, data []byte) (*file, error) {
	f := &file{path: path}
	var problem *tree.Error
	if f.text, problem = tree.Decode(data); problem == nil {
		f.root, problem = tree.Parse(f.text)
	}
	if problem != nil {
		return nil, f.error(problem, nil)
	}
	f.root = withDefaults(f.root)
	return f, nil
}

// place names a line of the file, or the file as a whole for line 0.
func (f *file) place(line int) string {
	if line == 0 {
		return f.path
	}
	return fmt.Sprintf("%s:%d", f.path, line)
}

// error words a problem for the user. It names the replaced parameters, since
// the line at fault may look right without them.
func (f *file) error(problem *tree.Error, set map[string]string) error {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(set)) {
		pairs = append(pairs, name+"="+set[name])
	}
	if len(pairs) == 0 || problem.Line == 0 {
		return fmt.Errorf("%s: %s", f.place(problem.Line), problem.Problem)
	}
	return fmt.Errorf("%s: with %s: %s", f.place(problem.Line), strings.Join(pairs, ", "), problem.Problem)
}

// With returns the scenario with more parameters replaced. It starts again from
// the file, so changes made to the fields of s are not carried over.
func (s *Scenario) With(set map[string]string) (*Scenario, error) {
	if s.file == nil {
		if len(set) > 0 {
			return nil, errors.New("the scenario was not read from a file, so it has no parameters to set")
		}
		same := *s
		return &same, nil
	}
	return s.file.scenario(merged(s.set, set))
}

func merged(earlier, later map[string]string) map[string]string {
	all := map[string]string{}
	maps.Copy(all, earlier)
	maps.Copy(all, later)
	return all
}

// Text returns the file that the scenario was read from, if any.
func (s *Scenario) Text() string {
	if s.file == nil {
		return ""
	}
	return s.file.text
}

// Changed returns the parameters that were replaced, with their values as given.
func (s *Scenario) Changed() map[string]string { return maps.Clone(s.set) }

// Locate adds the file and line to an error that is, or wraps, a
// [*network.ModelError] of the scenario's model. It returns any other as it is.
func (s *Scenario) Locate(err error) error {
	if s.file == nil || s.Model == nil {
		return err
	}
	if line := s.builder.Locate(s.Model, err); line > 0 {
		if place := s.file.place(line) + ": "; !strings.Contains(err.Error(), place) {
			return fmt.Errorf("%s%w", place, err)
		}
	}
	return err
}
