package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/addresses"
	"github.com/lindley-sim/lindley/study/internal/replicate"
)

// standaloneSubject returns what is to be replicated of a model that is no network.
func standaloneSubject(m standalone.Model) replicate.Subject {
	return replicate.Subject{
		Start:  func(options network.Options) (standalone.Replica, error) { return m.Start(options), nil },
		Settle: m.WarmUp, Remarks: m.Notes,
	}
}

// addressSetup checks what is asked of a model that is no network, and says where its trace is.
func addressSetup(in ReplayInput) (addresses.Setup, error) {
	s := in.Scenario
	m, ok := s.Standalone.(standalone.Memory)
	var err error
	switch {
	case !ok:
		err = fmt.Errorf("the model of %s takes no trace; simulate it with run", s.Name)
	case in.Queue != Queue{} || in.Load != 0:
		err = errors.New("an address trace has no servers and no load; change the scenario's parameters instead")
	case in.Reading.Format != "" || len(in.Reading.Columns)+len(in.Reading.Where) > 0:
		err = errors.New("an address trace has no columns, and its format is told from its content; leave those settings out")
	case len(in.Paths) == 0 && s.Trace == scenarios.Trace{}:
		err = fmt.Errorf("%s needs an address trace to replay; name one, or simulate it with run", s.Name)
	}
	return addresses.Setup{Model: m, Input: addresses.Input{Paths: in.Paths, Own: s.Trace, Stdin: in.Reading.Stdin}}, err
}

// replayAddresses sends an address trace through a model of memory.
func replayAddresses(ctx context.Context, in ReplayInput, options Options) (*result.Table, error) {
	s, plan := in.Scenario, options.plan(in.Scenario)
	setup, err := addressSetup(in)
	if err = cmp.Or(err, plan.Check()); err != nil {
		return nil, err
	}
	if options.JobsOut != nil {
		return nil, errors.New("an address trace has no jobs to write out")
	}
	setup.Seed, setup.Replications, setup.Progress = plan.Seed, plan.Replications, plan.Progress
	table := newTable(s.Name, s.TimeUnit, maps.Clone(s.Params), plan.Seed)
	for _, name := range setup.Model.Idle() {
		if _, changed := s.Changed()[name]; changed {
			table.Warnings = append(table.Warnings, name+" changes nothing here, since the references come from a trace")
		}
		delete(table.Params, name)
	}
	if err := addresses.Replay(ctx, setup, table); err != nil {
		return nil, err
	}
	return table, nil
}

// digestAddresses reads an address trace ahead of a sweep or a search, so that a
// fault in it is found at once and a change to it is noticed.
func digestAddresses(ctx context.Context, in ReplayInput) (string, error) {
	setup, err := addressSetup(in)
	if err != nil {
		return "", err
	}
	return setup.Digest(ctx)
}
