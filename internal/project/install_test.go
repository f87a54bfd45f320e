package project

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// do runs a command in a folder, and returns its standard output.
func do(t *testing.T, dir string, command ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	out, err := cmd.Output()
	require.NoError(t, err, "%v\n%s", command, complaints.String())
	return string(out)
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

func absoluteRoot(t *testing.T) string {
	t.Helper()
	dir, err := filepath.Abs(root)
	require.NoError(t, err)
	return dir
}

func long(t *testing.T) {
	t.Helper()
	if os.Getenv("LINDLEY_LONG") == "" {
		t.Skip("builds the whole command; set LINDLEY_LONG=1")
	}
}

func requireMainJob(t *testing.T, program string) {
	t.Helper()
	require.Regexp(t, `Mean wait is .* \(recorded: `, do(t, t.TempDir(), program, "replay"))
	require.Contains(t, do(t, t.TempDir(), program, "solve", "central-server"), "throughput")
}

func TestInstallFromAFreshClone(t *testing.T) {
	long(t)
	clone, bin := t.TempDir(), t.TempDir()
	do(t, clone, "git", "clone", "--quiet", "file://"+filepath.ToSlash(absoluteRoot(t)), ".")
	t.Setenv("GOBIN", bin)
	do(t, clone, "go", "install", "./cmd/lindley")
	require.NoError(t, os.RemoveAll(clone))
	requireMainJob(t, filepath.Join(bin, "lindley"))
}

func TestInstallFromAnArchive(t *testing.T) {
	long(t)
	out := t.TempDir()
	do(t, root, "go", "run", "./internal/tools/release", "-out", out, "-targets", runtime.GOOS+"/"+runtime.GOARCH)
	sum, archive, _ := strings.Cut(strings.TrimSpace(read(t, out, "SHA256SUMS")), "  ")
	require.Equal(t, sum, fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, out, archive)))))
	do(t, out, "tar", "-xf", archive)
	unpacked := filepath.Join(out, strings.TrimSuffix(strings.TrimSuffix(archive, ".zip"), ".tar.gz"))
	require.Contains(t, read(t, unpacked, "THIRD-PARTY-LICENSES"), "gonum.org/v1/gonum")
	require.FileExists(t, filepath.Join(unpacked, "docs", "commands.md"))
	requireMainJob(t, filepath.Join(unpacked, "lindley"))
}

// The program is the one in the manual: M/M/2 at load 0.75, whose mean wait is 9/7.
func TestLibraryFromAnotherModule(t *testing.T) {
	program := regexp.MustCompile("(?s)```go\n(package main.*?)```").FindStringSubmatch(read(t, root, "docs", "library.md"))[1]
	require.Less(t, strings.Count(program, "\n"), 30)
	dir := t.TempDir()
	// Our own requirements spare the go command a search of the network.
	requirements := strings.Replace(read(t, root, "go.mod"), module, "example.com/other", 1)
	for name, text := range map[string]string{
		"main.go": program,
		"go.sum":  read(t, root, "go.sum"),
		"go.mod":  fmt.Sprintf("%s\nrequire %s v0.0.0\nreplace %[2]s => %q\n", requirements, module, absoluteRoot(t)),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	wait, err := strconv.ParseFloat(strings.Fields(do(t, dir, "go", "run", "."))[0], 64)
	require.NoError(t, err)
	require.InEpsilon(t, 9.0/7, wait, 0.03)
}
