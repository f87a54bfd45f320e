package replay

import (
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

// Recorded is the method of the rows that the real system recorded.
const Recorded = "recorded"

// A recording adds up what the real system recorded of each job.
type recording struct {
	wanted      bool
	waits       bool // it has them, and not only responses
	classes     []string
	totals      []*network.Totals
	first, last float64 // arrival and end
	missing     int64   // jobs with nothing recorded
}

func (c *recording) setUp(f Feed) {
	c.waits = f.Trace.HasWait && f.Trace.HasService
	c.wanted = c.waits || f.Trace.HasResponse
	c.classes, c.first = f.Classes(), math.Inf(1)
	c.totals = make([]*network.Totals, max(1, len(c.classes)))
}

func (c *recording) add(r *trace.Record, units float64) {
	response := r.Response
	if math.IsNaN(response) {
		response = r.Wait + r.Service
	}
	if !(response >= 0) || c.waits && !(r.Wait >= 0 && r.Service >= 0) {
		c.missing++
		return
	}
	class := min(max(r.Class, 0), len(c.totals)-1)
	if c.totals[class] == nil {
		c.totals[class] = new(network.Totals)
	}
	t := c.totals[class]
	t.Completions++
	t.Response.Add(response)
	t.Present += response
	c.first, c.last = min(c.first, r.Arrival), max(c.last, r.Arrival+response)
	if !c.waits {
		return
	}
	t.Wait.Add(r.Wait)
	t.Waiting += r.Wait
	t.Service += r.Service
	t.Busy += float64(units * r.Service)
	if r.Service > 0 {
		t.Slowdown += response / r.Service
	} else {
		t.Unserved++
	}
}

// tally returns the record as if a run had made it, or nil if it is empty. The
// servers are 0 if their number is unknown.
func (c *recording) tally(servers float64) *network.Tally {
	whole := new(network.Tally)
	classes := c.classes
	if len(classes) == 0 {
		classes = []string{queueClass}
	}
	for class, totals := range c.totals {
		if totals != nil {
			part := network.Usage{All: *totals, ByClass: make([]*network.Totals, len(c.totals))}
			part.ByClass[class] = totals
			whole.Merge(&network.Tally{Classes: classes, System: part, Stations: []network.Usage{part}})
		}
	}
	if whole.Classes == nil {
		return nil
	}
	whole.Duration = c.last - c.first
	whole.Stations[0].Name, whole.Stations[0].Capacity = queueStation, float64(servers*whole.Duration)
	return whole
}

// rows returns the figures that the record has.
func (c *recording) rows(t *network.Tally) []result.Row {
	return slices.DeleteFunc(tabulate.Rows(t, Recorded, result.Measured), func(row result.Row) bool {
		ofWaits := strings.HasPrefix(row.Metric, "wait_") || slices.Contains([]string{"queue_mean", "service_mean", "slowdown_mean", "utilization"}, row.Metric)
		return row.Resource != result.System || !row.Value.Defined() || row.Metric == "loss_ratio" ||
			ofWaits && !c.waits || len(c.classes) == 0 && row.Class != result.All
	})
}

// addRecorded sets the record beside the replay, and judges the replay by it.
func (p *playback) addRecorded() {
	if p.closed {
		return // its jobs come at other times than the log's
	}
	c := &p.survey.recorded
	p.recorded = c.tally(float64(p.logged))
	if p.recorded == nil {
		p.note("the log records no waits, so there are none to compare the replay with")
		return
	}
	rows := c.rows(p.recorded)
	p.table.Rows = append(p.table.Rows, rows...)
	if c.missing > 0 {
		p.warn("the recorded figures leave out %s of which nothing was recorded; the replay includes them", Count(c.missing, "job"))
	}
	judged := []string{"wait_mean", "wait_p95", "response_mean"}
	if !c.waits {
		judged = []string{"response_mean", "response_p95"}
	}
	for _, row := range rows {
		if row.Class == result.All && slices.Contains(judged, row.Metric) {
			p.table.Checks = append(p.table.Checks, p.explainByRecord(p.judge(row, recordedTolerance)))
		}
	}
}

// explainByRecord adds the likely cause to a verdict that the record differs.
func (p *playback) explainByRecord(check result.Check) result.Check {
	switch {
	case check.Verdict != result.Differs:
	case len(p.changes) > 0:
		check.Reason += "; this replay has " + strings.Join(p.changes, " and ")
	case p.sample.Total().System.All.Response.Mean() < p.recorded.System.All.Response.Mean():
		check.Reason += "; the real system held jobs back while this model has room for them, or served them in another order"
	default:
		check.Reason += "; the real system had more capacity than this model, or served jobs in another order"
	}
	return check
}
