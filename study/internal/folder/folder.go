// Package folder keeps the finished points of a sweep on disk, so that it can be
// resumed, widened and shared between processes:
//
//	manifest.json       what every point has in common
//	points/3f/3f….txt   one point, named by a hash of the manifest and its parameters
//	claims              empty; a process locks a byte of it for each point under way
//	tmp/                points being written
package folder

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/lindley-sim/lindley/internal/atomicfile"
	"github.com/lindley-sim/lindley/sim/result"
)

// format is the version of the layout.
const format = 1

// A Manifest says what was swept, and how.
type Manifest struct {
	Format int `json:"lindley_sweep"`
	// ID is a hash of all that a point depends on besides its own settings.
	ID     string `json:"id"`
	Engine string `json:"engine"`

	Name      string `json:"name"`
	TimeUnit  string `json:"time_unit"`
	Mode      string `json:"mode"`
	Seed      uint64 `json:"seed"`
	RunLength string `json:"run_length"`
	Trace     string `json:"trace_sha256"` // of its records as they were read
	Scenario  string `json:"scenario"`     // the file's text
	// Fixed holds the parameters that the first sweep did not vary.
	Fixed result.Params `json:"fixed"`
}

// A Folder is an open sweep folder. It is safe for concurrent use.
type Folder struct {
	Manifest
	// Foreign is true if another release made it. It can then be read, but not added to.
	Foreign bool

	path   string
	lock   sync.Mutex
	claims *os.File
	held   map[string]bool
}

// Open opens the folder of a sweep, and makes it if need be. It refuses one that
// belongs to another sweep.
func Open(path string, want Manifest) (*Folder, error) {
	f, err := Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := create(path, want); err != nil {
			return nil, err
		}
		f, err = Read(path)
	}
	if err != nil {
		return nil, err
	}
	if changes := f.changes(want); len(changes) > 0 {
		return nil, fmt.Errorf("%s holds the points of another sweep, and they are not mixed: %s; go back to that, or give another --dir",
			path, strings.Join(changes, ", and "))
	}
	if f.Foreign = f.Engine != want.Engine; !f.Foreign {
		// Without the file, as in a folder that is read-only, nothing is claimed.
		f.claims, _ = os.OpenFile(filepath.Join(path, "claims"), os.O_RDWR|os.O_CREATE, 0o666)
		f.tidy()
	}
	return f, nil
}

// Read opens a folder as it is, whichever release made it.
func Read(path string) (*Folder, error) {
	name := filepath.Join(path, "manifest.json")
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("%s is not the folder of a sweep: %w", path, err)
	}
	f := &Folder{path: path, held: map[string]bool{}}
	switch err := json.Unmarshal(data, &f.Manifest); {
	case f.Format > format:
		return nil, fmt.Errorf("%s has version %d of the layout, and this release reads version %d; update Lindley", name, f.Format, format)
	case err != nil || f.Format < 1 || f.ID == "":
		return nil, fmt.Errorf("%s is damaged, or is not that of a sweep; give another --dir, or delete the file and repeat the sweep, "+
			"which finds its own points again", name)
	}
	return f, nil
}

func create(path string, m Manifest) error {
	m.Format = format
	m.ID = hash(fmt.Sprintf("%q", []string{m.Engine, m.Mode, fmt.Sprint(m.Seed), m.RunLength, m.Trace, m.Scenario}))
	data, err := json.MarshalIndent(m, "", "  ")
	if err = cmp.Or(err, os.MkdirAll(path, 0o777)); err != nil {
		return fmt.Errorf("cannot make the folder of the sweep: %w", err)
	}
	return atomicfile.Write(filepath.Join(path, "manifest.json"), append(data, '\n'))
}

func (m *Manifest) changes(now Manifest) []string {
	var list []string
	add := func(changed bool, text string) {
		if changed {
			list = append(list, text)
		}
	}
	add(m.Scenario != now.Scenario, "the scenario has changed (manifest.json has its old text)")
	add(m.Trace != now.Trace, "the trace has changed")
	add(m.Mode != now.Mode, "the mode was "+m.Mode+" and is now "+now.Mode)
	add(m.Seed != now.Seed, fmt.Sprintf("the seed was %d and is now %d", m.Seed, now.Seed))
	add(m.RunLength != now.RunLength && m.Mode == now.Mode, "the run length was "+m.RunLength+" and is now "+now.RunLength)
	return list
}

// tidy removes the drafts of processes that were killed.
func (f *Folder) tidy() {
	drafts, _ := os.ReadDir(filepath.Join(f.path, "tmp"))
	for _, draft := range drafts {
		if info, err := draft.Info(); err == nil && strings.HasPrefix(draft.Name(), draftPrefix) && time.Since(info.ModTime()) > time.Hour {
			_ = os.Remove(filepath.Join(f.path, "tmp", draft.Name()))
		}
	}
}

// Close gives up all claims.
func (f *Folder) Close() {
	if f.claims != nil {
		_ = f.claims.Close() // nothing was written to it
	}
}

// Path returns the folder as it was named.
func (f *Folder) Path() string { return f.path }

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}
