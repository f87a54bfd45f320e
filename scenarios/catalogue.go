package scenarios

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/scenarios/internal/build"
)

//go:embed catalogue
var catalogue embed.FS

// cataloguePrefix marks a trace that comes with the catalogue, so that a copy of
// an entry still finds it.
const cataloguePrefix = "catalogue:"

// An Entry describes a scenario of the catalogue.
type Entry struct {
	Name string `json:"name"`
	About
}

// List returns the entries of the catalogue, in order of name.
func List() ([]Entry, error) {
	var entries []Entry
	for _, name := range catalogueNames() {
		text, _ := catalogued(name)
		f, err := parse(name, text)
		if err != nil {
			return nil, err
		}
		entries = append(entries, Entry{name, readAbout(build.New(f.root, nil), f.root.Get("about"))})
	}
	return entries, nil
}

// Data returns a table that comes with the catalogue, by its file's name: the
// jobs or the counts of the entry that is called the same, but for ".csv".
func Data(name string) (text []byte, ok bool) {
	text, err := catalogue.ReadFile("catalogue/" + name)
	return text, err == nil && strings.HasSuffix(name, ".csv")
}

func catalogueNames() []string {
	names, _ := fs.Glob(catalogue, "catalogue/*.yaml") // the pattern is well formed
	for i, path := range names {
		names[i] = strings.TrimSuffix(strings.TrimPrefix(path, "catalogue/"), ".yaml")
	}
	slices.Sort(names)
	return names
}

func catalogued(name string) (text []byte, ok bool) {
	text, err := catalogue.ReadFile("catalogue/" + name + ".yaml")
	return text, err == nil
}
