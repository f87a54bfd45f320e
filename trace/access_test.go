package trace_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// accessLine is stamped 1700000000.
const accessLine = `192.0.2.1 - ann [14/Nov/2023:23:13:20 +0100] "GET /shop/a?q=\"1\" HTTP/1.1" 200 512 "-" "Agent/5.0 (X 1.250)"`

func TestAccessLogs(t *testing.T) {
	for ending, want := range map[string]string{
		" 0.250":                             "nginx 1699999999.75 0.25",
		` "-" 0.250 0.200, 0.040`:            "nginx 1699999999.75 0.25",
		` uct="0.001" rt=0.250 urt="0.200"`:  "nginx 1699999999.75 0.25",
		" 1700000000.750 0.250":              "nginx 1700000000.5 0.25",
		" 431 [0.250]":                       "nginx 1699999999.75 0.25",
		" 250000":                            "apache 1700000000 0.25",
		" **0/250000**":                      "apache 1700000000 0.25",
		" 1700000000500000 250000":           "apache 1700000000.5 0.25",
		` 17 "app@docker" "http://a" 250ms`:  "apache 1700000000 0.25",
		" 431 812 duration=250000 port=8080": "apache 1700000000 0.25",
	} {
		tr := read(t, accessLine+ending+"\nnot a request\n", trace.Options{KeepText: true})
		require.Equal(t, want+" NaN shop", tr.Format+" "+jobs(t, tr), ending)
		require.Equal(t, []string{"|200|512|GET|/shop/a"}, texts(t, tr))
		require.Equal(t, "1 not a request", skips(tr))
		require.Equal(t, !strings.Contains(ending, "17000"), strings.Contains(strings.Join(tr.Warnings, ""), "whole seconds"), ending)
	}
	require.Equal(t, "1700000000 0.25 NaN shop", jobs(t, read(t, accessLine+" 250\n", trace.Options{TimeUnit: time.Millisecond})))
}

func TestNginxAsJSON(t *testing.T) {
	tr := read(t, `{"time_iso8601":"2023-11-14T22:13:20+00:00","request_time":"0.250","status":"200"}`, trace.Options{})
	require.Equal(t, "1699999999.75 0.25 NaN", jobs(t, tr))
}

func TestAccessLogsThatDoNotTell(t *testing.T) {
	for ending, want := range map[string]string{
		"":          "add $request_time and $msec to nginx's log_format, or %D to Apache's LogFormat",
		" 3":        "--time-unit us for Apache's %D, ms for %{ms}T, s for %T",
		" 431 8120": "they may be sizes",
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(accessLine+ending+"\n"), trace.Options{})
		require.ErrorContains(t, err, want)
	}
}
