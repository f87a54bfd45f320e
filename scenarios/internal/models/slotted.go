package models

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// slotted is a channel that works in periods (Spaniol, 1979). Each serves the
// packets that wait at its start. One alone is sent at once. Several collide,
// spend that slot on reservations, and then go in an agreed order.
type slotted struct {
	users        int
	rate, slot   float64
	byPriority   bool
	base, ageing []float64 // a user's priority is base + ageing × the slots waited
	classes      []string  // the users, where they are few and not alike
}

const (
	maxUsers       = 1_000_000
	maxSolvedUsers = 500 // the chain costs their cube
	maxListed      = 64  // users, or points of a distribution, with rows of their own
	// A longer think would run the clock so far that it lost sight of a slot.
	maxThinkSlots = 1e6
)

func slottedKind() Kind {
	return Kind{Name: "slotted_channel", build: newSlotted, Tables: []string{"base", "ageing"}, Params: []Param{
		{"users", "5"}, {"rate", "0.1"}, {"slot", "1"}, {"order", "fifo"},
	}}
}

func newSlotted(in *Inputs) standalone.Model {
	m := &slotted{users: in.whole("users", 1, maxUsers), rate: in.positive("rate"), slot: in.positive("slot")}
	if m.rate*m.slot*maxThinkSlots < 1 {
		in.fail("rate", -1, "a user would think for %.3g slots, and the limit is %g; raise the rate", 1/(m.rate*m.slot), maxThinkSlots)
	}
	if m.byPriority = in.word("order", "fifo", "priority") == "priority"; !m.byPriority {
		return m
	}
	perUser := func(name string) []float64 {
		list := in.list(name)
		if list != nil && len(list) != m.users {
			in.fail(name, -1, "%s has %d numbers; give one for each of the %d users", name, len(list), m.users)
		}
		return append(list, make([]float64, max(0, m.users-len(list)))...)
	}
	m.base, m.ageing = perUser("base"), perUser("ageing")
	for user := 1; user <= m.users && m.users <= maxListed; user++ {
		m.classes = append(m.classes, "user"+strconv.Itoa(user))
	}
	return m
}

func (*slotted) Metrics() []string {
	return []string{
		"throughput", "completions", "utilization", "jobs_mean", "queue_mean", "service_mean", "slowdown_mean", "loss_ratio",
		"wait_mean", "wait_p50", "wait_p90", "wait_p95", "wait_p99", "wait_max", "wait_cdf",
		"response_mean", "response_p50", "response_p90", "response_p95", "response_p99", "response_max",
		"collision_ratio", "backlog_pmf",
	}
}

func (*slotted) Resources() []string           { return nil }
func (*slotted) WarmUp() (network.Limit, bool) { return network.Limit{}, false }

func (*slotted) Notes() []string {
	return []string{"a job here is a packet; utilization is the share of slots that carry one, and collision ratio that of slots spent on reservations"}
}

func (m *slotted) Solve(context.Context) standalone.Solution {
	longest := m.users + 1
	if m.byPriority {
		longest = 2*m.users - 1
	}
	bound := standing(result.UpperBound, exact("longest-wait", "wait_max", float64(longest)*m.slot))
	const method = "embedded-chain"
	if m.users > maxSolvedUsers {
		return standalone.Solution{Rows: []result.Row{bound}, Notes: []string{leftOut(method, fmt.Sprintf("there are more than %d users", maxSolvedUsers))}}
	}
	c := analytic.SlottedChannel(m.users, m.rate*m.slot)
	rows := []result.Row{
		exact(method, "throughput", c.Throughput/m.slot), exact(method, "utilization", c.Throughput),
		exact(method, "wait_mean", c.Wait*m.slot), exact(method, "response_mean", (c.Wait+1)*m.slot),
		exact(method, "queue_mean", c.Throughput*c.Wait), exact(method, "jobs_mean", c.Throughput*(c.Wait+1)),
		exact(method, "collision_ratio", c.Collisions),
	}
	for n, p := range c.Backlog[:min(m.users, maxListed)+1] {
		rows = append(rows, exactAt(method, "backlog_pmf", n, p))
	}
	return standalone.Solution{Rows: append(rows, bound)}
}

type slottedEvent struct {
	kind slottedEventKind
	user int32
}

type slottedEventKind uint8

const (
	packetMade slottedEventKind = iota
	periodBegins
	sendingBegins
	packetSent
)

type slottedRun struct {
	run[slottedEvent]
	*slotted
	thinks *dist.Stream

	packets []packet // each user's latest
	waiting []int32  // for the next period, oldest first
	free    float64  // the number of the first slot that no period has taken
	planned bool     // the next period is on the clock
	made    int64

	totals     []network.Totals // of all, and then of each class
	backlogs   []float64        // periods, by the packets that they began with
	periods    float64
	collisions float64
}

type packet struct {
	id          int64
	made, start float64
	present     bool
}

func (m *slotted) Start(o network.Options) standalone.Replica {
	r := &slottedRun{slotted: m, thinks: dist.NewStream(o.Seed, o.Replication, "think"), packets: make([]packet, m.users)}
	r.options, r.handle = o, r.fire
	r.reset()
	for user := range int32(m.users) {
		r.think(user)
	}
	return r
}

func (r *slottedRun) think(user int32) {
	r.clock.After(dist.Exponential{Mean: 1 / r.rate}.Sample(r.thinks), sim.Arrival, slottedEvent{packetMade, user})
}

func (r *slottedRun) fire(e slottedEvent) {
	switch p := &r.packets[e.user]; e.kind {
	case packetMade:
		*p = packet{id: r.made, made: r.Now(), start: math.Inf(1), present: true}
		r.made++
		if r.waiting = append(r.waiting, e.user); !r.planned {
			// Idle slots are counted here, and cost no events.
			idle := max(math.Floor(r.Now()/r.slot)+1-r.free, 1)
			r.backlogs[0], r.periods, r.free = r.backlogs[0]+idle, r.periods+idle, r.free+idle
			r.planPeriod()
		}
	case periodBegins:
		r.beginPeriod()
	case sendingBegins:
		p.start = r.Now()
	case packetSent:
		r.count(e.user)
		r.think(e.user)
	}
}

func (r *slottedRun) planPeriod() {
	r.clock.At(max(r.free*r.slot, r.Now()), sim.Timer, slottedEvent{kind: periodBegins})
	r.planned = true
}

func (r *slottedRun) beginPeriod() {
	n := len(r.waiting)
	if r.planned = false; n == 0 {
		return
	}
	if r.periods++; n < len(r.backlogs) {
		r.backlogs[n]++
	}
	if n > 1 {
		r.collisions++
		r.free++
	}
	if r.byPriority {
		slices.SortFunc(r.waiting, func(a, b int32) int { return cmp.Or(cmp.Compare(r.priority(b), r.priority(a)), cmp.Compare(a, b)) })
	}
	for _, user := range r.waiting {
		r.clock.At(max(r.free*r.slot, r.Now()), sim.Timer, slottedEvent{sendingBegins, user})
		r.free++
		r.clock.At(r.free*r.slot, sim.Completion, slottedEvent{packetSent, user})
	}
	r.waiting = r.waiting[:0]
	r.planPeriod()
}

func (r *slottedRun) priority(user int32) float64 {
	return r.base[user] + float64(r.ageing[user]*math.Floor((r.Now()-r.packets[user].made)/r.slot))
}

// of returns the totals that a user's packets count in.
func (r *slottedRun) of(user int32) [2]*network.Totals {
	if r.classes == nil {
		return [2]*network.Totals{&r.totals[0]}
	}
	return [2]*network.Totals{&r.totals[0], &r.totals[1+user]}
}

// spend counts the time that a user's packet has been present in this stretch.
func (r *slottedRun) spend(user int32, t *network.Totals) {
	p := r.packets[user]
	from := max(p.made, r.collectedAt)
	waited := max(min(p.start, r.Now())-from, 0)
	t.Present, t.Waiting, t.Busy = t.Present+r.Now()-from, t.Waiting+waited, t.Busy+r.Now()-from-waited
}

func (r *slottedRun) count(user int32) {
	p := &r.packets[user]
	wait := p.start - p.made
	for _, t := range r.of(user) {
		if t != nil {
			r.spend(user, t)
			t.Completions, t.Service, t.Slowdown = t.Completions+1, t.Service+r.slot, t.Slowdown+wait/r.slot+1
			t.Wait.Add(wait)
			t.Response.Add(wait + r.slot)
		}
	}
	r.steps, p.present = r.steps+1, false
	if r.options.Observe != nil {
		r.options.Observe(network.Outcome{
			ID: p.id, Record: -1, Class: "user" + strconv.Itoa(int(user)+1),
			Arrival: p.made, Start: p.start, End: r.Now(), Service: r.slot, Wait: wait, Response: wait + r.slot,
		})
	}
}

func (r *slottedRun) Collect() *network.Tally {
	for user := range int32(r.users) {
		for _, t := range r.of(user) {
			if t != nil && r.packets[user].present {
				r.spend(user, t)
				t.Unfinished++
			}
		}
	}
	t, old := r.stretch(), r.totals
	t.System.All = old[0]
	for i, name := range r.classes {
		t.Classes, t.System.ByClass = append(t.Classes, name), append(t.System.ByClass, &old[1+i])
	}
	t.System.Metrics = []network.Metric{ratio("utilization", old[0].Busy, t.Duration), ratio("collision_ratio", r.collisions*r.slot, t.Duration)}
	for n, count := range r.backlogs {
		t.System.Metrics = append(t.System.Metrics, ratio(standalone.Point("backlog_pmf", n), count, r.periods))
	}
	r.reset()
	for i := range old {
		r.totals[i].Inherited = old[i].Unfinished
	}
	return t
}

func (r *slottedRun) reset() {
	r.totals, r.backlogs = make([]network.Totals, 1+len(r.classes)), make([]float64, min(r.users, maxListed)+1)
	r.periods, r.collisions = 0, 0
}
