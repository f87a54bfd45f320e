package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/trace"
)

const (
	module       = "github.com/lindley-sim/lindley/"
	promisesFile = "testdata/promises.txt"
)

var promise = flag.Bool("promise", false, "add what is new to "+promisesFile)

// TestPromises fails if anything that a release has exported is gone or has
// changed. What is new passes, and becomes a promise, before each release, by
//
//	go test ./cmd/lindley/internal/cli -run TestPromises -promise
func TestPromises(t *testing.T) {
	t.Parallel()
	now := facts{}
	now.addGoNames(t)
	now.addCommands()
	now.addResultFields(t)
	now.addScenarioKeys(t)

	data, err := os.ReadFile(promisesFile)
	if !*promise {
		require.NoError(t, err)
		require.NotEmpty(t, data)
	}
	for line := range strings.Lines(string(data)) {
		if line = strings.TrimSpace(line); !now[line] {
			t.Errorf("gone or changed: %s", line)
		}
	}
	if *promise && !t.Failed() {
		require.NoError(t, os.WriteFile(promisesFile, []byte(strings.Join(slices.Sorted(maps.Keys(now)), "\n")+"\n"), 0o600))
	}
}

// facts are what users may rely on, a line for each.
type facts map[string]bool

func (f facts) add(format string, args ...any) { f[fmt.Sprintf(format, args...)] = true }

func (f facts) addCommands() {
	f.add("exit done %d, failed check %d, bad input %d, interrupted %d", exitDone, exitFailedCheck, exitBadInput, exitInterrupted)
	root := newApp(nil).rootCommand()
	for _, cmd := range append(root.Commands(), root) {
		f.add("command %s", cmd.CommandPath())
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if flag.NoOptDefVal == "" {
				f.add("command %s --%s VALUE", cmd.CommandPath(), flag.Name)
			} else {
				f.add("command %s --%s", cmd.CommandPath(), flag.Name)
			}
		})
	}
	for _, name := range trace.Formats() {
		f.add("input format %s", name)
	}
	for _, name := range discipline.Names() {
		f.add("discipline %s", name)
	}
}

// addResultFields records what a sweep and a replay print, since between them they have every field.
func (f facts) addResultFields(t *testing.T) {
	const sweep = "lindley sweep shared-terminals --vary servers=2 --mode validate --jobs 200 --replications 2 --format "
	output := func(command string) string {
		out, err := shell(t, "", command+" 2>/dev/null")
		require.NoError(t, err, command)
		return out
	}
	var table map[string]any
	require.NoError(t, json.Unmarshal([]byte(output(sweep+"json")), &table))
	for name := range table {
		f.add("json %s", name)
	}
	for _, list := range []string{"rows", "checks"} {
		for _, item := range table[list].([]any) {
			for name, value := range item.(map[string]any) {
				if f.add("json %s.%s", list, name); name == "metric" && list == "rows" {
					f.add("metric %s", value)
				}
			}
		}
	}
	for what, command := range map[string]string{"csv": sweep + "csv", "jobs-out": "lindley replay --jobs-out -"} {
		header, _, _ := strings.Cut(output(command), "\n")
		for name := range strings.SplitSeq(header, ",") {
			f.add("%s column %s", what, name)
		}
	}
}

// addScenarioKeys records each key and each word of the schema, under the definition that has it.
func (f facts) addScenarioKeys(t *testing.T) {
	var walk func(path string, node any)
	walk = func(path string, node any) {
		switch node := node.(type) {
		case []any:
			for _, item := range node {
				walk(path, item)
			}
		case map[string]any:
			for keyword, inner := range node {
				members, _ := inner.(map[string]any)
				switch keyword {
				case "properties":
					for key, value := range members {
						f.add("scenario %s.%s", path, key)
						walk(path+"."+key, value)
					}
				case "definitions", "$defs":
					for name, value := range members {
						walk(name, value)
					}
				case "enum", "examples":
					for _, word := range inner.([]any) {
						f.add("scenario %s: %v", path, word)
					}
				default:
					walk(path, inner)
				}
			}
		}
	}
	var schema any
	require.NoError(t, json.Unmarshal(scenarios.Schema(), &schema))
	walk("file", schema)
}

// addGoNames reads the packages that other modules can import, as the compiler exports them.
func (f facts) addGoNames(t *testing.T) {
	listing, err := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}",
		module+"analytic/...", module+"dist/...", module+"scenarios/...", module+"sim/...", module+"study/...", module+"trace/...").Output()
	require.NoError(t, err)
	files := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		if path, file, _ := strings.Cut(strings.TrimSpace(line), " "); !strings.Contains(path, "/internal") {
			files[path] = file
		}
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
	for path := range files {
		p, err := compiled.Import(path)
		require.NoError(t, err)
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				f.addObject(strings.TrimPrefix(path, module)+"."+name, p.Scope().Lookup(name))
			}
		}
	}
}

func (f facts) addObject(name string, object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		if name == "study.Version" {
			f.add("go %s const", name)
		} else {
			f.add("go %s const %s = %s", name, spell(object.Type()), object.Val())
		}
	case *types.TypeName:
		f.addType(name, types.Unalias(object.Type()))
	default:
		f.add("go %s %s", name, spell(object.Type()))
	}
}

func (f facts) addType(name string, typ types.Type) {
	switch shape := typ.Underlying().(type) {
	case *types.Struct:
		f.add("go %s struct", name)
		for i := range shape.NumFields() {
			if field := shape.Field(i); field.Exported() {
				f.add("go %s.%s field %s", name, field.Name(), strings.TrimSpace(spell(field.Type())+" "+shape.Tag(i)))
			}
		}
	case *types.Interface:
		// Where users can implement it, one more method is a change.
		var methods []string
		for method := range shape.Methods() {
			methods = append(methods, method.Name())
		}
		if slices.ContainsFunc(methods, func(name string) bool { return !token.IsExported(name) }) {
			f.add("go %s sealed interface", name)
		} else {
			f.add("go %s interface of just %s", name, strings.Join(methods, ", "))
		}
	default:
		f.add("go %s type %s", name, spell(shape))
	}
	ofValue := types.NewMethodSet(typ)
	for kind, set := range map[string]*types.MethodSet{"method": ofValue, "pointer method": types.NewMethodSet(types.NewPointer(typ))} {
		for method := range set.Methods() {
			if m := method.Obj(); m.Exported() && (set == ofValue || ofValue.Lookup(m.Pkg(), m.Name()) == nil) {
				f.add("go %s.%s %s %s", name, m.Name(), kind, spell(m.Type()))
			}
		}
	}
}

// spell writes a type without the names of parameters, which are free to change.
func spell(typ types.Type) string {
	signature, ok := typ.(*types.Signature)
	if !ok {
		return types.TypeString(typ, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple) string {
		var names []string
		for v := range tuple.Variables() {
			names = append(names, spell(v.Type()))
		}
		return strings.Join(names, ", ")
	}
	text := "func(" + list(signature.Params())
	if signature.Variadic() {
		text += "..."
	}
	return strings.TrimSpace(text + ") " + list(signature.Results()))
}
