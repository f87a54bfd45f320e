package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/design"
	"github.com/lindley-sim/lindley/study/internal/folder"
	"github.com/lindley-sim/lindley/study/internal/sweep"
)

// SweepInput is an experiment: a scenario or a replay, and the points to try it at.
type SweepInput struct {
	Scenario *scenarios.Scenario
	// Replay, if set, makes each point a replay. Its load can then be varied and,
	// without a scenario, each setting of its queue, by its name in lower case.
	Replay *ReplayInput
	// Mode is what is done at each point: "run" (the default), "solve" or "validate".
	Mode string

	// Vary has NAME=VALUES for each parameter, as in "users=1,2,4",
	// "users=10:100:10", "size=1:64:x2" or "rate=1:1000:log7". The last changes fastest.
	Vary []string
	// Sample, if given, takes a Latin hypercube of that size in place of the full grid.
	Sample int
	// Points names a CSV file with a point in each row, to be crossed with Vary.
	Points string
	// Baseline, if given, adds rows for the difference between each point and the
	// one that has these values and is otherwise the same.
	Baseline map[string]string

	// Dir is a folder that keeps each finished point, so that none is computed
	// twice. With neither a Scenario nor a Replay, the result is what it holds.
	Dir string
	// Shards, if given, deals the points out in turn, and only those of Shard,
	// counted from 0, are computed.
	Shard, Shards int
	// Delegate, if set, is called before anything is computed, to have other
	// processes fill Dir. It is told the number of points, and can ask at any time
	// which of them the folder lacks. What it leaves undone is computed here.
	Delegate func(ctx context.Context, points int, missing func() []int) error

	// Each, if set, gets the rows and checks of each point in turn, under the
	// heading of the whole. The result is then without them, and memory is bounded.
	Each func(point *result.Table) error
}

// Sweep tries a scenario or a replay at every point of an experiment. A point
// has the figures that it would have on its own, whatever the others are and
// however the work is split, and all points share their random numbers.
//
// A point that is overloaded or invalid is no error. It gets a warning, and a
// check whose method is "sweep".
func Sweep(ctx context.Context, in SweepInput, options Options) (*result.Table, error) {
	if in.Scenario == nil && in.Replay == nil && in.Dir != "" {
		return readSweep(ctx, &in)
	}
	b, err := newBench(in.Scenario, in.Replay)
	if err != nil {
		return nil, err
	}
	defer b.close()
	plan := options.plan(b.base.scenario)
	if err := cmp.Or(in.check(b), plan.Check()); err != nil {
		return nil, err
	}
	s := &sweep.Sweep{Baseline: in.Baseline, Shard: in.Shard, Shards: in.Shards, Workers: options.Workers, Progress: options.reporter()}
	if s.Design, err = in.design(b, plan.Seed); err != nil {
		return nil, err
	}
	if err := b.load(ctx); err != nil {
		return nil, err
	}
	options.JobsOut, options.Progress = nil, nil
	s.Resolve = func(set map[string]string) sweep.Case { return b.caseAt(set, &in, options) }
	out := &sweep.Output{Table: b.table(options), Each: in.Each, Names: s.Design.Names}
	out.Table.Params, out.Table.Warnings = fixedParams(out.Table.Params, s), s.Design.Warnings
	if in.Dir != "" {
		if s.Folder, err = b.openFolder(ctx, in.Dir, in.Mode, options, out.Table); err != nil {
			return nil, err
		}
		defer s.Folder.Close()
	}
	if in.Delegate != nil && (s.Folder == nil || !s.Folder.Foreign) {
		if err := in.Delegate(ctx, s.Design.Len(), s.Missing()); err != nil {
			return nil, err
		}
	}
	if err := s.Run(ctx, out); err != nil {
		return nil, err
	}
	if err := out.Finish(in.Shards <= 1); err != nil {
		return nil, err
	}
	return out.Table, nil
}

func (in *SweepInput) check(b *bench) error {
	in.Mode = cmp.Or(in.Mode, runMode)
	switch modes := []string{runMode, solveMode, validateMode}; {
	case !slices.Contains(modes, in.Mode):
		return fmt.Errorf("the mode must be one of %s, not %q", strings.Join(modes, ", "), in.Mode)
	case in.Mode == solveMode && b.base.replay != nil:
		return errors.New("a trace cannot be solved, and its replay has the formulas that apply beside it; leave out the mode")
	case in.Shards < 0 || in.Shard < 0 || in.Shard >= max(in.Shards, 1):
		return fmt.Errorf("there is no shard %d of %d; they count from 0", in.Shard, in.Shards)
	}
	for _, name := range slices.Sorted(maps.Keys(in.Baseline)) {
		if err := b.checkName(name); err != nil {
			return fmt.Errorf("the baseline: %w", err)
		}
	}
	return nil
}

func (in *SweepInput) design(b *bench, seed uint64) (_ *design.Design, err error) {
	axes := make([]*design.Axis, len(in.Vary))
	for i, text := range in.Vary {
		if axes[i], err = b.axis(text, in.Sample > 0); err != nil {
			return nil, err
		}
	}
	var table *design.Table
	if in.Points != "" {
		if table, err = design.ReadTable(in.Points, b.names()); err != nil {
			return nil, err
		}
	}
	return design.New(table, axes, in.Sample, seed)
}

// fixedParams leaves out the varied parameters, and those that follow from them.
func fixedParams(params result.Params, s *sweep.Sweep) result.Params {
	fixed, n := sweep.Fixed(params, s.Design.Names), s.Design.Len()
	for _, i := range [...]int{0, n / 3, n / 2, n - 1} {
		if c := s.Resolve(s.Design.Point(i)); c.Invalid == "" {
			maps.DeleteFunc(fixed, func(name string, value result.Param) bool { return c.Params[name] != value })
		}
	}
	return fixed
}

func readSweep(ctx context.Context, in *SweepInput) (*result.Table, error) {
	f, err := folder.Read(in.Dir)
	if err != nil {
		return nil, err
	}
	out := &sweep.Output{Table: newTable(f.Name, f.TimeUnit, nil, f.Seed), Each: in.Each}
	out.Table.Version = f.Engine
	if err := out.AddFolder(ctx, f); err != nil {
		return nil, err
	}
	return out.Table, out.Finish(false)
}
