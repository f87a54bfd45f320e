package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/report"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/study"
)

// offerReports gives --report to each command that yields a result.
func (a *app) offerReports(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		if !slices.Contains([]string{"scenarios", "schema", "convert"}, cmd.Name()) {
			cmd.Flags().Var(fileValue(&a.report), "report", "also write the result, with pictures, as one HTML page")
		}
	}
	root.PersistentPreRunE = a.checkReport
}

// checkReport finds out before the work, not after it, if the page cannot be written.
func (a *app) checkReport(cmd *cobra.Command, args []string) (err error) {
	switch a.report {
	case "":
		return nil
	case "-":
		return usagef("--report needs a file, since the result takes standard output")
	}
	inputs := slices.Clone(args)
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if path := f.Value.String(); f.Name != "report" && f.Value.Type() == "FILE" {
			if inputs = append(inputs, path); filepath.Clean(path) == filepath.Clean(a.report) {
				err = usagef("--report and --%s name the same file", f.Name)
			}
		}
	})
	if info, missing := os.Stat(a.report); err != nil || missing == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return err // a pipe cannot be opened twice
	}
	f, err := createOutput(a.report, inputs...)
	if err == nil {
		f.Close()
	}
	return err
}

func (a *app) writeReport(cmd *cobra.Command, ans answer) error {
	f, err := createOutput(a.report)
	if err != nil {
		return err
	}
	defer f.Close()
	in := report.Input{
		Command: cmd.Name(), CommandLine: "lindley " + safetext.Shell(a.args...), Table: ans.table, Page: ans.page,
		Scenario: ans.scenario, Replay: ans.replay, Jobs: ans.jobs, Sweep: ans.sweep, Options: study.Options{Progress: a.progress.study()},
	}
	if workers := cmd.Flags().Lookup("workers"); workers != nil && workers.Changed {
		_ = countValue(&in.Options.Workers, maxWorkers).Set(workers.Value.String()) // it has been accepted once
	}
	if err := report.Write(cmd.Context(), f, in); err != nil {
		return err
	}
	return f.Commit()
}
