package models

import (
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/stats"
)

type routingEvent struct {
	kind     routingEventKind
	to       *port // for an event of a link, either of its ends
	era      int   // of the link when the message left
	number   int
	distance float64
}

type routingEventKind uint8

const (
	distanceArrives routingEventKind = iota
	requestArrives
	outageBegins
	outageEnds
	linkFails
	linkRepaired
)

// A routingRun carries the messages of the protocol, breaks its links, and watches it.
type routingRun struct {
	run[routingEvent]
	*routing
	all   []node
	wires []wire
	next  []int   // each node's son, as only an observer knows them all
	began float64 // the cycle under way
	sent  float64 // messages in that cycle

	routed stats.Level // nodes whose sons lead to the sink
	totals routingTotals
}

// A wire is the state of a link.
type wire struct {
	faults int // reasons that it is down
	era    int // failures so far; each loses the messages under way
	stream *dist.Stream
}

type routingTotals struct {
	completed, length, messages float64
	choices, loops              float64
	distance, next, counted     []float64 // by node, summed over completed cycles
}

func (m *routing) Start(o network.Options) standalone.Replica {
	r := &routingRun{routing: m, all: make([]node, m.nodes), wires: make([]wire, len(m.links)), next: slices.Repeat([]int{none}, m.nodes)}
	r.options, r.handle = o, r.fire
	r.reset()
	ends := make([]*port, len(m.links))
	for i, l := range m.links {
		a, b := &port{link: i, owner: &r.all[l.A], number: none}, &port{link: i, owner: &r.all[l.B], number: none}
		a.far, b.far, ends[i] = b, a, a
		a.owner.ports, b.owner.ports = append(a.owner.ports, a), append(b.owner.ports, b)
		if m.random() {
			r.wires[i].stream = dist.NewStream(o.Seed, o.Replication, "link "+strconv.Itoa(l.A)+" "+strconv.Itoa(l.B))
			r.after(m.up, linkFails, a)
		}
	}
	for i := range r.all {
		r.all[i].id, r.all[i].state = i, orphaned
	}
	for i := range r.all {
		n := &r.all[i]
		slices.SortFunc(n.ports, func(a, b *port) int { return a.far.owner.id - b.far.owner.id })
		for _, p := range n.ports {
			if m.sons != nil && m.sons[i] == p.far.owner.id {
				n.state = settled
				r.adopt(n, p)
			}
		}
	}
	for _, o := range m.outages {
		r.clock.At(o.from, sim.Timer, routingEvent{kind: outageBegins, to: ends[o.link]})
		r.clock.At(o.until, sim.Timer, routingEvent{kind: outageEnds, to: ends[o.link]})
	}
	r.all[m.sink].number = 1
	r.announce(&r.all[m.sink])
	return r
}

func (r *routingRun) Random() bool { return r.random() }

func (r *routingRun) after(mean float64, kind routingEventKind, p *port) {
	r.clock.After(dist.Exponential{Mean: mean}.Sample(r.wires[p.link].stream), sim.Timer, routingEvent{kind: kind, to: p})
}

// send keeps the order of a link's messages, since they all take the same time.
func (r *routingRun) send(from *port, kind routingEventKind, number int, distance float64) {
	if from.status != broken {
		r.sent++
		r.clock.After(r.links[from.link].Delay, sim.Completion, routingEvent{kind, from.far, r.wires[from.link].era, number, distance})
	}
}

func (r *routingRun) fire(e routingEvent) {
	arrived := e.era == r.wires[e.to.link].era
	switch {
	case e.kind == distanceArrives && arrived:
		r.hear(e.to, e.number, e.distance)
	case e.kind == requestArrives && arrived:
		r.request(e.to.owner, e.number)
	case e.kind == linkFails:
		r.after(r.down, linkRepaired, e.to)
		fallthrough
	case e.kind == outageBegins:
		r.takeDown(e.to)
	case e.kind == linkRepaired:
		r.after(r.up, linkFails, e.to)
		fallthrough
	case e.kind == outageEnds:
		r.bringUp(e.to)
	}
}

func (r *routingRun) takeDown(p *port) {
	w := &r.wires[p.link]
	if w.faults++; w.faults == 1 {
		w.era++
		p.far.status = broken
		r.portFails(p)
		r.portFails(p.far)
	}
}

func (r *routingRun) bringUp(p *port) {
	w := &r.wires[p.link]
	if w.faults--; w.faults == 0 {
		number := max(p.owner.number, p.far.owner.number)
		r.portReturns(p, number)
		r.portReturns(p.far, number)
	}
}

// endCycle counts a cycle that is complete or is cut short, and starts the next.
func (r *routingRun) endCycle(complete bool) {
	sink, t := &r.all[r.sink], &r.totals
	if r.steps++; complete {
		t.completed, t.length = t.completed+1, t.length+(r.Now()-r.began)
		for i := range r.all {
			if n := &r.all[i]; n.son != nil && n.number == sink.number && !math.IsInf(n.distance, 1) {
				t.distance[i], t.next[i], t.counted[i] = t.distance[i]+n.distance, t.next[i]+float64(r.next[i]), t.counted[i]+1
			}
		}
	}
	t.messages += r.sent
	r.began, r.sent = r.Now(), 0
	sink.forget()
	r.announce(sink)
}

// adopt gives a node a son, or with nil none, and looks for a loop.
func (r *routingRun) adopt(n *node, son *port) {
	r.totals.choices++
	if son == n.son {
		return
	}
	if n.son, r.next[n.id] = son, none; son != nil {
		r.next[n.id] = son.far.owner.id
	}
	if root(r.next, n.id) == none {
		r.totals.loops++
	}
	routed := -1.0 // the sink needs no route
	for i := range r.next {
		if root(r.next, i) == r.sink {
			routed++
		}
	}
	r.routed.Set(r.Now(), routed)
}

func (r *routingRun) Collect() *network.Tally {
	t, sum := r.stretch(), r.totals
	cycles := float64(t.System.Arrivals)
	t.System.Metrics = []network.Metric{
		ratio("cycle_mean", sum.length, sum.completed), ratio("messages_mean", sum.messages, cycles),
		ratio("routed_ratio", r.routed.Area(r.Now()), t.Duration*float64(r.nodes-1)),
		ratio("restart_ratio", cycles-sum.completed, cycles), ratio("loop_ratio", sum.loops, sum.choices),
	}
	for i, name := range r.Resources() {
		if i == r.sink {
			continue
		}
		u := network.Usage{Name: name, Metrics: []network.Metric{ratio("distance", sum.distance[i], sum.counted[i])}}
		if !r.random() { // a mean of node numbers would say nothing
			u.Metrics = append(u.Metrics, ratio("next_hop", sum.next[i], sum.counted[i]))
		}
		t.Stations = append(t.Stations, u)
	}
	t.System.Arrivals = int64(sum.messages) // the work done, by which a run is capped
	r.routed.Reset(r.Now())
	r.reset()
	return t
}

func (r *routingRun) reset() {
	r.totals = routingTotals{distance: make([]float64, r.nodes), next: make([]float64, r.nodes), counted: make([]float64, r.nodes)}
}
