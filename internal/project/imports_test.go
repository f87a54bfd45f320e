package project

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	root   = "../.."
	module = "github.com/lindley-sim/lindley"
)

// sources parses every Go file of the module that is no test, by its path.
func sources(t *testing.T) map[string]*ast.File {
	t.Helper()
	files := map[string]*ast.File{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go"):
			files[name], err = parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.SkipObjectResolution)
		}
		return err
	}))
	require.NotEmpty(t, files)
	return files
}

func imports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		paths = append(paths, imported)
	}
	return paths
}

func within(dir, parent string) bool { return dir == parent || strings.HasPrefix(dir, parent+"/") }

// mayImport says which other layers each layer may import. A package belongs to
// the longest of these paths that holds it.
var mayImport = func() map[string][]string {
	engine := []string{"sim", "sim/stats", "sim/result", "sim/discipline", "sim/device", "sim/internal", "sim/internal/drive", "dist"}
	inputs := slices.Concat(engine, []string{"sim/network", "trace", "analytic", "internal/formula", "internal/measured", "internal/standalone"})
	return map[string][]string{
		"sim":                 nil,
		"sim/stats":           nil,
		"sim/result":          nil,
		"sim/internal":        {"sim", "dist"},
		"sim/internal/drive":  {"sim/device", "sim/internal", "dist"},
		"sim/discipline":      {"sim", "sim/internal", "dist"},
		"sim/device":          engine,
		"sim/network":         engine,
		"dist":                nil,
		"trace":               {"sim/stats", "dist"},
		"analytic":            {"dist"}, // and no more, so that it is an independent witness
		"internal":            nil,      // small helpers, which every layer may import
		"internal/formula":    nil,
		"internal/measured":   nil,
		"internal/figure":     {"sim/result"},
		"internal/standalone": {"sim/network", "sim/result", "trace"},
		"scenarios":           inputs,
		"study":               slices.Concat(inputs, []string{"scenarios", "internal/figure"}),
		"cmd":                 slices.Concat(inputs, []string{"scenarios", "internal/figure", "study"}),
		"internal/tools":      slices.Concat(inputs, []string{"scenarios", "study"}),
	}
}()

func layerOf(dir string) (layer string) {
	for name := range mayImport {
		if within(dir, name) && len(name) > len(layer) {
			layer = name
		}
	}
	return layer
}

func TestDataFlowsOneWay(t *testing.T) {
	for name, file := range sources(t) {
		from := layerOf(path.Dir(name))
		require.NotEmpty(t, from, "%s is in no layer", name)
		for _, imported := range imports(file) {
			dir, ours := strings.CutPrefix(imported, module+"/")
			if to := layerOf(dir); ours && to != from && to != "internal" && !slices.Contains(mayImport[from], to) {
				t.Errorf("%s imports %s, which %s may not", name, dir, from)
			}
		}
	}
}

func TestTheCoreIsPure(t *testing.T) {
	for name, file := range sources(t) {
		if !within(name, "sim") && !within(name, "dist") && !within(name, "analytic") {
			continue
		}
		for _, imported := range imports(file) {
			if slices.ContainsFunc([]string{"os", "io/fs", "io/ioutil", "net", "log", "time", "syscall"}, func(p string) bool { return within(imported, p) }) {
				t.Errorf("%s imports %s, but the core opens no file, prints nothing and reads no clock", name, imported)
			}
			if within(imported, module+"/internal") && imported != module+"/internal/portable" {
				t.Errorf("%s imports %s, but of the helpers only portable is known to be pure", name, imported)
			}
		}
		ast.Inspect(file, func(n ast.Node) bool {
			if call, ok := n.(*ast.SelectorExpr); ok && strings.HasPrefix(call.Sel.Name, "Print") {
				t.Errorf("%s prints", name)
			}
			return true
		})
	}
}

func TestNoCgoAndOneGenerator(t *testing.T) {
	var users []string
	for name, file := range sources(t) {
		require.NotContains(t, imports(file), "C", name)
		if slices.Contains(imports(file), "golang.org/x/exp/rand") {
			users = append(users, path.Dir(name))
		}
	}
	require.Equal(t, []string{"dist"}, users, "the deprecated generator belongs in one file")
}
