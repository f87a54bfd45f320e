package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
)

// The names in the model of a [Queue].
const (
	queueClass   = "jobs"
	queueStation = "servers"
	queueWork    = "work" // where a job with a size spends its service, holding its servers
	queueMemory  = "memory"
)

// maxTerminals is far above real use, and keeps a slip from filling the memory.
const maxTerminals = 10_000_000

// A Queue is the system that a trace goes through when there is no scenario.
// Package study documents its fields.
type Queue struct {
	Servers    float64
	Discipline string
	Speed      float64
	Terminals  int
	Think      float64
	Memory     int
}

// packs reports whether the discipline is one for jobs of several sizes only.
func (q *Queue) packs() bool { return q.Discipline == "easy" || q.Discipline == "first_fit" }

// Check says what is wrong with the queue, if anything.
func (q *Queue) Check() error {
	names := slices.Sorted(slices.Values(append(discipline.Names(), "easy", "first_fit")))
	switch {
	case q.Servers != 0 && !(q.Servers >= 1 && q.Servers == math.Trunc(q.Servers)):
		return fmt.Errorf("--servers must be a whole number, 1 or more, or inf, not %v", q.Servers)
	case !(q.Speed >= 0) || math.IsInf(q.Speed, 1):
		return fmt.Errorf("--speed must be a finite number above 0, not %v", q.Speed)
	case q.Discipline != "" && !slices.Contains(names, q.Discipline):
		return fmt.Errorf("there is no discipline %q; %s", q.Discipline, suggest.Hint(q.Discipline, names))
	case q.Terminals < 0 || q.Terminals > maxTerminals:
		return fmt.Errorf("--terminals must be from 1 to %d, not %d", maxTerminals, q.Terminals)
	case !(q.Think >= 0) || math.IsInf(q.Think, 1):
		return fmt.Errorf("--think must be a finite time, 0 or more, not %v", q.Think)
	case q.Memory < 0:
		return fmt.Errorf("--memory must be 1 or more, not %d", q.Memory)
	case q.Terminals == 0 && (q.Think > 0 || q.Memory > 0):
		return errors.New("--think and --memory shape a closed system; give --terminals too")
	}
	return nil
}

// rank returns the field of a job by which the discipline orders it, if any.
func (q *Queue) rank() string {
	switch rule, _, _ := strings.Cut(q.Discipline, "_"); rule {
	case "priority", "urgency":
		return rule
	case "edf":
		return "deadline"
	}
	return ""
}

// model returns the queue as a network. Jobs that take several servers hold
// them as units of a pool.
func (q *Queue) model(sized bool) *network.Model {
	m := new(network.Model)
	var steps []network.Step
	if sized {
		m.Stations = []network.Station{{Name: queueWork, Servers: network.Const(math.Inf(1)), Speed: network.Const(q.Speed)}}
		m.Pools = []network.Pool{{Name: queueStation, Size: network.Const(q.Servers), Admission: q.Discipline}}
		steps = []network.Step{network.Hold{
			Pool: queueStation, Units: network.Draw{Scale: network.Field("size")}, Steps: []network.Step{network.Use{Station: queueWork}},
		}}
	} else {
		m.Stations = []network.Station{{
			Name: queueStation, Servers: network.Const(q.Servers), Speed: network.Const(q.Speed), Discipline: discipline.Rule{Name: q.Discipline},
		}}
		steps = []network.Step{network.Use{Station: queueStation}}
	}
	if q.Memory > 0 {
		m.Pools = append(m.Pools, network.Pool{Name: queueMemory, Size: network.Const(float64(q.Memory))})
		steps = []network.Step{network.Hold{Pool: queueMemory, Steps: steps}}
	}
	m.Classes = []network.Class{{Name: queueClass, Steps: steps}}
	if q.Terminals > 0 {
		terminals := &network.Terminals{Count: q.Terminals, Traced: true}
		if q.Think > 0 {
			terminals.Think.Dist = dist.Exponential{Mean: q.Think}
		}
		m.Classes[0].Terminals = terminals
	}
	return m
}

// setUpQueue settles what the user left open of the queue, and builds it.
func (p *playback) setUpQueue(ctx context.Context) (err error) {
	q, t := p.Queue, p.feed.Trace
	q.Speed, q.Discipline = cmp.Or(q.Speed, 1), cmp.Or(q.Discipline, "fcfs")
	p.queue = &q
	if err := p.countServers(ctx); err != nil {
		return err
	}
	if t.Format == "swf" {
		p.feed.widest = q.Servers
	}
	if p.survey, err = takeSurvey(ctx, p.feed, surveyPlan{bins: q.Servers == 1, rank: q.rank()}); err != nil {
		return err
	}
	if err := p.checkSizes(); err != nil {
		return err
	}
	if q.packs() && !p.survey.sized {
		p.note("every job takes one server, so %s serves them in order of arrival", q.Discipline)
		q.Discipline = "fcfs"
	}
	if field := q.rank(); field != "" && !slices.Contains(t.Fields, field) {
		p.warn("the trace has no %[1]s column, so %[2]s serves its jobs in order of arrival; name one with --column %[1]s=COLUMN", field, q.Discipline)
	}
	if q.Speed != 1 {
		p.changes = append(p.changes, figure(q.Speed)+" times the speed")
	}
	p.model = q.model(p.survey.sized)
	return nil
}

// countServers takes the number of servers from the user, or else from the log.
func (p *playback) countServers(ctx context.Context) (err error) {
	q, t := p.queue, p.feed.Trace
	source := "as the log states"
	if p.logged = t.Servers; p.logged == 0 {
		source = "as the log's recorded starts imply"
		if p.logged, err = t.ImpliedServers(ctx); err != nil {
			return err
		}
	}
	switch {
	case q.Servers > 0 && p.logged > 0 && q.Servers != float64(p.logged):
		p.changes = append(p.changes, fmt.Sprintf("%s, not %d %s", count(q.Servers, "server"), p.logged, source))
		fallthrough
	case q.Servers > 0:
		source = "as given"
	case p.logged > 0:
		q.Servers = float64(p.logged)
	default:
		q.Servers, source = 1, "since the log neither states nor implies a number; give another with --servers"
	}
	p.note("replayed under %s on %s, %s", q.Discipline, count(q.Servers, "server"), source)
	return nil
}

// checkSizes sees that the queue can serve jobs of the sizes that the trace has.
func (p *playback) checkSizes() error {
	q, s, t := p.queue, p.survey, p.feed.Trace
	switch {
	case s.services[0] == 0:
		return fmt.Errorf("%s: no job fits on %s; give more with --servers", t.Name, count(q.Servers, "server"))
	case s.widest > q.Servers:
		return fmt.Errorf("%s: the job that arrives at %s has a size of %s, and can never fit on %s; "+
			"give more with --servers or, if the size is no number of servers, say --column size=1",
			t.Name, t.AppendTime(nil, s.widestAt), figure(s.widest), count(q.Servers, "server"))
	case s.sized && !q.packs() && (discipline.Rule{Name: q.Discipline}).Preemptive():
		return fmt.Errorf("%s: its jobs have sizes, and %s cannot interrupt a job that holds several servers; "+
			"use a discipline that does not preempt, such as fcfs or easy, or give each job one server with --column size=1", t.Name, q.Discipline)
	case s.skipped > 0:
		p.warn("skipped %s: the job can never fit on %s", count(s.skipped, "record"), count(q.Servers, "server"))
	}
	return nil
}

// queueOf returns the queue that a scenario amounts to, if it is no more than
// an open one whose discipline needs nothing of the scenario's classes.
func queueOf(m *network.Model) *Queue {
	if len(m.Stations) != 1 || len(m.Pools) > 0 || len(m.Classes) != 1 || m.Classes[0].Terminals != nil || len(m.Classes[0].Steps) != 1 {
		return nil
	}
	s := &m.Stations[0]
	q := &Queue{Servers: s.Servers.Or(1), Speed: s.Speed.Or(1), Discipline: s.Discipline.String()}
	use, ok := m.Classes[0].Steps[0].(network.Use)
	if !ok || use.Service.Given() || s.Service.Given() || !plain(s) || q.rank() != "" || m.Classes[0].Weight.Given() {
		return nil
	}
	return q
}

// plain reports whether a station loses no job, and never changes its pace.
func plain(s *network.Station) bool {
	return s.Servers.Formula() == nil && s.Speed.Formula() == nil && math.IsInf(s.Capacity.Or(math.Inf(1)), 1)
}
