// Release builds the archives of a release, and a file of their checksums.
// Run it from the root of the repository:
//
//	go run ./internal/tools/release
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/atomicfile"
	"github.com/lindley-sim/lindley/study"
)

const (
	command    = "./cmd/lindley"
	allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"
)

func main() {
	log.SetFlags(0)
	out := flag.String("out", "release", "the folder to write to")
	targets := flag.String("targets", allTargets, "the systems to build for, with commas between them")
	flag.Parse()
	if err := release(*out, strings.Split(*targets, ",")); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, targets []string) error {
	papers, err := manual()
	if err != nil {
		return fmt.Errorf("%w; run this from the root of the repository", err)
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, text := range targets {
		system, architecture, ok := strings.Cut(text, "/")
		if !ok {
			return fmt.Errorf("%q is no target; write it as linux/amd64", text)
		}
		name, archive, err := target{system, architecture}.pack(papers)
		if err != nil {
			return fmt.Errorf("%s: %w", text, err)
		}
		if err := atomicfile.Write(filepath.Join(out, name), archive); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print(filepath.Join(out, name))
	}
	return atomicfile.Write(filepath.Join(out, "SHA256SUMS"), sums.Bytes())
}

// manual returns the files that every archive has beside the program.
func manual() (members []member, err error) {
	for _, root := range []string{"README.md", "LICENSE", "docs"} {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := os.ReadFile(name)
			members = append(members, member{name, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

type target struct{ system, architecture string }

func (t target) pack(papers []member) (name string, archive []byte, err error) {
	program, err := t.build()
	if err != nil {
		return "", nil, err
	}
	notices, err := t.notices()
	if err != nil {
		return "", nil, err
	}
	name = fmt.Sprintf("lindley-%s-%s-%s", study.Version, t.system, t.architecture)
	members := slices.Concat([]member{program, notices}, papers)
	for i := range members {
		members[i].name = path.Join(name, members[i].name)
	}
	if t.system == "windows" {
		archive, err = zipped(members)
		return name + ".zip", archive, err
	}
	archive, err = tarred(members)
	return name + ".tar.gz", archive, err
}

func (t target) goCommand(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.architecture), os.Stderr
	return cmd.Output()
}

func (t target) build() (member, error) {
	dir, err := os.MkdirTemp("", "lindley-release-")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(dir)
	program := member{name: "lindley", mode: 0o755}
	if t.system == "windows" {
		program.name += ".exe"
	}
	if _, err := t.goCommand("build", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(dir, program.name), command); err != nil {
		return member{}, err
	}
	program.data, err = os.ReadFile(filepath.Join(dir, program.name))
	return program, err
}

// notices gathers the licences of the modules in the program, which ask to go with it.
func (t target) notices() (member, error) {
	list, err := t.goCommand("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", command)
	if err != nil {
		return member{}, err
	}
	root, err := t.goCommand("env", "GOROOT")
	if err != nil {
		return member{}, err
	}
	var text bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.Lines("Go " + string(root) + string(list)))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if name := strings.ToUpper(entry.Name()); !entry.IsDir() && (strings.Contains(name, "LICEN") || name == "COPYING" || name == "NOTICE") {
				licence, err := os.ReadFile(filepath.Join(dir, entry.Name()))
				if err != nil {
					return member{}, err
				}
				fmt.Fprintf(&text, "==== %s: %s\n\n%s\n", module, entry.Name(), licence)
			}
		}
	}
	return member{"THIRD-PARTY-LICENSES", 0o644, text.Bytes()}, nil
}
