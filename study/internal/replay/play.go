package replay

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/jobsout"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// Method is that of the rows of a replay.
const Method = "replay"

const (
	stride  = 1 << 16 // jobs between looks at the context
	batches = 20      // of a single replication that draws random numbers
	// With fewer jobs in each, batches are too short to be independent.
	minBatch = 25
)

// A take is one replication.
type take struct {
	stretches []*network.Tally
	drain     *network.Tally // what came after a terminal found no job left
	random    bool
}

// play replays the trace: once, or as often as was asked if chance plays a part.
func (p *playback) play(ctx context.Context) error {
	p.whole = &tabulate.Sample{Method: Method, Kind: result.Estimate}
	p.window = p.whole
	if p.closed {
		p.window = &tabulate.Sample{Method: Method, Kind: result.Estimate}
	}
	first, err := p.playFirst(ctx)
	if err != nil {
		return err
	}
	p.enter(first)
	workers := p.Workers
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	for next := 1; first.random && next < p.Replications; next += workers {
		takes := make([]*take, min(workers, p.Replications-next))
		errs := make([]error, len(takes))
		var group errgroup.Group
		for i := range takes {
			group.Go(func() error {
				takes[i], errs[i] = p.playOne(ctx, network.Options{Replication: next + i})
				return errs[i]
			})
		}
		if group.Wait() != nil {
			return errs[slices.IndexFunc(errs, func(err error) bool { return err != nil })]
		}
		for _, t := range takes {
			p.enter(t)
		}
		p.Progress("replicating", float64(next+len(takes))/float64(p.Replications))
	}
	return nil
}

func (p *playback) playFirst(ctx context.Context) (*take, error) {
	if p.JobsOut == nil {
		return p.playOne(ctx, network.Options{})
	}
	out := jobsout.New(p.JobsOut, p.feed.Describer())
	t, err := p.playOne(ctx, network.Options{Observe: out.Observe})
	return t, errors.Join(err, out.Close())
}

func (p *playback) playOne(ctx context.Context, options network.Options) (*take, error) {
	source := p.feed.Source()
	options.Seed, options.Source = p.table.Seed, source
	run, err := network.Start(p.model, options)
	if err != nil {
		return nil, err
	}
	t, jobs := new(take), int64(p.survey.services[0])
	step := min(stride, max(minBatch, jobs/batches/8))
	for !run.Ended() {
		if err := errors.Join(ctx.Err(), run.Advance(network.Limit{Jobs: run.Completed() + step})); err != nil {
			return nil, err
		}
		done := int64(len(t.stretches) + 1)
		if p.Replications < 2 && jobs >= batches*minBatch && done < batches && source.read >= done*jobs/batches && !run.Ended() && run.Random() {
			t.stretches = append(t.stretches, run.Collect())
		}
		if options.Replication == 0 {
			p.Progress("replaying", float64(source.read)/float64(jobs))
		}
	}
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
	samples := slices.Compact([]*tabulate.Sample{p.whole, p.window})
	for _, s := range samples {
		s.Replications++
		s.Random = t.random
		for _, stretch := range t.stretches {
			s.Add(s.Groups(), stretch, 1)
		}
	}
	if t.drain != nil {
		p.whole.Add(p.whole.Groups()-1, t.drain, 0)
	}
}

// addReplayed adds the rows of the replay itself.
func (p *playback) addReplayed() {
	unnamed := p.Scenario == nil && len(p.feed.Trace.Classes) == 0
	single := p.Scenario == nil && p.Queue.Memory == 0
	for _, row := range p.whole.Rows() {
		if unnamed && row.Class != result.All || single && row.Resource != result.System || p.Scenario == nil && row.Resource == queueWork {
			continue
		}
		switch row.Metric {
		case "throughput", "utilization", "jobs_mean", "queue_mean":
			if p.closed {
				row, _ = p.window.Row(tabulate.KeyOf(row))
			}
		case "completions":
			if p.whole.Replications == 1 {
				row.Low, row.High = result.Number{}, result.Number{}
			}
		}
		p.table.Rows = append(p.table.Rows, row)
	}
	if p.closed {
		p.note("Throughput, utilization and the numbers present are measured until the first terminal finds no job left; the other figures cover every job.")
	}
	if left := p.whole.Total().System.All; left.Lost > 0 {
		p.warn("%s lost, which count in loss_ratio only.", count(left.Lost/int64(p.whole.Replications), "job"))
	}
}

// replayed returns the replay's own row for the figure of another.
func (p *playback) replayed(other result.Row) result.Row {
	sample := p.whole
	if other.Metric == "throughput" {
		sample = p.window
	}
	row, _ := sample.Row(tabulate.KeyOf(other))
	return row
}
