package cli

import (
	"cmp"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/render"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/report"
	"github.com/lindley-sim/lindley/internal/atomicfile"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// The values of --format.
const (
	tableFormat = "table"
	jsonFormat  = "json"
	csvFormat   = "csv"
)

// An answer is a result with what it was made from. Only the table is needed.
type answer struct {
	table    *result.Table
	scenario *scenarios.Scenario
	replay   *study.ReplayInput
	jobs     *report.Watch // that has seen the jobs of the replay

	// A sweep has given its rows and checks away, and keeps these of them.
	sweep    *digest.Sweep
	stream   render.Stream
	failures []result.Check

	page   *digest.Page   // in place of the table's own digest
	screen *render.Screen // what a terminal shows in place of the page
	silent bool           // standard output has been used for something else
}

// show writes the report if one is wanted, the result to standard output, and
// its warnings to standard error. It returns errFailedCheck if a check failed.
func (a *app) show(cmd *cobra.Command, ans answer) error {
	if ans.page == nil && (a.report != "" || a.format == tableFormat) {
		ans.page = digest.Of(cmd.Name(), ans.table)
	}
	// The report goes first, as a closed pipe ends the program. If it fails, the result is still shown.
	var unreported error
	if a.report != "" {
		unreported = a.writeReport(cmd, ans)
	}
	a.progress.clear()
	if err := a.print(ans); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return cmp.Or(unreported, a.conclude(ans.table.Warnings, append(ans.failures, ans.table.Checks...)))
}

func (a *app) print(ans answer) error {
	switch {
	case ans.silent:
		return nil
	case ans.stream != nil:
		return ans.stream.Finish(ans.table)
	case a.format != tableFormat:
		return a.stream().Finish(ans.table)
	case ans.screen == nil:
		ans.screen = newScreen(os.Stdout)
		ans.screen.Page(ans.page)
	}
	_, err := ans.screen.WriteTo(os.Stdout)
	return err
}

// stream returns the writer of JSON or CSV, or nil if the table for people is wanted.
func (a *app) stream() render.Stream {
	switch a.format {
	case jsonFormat:
		return render.JSON(os.Stdout)
	case csvFormat:
		return render.CSV(os.Stdout)
	}
	return nil
}

// conclude comes after the result, so that warnings do not scroll out of sight.
func (a *app) conclude(warnings []string, checks []result.Check) error {
	screen := newScreen(os.Stderr)
	screen.Unwrapped = !isTerminal(os.Stderr) // a log is searched by the line
	for _, warning := range warnings {
		screen.Verdict("warning: ", result.Differs, warning)
	}
	// CSV has no place for the checks, and an exit code of 1 needs its reason.
	if a.format == csvFormat {
		screen.Failures(digest.Findings(checks))
	}
	_, _ = screen.WriteTo(os.Stderr) // there is nowhere left to complain
	if digest.Outcome(checks).Verdict == result.Fail {
		return errFailedCheck
	}
	return nil
}

func newScreen(out *os.File) *render.Screen {
	return &render.Screen{Colour: os.Getenv("NO_COLOR") == "" && isTerminal(out) && understandsColour()}
}

// understandsColour is false in the old console of Windows, which would print the escape codes.
func understandsColour() bool {
	return runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "" || os.Getenv("TERM") != ""
}

// createOutput begins the file that a flag names, or standard output if that is "-".
// It refuses to replace one of the command's inputs.
func createOutput(path string, inputs ...string) (*atomicfile.File, error) {
	if path == "-" {
		return atomicfile.Standard(), nil
	}
	if target, err := os.Stat(path); err == nil && target.Mode().IsRegular() {
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return nil, fmt.Errorf("%s is an input of this command, and would be lost; write to another file", path)
			}
		}
	}
	return atomicfile.Create(path)
}

// writeDocument writes what a command prints in place of a result: to the file
// of its --out or, without one, to standard output.
func writeDocument(path string, document []byte, inputs ...string) error {
	f, err := createOutput(cmp.Or(path, "-"), inputs...)
	if err != nil {
		return err
	}
	_, _ = f.Write(document) // Commit reports the error, which sticks
	return f.Commit()
}
