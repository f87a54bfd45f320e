package cli

import (
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lindley-sim/lindley/sim/result"
)

// repository leads from this folder to the root.
const repository = "../../../../"

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lindley": Main}) }

func TestScripts(t *testing.T) { testscript.Run(t, scripts("testdata/script")) }

func scripts(dir string) testscript.Params {
	return testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "row": row, "verdict": verdict, "fits": fits},
	}
}

// exits CODE PROGRAM ARGUMENT... runs a program, which must end with that code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func printed(ts *testscript.TestScript) (table result.Table) {
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &table))
	return table
}

// row CLASS RESOURCE METRIC METHOD [VALUE [TOLERANCE]] finds a row in the JSON
// last printed. METHOD may be a kind, and the tolerance is relative.
func row(ts *testscript.TestScript, negated bool, args []string) {
	numbers := []float64{math.NaN(), 1e-9}
	for i, text := range args[4:] {
		var err error
		numbers[i], err = strconv.ParseFloat(text, 64)
		ts.Check(err)
	}
	want, found := numbers[0], false
	for _, r := range printed(ts).Rows {
		if r.Class == args[0] && r.Resource == args[1] && r.Metric == args[2] && (r.Method == args[3] || string(r.Kind) == args[3]) {
			got := r.Value.Float()
			ts.Logf("%s %s: %v", r.Method, r.Kind, got)
			found = found || len(args) == 4 || got == want || math.Abs(got/want-1) <= numbers[1]
		}
	}
	if found == negated {
		ts.Fatalf("row found: %v", found)
	}
}

// verdict CLASS RESOURCE METRIC METHOD VERDICT finds a check in the JSON last printed.
func verdict(ts *testscript.TestScript, negated bool, args []string) {
	found := false
	for _, c := range printed(ts).Checks {
		if c.Class == args[0] && c.Resource == args[1] && c.Metric == args[2] && (c.Method == args[3] || string(c.Kind) == args[3]) {
			ts.Logf("%s: %s", c.Verdict, c.Reason)
			found = found || string(c.Verdict) == args[4]
		}
	}
	if found == negated {
		ts.Fatalf("check found: %v", found)
	}
}

// fits requires that no line last printed is wider than 100 columns.
func fits(ts *testscript.TestScript, _ bool, _ []string) {
	for line := range strings.SplitSeq(ts.ReadFile("stdout"), "\n") {
		if n := utf8.RuneCountInString(line); n > 100 {
			ts.Fatalf("%d columns: %s", n, line)
		}
	}
}
