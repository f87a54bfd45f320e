package study

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/folder"
	"github.com/lindley-sim/lindley/study/internal/judge"
	"github.com/lindley-sim/lindley/study/internal/replicate"
	"github.com/lindley-sim/lindley/study/internal/sweep"
	"github.com/lindley-sim/lindley/trace"
)

// What a sweep does at each point.
const (
	runMode      = "run"
	solveMode    = "solve"
	validateMode = "validate"
)

// sweepFamily is the number of points that share the chance of a false alarm. It
// is fixed, since a point's verdicts must not depend on the others.
const sweepFamily = 1000

// caseAt readies one point of a sweep.
func (b *bench) caseAt(set map[string]string, in *SweepInput, options Options) sweep.Case {
	v, err := b.with(set)
	if err != nil {
		return sweep.Case{Params: b.asGiven(set), Key: sweep.Settings(set), Invalid: err.Error()}
	}
	c := sweep.Case{Params: v.params()}
	c.Key = sweep.Label(c.Params) + "; " + b.runLength(options.plan(v.scenario), in.Mode)
	c.Compute = func(ctx context.Context, workers int) (*folder.Point, error) {
		options := options
		options.Workers = workers
		p, err := b.compute(ctx, v, in, options)
		if err != nil && !external(ctx, err) {
			return &folder.Point{Invalid: err.Error()}, nil
		}
		return p, err
	}
	return c
}

// external reports whether an error has its cause outside the model, so that
// another try might not meet it.
func external(ctx context.Context, err error) bool {
	_, ofFile := errors.AsType[*fs.PathError](err)
	return ofFile || ctx.Err() != nil
}

func (b *bench) compute(ctx context.Context, v variant, in *SweepInput, options Options) (_ *folder.Point, err error) {
	p, mode := new(folder.Point), in.Mode
	var table *result.Table
	var outcome *replicate.Outcome
	switch {
	case v.replay != nil:
		table, err = b.replayed(ctx, v, options)
	case mode == solveMode:
		table, err = Solve(ctx, v.scenario, options)
		subject, _ := subjectOf(v.scenario)
		p.Overloaded = len(subject.Overloads) > 0
	default:
		if outcome, err = simulate(ctx, v.scenario, options); err != nil {
			return nil, err
		}
		if table = tableOf(v.scenario, options, outcome, false); mode == validateMode {
			// Expected values were written for one point only.
			err = judgeOutcome(ctx, table, v.scenario, outcome, nil, judge.FalseAlarms/sweepFamily)
		}
	}
	if err != nil {
		return nil, err
	}
	p.Rows, p.Warnings = table.Rows, table.Warnings
	// Unless verdicts are asked for, only a failure is worth one: a what-if is meant to differ from its log.
	p.Checks = slices.DeleteFunc(table.Checks, func(c result.Check) bool {
		return c.Verdict != result.Fail && (mode != validateMode || judge.IsAudit(c))
	})
	if outcome != nil {
		if p.Overloaded = outcome.Overloaded; in.Dir != "" || len(in.Baseline) > 0 {
			p.Spreads = outcome.Sample.Spreads(p.Rows)
		}
	}
	return p, nil
}

// runLength words the parts of a plan, other than the seed, that figures depend on.
func (b *bench) runLength(plan replicate.Plan, mode string) string {
	var parts []string
	add := func(name string, value float64) {
		if value > 0 && mode != solveMode {
			parts = append(parts, name+" "+result.Of(value).String())
		}
	}
	add("replications", float64(plan.Replications))
	if b.base.replay == nil {
		add("jobs", float64(plan.Jobs))
		add("duration", plan.Duration)
		add("precision", plan.Precision)
	}
	if parts == nil {
		return "the default"
	}
	return strings.Join(parts, ", ")
}

// openFolder opens the folder of a sweep, and adds to the table what the user must know of it.
func (b *bench) openFolder(ctx context.Context, path, mode string, options Options, table *result.Table) (*folder.Folder, error) {
	s := b.base.scenario
	m := folder.Manifest{
		Engine: Version, Name: table.Scenario, TimeUnit: table.TimeUnit, Mode: mode, Seed: table.Seed,
		RunLength: b.runLength(options.plan(s), mode), Scenario: s.Text(), Trace: b.addresses, Fixed: table.Params,
	}
	if m.Scenario == "" && s.Model != nil {
		return nil, errors.New("a folder needs a scenario that was read from a file, so that it can tell when that changes")
	}
	var err error
	if b.trace != nil {
		if m.Trace, err = fingerprint(ctx, b.trace); err != nil {
			return nil, err
		}
	}
	f, err := folder.Open(path, m)
	if err != nil {
		return nil, err
	}
	if table.Version = f.Engine; f.Foreign {
		table.Warnings = append(table.Warnings, fmt.Sprintf("the engine has changed: these points are those of version %s, and this is %s", f.Engine, Version))
	}
	for _, name := range slices.Sorted(maps.Keys(f.Fixed)) {
		if now, ok := table.Params[name]; ok && now != f.Fixed[name] {
			table.Warnings = append(table.Warnings, fmt.Sprintf("the scenario has changed since %s was begun: %s was %s and is now %s, "+
				"so the earlier points are kept apart and not reused", path, name, f.Fixed[name], now))
		}
	}
	return f, nil
}

// fingerprint hashes a trace as it was read, which covers the way of reading it too.
func fingerprint(ctx context.Context, t *trace.Trace) (string, error) {
	hash := sha256.New()
	fmt.Fprintf(hash, "%d %q %q\n", t.Servers, t.Classes, t.Fields)
	var r trace.Record
	var bits []byte
	for cursor := t.Cursor(); ctx.Err() == nil; {
		if err := cursor.Read(&r); errors.Is(err, io.EOF) {
			return fmt.Sprintf("%x", hash.Sum(nil)), nil
		} else if err != nil {
			return "", err
		}
		bits = bits[:0]
		for _, list := range [...][]float64{{r.Arrival, r.Service, r.Wait, r.Response, float64(r.Class)}, r.Fields} {
			for _, x := range list {
				if math.IsNaN(x) {
					x = math.NaN() // processors differ in the bits of theirs
				}
				bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(x))
			}
		}
		hash.Write(bits)
	}
	return "", ctx.Err()
}
