package atomicfile_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/atomicfile"
)

func requireOnly(t *testing.T, path, content string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, content, string(data))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestOldContentStaysUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	require.NoError(t, atomicfile.Write(path, []byte("old")))

	abandoned, err := atomicfile.Create(path)
	require.NoError(t, err)
	_, err = abandoned.WriteString("half")
	require.NoError(t, err)
	require.NoError(t, abandoned.Flush())
	abandoned.Close()
	requireOnly(t, path, "old")

	f, err := atomicfile.Create(path)
	require.NoError(t, err)
	_, err = f.WriteString("new")
	require.NoError(t, err)
	require.NoError(t, f.Commit())
	f.Close()
	requireOnly(t, path, "new")
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	path, link := filepath.Join(t.TempDir(), "real"), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, atomicfile.Write(link, []byte("new")))
	requireOnly(t, path, "new")
	info, err := os.Stat(path)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestErrorsNameTheTarget(t *testing.T) {
	dir := t.TempDir()
	require.EqualError(t, atomicfile.Write(dir, nil), "cannot write "+dir+": it is a folder; name a file")
	require.ErrorContains(t, atomicfile.Write(filepath.Join(dir, "no", "out"), nil), "there is no folder "+filepath.Join(dir, "no"))
}
