package trace_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

func TestSacct(t *testing.T) {
	tr := load(t, "sacct.psv", trace.Options{KeepText: true})
	require.Equal(t, "sacct", tr.Format)
	require.Equal(t, "100 3600 20 short; 160 90000 40 long; 160 5 50 long; 200 30 10 short; 300 60 0 short", jobs(t, tr))
	require.Equal(t, []string{"size", "estimate", "limit", "held", "rank", "user", "group", "status"}, tr.Columns)
	require.Equal(t, []string{
		"11|4|7200|7200|10||ann|lab|COMPLETED", "12_1|16|90000|86400|0||bob|lab|TIMEOUT", "12_2|16|86400|86400|0||bob|lab|CANCELLED",
		"13|1|30||0||ann|lab|REQUEUED", "13|1|60||0||ann|lab|COMPLETED",
	}, texts(t, tr))
	require.Equal(t, "2 a step of a job, 2 never started, 1 not finished, 1 wrong number of fields", skips(tr))
	user := func(job int) float64 { return records(t, tr)[job].Fields[5] }
	require.Equal(t, []bool{false, true, true}, []bool{user(0) == user(1), user(1) == user(2), user(0) == user(3)})
	require.Contains(t, tr.Warnings[0], "have a | inside a name")
}

func TestSacctColumnsCanBeChosen(t *testing.T) {
	opts := columns("arrival=Eligible", "start=Start", "service=Elapsed", "class=User")
	opts.Where = map[string]string{"JobName": "align"}
	require.Equal(t, "110 3599 10 ann", jobs(t, load(t, "sacct.psv", opts)))
}

func TestSacctInOtherShapes(t *testing.T) {
	const submit, start, end = "1970-01-01T00:01:40", "1970-01-01T00:02:00", "1970-01-01T00:03:00"
	for name, text := range map[string]string{
		"no header":     "7|" + end + "|COMPLETED|" + submit + "|" + start + "\n7.batch|" + end + "|COMPLETED|" + start + "|" + start + "\n",
		"closing bars":  "JobID|Submit|Start|End|\n7|" + submit + "|" + start + "|" + end + "|\n7.0|" + start + "|" + start + "|" + end + "|\n",
		"epoch seconds": "JobIDRaw|Submit|Start|ElapsedRaw\n7|100|120|60\n7.extern|120|120|60\n",
		"commas":        "JobID,Submit,Start,End\n7," + submit + "," + start + "," + end + "\n7.batch," + start + "," + start + "," + end + "\n",
		"fixed widths": "   JobID JobName Partition              Submit               Start                 End \n" +
			"-------- ------- --------- ------------------- ------------------- ------------------- \n" +
			"12345678     a b      none " + submit + " " + start + " " + end + " \n" +
			"1234567+   batch           " + start + " " + start + " " + end + " \n",
	} {
		tr := read(t, text, trace.Options{})
		require.Equal(t, "100 60 20", jobs(t, tr), name)
		require.Equal(t, "1 a step of a job", skips(tr), name)
		require.Contains(t, tr.Warnings[0], "no column gives a job's processors", name)
	}
}

func TestSacctWithoutTimes(t *testing.T) {
	for _, text := range []string{"JobID|JobName|State\n7|a|COMPLETED\n", "JobID|Start|End\n7|1970-01-01T00:02:00|1970-01-01T00:03:00\n"} {
		_, err := trace.Read(t.Context(), "log", strings.NewReader(text), trace.Options{})
		require.ErrorContains(t, err, "it lacks Submit, Start or End; export it with `sacct ")
	}
}

func TestPBS(t *testing.T) {
	tr := load(t, "pbs.log", trace.Options{KeepText: true})
	require.Equal(t, "pbs", tr.Format)
	require.Equal(t, "90 500 60 long; 100 30 20 short", jobs(t, tr))
	require.Equal(t, []string{"2.head|12|500|300|0||bob|lab|271", "1.head|7|3600|3600|5||ann|lab|0"}, texts(t, tr))
	require.Equal(t, "2 not the end of a job, 1 never started, 1 an array as a whole", skips(tr))
}

func TestGridEngine(t *testing.T) {
	tr := load(t, "gridengine.txt", trace.Options{KeepText: true})
	require.Equal(t, "gridengine", tr.Format)
	require.Equal(t, "1700000000 40 20 all.q; 1700000005.25 0.5 1.5 gpu.q", jobs(t, tr))
	require.Equal(t, []string{"5.3|8|600|600||0|ann|lab|0", "6|1|0.5|||-5|bob|lab|137"}, texts(t, tr))
	require.Equal(t, "1 never started", skips(tr))
}
