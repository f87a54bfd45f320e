package trace_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// FuzzRead gives any bytes to the reader that they suggest, or to any other.
// What is accepted must be fit to replay, and must read back from native CSV.
func FuzzRead(f *testing.F) {
	samples := []string{
		swfLog, haproxyLine("/a", "1/2/3/4/15"), accessLine + " rt=0.250\n", accessLine + " 250000\n", acctRecord(binary.LittleEndian, 3),
		"id,arrival,service,class,wait,x\n1,0.5,2,a,0,7\n2,1e3,1ms,\"=b\",,y\n3,4,5,a,1,\n",
		"Submit;Start;End;Size\n13.01.2026 10:00;13.01.2026 10:01;13.01.2026 11:00:00,5;1.000,5\n",
		`{"timestamp":"2026-01-02T03:04:05.5+01:00","latency_ms":5,"a":{"b":[1]}}`,
		"class,device,operations,busy\n,disk,5,1s\n",
	}
	paths, err := filepath.Glob("testdata/*.*")
	require.NoError(f, err)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(f, err)
		samples = append(samples, string(data))
	}
	for _, sample := range samples {
		f.Add([]byte(sample), uint8(0))
	}
	formats := append([]string{""}, trace.Formats()...)
	f.Fuzz(func(t *testing.T, data []byte, format uint8) {
		opts := trace.Options{Format: formats[int(format)%len(formats)], KeepText: true, AcceptCounters: true}
		tr, err := trace.Read(t.Context(), "log", bytes.NewReader(data), opts)
		if err != nil {
			require.Contains(t, err.Error(), "log")
			return
		}
		all := records(t, tr)
		for i, r := range all {
			require.True(t, r.Arrival >= all[max(0, i-1)].Arrival && r.Arrival < math.Inf(1) && all[0].Arrival == 0, "arrival %v", r.Arrival)
			require.True(t, r.Service >= 0 && r.Service < math.Inf(1), "service %v", r.Service)
			require.False(t, r.Wait < 0 || r.Response < 0 || math.IsInf(r.Wait, 0), "wait %v, response %v", r.Wait, r.Response)
		}
		opts.KeepText = false
		require.Equal(t, tr.Count, read(t, string(data), opts).Count)
		if len(all) > 0 && !slices.Contains([]string{"csv", "jsonl"}, tr.Format) {
			requireRoundTrip(t, tr)
		}
	})
}

func requireRoundTrip(t *testing.T, tr *trace.Trace) {
	t.Helper()
	var native strings.Builder
	require.NoError(t, tr.WriteCSV(&native))
	again := read(t, native.String(), trace.Options{Format: "csv"})
	require.Equal(t, tr.Count, again.Count, native.String())
	want := records(t, tr)
	for i, r := range records(t, again) {
		require.InDelta(t, want[i].Arrival, r.Arrival, 1e-15*(1+tr.Span+math.Abs(tr.Origin)), native.String())
		require.InDelta(t, want[i].Service, r.Service, 1e-15*want[i].Service+1e-300, native.String())
	}
}

func TestNativeCSVReadsBack(t *testing.T) {
	for text, want := range map[string]string{
		"timestamp,latency_ms,class,note\n1700000000.25,5,=cmd(),\"a,b\"\n": "id,class,arrival,service,note\n1,'=cmd(),1700000000.25,0.005,\"a,b\"\n",
		"job_id,arrival,start,end,Size\nx7,1,3,7,2\n":                       "id,arrival,service,wait,response,size\nx7,1,4,2,6,2\n",
	} {
		first := read(t, text, trace.Options{KeepText: true})
		var native strings.Builder
		require.NoError(t, first.WriteCSV(&native))
		require.Equal(t, want, native.String())
		require.Equal(t, jobs(t, first), jobs(t, read(t, want, trace.Options{})))
	}
}
