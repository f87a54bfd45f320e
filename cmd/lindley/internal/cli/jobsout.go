package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// jobsOut is the file that gets a line for each job.
type jobsOut struct {
	path string
}

func (j *jobsOut) register(cmd *cobra.Command) {
	cmd.Flags().Var(fileValue(&j.path), "jobs-out", "write every job's times as CSV; - prints them in place of the result")
}

// around does a study with the file open, and keeps the file only if the study succeeds.
func (j *jobsOut) around(options study.Options, inputs []string, do func(study.Options) (*result.Table, error)) (*result.Table, error) {
	if j.path == "" {
		return do(options)
	}
	f, err := createOutput(j.path, inputs...)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if options.JobsOut == nil {
		options.JobsOut = f
	} else {
		options.JobsOut = io.MultiWriter(f, options.JobsOut)
	}
	table, err := do(options)
	if err != nil {
		return nil, err
	}
	return table, f.Commit()
}

// replacesResult reports whether the jobs have taken standard output.
func (j *jobsOut) replacesResult() bool { return j.path == "-" }
