// Package addresses replays an address trace through a model of memory. Such a
// trace can have billions of lines, so it is streamed and never kept.
package addresses

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace/reference"
)

// Replications matter only where the model draws random numbers. They all run at once.
const (
	defaultReplications = 10
	maxReplications     = 1000
)

const method = "replay"

// A Setup is a model and the trace to send through it.
type Setup struct {
	Input
	Model        standalone.Memory
	Seed         uint64
	Replications int
}

// Replay adds the figures, and an account of the lines, to a table.
func Replay(ctx context.Context, s Setup, table *result.Table) error {
	listeners := []standalone.Listener{s.Model.Listen(network.Options{Seed: s.Seed})}
	if listeners[0].Random() {
		if s.Replications > maxReplications {
			return fmt.Errorf("an address trace can have %d replications at most, not %d", maxReplications, s.Replications)
		}
		for i := 1; i < cmp.Or(s.Replications, defaultReplications); i++ {
			listeners = append(listeners, s.Model.Listen(network.Options{Seed: s.Seed, Replication: i}))
		}
	}
	parts, err := s.each(ctx, func(list []reference.Reference) error {
		for _, l := range listeners {
			if err := l.Take(list); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, p := range parts {
		table.Notes = append(table.Notes, fmt.Sprintf("read %d references from %s (%s); skipped %d", p.References, p.name, p.Format, p.Skipped))
		if p.Skipped > 0 {
			table.Warnings = append(table.Warnings, fmt.Sprintf("lines skipped as no references: %d; the first is %s", p.Skipped, p.FirstSkipped))
		}
	}
	return finish(listeners, table)
}

func finish(listeners []standalone.Listener, table *result.Table) error {
	sample := &tabulate.Sample{Method: method, Kind: result.Estimate, Replications: len(listeners), Random: listeners[0].Random()}
	var slices []result.Row
	for i, l := range listeners {
		tally, rows, err := l.Finish()
		if err != nil {
			return err
		}
		if sample.Add(i, tally, 1); i == 0 {
			slices = rows
		}
	}
	table.Rows = sample.Rows()
	if !table.Rows[0].Value.Defined() {
		table.Warnings = append(table.Warnings, "the trace is too short to give "+table.Rows[0].Metric)
	}
	for _, row := range slices {
		row.Method = method
		table.Rows = append(table.Rows, row)
	}
	if len(listeners) > 1 {
		table.Notes = append(table.Notes, fmt.Sprintf("the model draws random numbers, so there are %d replications; "+
			"intervals are 95%%, and the slices are those of the first", len(listeners)))
	}
	return nil
}
