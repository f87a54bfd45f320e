package trace_test

import (
	"io"
	"os"
	"runtime"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// A rowStream is a table that exists only while it is read. Job i arrives at
// i*stride modulo the rows, and takes as long, so every record can be checked.
type rowStream struct {
	rows, stride, next int64
	line               []byte
	unread             []byte
}

func (s *rowStream) Read(p []byte) (n int, err error) {
	for n < len(p) {
		if len(s.unread) == 0 {
			if s.next == s.rows {
				return n, io.EOF
			}
			at := s.next * s.stride % s.rows
			s.line = append(strconv.AppendInt(append(strconv.AppendInt(s.line[:0], at, 10), ".25,"...), at, 10), '\n')
			s.unread, s.next = s.line, s.next+1
		}
		copied := copy(p[n:], s.unread)
		n, s.unread = n+copied, s.unread[copied:]
	}
	return n, nil
}

func TestALargeTraceIsSortedInBoundedMemory(t *testing.T) {
	rows := int64(1_000_000)
	if os.Getenv("LINDLEY_LONG") != "" {
		rows = 50_000_000
	}
	for _, stride := range []int64{1, 7_654_321} {
		var before, during runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		tr, err := trace.Load(t.Context(), []string{"-"}, trace.Options{Stdin: &rowStream{rows: rows, stride: stride, unread: []byte("arrival,service\n")}})
		require.NoError(t, err)
		var r trace.Record
		var count int64
		for c := tr.Cursor(); c.Read(&r) == nil; count++ {
			if r.Arrival != float64(count) || r.Service != r.Arrival {
				t.Fatalf("record %d is %v", count, r)
			}
		}
		require.Equal(t, rows, count)
		require.NoError(t, tr.Close())
		// Not even the garbage reaches the limit.
		runtime.ReadMemStats(&during)
		t.Logf("stride %d: %d MiB allocated in all", stride, (during.TotalAlloc-before.TotalAlloc)>>20)
		require.Less(t, during.TotalAlloc-before.TotalAlloc, uint64(100<<20))
	}
}
