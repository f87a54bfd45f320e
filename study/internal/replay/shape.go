package replay

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// setUpQueue settles what the user left open of the queue, and builds it.
func (p *playback) setUpQueue(ctx context.Context) error {
	q, t := p.Queue, p.feed.Trace
	q.Speed, q.Discipline = cmp.Or(q.Speed, 1), cmp.Or(q.Discipline, "fcfs")
	p.queue = &q
	if err := p.countServers(ctx); err != nil {
		return err
	}
	if t.Format == "swf" {
		p.feed.widest = q.Servers
	}
	p.survey = newSurvey(p.feed, surveyPlan{bins: q.Servers == 1, rank: q.rank()})
	if q.sliced() || p.closed || slices.Contains(t.Fields, "size") {
		if err := p.survey.take(ctx, p.feed); err != nil {
			return err
		}
		if err := cmp.Or(p.settleQuantum(), p.checkSizes()); err != nil {
			return err
		}
	}
	if q.packs() && !p.survey.sized {
		p.note("every job takes one server, so %s serves them in order of arrival", q.Discipline)
		q.Discipline = "fcfs"
	}
	if field := q.rank(); field != "" && !q.ranked(t.Fields) {
		p.warn("the trace has no %[1]s column, so %[2]s serves its jobs in order of arrival; name one with --column %[1]s=COLUMN", field, q.Discipline)
	}
	if q.Speed != 1 {
		p.changes = append(p.changes, Figure(q.Speed)+" times the speed")
	}
	p.model = q.Model(p.survey.sized)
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
		p.changes = append(p.changes, fmt.Sprintf("%s, not %d %s", Count(q.Servers, "server"), p.logged, source))
		fallthrough
	case q.Servers > 0:
		source = "as given"
	case p.logged > 0:
		q.Servers = float64(p.logged)
	default:
		q.Servers, source = 1, "since the log neither states nor implies a number; give another with --servers"
	}
	p.note("replayed under %s on %s, %s", q.Discipline, Count(q.Servers, "server"), source)
	return nil
}

// settleQuantum gives a quantum to a discipline that cannot do without.
func (p *playback) settleQuantum() error {
	const maxSlices = 1e10 // some minutes of work
	q, work := p.queue, &p.survey.services
	switch {
	case q.Quantum > 0 && q.Discipline != "feedback" && work[1]/q.Speed/q.Quantum > maxSlices:
		return fmt.Errorf("a quantum of %s s cuts the trace into %s slices, which are too many; lengthen it, or use ps, the limit of round_robin",
			Figure(q.Quantum), Figure(work[1]/q.Speed/q.Quantum))
	case q.Quantum == 0 && q.sliced() && (q.Discipline != "service_ratio" || q.Servers > 1):
		q.Quantum = cmp.Or(work[1]/max(work[0], 1)/q.Speed/10, 1)
		p.note("the quantum is %s s, a tenth of the mean service; give another with --quantum", Figure(q.Quantum))
	}
	return nil
}

// checkSizes sees that the queue can serve jobs of the sizes that the trace has.
func (p *playback) checkSizes() error {
	q, s, t := p.queue, p.survey, p.feed.Trace
	switch {
	case s.services[0] == 0:
		return fmt.Errorf("%s: no job fits on %s; give more with --servers", t.Name, Count(q.Servers, "server"))
	case s.widest > q.Servers:
		return fmt.Errorf("%s: the job that arrives at %s has a size of %s, and can never fit on %s; "+
			"give more with --servers or, if the size is no number of servers, say --column size=1",
			t.Name, t.AppendTime(nil, s.widestAt), Figure(s.widest), Count(q.Servers, "server"))
	case s.sized && !q.packs() && q.rule().Preemptive():
		return fmt.Errorf("%s: its jobs have sizes, and %s cannot interrupt a job that holds several servers; "+
			"use a discipline that does not preempt, such as fcfs or easy, or give each job one server with --column size=1", t.Name, q.Discipline)
	case s.skipped > 0:
		p.warn("skipped %s: the job can never fit on %s", Count(s.skipped, "record"), Count(q.Servers, "server"))
	}
	return nil
}
