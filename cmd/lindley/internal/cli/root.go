package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/study"
)

// An app is what the commands share.
type app struct {
	args     []string // as typed, less the program's name
	format   string
	report   string // the path of the page, if one is wanted
	progress *progress
}

func newApp(args []string) *app {
	return &app{args: args, format: tableFormat, progress: newProgress(os.Stderr)}
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "lindley",
		Short: "A queueing simulator whose answers are checked against theory",
		Long: `Lindley tells how long jobs will wait on a system, and why to believe it. It simulates the
system or replays a measured trace through it, and sets the outcome beside queueing theory and
beside what the real system recorded.

Exit codes: 0 done, 1 a check failed, 2 bad input or usage.`,
		Example: `  lindley replay                       # a measured log, replayed and checked
  lindley replay jobs.csv --servers 8  # what if there were eight servers?
  lindley scenarios                    # the models that come with Lindley
  lindley validate central-server      # simulation against theory`,
		Version:       study.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlag)
	addChoice(root, root.PersistentFlags(), &a.format, "format", "table, json or csv", tableFormat, jsonFormat, csvFormat)
	root.AddCommand(
		a.replayCommand(),
		a.inspectCommand(),
		a.calibrateCommand(),
		a.runCommand(),
		a.solveCommand(),
		a.validateCommand(),
		a.sweepCommand(),
		a.searchCommand(),
		a.scenariosCommand(),
		a.schemaCommand(),
		a.convertCommand(),
	)
	a.offerReports(root)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(lindley completion bash)\n  lindley completion fish > ~/.config/fish/completions/lindley.fish"
	}
	return root
}

// A usageError is a mistake on the command line, to which the help has the answer.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func explainFlag(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return usagef("--%s %s: %w", invalid.GetFlag().Name, invalid.GetValue(), invalid.Unwrap())
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError{err}
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	typed := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed = letters
	}
	if nearest, likely := suggest.Nearest(typed, names); likely {
		return usagef("%w; did you mean --%s?", err, nearest)
	}
	return usageError{err}
}

// oneArgument accepts exactly one argument, and otherwise says what is wanted.
func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return usagef("%s needs %s", cmd.Name(), what)
		case len(args) > 1:
			return usagef("%s takes one argument, so %q is one too many", cmd.Name(), args[1])
		}
		return nil
	}
}

// firstGiven returns the first of the flags that is on the command line, or "".
func firstGiven(cmd *cobra.Command, names ...string) string {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			return name
		}
	}
	return ""
}

// hide keeps flags out of the help of a command that accepts them but has no use for them.
func hide(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().Lookup(name).Hidden = true
	}
}
