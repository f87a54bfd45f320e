package replay

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/parallel"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// The lengths of the stretch that is shuffled. They bound the cost beside that
// of the replay itself.
const (
	minShuffled   = 100
	wholeShuffled = 50_000 // a trace up to this long is taken whole
	longStretch   = 20_000 // of a longer one, or else a two-hundredth of it
	maxShuffled   = 200_000
)

// A variant takes one more kind of order out of a trace than the one before it.
type variant int

const (
	unchanged        variant = iota
	shuffledServices         // the jobs change places, and the arrival times stay
	shuffledNearby           // the gaps too, among their neighbours: bursts go, and a drift stays
	shuffledAll              // the gaps over the whole stretch
	poissonArrivals          // exponential gaps with the same sum
	variants
)

func (v variant) method() string {
	return [variants]string{"stretch", "shuffled-services", "shuffled-nearby", "shuffled-all", "poisson-arrivals"}[v]
}

// An experiment is a stretch of the trace, replayed several times in each variant.
type experiment struct {
	stretch *Stretch
	gaps    []float64
	whole   bool
	// pace is the load of the stretch over that of the whole trace. The gaps
	// are stretched by it, so that the same formulas apply to both.
	pace    float64
	tallies [variants][]*network.Tally
}

// neighbours is the number of gaps that are shuffled among each other, to tell a
// burst from a drift.
func (e *experiment) neighbours() int { return max(25, len(e.gaps)/40) }

// experiment returns nil if the trace is too short for one.
func (p *playback) experiment(ctx context.Context) (*experiment, error) {
	jobs, rounds := int(p.survey.services[0]), 8
	e := &experiment{whole: jobs <= wholeShuffled, pace: 1}
	if !e.whole {
		jobs, rounds = min(max(longStretch, jobs/200), maxShuffled), 4
	}
	var err error
	if e.stretch, err = p.feed.Stretch(ctx, 0, jobs); err != nil || jobs < minShuffled {
		return nil, err
	}
	if !e.whole {
		work := 0.0
		for _, job := range e.stretch.Jobs {
			work += job.Service
		}
		e.pace = work / e.stretch.Jobs[jobs-1].Arrival * p.survey.gaps.mean() / p.survey.services.mean()
	}
	if !(e.pace > 1e-6 && e.pace < 1e6) {
		return nil, nil
	}
	for i, job := range e.stretch.Jobs[1:] {
		e.gaps = append(e.gaps, (job.Arrival-e.stretch.Jobs[i].Arrival)*e.pace/p.load())
	}
	variantOf := func(task int) variant { return variant((task + rounds - 1) / rounds) } // the unchanged needs one round
	tasks := 1 + rounds*int(variants-1)
	return e, parallel.InOrder(ctx, tasks, parallel.Workers(p.Workers), 1,
		func(ctx context.Context, task int) (*network.Tally, error) {
			varied := e.vary(variantOf(task), dist.NewStream(p.table.Seed, task, "shuffle"))
			return varied.Play(ctx, p.model, network.Options{Seed: p.table.Seed, Replication: task})
		},
		func(task int, t *network.Tally) error {
			whole := &network.Tally{Duration: t.Duration, Classes: t.Classes[:1], System: network.Usage{All: t.System.All}}
			e.tallies[variantOf(task)] = append(e.tallies[variantOf(task)], whole)
			p.Progress("looking for causes", float64(task+1)/float64(tasks))
			return nil
		})
}

func (e *experiment) vary(v variant, stream *dist.Stream) *Stretch {
	random, jobs, gaps := rand.New(stream), slices.Clone(e.stretch.Jobs), slices.Clone(e.gaps)
	if v >= shuffledServices {
		shuffle(random, jobs)
	}
	switch v {
	case shuffledNearby:
		for near := range slices.Chunk(gaps, e.neighbours()) {
			shuffle(random, near)
		}
	case shuffledAll:
		shuffle(random, gaps)
	case poissonArrivals:
		dist.Fill(dist.Exponential{Mean: 1}, stream, gaps)
		scale := sum(e.gaps) / sum(gaps)
		for i := range gaps {
			gaps[i] *= scale
		}
	}
	jobs[0].Arrival = 0
	for i, gap := range gaps {
		jobs[i+1].Arrival = jobs[i].Arrival + gap
	}
	return e.stretch.With(jobs)
}

func shuffle[T float64 | trace.Record](random *rand.Rand, list []T) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// rows returns the mean wait of each variant.
func (e *experiment) rows(t *trace.Trace) (rows []result.Row) {
	for v, tallies := range e.tallies {
		if variant(v) == unchanged && e.whole {
			continue // it is the replay itself
		}
		sample := &tabulate.Sample{Method: variant(v).method(), Kind: result.Estimate, Replications: len(tallies), Random: true}
		for i, tally := range tallies {
			sample.Add(i, tally, 1)
		}
		row, _ := sample.Row(tabulate.Key{Class: result.All, Resource: result.System, Metric: "wait_mean"})
		if !e.whole {
			row.From, row.Until = result.Of(t.Origin), result.Of(t.Origin+e.stretch.Jobs[len(e.gaps)].Arrival)
		}
		rows = append(rows, row)
	}
	return rows
}
