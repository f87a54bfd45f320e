package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/trace"
)

func (a *app) convertCommand() *cobra.Command {
	var (
		reading traceFlags
		out     string
	)
	cmd := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Turn a journal into native CSV, or a JMT model into a scenario",
		Long: `Turn a system's journal into a trace in native CSV: a row for each job, in order of arrival, with
times in seconds. Several files are read as one log, and - is standard input.

What was read, and each reason for skipping records, goes to standard error.

A model of the Java Modelling Tools (.jsimg or .jmva) becomes a scenario. Each feature that cannot
be carried over is named.`,
		Example: `  lindley convert haproxy.log.1.gz haproxy.log --out requests.csv
  sacct -a -X -P -S now-7days -o JobID,Partition,Submit,Start,End,NCPUS | lindley convert -
  lindley convert llm.csv --column 'service=0.005*GeneratedTokens'
  lindley convert model.jsimg --out model.yaml`,
	}
	cmd.Flags().Var(fileValue(&out), "out", "write to this file, not to standard output")
	reading.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			return usagef("convert needs a journal or a JMT model, or - for standard input")
		}
		if a.format == jsonFormat {
			fmt.Fprintln(os.Stderr, "warning: --format has no effect, since convert writes a trace as CSV and a scenario as YAML")
		}
		options := reading.options(cmd.Context(), a, "s")
		options.KeepText, options.ServiceOptional = true, true
		if model, ok := readMarkup(paths, &options); ok {
			return a.convertModel(paths, model, out)
		}
		return a.convertJournal(cmd, paths, options, out)
	}
	return cmd
}

// readMarkup returns the first input if it is XML, and otherwise leaves it to be read.
// An error in reading is left for the reader of journals to meet and explain.
func readMarkup(paths []string, options *trace.Options) (data []byte, ok bool) {
	const telling, maxModelBytes = 64, 64 << 20
	var in *bufio.Reader
	if paths[0] == "-" {
		in = bufio.NewReader(options.Stdin)
		options.Stdin = in
	} else {
		// What is read from a pipe is gone, so only a plain file is looked into.
		if info, err := os.Stat(paths[0]); err != nil || !info.Mode().IsRegular() {
			return nil, false
		}
		file, err := os.Open(paths[0])
		if err != nil {
			return nil, false
		}
		defer file.Close()
		in = bufio.NewReader(file)
	}
	head, _ := in.Peek(telling)
	text, _, _ := charset.Decode(head, "")
	// A line of syslog may start with its priority, as in <134>.
	if tag, opens := strings.CutPrefix(strings.TrimSpace(text), "<"); !opens || strings.IndexAny(tag, "0123456789") == 0 {
		return nil, false
	}
	data, err := io.ReadAll(io.LimitReader(in, maxModelBytes))
	return data, err == nil
}

func (a *app) convertModel(paths []string, model []byte, out string) error {
	if len(paths) > 1 {
		return usagef("convert takes one model at a time, so %q is one too many", paths[1])
	}
	text, warnings, err := scenarios.FromJMT(paths[0], model)
	if err != nil {
		return err
	}
	if err := writeDocument(out, text, paths...); err != nil {
		return err
	}
	return a.remark(nil, warnings)
}

func (a *app) convertJournal(cmd *cobra.Command, paths []string, options trace.Options, out string) error {
	file, err := createOutput(cmp.Or(out, "-"), paths...)
	if err != nil {
		return err
	}
	defer file.Close()
	jobs, err := trace.Load(cmd.Context(), paths, options)
	a.progress.clear()
	if err != nil {
		return err
	}
	defer jobs.Close()
	if err := jobs.WriteCSV(&untilDone{cmd.Context(), file}); err != nil {
		return fmt.Errorf("cannot write the trace: %w", err)
	}
	if err := file.Commit(); err != nil {
		return err
	}
	notes := append([]string{fmt.Sprintf("read %s as %s; jobs written: %d", jobs.Name, jobs.Format, jobs.Count)}, jobs.Notes...)
	for _, skip := range jobs.Skipped {
		notes = append(notes, fmt.Sprintf("skipped %d: %s (first at %s)", skip.Count, skip.Reason, skip.First))
	}
	if jobs.Servers > 0 {
		notes = append(notes, fmt.Sprintf("CSV has no place for the size of the machine; replay it with --servers %d", jobs.Servers))
	}
	if !jobs.HasService {
		jobs.Warnings = append(jobs.Warnings, "no column gives the service time; to add one, name or compute it with --column service=…")
	}
	return a.remark(notes, jobs.Warnings)
}

// remark puts what is said about a document on standard error.
func (a *app) remark(notes, warnings []string) error {
	screen := newScreen(os.Stderr)
	screen.Unwrapped = !isTerminal(os.Stderr)
	for _, note := range notes {
		screen.Paragraph("", note)
	}
	_, _ = screen.WriteTo(os.Stderr) // there is nowhere left to complain
	return a.conclude(warnings, nil)
}

// An untilDone is a writer that Ctrl-C stops.
type untilDone struct {
	ctx context.Context
	io.Writer
}

func (w *untilDone) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
