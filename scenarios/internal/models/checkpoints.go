package models

import (
	"context"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/network"
)

// checkpoints is a system whose failures come in bursts, and which therefore
// saves its work more often just after one (Benczúr and Krámli, 1979). A failure
// destroys the work since the last checkpoint.
type checkpoints struct {
	badRate, calmRate float64
	calming           float64 // the chance that a bad gap is followed by a calm one
	bad, calm         schedule
	checkpointCost    float64
	reloadCost        float64
}

// A schedule has some short intervals after a failure, and then long ones.
type schedule struct{ short, count, long float64 }

// maxCheckpointsPerGap keeps a step from taking without end.
const maxCheckpointsPerGap = 1e5

func checkpointsKind() Kind {
	return Kind{Name: "checkpoints", build: newCheckpoints, Params: []Param{
		{"short", "1.1"}, {"long", "2.5"}, {"caution", "4"}, {"rule", "adaptive"},
		{"bad_rate", "1"}, {"calm_rate", "0.1"}, {"calming", "0.1"}, {"checkpoint_cost", "1"}, {"reload_cost", "1"},
	}}
}

func newCheckpoints(in *Inputs) standalone.Model {
	m := &checkpoints{
		badRate: in.positive("bad_rate"), calmRate: in.positive("calm_rate"), calming: in.share("calming"),
		checkpointCost: in.amount("checkpoint_cost"), reloadCost: in.amount("reload_cost"),
	}
	short, long, caution := in.positive("short"), in.positive("long"), in.amount("caution")
	switch in.word("rule", "adaptive", "fixed", "informed") {
	case "adaptive":
		// 0.3/0.1 is just below 3.
		m.bad = schedule{short, math.Floor(caution / short * (1 + 1e-12)), long}
		m.calm = m.bad
	case "fixed":
		m.bad, m.calm = schedule{short, 0, short}, schedule{short, 0, short}
	case "informed":
		m.bad, m.calm = schedule{short, 0, short}, schedule{long, 0, long}
	}
	perGap := max(m.gap(m.badRate, m.bad).Checkpoints, m.gap(m.calmRate, m.calm).Checkpoints*m.calming)
	if perGap > maxCheckpointsPerGap {
		in.fail("short", -1, "there would be %.3g checkpoints between two failures, and the limit is %g; lengthen the intervals", perGap, maxCheckpointsPerGap)
	}
	return m
}

func (*checkpoints) Metrics() []string {
	return []string{"cost", "kept_ratio", "checkpoint_rate", "failure_rate"}
}

func (*checkpoints) Resources() []string { return nil }

// WarmUp is none, as a run starts in the steady state.
func (*checkpoints) WarmUp() (network.Limit, bool) { return network.Limit{}, true }

func (*checkpoints) Notes() []string {
	return []string{"a job here is a failure; cost is the time lost and the charges, per unit of time kept"}
}

func (*checkpoints) gap(rate float64, s schedule) analytic.FailureGap {
	return analytic.Checkpoints(rate, s.short, s.count, s.long)
}

// Solve weighs the two kinds of gap: for each bad one there are calming calm ones.
func (m *checkpoints) Solve(context.Context) standalone.Solution {
	bad, calm := m.gap(m.badRate, m.bad), m.gap(m.calmRate, m.calm)
	failures, time := 1+m.calming, 1/m.badRate+m.calming/m.calmRate
	kept, taken := bad.Kept+m.calming*calm.Kept, bad.Checkpoints+m.calming*calm.Checkpoints
	var s standalone.Solution
	for _, f := range m.figures(time, kept, taken, failures) {
		s.Rows = append(s.Rows, exact("renewal-reward", f.Name, f.Top/f.Bottom))
	}
	return s
}

func (m *checkpoints) figures(time, kept, taken, failures float64) []network.Metric {
	charges := float64(m.checkpointCost*taken) + float64(m.reloadCost*failures)
	return []network.Metric{
		ratio("cost", time-kept+charges, kept), ratio("kept_ratio", kept, time),
		ratio("checkpoint_rate", taken, time), ratio("failure_rate", failures, time),
	}
}

type checkpointEvent uint8

const (
	checkpointDue checkpointEvent = iota
	failure
)

type checkpointRun struct {
	run[checkpointEvent]
	*checkpoints
	gaps, phases *dist.Stream

	inCalm   bool
	since    float64 // checkpoints since the last failure
	interval float64 // up to the next checkpoint
	began    float64 // when that interval did
	timer    sim.Handle

	kept, lost, taken float64
}

func (m *checkpoints) Start(o network.Options) standalone.Replica {
	r := &checkpointRun{checkpoints: m, gaps: dist.NewStream(o.Seed, o.Replication, "gaps"), phases: dist.NewStream(o.Seed, o.Replication, "phases")}
	r.options, r.handle = o, r.fire
	r.inCalm = r.phases.Float64() < m.calming/(1+m.calming)
	r.beginGap()
	return r
}

func (r *checkpointRun) fire(e checkpointEvent) {
	switch e {
	case checkpointDue:
		r.kept += r.interval
		r.taken++
		r.since++
		r.planCheckpoint()
	case failure:
		r.clock.Cancel(r.timer)
		r.lost += r.Now() - r.began
		r.steps++
		r.inCalm = !r.inCalm && r.phases.Float64() < r.calming
		r.beginGap()
	}
}

func (r *checkpointRun) beginGap() {
	rate := r.badRate
	if r.inCalm {
		rate = r.calmRate
	}
	r.clock.After(dist.Exponential{Mean: 1 / rate}.Sample(r.gaps), sim.Arrival, failure)
	r.since = 0
	r.planCheckpoint()
}

func (r *checkpointRun) planCheckpoint() {
	s := r.bad
	if r.inCalm {
		s = r.calm
	}
	if r.interval = s.long; r.since < s.count {
		r.interval = s.short
	}
	r.began, r.timer = r.Now(), r.clock.After(r.interval, sim.Timer, checkpointDue)
}

// Collect leaves out the interval under way, which is neither kept nor lost yet.
func (r *checkpointRun) Collect() *network.Tally {
	t := r.stretch()
	t.System.Metrics = r.figures(r.kept+r.lost, r.kept, r.taken, float64(t.System.Arrivals))
	r.kept, r.lost, r.taken = 0, 0, 0
	return t
}
