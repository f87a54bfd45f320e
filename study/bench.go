package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/design"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// A bench is a scenario or a replay, set up to be tried at many settings.
type bench struct {
	base  variant
	trace *trace.Trace // nil until loaded
	unit  units.Unit
	// addresses is the digest of an address trace, which is read anew at each setting.
	addresses string
}

// A variant is the subject of a bench at one setting.
type variant struct {
	scenario *scenarios.Scenario // empty in a replay through a single queue
	replay   *ReplayInput        // nil unless there is a trace
}

func newBench(s *scenarios.Scenario, in *ReplayInput) (*bench, error) {
	switch {
	case in != nil && s != nil && in.Scenario != nil && in.Scenario != s:
		return nil, errors.New("two scenarios are given; keep one")
	case in != nil:
		own := *in
		own.Scenario = cmp.Or(in.Scenario, s)
		in, s = &own, cmp.Or(own.Scenario, new(scenarios.Scenario))
	case s == nil:
		return nil, errors.New("there is neither a scenario nor a trace")
	case traced(s):
		in = &ReplayInput{Scenario: s}
	}
	// A point is known by its parameters, among which there is room for one load.
	if _, taken := s.Params["load"]; taken && in != nil && in.Load != 0 {
		return nil, fmt.Errorf("%s has a parameter load of its own; change that with --set load=X, and leave out --load", s.Name)
	}
	unit, _ := units.Lookup(s.TimeUnit) // the second, if there is none
	return &bench{base: variant{s, in}, unit: unit}, nil
}

// load reads the trace, if there is one, once for all settings.
func (b *bench) load(ctx context.Context) (err error) {
	if in := b.base.replay; in != nil && b.base.scenario.Standalone != nil {
		b.addresses, err = digestAddresses(ctx, *in)
	} else if in != nil {
		b.trace, err = replay.Load(ctx, in.withLoggedJobs().Scenario, in.Paths, in.Reading)
	}
	return err
}

func (b *bench) close() {
	if b.trace != nil {
		_ = b.trace.Close() // it was only read
	}
}

// table returns the heading of a result.
func (b *bench) table(options Options) *result.Table {
	s := b.base.scenario
	table := newTable(s.Name, s.TimeUnit, b.base.params(), options.plan(s).Seed)
	if b.trace != nil {
		table.Scenario = cmp.Or(s.Name, b.trace.Name)
		table.Notes, _ = replay.Account(b.trace) // each point brings the warnings
	}
	return table
}

// names lists what can be varied.
func (b *bench) names() []string {
	names := slices.Collect(maps.Keys(b.base.scenario.Params))
	for _, k := range b.base.knobs() {
		names = append(names, k.name)
	}
	slices.Sort(names)
	return names
}

func (b *bench) checkName(name string) error {
	switch known := b.names(); {
	case slices.Contains(known, name):
		return nil
	case len(known) == 0:
		return fmt.Errorf("%s has no parameter %q; declare it under params, and use it in place of a number", b.base.scenario.Name, name)
	default:
		return fmt.Errorf("there is no parameter %q; %s", name, suggest.Hint(name, known))
	}
}

// axis reads a parameter and its values. If they are to be picked from a range
// rather than stepped through, they are whole only for what may be a count.
func (b *bench) axis(text string, picked bool) (*design.Axis, error) {
	a, err := design.ParseAxis(text, b.unit)
	if err != nil {
		return nil, err
	}
	if own, ok := b.base.scenario.Params[a.Name]; picked && ok {
		a.Suit(own.Number == math.Trunc(own.Number))
	} else if picked {
		a.Suit(slices.Contains([]string{"servers", "terminals", "memory"}, a.Name))
	}
	return a, b.checkName(a.Name)
}

// with returns the subject at a setting.
func (b *bench) with(set map[string]string) (v variant, err error) {
	v, set = b.base, maps.Clone(set)
	if v.replay != nil {
		v.replay = new(*v.replay)
	}
	for _, k := range v.knobs() {
		if text, ok := set[k.name]; ok {
			if err := k.set(text); err != nil {
				return v, fmt.Errorf("%s cannot be %s: %w", k.name, text, err)
			}
			delete(set, k.name)
		}
	}
	if len(set) > 0 {
		if v.scenario, err = v.scenario.With(set); err == nil && v.replay != nil {
			v.replay.Scenario = v.scenario
		}
	}
	return v, err
}

// asGiven returns a setting that could not be worked out as parameters.
func (b *bench) asGiven(set map[string]string) result.Params {
	params := result.Params{}
	for name, text := range set {
		if x, err := b.unit.Duration(text); err == nil {
			params[name] = result.Param{Number: x}
		} else {
			params[name] = result.Param{Word: text}
		}
	}
	return params
}

// params returns the scenario's parameters, and each setting of a replay that is given.
func (v variant) params() result.Params {
	params := result.Params{}
	maps.Copy(params, v.scenario.Params)
	for _, k := range v.knobs() {
		if value := k.get(); value != (result.Param{}) || k.name == "think" && v.replay.Queue.Terminals > 0 {
			params[k.name] = value
		}
	}
	return params
}

// A knob is a setting of a replay that can be varied like a parameter.
type knob struct {
	name   string
	number *float64
	count  *int
	word   *string
}

func (v variant) knobs() []knob {
	in := v.replay
	if _, taken := v.scenario.Params["load"]; in == nil || taken || v.scenario.Standalone != nil {
		return nil
	}
	knobs := []knob{{name: "load", number: &in.Load}}
	if q := &in.Queue; in.Scenario == nil {
		knobs = append(knobs,
			knob{name: "servers", number: &q.Servers}, knob{name: "discipline", word: &q.Discipline}, knob{name: "speed", number: &q.Speed},
			knob{name: "terminals", count: &q.Terminals}, knob{name: "think", number: &q.Think}, knob{name: "memory", count: &q.Memory},
			knob{name: "quantum", number: &q.Quantum})
	}
	return knobs
}

func (k knob) set(text string) error {
	if k.word != nil {
		*k.word = strings.ToLower(text)
		return nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if k.name == "think" || k.name == "quantum" {
		x, err = units.Unit{}.Duration(text)
	}
	switch {
	case err != nil || !(x > 0 || x == 0 && k.name == "think"):
		return errors.New("give a number above 0")
	case k.name == "servers" && x != math.Trunc(x):
		return errors.New("give a whole number, or inf")
	case k.number != nil:
		*k.number = x
	case x != math.Trunc(x) || x > math.MaxInt32:
		return errors.New("give a whole number")
	default:
		*k.count = int(x)
	}
	return nil
}

func (k knob) get() result.Param {
	switch {
	case k.word != nil:
		return result.Param{Word: *k.word}
	case k.count != nil:
		return result.Param{Number: float64(*k.count)}
	}
	return result.Param{Number: *k.number}
}

// replayed replays the bench's trace through a variant.
func (b *bench) replayed(ctx context.Context, v variant, options Options) (*result.Table, error) {
	if v.scenario.Standalone != nil {
		options.Progress = nil
		return replayAddresses(ctx, *v.replay, options)
	}
	in, plan := v.replay.withLoggedJobs(), options.plan(v.scenario)
	setup := replay.Setup{Scenario: in.Scenario, Queue: replay.Queue(in.Queue), Load: in.Load, Replications: plan.Replications, Workers: plan.Workers, Brief: true}
	if err := setup.Check(); err != nil {
		return nil, err
	}
	table := newTable("", v.scenario.TimeUnit, nil, plan.Seed)
	return table, replay.Run(ctx, b.trace, setup, table)
}
