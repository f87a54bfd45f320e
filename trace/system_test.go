package trace_test

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

func TestMSR(t *testing.T) {
	tr := load(t, "msr.csv", trace.Options{KeepText: true})
	require.Equal(t, "msr", tr.Format)
	require.Equal(t, "1200000000.0000001 2.5e-06 NaN read; 1200000000.0000003 0.12 NaN write", jobs(t, tr))
	require.InEpsilon(t, 2e-7, tr.Span, 1e-15)
	require.Equal(t, "|4096|512|1|web", texts(t, tr)[0])
}

func TestBlkparse(t *testing.T) {
	tr := load(t, "blkparse.txt", trace.Options{})
	require.Equal(t, "blkparse", tr.Format)
	// In turn: merged at both ends, the same sector on another disk, split in two, requeued, and on a stacked device.
	require.Equal(t, "1 0.5 0.25 write; 1.1 0.25 0.5 read; 2 0.1 0.1 read; 2 0.2 0.1 read; 3 0.25 0.5 discard; 4 0.5 NaN read", jobs(t, tr))
	require.Equal(t, []float64{92 * 512, 24 * 512, 70}, records(t, tr)[0].Fields)
	require.Equal(t, "1 queued before the trace began, 2 merged into another request, 1 a flush or command without sectors, 1 not finished", skips(tr))
}

func acctRecord(order binary.ByteOrder, version byte) string {
	b := make([]byte, 64)
	b[1] = version
	order.PutUint32(b[8:], 1000)
	order.PutUint32(b[16:], 4242)
	order.PutUint32(b[24:], 1700000000)
	order.PutUint32(b[28:], math.Float32bits(7025))
	order.PutUint16(b[32:], 2<<13|100) // 100 times 8 squared
	order.PutUint16(b[34:], 50)
	order.PutUint16(b[36:], 800)
	copy(b[48:], "a|b")
	return string(b)
}

func TestProcessAccounting(t *testing.T) {
	for _, text := range []string{
		acctRecord(binary.LittleEndian, 3),
		acctRecord(binary.BigEndian, 0x83),
		"a|b   |v3|  6400.00|  50.00|  7025.00|  1000|  1000|   800.00|  0.00|  4242|   1|     |   0|__   |Tue Nov 14 22:13:20 2023\n",
	} {
		tr := read(t, text, trace.Options{KeepText: true})
		require.Equal(t, "pacct", tr.Format)
		require.Equal(t, "1700000000 70.25 NaN a|b", jobs(t, tr))
		require.Equal(t, []string{"4242|64.5|800|1000"}, texts(t, tr))
	}
	require.Equal(t, "1 cut short", skips(read(t, acctRecord(binary.LittleEndian, 3)+"\x00\x03", trace.Options{})))
}

func TestSystemdJournal(t *testing.T) {
	tr := load(t, "systemd.jsonl", trace.Options{KeepText: true})
	require.Equal(t, "systemd", tr.Format)
	// The real clock is set back during the first job, two managers share a job number, and the last job is of another boot.
	require.Equal(t, "1001 2.5 NaN service; 1002 0.25 NaN socket; 5001 0.5 NaN mount", jobs(t, tr))
	require.Equal(t, "7|db.service|done", texts(t, tr)[0])
	require.Equal(t, "1 not about starting a unit, 1 a result without a beginning, 1 not finished", skips(tr))

	_, err := trace.Read(t.Context(), "log", strings.NewReader("Jan 02 03:04:05 host systemd[1]: Starting db.service...\n"), trace.Options{})
	require.ErrorContains(t, err, "journalctl -o json")
}

func TestCounters(t *testing.T) {
	summary := func(r trace.Reading) []float64 {
		return []float64{r.Interval, r.Throughput, r.Utilization, r.Response, r.Jobs}
	}
	for file, skipped := range map[string]string{
		"iostat.txt": "2 in the first report, which covers all the time since boot",
		"sar.txt":    "2 a single processor, 2 an average of the rows above, 2 a table of neither processors nor disks",
		"sadf.txt":   "",
	} {
		tr := load(t, file, trace.Options{AcceptCounters: true})
		require.Equal(t, "sysstat", tr.Format)
		require.Equal(t, skipped, skips(tr), file)
		require.Zero(t, tr.Count)
		byDevice := map[string][]trace.Reading{}
		for _, r := range tr.Counters {
			byDevice[r.Device] = append(byDevice[r.Device], r)
		}
		require.Len(t, byDevice, 2)
		require.Len(t, byDevice["sda"], 2)
		require.InDeltaSlice(t, []float64{10, 50, 0.4, 0.014, 0.7}, summary(byDevice["sda"][0]), 1e-12, file)
		require.InDelta(t, 0.25, byDevice["cpu"][0].Utilization, 1e-12, file)

		_, err := trace.Load(t.Context(), []string{"testdata/" + file}, trace.Options{})
		require.ErrorContains(t, err, "has counters and no jobs")
	}
}

func TestCounts(t *testing.T) {
	tr := read(t, "Class;Device;Operations;Busy (ms);Util %;Interval\n;disk;1200;2500,5;25;10min\nweb;disk;700;;;\n", trace.Options{AcceptCounters: true})
	require.Equal(t, "counts", tr.Format)
	require.Equal(t, map[string]float64{"operations": 1200, "busy": 2.5005, "utilization": 0.25, "interval": 600}, tr.Counters[0].Values)
	require.Equal(t, []string{"web", "disk"}, []string{tr.Counters[1].Class, tr.Counters[1].Device})

	_, err := trace.Read(t.Context(), "log", strings.NewReader("device,operations\ndisk,5\ndrum,-3\n"), trace.Options{AcceptCounters: true})
	require.ErrorContains(t, err, `log:3: operations is "-3"`)
}
