package trace_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

func TestCompressedFiles(t *testing.T) {
	for _, ending := range []string{"gz", "zst", "bz2", "xz"} {
		data, err := os.ReadFile("testdata/two.csv." + ending)
		require.NoError(t, err)
		require.Equal(t, "1 2 NaN; 3 4 NaN", jobs(t, read(t, string(data), trace.Options{})), ending)
		require.EqualValues(t, 4, read(t, string(data)+string(data), trace.Options{}).Count, "two %s files joined", ending)

		_, err = trace.Read(t.Context(), "log", strings.NewReader(string(data[:len(data)-6])), trace.Options{})
		require.ErrorContains(t, err, "damaged or cut short", ending)
	}
}

func write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestSeveralFilesAreOneLog(t *testing.T) {
	paths := []string{write(t, "a.csv", "arrival,service,size\n5,1,2\n2,2,3\n"), write(t, "empty", ""), "-", write(t, "b", `{"size":5,"arrival":0,"service":4}`)}
	tr, err := trace.Load(t.Context(), paths, trace.Options{Stdin: strings.NewReader("Size;service;arrival;host\n4;3;5;x\n")})
	require.NoError(t, err)
	require.Equal(t, "0 4 NaN; 2 2 NaN; 5 1 NaN; 5 3 NaN", jobs(t, tr))
	require.Equal(t, []string{"|5", "|3", "|2", "|4"}, texts(t, tr))
	require.Contains(t, tr.Warnings[0], "left out of standard input, since the first file lacks them: host")
	require.NoError(t, tr.Close())

	_, err = trace.Load(t.Context(), []string{paths[0], write(t, "c.swf", swfLog)}, trace.Options{})
	require.ErrorContains(t, err, "c.swf looks like swf, and the files before it like csv")
}

func TestFilesThatCannotBeRead(t *testing.T) {
	_, err := trace.Load(t.Context(), []string{"missing.csv"}, trace.Options{})
	require.ErrorIs(t, err, os.ErrNotExist)
	require.ErrorContains(t, err, "missing.csv: ")
	_, err = trace.Load(t.Context(), []string{"testdata"}, trace.Options{})
	require.ErrorContains(t, err, "is a folder")
}

func TestLoadingCanBeWatchedAndStopped(t *testing.T) {
	text := "arrival,service\n" + strings.Repeat("1,2\n", 200_000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last int64
	_, err := trace.Load(ctx, []string{write(t, "a", text)}, trace.Options{Progress: func(done, total int64) {
		if last = done; total == int64(len(text)) && done > total/2 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	require.Less(t, last, int64(len(text)))
}

func TestNothingIsAllocatedPerRecord(t *testing.T) {
	allocations := func(head, line string, rows int) float64 {
		text := head + strings.Repeat(line, rows)
		return testing.AllocsPerRun(1, func() {
			var r trace.Record
			for c := read(t, text, trace.Options{}).Cursor(); c.Read(&r) == nil; {
				continue
			}
		})
	}
	for line, head := range map[string]string{
		"1.5,2,web,3\n":                                "arrival,service,class,size\n",
		"2026-01-02 10:00:00,\"2\",web\n":              "arrival,service,class\n",
		`{"arrival":1,"service":2,"class":"a"}` + "\n": "",
		haproxyLine("a", "0/1/0/2/3"):                  "",
	} {
		require.Less(t, allocations(head, line, 30_000)-allocations(head, line, 10_000), 1000.0, line)
	}
}
