package trace_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// realLog returns the path of a log in the folder that LINDLEY_TRACES names.
func realLog(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("LINDLEY_TRACES")
	if folder == "" {
		t.Skip("LINDLEY_TRACES names no folder of real logs")
	}
	return filepath.Join(folder, name)
}

// requireDigits checks that got rounds to want, as far as want is written.
func requireDigits(t *testing.T, want string, got float64) {
	t.Helper()
	digits, exponent, _ := strings.Cut(want, "e")
	_, fraction, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent)
	x, err := strconv.ParseFloat(want, 64)
	require.NoError(t, err)
	require.InDelta(t, x, got, 0.5*math.Pow10(power-len(fraction)))
}

func TestRealLogs(t *testing.T) {
	for _, c := range []struct {
		file, format        string
		opts                trace.Options
		used                int64
		skipped             string
		span, service, wait string
		fcfsMean, fcfsMax   string // at one server
	}{
		{file: "swf/KTH-SP2-1996.swf.gz", format: "swf", used: 28489, span: "29363618", service: "8876.54", wait: "15390.41"},
		{file: "swf/KTH-SP2-1996-filtered.swf.gz", format: "swf", used: 28481, span: "29363618", service: "8859.93", wait: "15385.26"},
		{
			file: "swf/SDSC-SP2-1998-first5k.swf", format: "swf", used: 4606, skipped: "355 negative service time",
			span: "4632474", service: "8313.45", wait: "7080.47",
		},
		{file: "swf/NASA-iPSC-1993-3.1-cln.swf.gz", format: "swf", used: 18239, span: "7948936", service: "764.89"},
		{
			file: "swf/metacentrum-wagap-2013.swf.gz", format: "swf", used: 17898, skipped: "2 negative service time",
			span: "7686036", service: "50131.94", wait: "51031.54",
		},
		{
			file: "haproxy/portal-2012.log", format: "haproxy", used: 1956, skipped: "43 statistics page",
			span: "26605.318", service: "0.411998", wait: "0.000000", fcfsMean: "0.143157", fcfsMax: "39.090",
		},
		{
			file: "requests/AzureLLMInferenceTrace_code.csv", format: "csv", opts: columns("service=0.00002*ContextTokens + 0.005*GeneratedTokens"),
			used: 8819, span: "3435.948", service: "0.180370", fcfsMean: "17.658476", fcfsMax: "87.208025",
		},
		{
			file: "requests/alibaba-gpu2023-pods.csv", format: "csv", used: 7255, skipped: "897 never started",
			span: "12901761", service: "28949.46", wait: "61.3023",
		},
		{
			file: "requests/alibaba-genai-requests.csv.gz", format: "csv", used: 26392, skipped: "398 failed, 33 not finished",
			span: "1989355", service: "28.9107",
		},
		{file: "requests/mooncake-conversation.jsonl.gz", format: "jsonl", opts: trace.Options{ServiceOptional: true}, used: 12031, span: "3536.999"},
		{
			file: "slurm/xdmod-phillips.psv.gz", format: "sacct", used: 4046, skipped: "239 never started",
			span: "923989", service: "390.448", wait: "16754.26",
		},
		{
			file: "slurm/ub-all-fields-2101.psv", format: "sacct", used: 2, skipped: "6 never started, 2 a step of a job, 5 wrong number of fields",
			span: "49223", service: "194076", wait: "90108",
		},
		{file: "slurm/slurm2sql-steps.psv", format: "sacct", used: 1, skipped: "3 a step of a job, 1 not finished", span: "0", service: "12805", wait: "1"},
		{
			file: "pbs/torque-leuven-20160601-11.log.gz", format: "pbs", used: 4763, skipped: "31854 not the end of a job, 1034 never started",
			span: "2176388", service: "20744.40", wait: "585.611",
		},
		{file: "pbs/pbspro-casper-20250331.log", format: "pbs", used: 4, skipped: "14 not the end of a job", span: "2091", service: "565.25", wait: "10"},
		{
			file: "gridengine/wynton-accounting.txt", format: "gridengine", used: 999, skipped: "1 never started",
			span: "6141129", service: "12198.18", wait: "119.232",
		},
		{file: "gridengine/uge-milliseconds.txt", format: "gridengine", used: 2, span: "341350000", service: "6448.659", wait: "166867.293"},
		{file: "msr/rsrch_1.csv", format: "msr", used: 13780, span: "576557.644", service: "3.91977e-4", fcfsMean: "0.01288861", fcfsMax: "0.3540908"},
		{file: "msr/wdev_1.csv", format: "msr", used: 1055, span: "595003.214", service: "1.37672e-4", fcfsMean: "8.72307e-5", fcfsMax: "0.0005864"},
		{
			file: "blkparse/nvme-reads.txt", format: "blkparse", used: 963,
			span: "0.345488313", service: "5.59488e-5", wait: "6.60148e-7", fcfsMean: "0e-15", fcfsMax: "0e-15",
		},
		{file: "pacct/debian11.pacct", format: "pacct", used: 2404, span: "8911", service: "28.6196"},
		{file: "pacct/debian11.pacct", format: "pacct", opts: columns("service=cpu"), used: 2404, span: "8911", service: "0.009160"},
		{file: "pacct/debian11.dump-acct.txt", format: "pacct", used: 2404, span: "8911", service: "28.6196"},
		{file: "pacct/debian11.dump-acct.txt", format: "pacct", opts: columns("service=cpu"), used: 2404, span: "8911", service: "0.009160"},
		{
			file: "journal/rhel9-boot.jsonl.gz", format: "systemd", used: 144,
			skipped: "1572 not about starting a unit, 220 a result without a beginning, 1 not finished", span: "4311.523", service: "0.254997",
		},
		{file: "spans/otel-demo.otlp.jsonl", format: "otlp", used: 547, span: "36.0383", service: "0.320047"},
		{file: "spans/jaeger-rideshare.json", format: "jaeger", used: 4, span: "0.214177", service: "1.020832"},
	} {
		t.Run(c.file, func(t *testing.T) {
			tr, err := trace.Load(t.Context(), []string{realLog(t, c.file)}, c.opts)
			require.NoError(t, err)
			defer func() { require.NoError(t, tr.Close()) }()
			require.Equal(t, c.format, tr.Format)
			require.Equal(t, c.used, tr.Count)
			require.Equal(t, c.skipped, skips(tr))
			requireDigits(t, c.span, tr.Span)
			require.Equal(t, c.service != "", tr.HasService)
			require.Equal(t, c.wait != "", tr.HasWait)

			var service, wait, free, fcfsSum, fcfsMax float64
			for _, r := range records(t, tr) {
				service, wait = service+r.Service, wait+r.Wait
				queued := max(0, free-r.Arrival)
				free, fcfsSum, fcfsMax = r.Arrival+queued+r.Service, fcfsSum+queued, max(fcfsMax, queued)
			}
			n := float64(tr.Count)
			for _, figure := range []struct {
				want string
				got  float64
			}{{c.service, service / n}, {c.wait, wait / n}, {c.fcfsMean, fcfsSum / n}, {c.fcfsMax, fcfsMax}} {
				if figure.want != "" {
					requireDigits(t, figure.want, figure.got)
				}
			}
		})
	}
}

func skips(tr *trace.Trace) string {
	var parts []string
	for _, s := range tr.Skipped {
		parts = append(parts, fmt.Sprint(s.Count, " ", s.Reason))
	}
	return strings.Join(parts, ", ")
}

func TestRealLogWithoutTimes(t *testing.T) {
	_, err := trace.Load(t.Context(), []string{realLog(t, "slurm/hyak-default-fixed-width.txt")}, trace.Options{})
	require.ErrorContains(t, err, "753 skipped: a job without times")
	require.ErrorContains(t, err, "1539 skipped: a step of a job")
	require.ErrorContains(t, err, "--format JobID,")
}

func TestRealCounters(t *testing.T) {
	load := func(name string) *trace.Trace {
		tr, err := trace.Load(t.Context(), []string{realLog(t, "sysstat/"+name)}, trace.Options{AcceptCounters: true})
		require.NoError(t, err)
		require.NoError(t, tr.Close())
		return tr
	}
	var rate, busy, response, weighted, idle float64
	disk, cpu := load("sar-d-monetdb.txt").Counters, load("sar-u-monetdb.txt").Counters
	require.Len(t, disk, 41)
	require.Len(t, cpu, 41)
	for i, r := range disk {
		require.Equal(t, 60.0, r.Interval)
		rate, busy, response, weighted = rate+r.Throughput, busy+r.Utilization, response+r.Response, weighted+r.Throughput*r.Response
		idle += cpu[i].Values["%idle"]
	}
	requireDigits(t, "551.78", rate/41)
	requireDigits(t, "0.8716", busy/41)
	requireDigits(t, "7.70838", response/41)
	requireDigits(t, "7.66493", weighted/rate)
	requireDigits(t, "53.42", idle/41)

	iostat := load("iostat-x-fedora36.txt")
	require.Len(t, iostat.Counters, 19*4)
	require.Equal(t, 12, iostat.Servers)
	require.Equal(t, "4 in the first report, which covers all the time since boot", skips(iostat))
}
