package trace_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lindley-sim/lindley/trace"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const native = "arrival,service,class\n1,0.5,café\n2.25,1234.5,b\n"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(native, ",", "\t"))
	require.NoError(t, err)
	for name, text := range map[string]string{
		"byte-order mark":  "\ufeff" + native,
		"UTF-16 and tabs":  wide,
		"Windows-1252":     strings.ReplaceAll(native, "é", "\xe9"),
		"separate accent":  strings.ReplaceAll(native, "é", "e\u0301"),
		"CRLF":             strings.ReplaceAll(native, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(native, "\n", "\r"),
		"blanks":           strings.ReplaceAll(native, ",", "   "),
		"padding":          " ARRIVAL , Service\t, \"Class\" \n 1, 0.5, café \n\n  \n2.25 ,1234.5,b\n,,\n",
		"title":            "Time and service report\nDate,2026-03-04\n\n" + native,
		"comments":         "# arrival and service in seconds\n# " + native,
		"Excel's hint":     "sep=;\n" + strings.ReplaceAll(native, ",", ";"),
		"code fence":       "```csv\n" + native + "```\n",
		"Markdown":         "| arrival | service | class |\n|---|--:|:--|\n| 1 | 0.5 | café |\n| 2.25 | 1234.5 | b |\n",
		"psql":             " arrival | service | class\n---------+---------+------\n 1 | 0.5 | café\n 2.25 | 1234.5 | b\n(2 rows)\n\n",
		"closing commas":   strings.ReplaceAll(native, "\n", ",\n"),
		"two files joined": "arrival,service,class\n2.25,1234.5,b\n\ufeffarrival,service,class\n1,0.5,café\n",
		"put through sort": "1,0.5,café\n2.25,1234.5,b\narrival,service,class\n",
		"totals":           "id,arrival,service,class\n1,1,0.5,café\n2,2.25,1234.5,b\nTotal,3.25,1235,\n",
		"decimal commas":   "arrival;service;class\n1;0,5;café\n2,25;1.234,5;b\n",
		"spaced thousands": "arrival;service;class\n1;0,5;café\n2,25;1\u202f234,5;b\n",
		"thousands commas": "arrival,service,class\n1,0.5,café\n2.25,\"1,234.5\",b\n",
		"wide digits":      "arrival,service,class\n１,０．５,café\n2.25,1.2345E+03,b\n",
		"durations":        "arrival,service,class\n1s,500 ms,café\n2.25,0:20:34.5,b\n",
		"more durations":   "arrival,service,class\n1,PT0.5S,café\n2.25,20m34.5s,b\n",
		"row of units":     "arrival,service,class\n[s],[ms],\n1,500,café\n2.25,1234500,b\n",
		"usual names":      "Submit Time,runtimeMs,Job Class\n1,500,café\n2.25,1234500,b\n",
		"date and time":    "Date,Time,Duration,Class\n01.01.1970,00:00:01,0.5,café\n01.01.1970,00:00:02.25,1234.5,b\n",
		"JSON array":       "// jobs\n[\n {\n  \"arrival\": 1,\n  \"service\": \"0.5\", \"class\": \"café\"\n },\n {\"arrival\": 2.25, \"service\": 1234.5, \"class\": \"b\"},\n]",
	} {
		require.Equal(t, "1 0.5 NaN café; 2.25 1234.5 NaN b", jobs(t, read(t, text, trace.Options{})), name)
	}
}

func TestWhatIsAmbiguousIsAskedAndSettled(t *testing.T) {
	for _, c := range []struct {
		text, question string
		answer         trace.Options
		want           string
	}{
		{"arrival,service\n03/04/1970,1\n", `log:2: arrival is "03/04/1970", which may have the day or the month first`, trace.Options{DateOrder: "dmy"}, "7948800 1 NaN"},
		{"arrival,service\n03/04/1970,1\n", "--date-order mdy", trace.Options{DateOrder: "mdy"}, "5356800 1 NaN"},
		{"arrival;service\n1;1,234\n", "--decimal comma", trace.Options{Decimal: "comma"}, "1 1.234 NaN"},
		{"arrival,service,note\n1,\"1,234\",\"1,2\"\n", "--decimal point", trace.Options{Decimal: "point"}, "1 1234 NaN"},
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(c.text), trace.Options{SkipInvalid: true})
		require.ErrorContains(t, err, c.question)
		require.Equal(t, c.want, jobs(t, read(t, c.text, c.answer)))
	}
	_, err := trace.Read(t.Context(), "log", strings.NewReader("arrival,service\n1,10:30\n"), trace.Options{})
	require.ErrorContains(t, err, "hours and minutes, or minutes and seconds")
}

func TestOtherRowsSettleIt(t *testing.T) {
	require.Equal(t, "1772618399 1 NaN; 1772618400 1 NaN", jobs(t, read(t, "arrival,service\n20260304095959,1\n20260304100000,1\n", trace.Options{})))
	require.Equal(t, "5356800 1 NaN; 6134400 1 NaN", jobs(t, read(t, "arrival,service\n3/4/1970,1\n3/13/1970,1\n", trace.Options{})))
	require.Equal(t, "1 1234 NaN; 2 0.5 NaN", jobs(t, read(t, "arrival;service\n1;1.234\n2;0,5\n", trace.Options{})))
}

func TestDoubtsAreVoiced(t *testing.T) {
	for text, want := range map[string]string{
		"timestamp,latency_ms\n1,5\n":               "latency_ms is taken as service, though it may include waiting",
		"arrival,end\n1,5\n":                        "the time from arrival to end is taken as service",
		"start,duration\n1,5\n":                     "each job is taken to arrive when it started",
		"timestamp,duration\n1700000000000,5\n":     "timestamp looks like ms since 1970, but is read in s; if all the times are in ms, add --time-unit ms",
		"arrival,service\n46085.41,5\n46085.42,5\n": "--column arrival='arrival*1d'",
		"arrival;service\n1;1.234\n":                "add --decimal comma",
		"time,service\n23:59:59,5\n":                "times of day without dates",
		"arrival,service,class\n1,5,\xe4\xe0\n":     "--encoding cp1251",
		"arrival,service,priority\n1,5,high\n":      "the column priority is not a number",
	} {
		warnings := read(t, text, trace.Options{}).Warnings
		require.Len(t, warnings, 1, text)
		require.Contains(t, warnings[0], want)
	}
	tr := read(t, "timestamp,latency_ms\n1700000000250,5\n", columns("service=latency_ms"))
	require.Equal(t, "1700000000.25 0.005 NaN", jobs(t, tr))
	require.Empty(t, tr.Warnings)
	require.Equal(t, []string{"took arrival from timestamp (in ms), service from latency_ms (in ms)"}, tr.Notes)
}

func TestLimits(t *testing.T) {
	var classes strings.Builder
	for i := range 10_001 {
		classes.WriteString("1,1," + string(rune('一'+i)) + "\n")
	}
	for _, c := range [][2]string{
		{"arrival,service,note\n1,1,\n1,1,\"" + strings.Repeat("x", 17<<20), "log:3: the record is longer than the limit of 16 MiB"},
		{swfLog + strings.Repeat("1", 17<<20), "log:11: the record is longer than the limit of 16 MiB"},
		{"arrival,service" + strings.Repeat(",x", 2000) + "\n", "more than 2000 columns"},
		{"arrival,service,class\n" + classes.String(), "log:10002: there are more than 10000 classes"},
		{`{"arrival":1,"service":1,"a":` + strings.Repeat(`{"a":`, 40) + "1" + strings.Repeat("}", 41) + "\n", "nested more than 32 deep"},
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(c[0]), trace.Options{})
		require.ErrorContains(t, err, c[1])
	}
}
