package replay

import (
	"cmp"
	"context"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/jobsout"
	"github.com/lindley-sim/lindley/study/internal/parallel"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// Method is that of the rows of a replay.
const Method = "replay"

const (
	batches   = 20 // of a single replication that draws random numbers
	minBatch  = 25 // jobs; fewer are too few to be independent
	maxGroups = 50 // further replications share these, which keeps memory constant
)

// A take is one replication.
type take struct {
	stretches []*network.Tally
	drain     *network.Tally // what came after a terminal found no job left
	random    bool
}

// NoIntervals is the note of a replay whose figures are random by an unknown amount.
const NoIntervals = "the model draws random numbers, and the trace is too short for intervals; --replications gives them"

// play replays the trace: once, or as often as was asked if chance plays a part.
func (p *playback) play(ctx context.Context) error {
	p.sample = &tabulate.Sample{Method: Method, Kind: result.Estimate}
	p.window = p.sample
	if p.closed {
		p.window = &tabulate.Sample{Method: Method, Kind: result.Estimate}
	}
	first, err := p.playFirst(ctx)
	if err != nil {
		return err
	}
	if p.enter(first); !first.random || p.Replications < 2 {
		return nil
	}
	return parallel.InOrder(ctx, p.Replications-1, parallel.Workers(p.Workers), 1,
		func(ctx context.Context, i int) (*take, error) {
			return p.playOne(ctx, network.Options{Replication: 1 + i})
		},
		func(i int, t *take) error {
			p.enter(t)
			p.Progress("replicating", float64(2+i)/float64(p.Replications))
			return nil
		})
}

func (p *playback) playFirst(ctx context.Context) (*take, error) {
	if p.JobsOut == nil {
		return p.playOne(ctx, network.Options{})
	}
	out := jobsout.New(p.JobsOut, p.feed.Describer())
	t, err := p.playOne(ctx, network.Options{Observe: out.Observe})
	return t, cmp.Or(err, out.Close())
}

func (p *playback) playOne(ctx context.Context, options network.Options) (*take, error) {
	t, source, jobs := new(take), p.feed.Source(), p.feed.Trace.Count-p.survey.skipped
	if !p.survey.taken {
		source.survey, p.survey.taken = p.survey, true
	}
	options.Seed, options.Source = p.table.Seed, source
	options.Watch = func() error {
		if options.Replication == 0 {
			p.Progress("replaying", float64(source.read)/float64(jobs))
		}
		return ctx.Err()
	}
	run, err := network.Start(p.model, options)
	if err != nil {
		return nil, err
	}
	for batch := int64(1); p.Replications < 2 && jobs >= batches*minBatch && batch < batches; batch++ {
		// Jobs of other classes complete too, so the trace is followed in small steps.
		for source.read < batch*jobs/batches && !run.Ended() {
			if err := run.Advance(network.Limit{Jobs: run.Completed() + max(1, jobs/batches/16)}); err != nil {
				return nil, err
			}
		}
		if !run.Ended() && run.Random() {
			t.stretches = append(t.stretches, run.Collect())
		}
	}
	err = run.Advance(network.Limit{})
	t.stretches = append(t.stretches, run.Collect())
	if p.closed {
		err = run.Drain()
		t.drain = run.Collect()
	}
	t.random = run.Random()
	return t, err
}

// enter adds each stretch of a take to the samples, as a group of its own.
func (p *playback) enter(t *take) {
	group := p.sample.Replications % maxGroups
	for _, s := range slices.Compact([]*tabulate.Sample{p.sample, p.window}) {
		s.Replications++
		s.Random = t.random
		for i, stretch := range t.stretches {
			s.Add(group+i, stretch, 1)
		}
	}
	if t.drain != nil {
		p.sample.Add(group+len(t.stretches)-1, t.drain, 0)
	}
}

// addReplayed adds the rows of the replay itself. A queue is shown as the one
// queue that it is, whatever network stands for it.
func (p *playback) addReplayed() {
	bare := p.Scenario == nil
	for _, row := range p.sample.Rows() {
		switch {
		case bare && len(p.feed.Trace.Classes) == 0 && row.Class != result.All:
		case bare && (row.Resource == queueWork || p.Queue.Memory == 0 && row.Resource != result.System):
		default:
			p.table.Rows = append(p.table.Rows, p.settle(row))
		}
	}
	switch {
	case !p.sample.Random:
	case p.sample.Replications > 1:
		p.note("the model draws random numbers, so it was replayed %d times; intervals cover those draws, not the luck of the trace", p.sample.Replications)
	case p.sample.Groups() > 1:
		p.note("the model draws random numbers; intervals come from %d parts of the one replay, or from several with --replications", p.sample.Groups())
	default:
		p.note(NoIntervals)
	}
	if p.closed {
		p.note("throughput, utilization and the numbers present are measured until the first terminal finds no job left; the other figures cover every job")
	}
	if all := &p.sample.Total().System.All; all.Lost > 0 {
		p.warn("%s%% of the jobs were lost, and count in loss_ratio only", Figure(100*float64(all.Lost)/float64(all.Lost+all.Completions)))
	}
}

// settle gives a row of the whole sample its final figures.
func (p *playback) settle(row result.Row) result.Row {
	switch row.Metric {
	case "throughput", "utilization", "jobs_mean", "queue_mean":
		if p.closed {
			row, _ = p.window.Row(tabulate.KeyOf(row))
		}
	case "completions":
		if p.sample.Replications == 1 {
			row.Low, row.High = result.Number{}, result.Number{} // a count, whatever the batches say
		}
	}
	return row
}

// replayed returns the replay's own row for the figure of another.
func (p *playback) replayed(other result.Row) result.Row {
	row, _ := p.sample.Row(tabulate.KeyOf(other))
	return p.settle(row)
}
