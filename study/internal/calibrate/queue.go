package calibrate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/study/internal/cluster"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	// trialJobs is the most that a candidate queue is tried on.
	trialJobs = 20_000
	// A queue explains the recorded waits if it gives them, job by job, to within this share.
	explains = 0.2
	// comfortable is the load that a guess at the number of servers keeps below.
	comfortable = 0.8
)

// A queue is the servers, and the order in which they take jobs.
type queue struct {
	servers    int
	discipline string
	ranks      []int   // the priority of each class
	misfit     float64 // the mean error in a job's wait over the mean wait; NaN if none was recorded
	source     string  // of the number of servers
}

// play replays jobs on the queue.
func (q *queue) play(ctx context.Context, log *replay.Stretch, observe func(network.Outcome)) error {
	shape := replay.Queue{Servers: float64(q.servers), Discipline: q.discipline, Speed: 1}
	m := shape.Model(false)
	m.Classes[0].Name = "any job" // which no group is called
	for i, name := range log.Classes {
		m.Classes = append(m.Classes, network.Class{Name: name, Priority: network.Const(float64(q.ranks[i]))})
	}
	_, err := log.Play(ctx, m, network.Options{Observe: observe})
	return err
}

// try sets the misfit of the queue, and returns by how much its waits are too long in all.
func (q *queue) try(ctx context.Context, log *replay.Stretch) (excess float64, err error) {
	var apart, waits float64
	err = q.play(ctx, log, func(o network.Outcome) {
		if job := &log.Jobs[o.Record]; job.Wait >= 0 {
			// Where waits are next to nothing, their rounding is no reason to look further.
			excess, apart, waits = excess+o.Wait-job.Wait, apart+math.Abs(o.Wait-job.Wait), waits+job.Wait+job.Service/100
		}
	})
	q.misfit = apart / waits
	return excess, err
}

// findQueue returns the queue that gives the recorded waits best, job by job.
func (c *calibration) findQueue(ctx context.Context, log *replay.Stretch) (queue, error) {
	best := c.firstGuess(log)
	if !c.trace.HasWait || c.cluster != nil { // a cluster has its rules
		return best, nil
	}
	log = log.With(log.Jobs[:min(len(log.Jobs), trialJobs)])
	if _, err := best.try(ctx, log); err != nil || !(best.misfit > explains/10) {
		return best, err
	}
	first := best
	for _, discipline := range c.disciplines(log) {
		q := first
		q.discipline = discipline
		if _, err := q.try(ctx, log); err != nil {
			return q, err
		}
		if q.misfit < 0.9*best.misfit {
			best = q
		}
		if c.Servers > 0 || c.trace.Servers > 0 {
			continue
		}
		// Where jobs share or lose their servers, the starts imply too many. But a
		// number that merely gives the right mean wait would be a fudge.
		if err := q.matchMean(ctx, log); err != nil {
			return q, err
		}
		if q.misfit < min(explains, 0.9*best.misfit) {
			best = q
		}
	}
	if best.servers != first.servers {
		best.source = "which gives the recorded waits"
	}
	return best, nil
}

// matchMean lowers the number of servers to that whose mean wait is nearest the recorded one.
func (q *queue) matchMean(ctx context.Context, log *replay.Stretch) (err error) {
	best, least := *q, math.Inf(1)
	sort.Search(q.servers, func(i int) bool {
		other := *q
		other.servers = i + 1
		excess, failure := other.try(ctx, log)
		if err = cmp.Or(err, failure); math.Abs(excess) < least {
			best, least = other, math.Abs(excess)
		}
		return excess <= 0
	})
	*q = best
	return err
}

func (c *calibration) disciplines(log *replay.Stretch) []string {
	switch {
	case c.Discipline != "":
		return []string{c.Discipline}
	case len(log.Classes) > 1:
		return []string{"fcfs", "ps", "priority", "priority_preemptive", "lcfs", "lcfs_preemptive", "sjf", "srpt"}
	}
	return []string{"fcfs", "ps", "lcfs", "lcfs_preemptive", "sjf", "srpt"}
}

// waited reports whether the log records that any job did.
func (c *calibration) waited() bool {
	return slices.ContainsFunc(c.log.Jobs, func(job trace.Record) bool { return job.Wait > 1e-9*job.Service })
}

func (c *calibration) firstGuess(log *replay.Stretch) queue {
	q := queue{discipline: cmp.Or(c.Discipline, "fcfs"), ranks: cluster.Ranks(log), misfit: math.NaN()}
	if c.cluster != nil {
		q.discipline = cmp.Or(c.Discipline, "easy")
	}
	busy, widest := offered(log.Jobs), 1.0
	for _, job := range c.log.Jobs {
		widest = max(widest, size(&job))
	}
	switch {
	case c.Servers > 0:
		q.servers, q.source = c.Servers, "as given"
	case c.trace.Servers > 0:
		q.servers, q.source = c.trace.Servers, "as the log states"
	case c.implied > 0 && !c.waited():
		q.servers, q.source = c.implied, "the most that were in use at once"
	case c.implied > 0:
		q.servers, q.source = c.implied, "as the log's recorded starts imply"
	default:
		if busy >= 1 {
			widest = max(widest, busy/comfortable)
		}
		q.servers = int(min(math.Ceil(widest), math.MaxInt32))
		q.source = "a guess, since the log records no waits; give the real number with --servers"
	}
	return q
}
