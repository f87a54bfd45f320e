// Package cli holds the commands of lindley: their flags, their output and their exit codes.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/lindley-sim/lindley/internal/safetext"
)

// The exit codes.
const (
	exitDone        = 0
	exitFailedCheck = 1
	exitBadInput    = 2
	exitInterrupted = 130 // as a shell reports Ctrl-C
)

// errFailedCheck ends a command whose result, already shown, has a failed check.
var errFailedCheck = errors.New("a check failed")

// Main runs the command that the arguments name, and ends the process.
func Main() { os.Exit(execute(os.Args[1:])) }

func execute(args []string) int {
	// The first signal lets the work stop tidily, and a second ends it at once.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)

	a := newApp(args)
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	a.progress.clear()
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errFailedCheck):
		return exitFailedCheck
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "lindley: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(os.Stderr, "lindley:", safetext.Lines(err.Error()))
	if _, usage := errors.AsType[usageError](err); usage {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage and examples.\n", cmd.CommandPath())
	} else if text := hint(cmd); text != "" {
		fmt.Fprintln(os.Stderr, safetext.Line(text))
	}
	return exitBadInput
}
