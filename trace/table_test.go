package trace_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/trace"
)

func TestTimesFollowFromEachOther(t *testing.T) {
	for text, want := range map[string]string{
		"arrival,service\n10,3\n":                             "10 3 NaN",
		"arrival,service,wait\n10,3,2\n":                      "10 3 2",
		"arrival,service,start\n10,3,12\n":                    "10 3 2",
		"arrival,service,end\n10,3,15\n":                      "10 3 2",
		"arrival,service,response\n10,3,5\n":                  "10 3 2",
		"arrival,start,end\n10,12,15\n":                       "10 3 2",
		"arrival,wait,end\n10,2,15\n":                         "10 3 2",
		"arrival,wait,response\n10,2,5\n":                     "10 3 2",
		"arrival,start,response\n10,12,5\n":                   "10 3 2",
		"end,response,service\n15,5,3\n":                      "10 3 2",
		"start,wait,service\n12,2,3\n":                        "10 3 2",
		"arrival,service,start,end\n10,,12,15\n":              "10 3 2",
		"arrival,service,end\n0.1,0.2,0.3\n":                  "0.1 0.2 0",
		"arrival,service,end\n0.1,0.7,0.7999999999999999\n":   "0.1 0.7 0",
		`{"arrival": 10, "start": "12", "end": 15, "x": [1]}`: "10 3 2",
	} {
		require.Equal(t, want, jobs(t, read(t, text, trace.Options{})), text)
	}
}

func TestRecordedResponseMayHoldDelays(t *testing.T) {
	r := records(t, read(t, "arrival,start,end,service,wait,response\n0,1,9,3,2,9\n", trace.Options{}))[0]
	require.Equal(t, []float64{3, 2, 9}, []float64{r.Service, r.Wait, r.Response})
}

func TestJobsAreSortedWithTiesInFileOrder(t *testing.T) {
	tr := read(t, "arrival,service,class\n7,1,b\n5,2,a\n7,3,a\n5,4,\n", trace.Options{})
	require.Equal(t, "5 2 NaN a; 5 4 NaN none; 7 1 NaN b; 7 3 NaN a", jobs(t, tr))
	require.Equal(t, []string{"a", "b", "none"}, tr.Classes)
	require.Equal(t, []float64{5, 2}, []float64{tr.Origin, tr.Span})
}

func TestLargeClocksKeepTheirDigits(t *testing.T) {
	for text, want := range map[string]float64{
		"arrival,service\n1730291040218138155,1\n1730291040218138154,1\n":                  1,
		"arrival_ns,service\n1730291040218138155,1\n1730291040218138154,1\n":               1e-9,
		"arrival,service\n1730291040.218138155,1\n1730291040.218138154,1\n":                1e-9,
		"arrival,service\n2024-10-30T12:24:00.000000002Z,1\n2024-10-30T13:24:00+01:00,1\n": 2e-9,
	} {
		all := records(t, read(t, text, trace.Options{}))
		require.Zero(t, all[0].Arrival)
		require.InEpsilon(t, want, all[1].Arrival, 1e-12, text)
	}
	text := "arrival,start,end\n1730291040218138154,1730291040218138157,1730291040218138164\n"
	require.Equal(t, "1730291040218138154 7 3", jobs(t, read(t, text, trace.Options{})))
}

func TestUnits(t *testing.T) {
	const text = "arrival,service,deadline,bytes\n1500,3,20,7\n"
	tr := read(t, text, trace.Options{TimeUnit: time.Millisecond})
	require.Equal(t, "1.5 0.003 NaN", jobs(t, tr))
	require.Equal(t, []float64{0.02, 7}, records(t, tr)[0].Fields)
	require.Equal(t, "1500 3 NaN", jobs(t, read(t, text, trace.Options{Unit: time.Millisecond})))
	require.Equal(t, "1500 90 NaN", jobs(t, read(t, "arrival,service_s\n1970-01-01 00:00:01.5,0.09\n", trace.Options{Unit: time.Millisecond})))
}

func TestColumnsAreKept(t *testing.T) {
	tr := read(t, "ID,Arrival,Service,Size,Note,CPU\n007,2,1,4,\"a, \"\"b\"\"\nc\",0.50\nx,1,1,,,1e3\n", trace.Options{KeepText: true})
	require.Equal(t, []string{"size", "CPU"}, tr.Fields)
	require.Equal(t, []string{"size", "CPU", "Note"}, tr.Columns)
	require.Equal(t, []string{"x||1e3|", "007|4|0.50|a, \"b\"\nc"}, texts(t, tr))
	first := records(t, tr)[0]
	require.True(t, math.IsNaN(first.Fields[0]))
	require.Equal(t, 1000.0, first.Fields[1])
}

func TestColumnFlags(t *testing.T) {
	const text = "When,Tokens,Kind,service\n4,200,chat,web\n5,400,code,web\n"
	opts := columns("arrival=when", "service=0.005*Tokens", "class=Kind", "size=Tokens/100")
	tr := read(t, text, opts)
	require.Equal(t, "4 1 NaN chat; 5 2 NaN code", jobs(t, tr))
	require.Equal(t, []string{"Tokens", "size", "service_4"}, tr.Columns)
	require.Equal(t, []float64{200, 2}, records(t, tr)[0].Fields)

	opts.Where = map[string]string{"kind": "code"}
	tr = read(t, text, opts)
	require.Equal(t, "5 2 NaN code", jobs(t, tr))
	require.Equal(t, "1 Kind is not code", skips(tr))

	require.Equal(t, "1 2 NaN", jobs(t, read(t, "x,1,2\n", columns("arrival=column2", "service=column3"))))
	require.Empty(t, read(t, "arrival,service,class\n1,2,a\n", columns("class=")).Classes)
}

func TestEveryRowIsUsedOrCounted(t *testing.T) {
	tr := read(t, "arrival,service,wait\n1,2,0\n,2,0\n2,n/a,0\n3,-1,0\n4,abc,0\n5,1\n\n6,1,-1\n7,1", trace.Options{SkipInvalid: true})
	require.Equal(t, "1 2 0; 6 1 NaN", jobs(t, tr))
	require.Equal(t, []trace.Skip{
		{Reason: "no arrival time", Count: 1, First: "log:3"},
		{Reason: "no service time", Count: 1, First: "log:4"},
		{Reason: "negative service time", Count: 1, First: "log:5"},
		{Reason: "unreadable", Count: 2, First: "log:6"},
		{Reason: "cut short", Count: 1, First: "log:10"},
	}, tr.Skipped)
	require.Equal(t, []string{"ignored a recorded wait that is negative, in 1 of the records (the first at log:9)"}, tr.Warnings)
}

func TestSlipsAreNoticed(t *testing.T) {
	tr := read(t, "arrival,start,end,service\n10,11,11.12,120\n20,20,20,0.9\n", trace.Options{})
	require.Equal(t, "10 120 1; 20 0.9 0", jobs(t, tr))
	require.Len(t, tr.Warnings, 1)
	require.Contains(t, tr.Warnings[0], "no room for the service, as when a unit is wrong, in 1 of the records")
	for text, want := range map[string]string{
		"arrival,service\n26-03-14 10:00,1\n": "with the year last", "arrival,service\n20260314,1\n20260401,1\n": "may hold dates",
		"arrival,service,unit\n0,2,ms\n1,2,s\n": "units in unit are not applied",
	} {
		require.Contains(t, strings.Join(read(t, text, trace.Options{}).Warnings, ""), want)
	}
	require.Empty(t, read(t, "arrival,service,unit\n20260314,2,s\n20260399,2,sec\n", trace.Options{}).Warnings)
	require.Contains(t, read(t, "time,sent,service\n1,0,2\n", columns("arrivals=sent")).Warnings[0], "if arrival was meant")

	for text, want := range map[string]string{
		"interarrival,service\n1,2\n": "running sum", `{"jobs": [{"arrival": 1, "service": 2}]}`: "jq '.jobs'",
		"arrival (m),service (m)\n1,2\n": "the columns are arrival (m), service (m)",
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(text), trace.Options{})
		require.ErrorContains(t, err, want)
	}
}

func TestALateDateSettlesTheOrder(t *testing.T) {
	text := "arrival,service\n" + strings.Repeat("01/03/2026,1\n", 3000) + "13/03/2026,1\n"
	require.EqualValues(t, 12*86400, read(t, text, trace.Options{}).Span)
}

func TestOtherProgramsNames(t *testing.T) {
	for text, want := range map[string]string{
		"timeStamp,elapsed,label,responseCode,Latency\n1700000000500,125,home,200,100\n": "1700000000.5 0.125 NaN",
		"queued_at,began_at,completed_at\n10,12,15\n":                                    "10 3 2",
		"Arrival (msecs),Duration (h:mm:ss),wait_microsec\n10000,0:00:03,2000000\n":      "10 3 2",
		"ts,dur,queued,completed\n10,3,7,1\n":                                            "10 3 NaN",
	} {
		require.Equal(t, want, jobs(t, read(t, text, trace.Options{})), text)
	}
}

func TestServiceMayBeOptional(t *testing.T) {
	tr := read(t, "arrival,cpu,end\n1,2,9\n", trace.Options{ServiceOptional: true})
	require.Equal(t, []bool{false, false, true}, []bool{tr.HasService, tr.HasWait, tr.HasResponse})
	require.Equal(t, 8.0, records(t, tr)[0].Response)
}

func TestJSONLines(t *testing.T) {
	tr := read(t, `{"arrival":2,"service":1,"class":"caf\u00e9","disk":{"bytes":512}}
{"service":3,"arrival":1,"class":null,"disk":{"bytes":NaN}}
{"arrival":3,"serv`, trace.Options{})
	require.Equal(t, "1 3 NaN none; 2 1 NaN café", jobs(t, tr))
	require.Equal(t, []string{"disk.bytes"}, tr.Fields)
	require.Equal(t, "1 cut short", skips(tr))
}

func TestBadInputIsExplained(t *testing.T) {
	long := "arrival,service\n" + strings.Repeat("1.25,2.5\n", 40_000)
	for _, c := range []struct {
		text string
		opts trace.Options
		want string
	}{
		{text: " \n", want: "log: there is nothing in it"},
		{text: "arrival,service\n", want: "log has no jobs"},
		{text: "arrival,service\n1,-2\n", want: "1 skipped: negative service time (the first at log:2)"},
		{text: "arrival,service\n1,2\n2,fast\n3,1\n", want: `log:3: service is "fast", which is not a number or a duration; correct it`},
		{text: "arrival,service\nsoon,2\n", want: `log:2: arrival is "soon"`},
		{text: "arrival,service\n1,inf\n", want: `log:2: service is "inf"`},
		{text: "arrival,service\n1e200,1\n", want: "too large"},
		{text: "arrival,service,size\n1,1,1\n1,1,big\n", want: `log:3: size is "big"`},
		{text: "arrival,service\n1,2\n1,2,3\n1,2\n", want: "log:3: the row has 3 cells, and the header 2"},
		{text: "arrival,service,class\n1,2,\"a\n2,2,b\n", want: "log:2: a quote is opened and never closed"},
		{text: long + "3,x\n" + long, want: "log:40002: service"},
		{text: "arrival,cost\n1,2\n", want: "no column gives the service time (the columns are arrival, cost)"},
		{text: "when,cost\n1,2\n", want: "--column arrival=NAME"},
		{text: "arrival,service,Service\n1,2,3\n", want: "could each be the service"},
		{text: "1,2\n3,4\n", want: "no table with a header"},
		{text: "Dear diary.\nNothing happened.\n", want: "no log of a known format"},
		{text: "\x01\x00\x00\x00\x00\x00\x00\x02", want: "binary data of no known format"},
		{text: "PK\x03\x04\x14\x00", want: "zip archive or a spreadsheet"},
		{text: "{\"arrival\":1,\"service\":2}\n{\"arrival\":2 \"service\":2}\n", want: "log:2: the JSON is broken"},
		{text: "arrival,cost\n1,2\n", opts: columns("service=cots"), want: `there is no column "cots"; did you mean "cost"?`},
		{text: "arrival,cost\n1,0\n", opts: columns("service=1/cost"), want: "log:2: the expression for service gives +Inf"},
		{text: "arrival,service\n1,2\n", opts: trace.Options{Format: "svf"}, want: `did you mean "swf"?`},
	} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(c.text), c.opts)
		require.ErrorContains(t, err, c.want)
	}
}

// Keeping the text turns the quick path off, so the general one is its twin.
func TestQuickPathAgreesWithTheGeneralOne(t *testing.T) {
	number := rapid.OneOf(
		rapid.StringMatching(`[0-9]{1,4}(\.[0-9]{1,12})?`), rapid.StringMatching(`[0-9]{1,3}`), rapid.StringMatching(`[0-9]{1,2}\.[0-9]{2}`),
		rapid.SampledFrom([]string{"", "-1", "1e-3", " 2 ", `"3"`, "NA", "x", "1730291040218138154", "0.000000000000000000012", "5ms", "#"}),
	)
	names := []string{"service", "duration_ms", "start", "end", "wait", "response", "class", "id", "size", "deadline", "other"}
	rapid.Check(t, func(t *rapid.T) {
		header := rapid.Permutation(append(rapid.SliceOfDistinct(rapid.SampledFrom(names), rapid.ID).Draw(t, "names"), "arrival")).Draw(t, "header")
		lineEnd, text := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "line end"), ""
		if rapid.Bool().Draw(t, "bare") { // enough plain rows for every column to be taken for numbers
			header, text = []string{"service", "arrival", "wait"}, strings.Repeat("0.25,12345678.123456789,3"+lineEnd, 1000)
		}
		text = strings.Join(header, ",") + lineEnd + text
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(number, len(header), len(header)), 3, 30).Draw(t, "rows") {
			text += strings.Join(row, ",") + lineEnd
		}
		var outcomes [2]string
		for i := range outcomes {
			tr, err := trace.Read(t.Context(), "log", strings.NewReader(text), trace.Options{SkipInvalid: true, ServiceOptional: true, KeepText: i == 0})
			if outcomes[i] = fmt.Sprint(err); err == nil {
				outcomes[i] = fmt.Sprint(records(t, tr), tr.Classes, tr.Skipped, tr.Warnings)
			}
		}
		require.Equal(t, outcomes[0], outcomes[1])
	})
}

func TestTheOutcomeIsTheSameOnAnyNumberOfProcessors(t *testing.T) {
	var text strings.Builder
	text.WriteString("arrival,service,class\n")
	for i := range 100_000 {
		fmt.Fprintf(&text, "%d,%d,c%d\n", i*7919%1000, i%5000-1, i/9000)
	}
	var outcomes []string
	for _, processors := range []int{1, 4} {
		before := runtime.GOMAXPROCS(processors)
		tr := read(t, text.String(), trace.Options{})
		_, err := trace.Read(t.Context(), "log", strings.NewReader(text.String()+"1,x,c\n"+text.String()+"2,y,c\n"), trace.Options{})
		runtime.GOMAXPROCS(before)
		require.ErrorContains(t, err, `log:100002: service is "x"`)
		outcomes = append(outcomes, fmt.Sprint(tr.Skipped, jobs(t, tr)))
	}
	require.True(t, outcomes[0] == outcomes[1]) //nolint:testifylint // a difference would be megabytes long
}

func TestRecordsSpanChunks(t *testing.T) {
	var text strings.Builder
	text.WriteString("arrival,note,service\n")
	const rows = 30_000
	for i := range rows {
		fmt.Fprintf(&text, "%d,\"a\n,\"\"b\n\",%d\n", i, i%7)
	}
	for i, r := range records(t, read(t, text.String(), trace.Options{})) {
		if r.Arrival != float64(i) || r.Service != float64(i%7) {
			t.Fatalf("record %d is %v", i, r)
		}
	}
}
