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
