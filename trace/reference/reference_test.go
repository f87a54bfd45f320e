package reference_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/lindley-sim/lindley/trace/reference"
)

func scan(text string) (all []Reference, s Summary, err error) {
	s, err = Scan("t", strings.NewReader(text), func(list []Reference) error {
		all = append(all, list...)
		return nil
	})
	return all, s, err
}

const (
	lackeyText = "==7== Lackey, an example Valgrind tool\n==7== \nSB 0401ab70\nI  0401ab70,3\n S 1fff0005c8,8\n L 04033AD0,16\n M 10,1\n"
	dineroText = "# a remark\n2 408ed4\n0\t0x10019D94 the rest is a comment\n1 a\n3 b\n4 c\n5 d\nr 10 10\nw 20 0x4 note\ni 30\nv 0 0\n"
)

func TestFormats(t *testing.T) {
	for text, want := range map[string][]Reference{
		lackeyText: {{0x401ab70, 3, Fetch}, {0x1fff0005c8, 8, Write}, {0x4033ad0, 16, Read}, {0x10, 1, Modify}},
		dineroText: {
			{0x408ed4, 1, Fetch}, {0x10019d94, 1, Read}, {10, 1, Write}, {11, 1, Read}, {12, 1, CopyBack}, {13, 1, IOWrite},
			{16, 16, Read}, {32, 4, Write}, {48, 1, Fetch}, {0, 0, IOWrite},
		},
		"0 ffffffffffffffff": {{math.MaxUint64, 1, Read}},
	} {
		var packed bytes.Buffer
		zip := gzip.NewWriter(&packed)
		_, err := zip.Write([]byte(text))
		require.NoError(t, errors.Join(err, zip.Close()))
		wide := "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
		for _, saved := range []string{text, "\xef\xbb\xbf" + strings.ReplaceAll(text, "\n", " \r\n\r\n"), wide, packed.String()} {
			got, summary, err := scan(saved)
			require.NoError(t, err)
			require.Equal(t, want, got)
			require.Equal(t, int64(len(want)), summary.References)
			require.Zero(t, summary.Skipped)
		}
	}
}

func TestBadLinesAreCountedWithTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"I 1,1", "hello from the program", "does not start with I, L, S or M"},
		{"I 1,1", "L 0401a", "the size"},
		{"I 1,1", "L 10,0", "the size"},
		{"I 1,1", "L 10,99999999999999999999999", "the size"},
		{"I 1,1", "L 1g,4", "the address"},
		{"I 1,1", "L ffffffffffffffff,2", "past the last address"},
		{"0 1", "0 10000000000000000", "the address"},
		{"0 1", "0 12.5", "the address"},
		{"0 1", "6 10", "label"},
		{"0 1", "10 10", "label"},
		{"0 1", "r 10 0", "the size"},
	} {
		got, summary, err := scan(c[0] + "\n\n" + c[1] + "\n" + c[0])
		require.NoError(t, err)
		require.Len(t, got, 2)
		require.Equal(t, int64(1), summary.Skipped)
		require.Contains(t, summary.FirstSkipped, fmt.Sprintf("t:3: %q", c[1]))
		require.Contains(t, summary.FirstSkipped, c[2])
	}
}

func TestWhatIsNoTraceIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "has no references",
		"==1== Counted 1 call\n":        "--trace-mem=yes",
		"\narrival,service\n0,1\n":      `t:2: "arrival,service" is no line`,
		"0 1\n1.5 2\n2.5 2\n":           "most lines (2 of 3)",
		strings.Repeat("\x00\x00a", 99): "not text",
	} {
		_, _, err := scan(text)
		require.ErrorContains(t, err, want)
	}
}

// FuzzScan writes what was read in Dinero's extended format, and reads that again.
func FuzzScan(f *testing.F) {
	f.Add(lackeyText)
	f.Add(dineroText)
	f.Fuzz(func(t *testing.T, text string) {
		first, summary, err := scan(text)
		if err != nil {
			return
		}
		require.Len(t, first, int(summary.References))
		var written strings.Builder
		for i, ref := range first {
			if ref.Kind == Modify {
				first[i].Kind = Write
			}
			fmt.Fprintf(&written, "%c %x %x\n", "rwwivc"[ref.Kind], ref.Address, ref.Size)
		}
		second, _, err := scan(written.String())
		require.NoError(t, err)
		require.Equal(t, first, second)
	})
}

func BenchmarkScan(b *testing.B) {
	text := strings.Repeat("I  0401ab70,3\n S 1fff0005c8,8\n", 100_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := Scan("t", strings.NewReader(text), func([]Reference) error { return nil })
		require.NoError(b, err)
	}
}

func ExampleScan() {
	summary, err := Scan("tiny", strings.NewReader("I  04001000,3\n L 1ffefff0,8\n"), func(list []Reference) error {
		for _, ref := range list {
			fmt.Printf("%d bytes at %#x\n", ref.Size, ref.Address)
		}
		return nil
	})
	fmt.Println(summary.Format, err)
	// Output:
	// 3 bytes at 0x4001000
	// 8 bytes at 0x1ffefff0
	// lackey <nil>
}
