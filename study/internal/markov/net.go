package markov

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// A net is a model compiled for the chain.
type net struct {
	model   *network.Model
	places  []*place // the system, the stations, the pools
	named   map[string]*place
	ranked  []*place
	sources []*spot // and the clocks of servers that fail
	tokens  []token

	forks     []bool // by the class that a job arrives as
	unbounded bool   // nothing limits the jobs of the open classes
	followed  bool   // some speed, rate or patience makes stations choose late
	instant   bool   // some service takes no time
	turns     map[*network.Use]bool
	pieces    int
	err       error
}

// A place is a station, a pool or the system.
type place struct {
	name, title string
	index       int
	pool        bool
	mode        mode
	order       order
	size        number  // servers or units
	speed       number  // of a station
	capacity    float64 // likewise
	service     network.Draw
	down        *spot // where its failed servers are
	// rigid is set if something here is right only while the servers stay as they are.
	rigid bool
}

// A mode says when and how a place gives out its servers or units.
type mode uint8

const (
	atOnce     mode = iota // in order of arrival, as soon as one is free
	atEnd                  // at the end of the instant; at a pool the first in line blocks the rest
	ranked                 // the first in line are in service, and stay in the line
	sharing                // to all at once
	firstToFit             // at a pool
	orLose                 // likewise
)

// An order says where an arrival joins the line.
type order uint8

const (
	last order = iota
	first
	byPriority
	anywhere
)

const maxPlaces = 2000

func compile(m *network.Model) (*net, error) {
	n := &net{model: m, named: map[string]*place{}, forks: make([]bool, len(m.Classes)), turns: map[*network.Use]bool{}}
	if len(m.Stations)+len(m.Pools) > maxPlaces {
		return nil, errTooLarge
	}
	knows(n, "the model", *m, "Stations Pools Classes")
	n.places = []*place{{name: result.System, size: number{value: math.Inf(1)}}}
	for _, s := range m.Stations {
		n.addPlace("station", s.Name)
	}
	for _, p := range m.Pools {
		n.addPlace("pool", p.Name)
	}
	for _, s := range m.Stations {
		n.equipStation(n.named[s.Name], s)
	}
	for _, p := range m.Pools {
		n.equipPool(n.named[p.Name], p)
	}
	for i := range m.Classes {
		n.addClass(i)
	}
	if n.followed && n.instant {
		n.refuse("some service takes no time, in a model with patience or with rates that follow the state")
	}
	return n, n.err
}

func (n *net) refuse(format string, args ...any) {
	if n.err == nil {
		n.err = fmt.Errorf(format, args...)
	}
}

// knows refuses a part of the model that sets any field but those named. So
// whatever the engine learns, no chain is made of it until it is taught here.
func knows[T any](n *net, where string, part T, fields string) {
	v, known := reflect.ValueOf(part), strings.Fields(fields)
	for i := range v.NumField() {
		field, name := v.Field(i), v.Type().Field(i).Name
		if !slices.Contains(known, name) && !field.IsZero() && (field.Kind() != reflect.Slice || field.Len() > 0) {
			n.refuse("%s sets %s", where, strings.ToLower(name))
		}
	}
}

func (n *net) addPlace(kind, name string) {
	p := &place{name: name, title: fmt.Sprintf("%s %q", kind, name), index: len(n.places), pool: kind == "pool"}
	n.places, n.named[name] = append(n.places, p), p
}

func (n *net) equipStation(p *place, s network.Station) {
	knows(n, p.title, s, "Name Servers Speed Capacity Discipline Service Failures")
	knows(n, p.title, s.Discipline, "Name Quantum Levels Slices Residual Pause Window") // which the disciplines below ignore
	p.size, p.speed = n.number("the servers of "+p.title, s.Servers, 1), n.number("the speed of "+p.title, s.Speed, 1)
	p.capacity, p.service = n.fixed("the capacity of "+p.title, s.Capacity, math.Inf(1)), s.Service
	if f := s.Failures; f != nil {
		knows(n, p.title, *f, "Up Down")
		up := n.timed(&spot{op: opToggle, place: p, copies: int(p.size.value)}, "the time up of "+p.title, f.Up, false)
		p.down = n.timed(&spot{op: opToggle, place: p, next: up}, "the time down of "+p.title, f.Down, false)
		up.next, n.sources = p.down, append(n.sources, up)
	}
	switch rule := s.Discipline.String(); rule {
	case "fcfs":
		if p.varies() {
			p.mode = ranked
		}
	case "ps":
		p.mode = sharing
	case "priority", "lcfs", "random":
		p.mode, p.order, p.rigid = atEnd, orderOf(rule), true
	case "priority_preemptive", "lcfs_preemptive":
		p.mode, p.order = ranked, orderOf(strings.TrimSuffix(rule, "_preemptive"))
	default:
		n.refuse("%s serves by %s", p.title, rule)
	}
	if n.followed = n.followed || p.varies(); p.mode == ranked {
		n.ranked = append(n.ranked, p)
	}
}

func (p *place) varies() bool {
	return p.size.formula != nil || p.speed.formula != nil || p.down != nil
}

func orderOf(rule string) order {
	return map[string]order{"priority": byPriority, "lcfs": first, "random": anywhere}[rule]
}

func (n *net) equipPool(p *place, s network.Pool) {
	knows(n, p.title, s, "Name Size Admission")
	p.size.value = n.fixed("the size of "+p.title, s.Size, 0)
	switch rule := cmp.Or(s.Admission, "fcfs"); rule {
	case "fcfs", "priority", "lcfs":
		p.mode, p.order = atEnd, orderOf(rule)
	case "first_fit":
		p.mode = firstToFit
	case "loss":
		p.mode = orLose
	default:
		n.refuse("%s admits by %s", p.title, rule)
	}
}

func (n *net) addClass(origin int) {
	c := n.model.Classes[origin]
	where := fmt.Sprintf("class %q", c.Name)
	knows(n, where, c, "Name Terminals Arrivals Priority Urgency Deadline Weight Patience Steps")
	source := &spot{op: opSource, origin: origin, label: origin, place: n.places[0], copies: 1, rate: number{value: 1}}
	switch t, a := c.Terminals, c.Arrivals; {
	case c.Traced():
		n.refuse("%s takes its jobs from a trace", where)
		return
	case t != nil && t.Count > maxCount:
		n.err = cmp.Or(n.err, errTooLarge)
	case t != nil && t.Count > 0:
		knows(n, where, *t, "Count Think")
		source.closed, source.copies = true, t.Count
		if !t.Think.Given() {
			t = &network.Terminals{Think: network.Draw{Scale: network.Const(0)}}
		}
		n.timed(source, "the think time of "+where, t.Think, true)
	case a == nil || !n.arrivals(source, where, *a):
		return
	}
	finish := &spot{op: opFinish, origin: origin, source: source}
	source.next = n.steps(c.Steps, scope{where: where, source: source}, func(int) *spot { return finish })(origin)
	n.sources = append(n.sources, source)
}

// arrivals sets up the source of an open class, and reports whether any job comes.
func (n *net) arrivals(source *spot, where string, a network.Arrivals) bool {
	knows(n, where, a, "Rate Every Phases First Batch")
	source.amount = n.choice("the batch of "+where, a.Batch).rounded()
	switch {
	case a.Every.Given():
		n.timed(source, "the gap between arrivals of "+where, a.Every, !a.Batch.Given())
	case len(a.Phases) > 0:
		for _, phase := range a.Phases {
			knows(n, where, phase, "Rate MeanStay")
		}
		source.law, source.modulated = modulated(a.Phases), true
		n.register(source)
	case a.Rate.Or(0) == 0:
		return false
	default:
		source.rate = n.number("the rate of "+where, a.Rate, 0)
		n.followed = n.followed || source.rate.formula != nil
		n.timed(source, where, network.Draw{Dist: dist.Exponential{Mean: 1}}, false)
	}
	return true
}

// timed gives a spot the law of a draw, and its tokens.
func (n *net) timed(s *spot, what string, d network.Draw, mayBeZero bool) *spot {
	knows(n, what, d, "Dist Scale Family Params")
	switch s.law = lawOf(d); {
	case s.law == nil:
		n.refuse("%s is not exponential or made of exponential phases", what)
		s.law = newLaw()
	case s.law.initial[0] > 0 && !mayBeZero:
		n.refuse("%s can be 0", what)
	}
	return n.register(s)
}

func (n *net) choice(what string, d network.Draw) choice {
	knows(n, what, d, "Dist Scale Family Params")
	c, ok := choiceOf(d)
	if !ok {
		n.refuse("%s is not one of a few fixed numbers", what)
		return choice{}
	}
	return c
}
