package trace_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

const swfLog = `; Version: 2.2
; MaxJobs: 99
; MaxProcs: 16
  1  30  5  100   4  2.5 -1   8  600 -1 1 7 1 -1 2 -1 -1 -1
  2  10 -1  700  -1   -1 -1  16  600 -1 0 8 1 -1 1 -1 -1 -1 extra fields
  3  40  0    0   1   -1 -1   1   -1 -1 5 7 1 -1 2 -1 -1 -1
  4  50  0   -1   1   -1 -1   1  600 -1 5 7 1 -1 2 -1 -1 -1
  5  60  0   10  17   -1 -1  17  600 -1 1 7 1 -1 2 -1 -1 -1
  6  70  0   10  -1   -1 -1  -1  600 -1 1 7 1 -1 2 -1 -1 -1
  7  80  0   10
`

func TestSWF(t *testing.T) {
	tr := read(t, swfLog, trace.Options{KeepText: true})
	require.Equal(t, "swf", tr.Format)
	require.Equal(t, 16, tr.Servers)
	require.Equal(t, "10 700 NaN queue1; 30 100 5 queue2; 40 0 0 queue2", jobs(t, tr))
	require.Equal(t, []string{"size", "estimate", "limit", "requested", "cpu", "memory", "status", "user", "group", "queue", "partition"}, tr.Columns)
	require.Equal(t, []string{"2|16|700|600|16|||0|8|1|1|", "1|4|600|600|8|2.5||1|7|1|2|", "3|1|0||1|||5|7|1|2|"}, texts(t, tr))
	require.Equal(t, "1 negative service time, 1 larger than the machine's 16 processors, 1 no processors, 1 wrong number of fields", skips(tr))
}

func TestSWFWithNamedQueues(t *testing.T) {
	const line = "1 10 0 5 2 1 1024 2 60 -1 1 62 1 1 -1 1 1 1 {7,8} q_1d 1:ppn=2\n"
	tr, err := trace.Read(t.Context(), "log", strings.NewReader(line), trace.Options{})
	require.NoError(t, err)
	require.Equal(t, []string{"q_1d"}, tr.Classes)
	require.NoError(t, tr.Close())
}

func TestFlagsChangeAJournal(t *testing.T) {
	opts := columns("size=requested", "estimate=2*service", "class=user", "arrival=start", "area=size*service")
	opts.Where, opts.Unit, opts.TimeUnit = map[string]string{"status": "1"}, time.Millisecond, time.Second
	tr := read(t, swfLog, opts)
	require.Equal(t, "35000 100000 0 7", jobs(t, tr))
	fields := records(t, tr)[0].Fields
	require.Equal(t, []float64{8, 200_000, 600_000, 400}, []float64{fields[0], fields[1], fields[2], fields[len(fields)-1]})
	require.Contains(t, skips(tr), "2 status is not 1")
}
