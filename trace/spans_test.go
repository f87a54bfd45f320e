package trace_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// Both files hold the same spans. Of the root's 10 s, its children cover 1 to 5
// between them, and 8 to past its end.
func TestSpans(t *testing.T) {
	for file, format := range map[string]string{"otlp.jsonl": "otlp", "jaeger.json": "jaeger"} {
		tr := load(t, file, trace.Options{KeepText: true})
		require.Equal(t, format, tr.Format)
		require.Equal(t, "1700000000 10 NaN shop; 1700000001 3 NaN db; 1700000002 3 NaN cache; 1700000002 1e-06 NaN db; 1700000008 4 NaN db; 1700000020 1 NaN db",
			jobs(t, tr))
		require.Equal(t, []string{"own", "depth", "trace", "parent", "caller", "operation"}, tr.Columns)
		require.Equal(t, []string{
			"a|4|0|t1|||GET /", "b|3|1|t1|a|shop|select", "c|2.999999|1|t1|a|shop|get", "d|0.000001|2|t1|c|cache|select", "e|4|1|t1|a|shop|insert",
			"b|1|0|t2|a||select",
		}, texts(t, tr))
		require.Contains(t, tr.Notes, "the parent of 1 of the spans is not in the log, so they count as roots")
	}
}

func TestBrokenSpans(t *testing.T) {
	data, err := os.ReadFile("testdata/otlp.jsonl")
	require.NoError(t, err)
	require.Equal(t, "1 cut short", skips(read(t, string(data)+`{"resourceSpans":[{"res`, trace.Options{})))

	loop := `{"resourceSpans":[{"scopeSpans":[{"spans":[{"spanId":"a","parentSpanId":"a","startTimeUnixNano":1,"endTimeUnixNano":2},{"spanId":"b"}]}]}]}`
	for text, want := range map[string]string{
		string(data) + `{"resourceSpans":[{"scopeSpans":7}]}`: "log:4: the JSON is broken",
		loop:                       "1 skipped: no start or end (the first at log:1); 1 skipped: in or under a loop of parents",
		`{"resourceMetrics":[{}]}`: "export spans with their start and end",
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(text), trace.Options{})
		require.ErrorContains(t, err, want)
	}
}
