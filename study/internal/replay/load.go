package replay

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/internal/measured"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/trace"
)

// Load reads the logs at paths or, with none, the scenario's own trace, or else
// the embedded measurement. The scenario may be nil. Times come out in its unit.
func Load(ctx context.Context, s *scenarios.Scenario, paths []string, options trace.Options) (*trace.Trace, error) {
	options.Unit = time.Second
	var own scenarios.Trace
	if s != nil {
		unit, _ := units.Lookup(s.TimeUnit) // the second, if there is none
		nanosecond, _ := units.Lookup("ns")
		options.Unit = time.Duration(unit.Convert(1, nanosecond))
		options.ServiceOptional = options.ServiceOptional || !NeedsService(s.Model)
		own = s.Trace
	}
	switch {
	case len(paths) > 0:
		return trace.Load(ctx, paths, options)
	case own.Text != "":
		return trace.Read(ctx, own.Path, strings.NewReader(own.Text), options)
	case own.Path != "":
		return trace.Load(ctx, []string{own.Path}, options)
	}
	t, err := trace.Read(ctx, measured.Name, strings.NewReader(measured.Log), options)
	if err == nil {
		t.Notes = append(t.Notes, "this is the built-in log: a real HAProxy, measured under a synthetic workload; name a file to replay your own")
	}
	return t, err
}

// NeedsService reports whether some step takes its work from a job's service.
func NeedsService(m *network.Model) (needed bool) {
	for i := range m.Classes {
		network.EachStep(m.Classes[i].Steps, func(step network.Step) {
			use, ok := step.(network.Use)
			bare := func(s network.Station) bool { return s.Name == use.Station && !s.Service.Given() }
			needed = needed || ok && m.Classes[i].Traced() && !use.Service.Given() && slices.ContainsFunc(m.Stations, bare)
		})
	}
	return needed
}

// Account says what was read of a trace, and what was not.
func Account(t *trace.Trace) (notes, warnings []string) {
	notes = append([]string{fmt.Sprintf("read %s from %s (%s)", Count(t.Count, "job"), t.Name, t.Format)}, t.Notes...)
	warnings = append(warnings, t.Warnings...)
	for _, skip := range t.Skipped {
		warnings = append(warnings, fmt.Sprintf("skipped %s: %s (first at %s)", Count(skip.Count, "record"), skip.Reason, skip.First))
	}
	return notes, warnings
}
