package trace_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/trace"
)

// columns returns the options of some flags --column.
func columns(flags ...string) trace.Options {
	opts := trace.Options{Columns: map[string]string{}, Compile: compile}
	for _, flag := range flags {
		key, text, _ := strings.Cut(flag, "=")
		opts.Columns[key] = text
	}
	return opts
}

func compile(text string) ([]string, func([]float64) float64, error) {
	f, err := formula.Compile(text, formula.Scope{AnyVariable: true})
	if err != nil {
		return nil, nil, err
	}
	var names []string
	for _, input := range f.Inputs {
		names = append(names, input.Name)
	}
	return names, f.Eval, nil
}

func read(tb testing.TB, text string, opts trace.Options) *trace.Trace {
	tb.Helper()
	tr, err := trace.Read(tb.Context(), "log", strings.NewReader(text), opts)
	require.NoError(tb, err)
	tb.Cleanup(func() { require.NoError(tb, tr.Close()) })
	return tr
}

func records(tb require.TestingT, tr *trace.Trace) (all []trace.Record) {
	for c := tr.Cursor(); ; {
		var r trace.Record
		err := c.Read(&r)
		if errors.Is(err, io.EOF) {
			require.Len(tb, all, int(tr.Count))
			return all
		} else if err != nil {
			require.NoError(tb, err)
		}
		r.Fields = slices.Clone(r.Fields)
		all = append(all, r)
	}
}

// jobs describes each job as its arrival, service, wait and class.
func jobs(tb testing.TB, tr *trace.Trace) string {
	tb.Helper()
	var lines []string
	for _, r := range records(tb, tr) {
		line := fmt.Sprintf("%s %v %v", tr.AppendTime(nil, r.Arrival), r.Service, r.Wait)
		if len(tr.Classes) > 0 {
			line += " " + tr.Classes[r.Class]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// texts describes each job as its id and columns.
func texts(tb testing.TB, tr *trace.Trace) (lines []string) {
	tb.Helper()
	for c := tr.Cursor(); c.Read(new(trace.Record)) == nil; {
		line := string(c.ID())
		for i := range tr.Columns {
			line += "|" + string(c.Column(i))
		}
		lines = append(lines, line)
	}
	return lines
}

// load reads a file in testdata.
func load(tb testing.TB, name string, opts trace.Options) *trace.Trace {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(tb, err)
	return read(tb, string(data), opts)
}
