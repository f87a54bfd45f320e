package cli

import (
	"context"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/trace"
)

// traceFlags say how to read a trace, where its content does not.
type traceFlags struct {
	given trace.Options
	unit  units.Unit
}

func traceFlagNames() []string {
	return []string{"input-format", "column", "time-unit", "where", "encoding", "date-order", "decimal", "skip-invalid"}
}

func (f *traceFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.given
	flags.SortFlags = false
	addChoice(cmd, flags, &o.Format, "input-format", "format of the trace (default: told from its content)", trace.Formats()...)
	flags.Var(pairsValue(&o.Columns, "FIELD=COLUMN"), "column", "column or expression that gives a field, as in arrival=Submit")
	flags.Var(&value{kind: "UNIT", set: func(text string) (err error) {
		f.unit, err = units.Parse(text)
		o.TimeUnit = length(f.unit)
		return err
	}}, "time-unit", "what a bare number in the trace means: ns, us, ms, s, min, h or d")
	_ = cmd.RegisterFlagCompletionFunc("time-unit", cobra.FixedCompletions(units.Names(), cobra.ShellCompDirectiveNoFileComp))
	flags.Var(pairsValue(&o.Where, "COLUMN=TEXT"), "where", "keep only the records with this text in a column")
	flags.StringVar(&o.Encoding, "encoding", "", "`NAME` of a legacy code page, such as cp1251")
	addChoice(cmd, flags, &o.DateOrder, "date-order", "dmy or mdy, for dates such as 03/04/2026", "dmy", "mdy")
	addChoice(cmd, flags, &o.Decimal, "decimal", "point or comma, for numbers such as 1,234", "point", "comma")
	flags.BoolVar(&o.SkipInvalid, "skip-invalid", false, "count unreadable rows as skipped, and go on")
}

func length(unit units.Unit) time.Duration {
	nanosecond, _ := units.Lookup("ns")
	return time.Duration(unit.Convert(1, nanosecond))
}

// options returns how to read a trace so that its times come out in the given unit.
func (f *traceFlags) options(ctx context.Context, a *app, timeUnit string) trace.Options {
	unit, _ := units.Lookup(timeUnit)
	o := f.given
	o.Unit, o.Progress, o.Stdin = length(unit), a.progress.reading(), &standardInput{ctx: ctx}
	scope := formula.Scope{AnyVariable: true, TimeUnit: unit}
	if o.TimeUnit != 0 {
		scope.TimeUnit = f.unit
	}
	o.Compile = func(expression string) ([]string, func([]float64) float64, error) {
		compiled, err := formula.Compile(expression, scope)
		if err != nil {
			return nil, nil, err
		}
		names := make([]string, len(compiled.Inputs))
		for i, input := range compiled.Inputs {
			names[i] = input.Name
		}
		return names, compiled.Eval, nil
	}
	return o
}

// standardInput gives up a read on Ctrl-C, which a read of os.Stdin does not.
type standardInput struct {
	ctx  context.Context
	pipe *io.PipeReader
}

func (in *standardInput) Read(p []byte) (int, error) {
	if in.pipe == nil {
		r, w := io.Pipe()
		in.pipe = r
		context.AfterFunc(in.ctx, func() { w.CloseWithError(in.ctx.Err()) })
		go func() {
			_, err := io.Copy(w, os.Stdin)
			w.CloseWithError(err)
		}()
	}
	return in.pipe.Read(p)
}
