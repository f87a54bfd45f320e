package trace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

func haproxyLine(path, timers string) string {
	return fmt.Sprintf("192.0.2.1:5000 [01/Jan/1970:00:01:40.250] web app/one %s 200 75 - - ---- 1/1/0/0/0 0/0 \"GET %s HTTP/1.1\"\n", timers, path)
}

func TestHAProxy(t *testing.T) {
	tr := read(t, "Jan  1 00:01:40 gate haproxy[7]: Proxy web started.\n"+
		"Jan  1 00:01:41 gate haproxy[7]: "+haproxyLine("/shop/cart?id=1", "30/200/1/45/280")+
		haproxyLine("https://example.org/search?q=/a", "0/0/0/9/10")+
		haproxyLine("/", "5/0/0/9/15")+
		haproxyLine("/shop", "0/7/-1/-1/7")+
		"[2001:db8::1]:5000 [01/Jan/1970:00:01:42.000] db~ sql/two 40/1/100 512 -- 1/1/0/0/0 0/0\n", trace.Options{KeepText: true})
	require.Equal(t, "haproxy", tr.Format)
	require.Equal(t, "100.25 0.01 0 search; 100.255 0.01 0 /; 100.28 0.05 0.2 shop; 102 0.06 0.04 sql", jobs(t, tr))
	require.Equal(t, "|200|75|app|one|GET|/shop/cart", texts(t, tr)[2])
	require.Equal(t, "1 not a request, 1 aborted, or not passed to a server", skips(tr))
}

func TestRarePathsAreOther(t *testing.T) {
	var text strings.Builder
	for i := range 25 {
		text.WriteString(strings.Repeat(haproxyLine(fmt.Sprintf("/p%02d", i), "0/0/0/1/1"), 1+i))
	}
	tr := read(t, text.String(), trace.Options{})
	require.Len(t, tr.Classes, 21)
	require.Equal(t, []string{"other", "p05"}, tr.Classes[:2])
	require.Equal(t, 1+2+3+4+5, strings.Count(jobs(t, tr), "other"))
}

func TestHAProxyWithoutTimes(t *testing.T) {
	for text, want := range map[string]string{
		"Jan  1 00:01:40 gate haproxy[7]: Connect from 192.0.2.1:5000 to 192.0.2.2:80 (web/HTTP)\n": "option httplog",
		haproxyLine("/", "0/0/0/9/+9"): "option logasap",
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(text), trace.Options{})
		require.ErrorContains(t, err, want)
	}
}
