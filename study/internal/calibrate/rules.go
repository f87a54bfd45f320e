package calibrate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/cluster"
	"github.com/lindley-sim/lindley/study/internal/replay"
)

// maxRuled is the most jobs of a log that rules are looked for in.
const maxRuled = 100_000

// findRules looks for what makes the jobs of a cluster's model wait longer than its queue alone would.
func (c *calibration) findRules(ctx context.Context, m *model) (err error) {
	known := c.cluster.First(len(m.log.Jobs))
	m.cluster, m.plain = &known, cluster.Rules{Servers: m.queue.servers, Admission: m.queue.discipline}
	var settled []cluster.Kind
	if c.Servers > 0 {
		settled = append(settled, cluster.Capacity)
	}
	if c.Discipline != "" {
		settled = append(settled, cluster.Order)
	}
	if c.trace.HasWait {
		m.found, err = known.First(maxRuled).Fit(ctx, m.plain, settled...)
	}
	if m.rules = cluster.Last(m.plain, m.found); m.rules.Servers != m.queue.servers {
		m.queue.source = fmt.Sprintf("which are those really in use, of %d", m.queue.servers)
	}
	m.queue.servers, m.queue.discipline = m.rules.Servers, m.rules.Admission
	return err
}

// replayRuled returns the times of the log's jobs from one to another, under some rules.
func (c *calibration) replayRuled(ctx context.Context, rules cluster.Rules, from, until int) (*network.Tally, error) {
	waits, err := c.cluster.First(until).Waits(ctx, rules)
	if err != nil {
		return nil, err
	}
	var totals network.Totals
	for i := from; i < until; i++ {
		enter(&totals, waits[i], waits[i]+c.cluster.Jobs[i].Service)
	}
	return tallyOf(&totals), nil
}

func enter(totals *network.Totals, wait, response float64) {
	totals.Completions++
	totals.Wait.Add(wait)
	totals.Response.Add(response)
}

func tallyOf(totals *network.Totals) *network.Tally {
	return &network.Tally{Classes: []string{"jobs"}, System: network.Usage{All: *totals, ByClass: []*network.Totals{totals}}}
}

// accountForRules replays the held-out jobs as each rule is added, to show how
// much of their recorded wait it accounts for.
func (c *calibration) accountForRules(ctx context.Context, t *trial) error {
	m, recorded := t.model, t.truth.Total().System.All.Wait.Mean()
	if t.truth.Method != replay.Recorded || recorded == 0 {
		return nil
	}
	t.lead = "replayed under the rules found in the first half of the log, the second has a mean wait that is off by " +
		Change(t.replayed.System.All.Wait.Mean()/recorded) + ". With jobs that it draws itself, "
	if len(m.found) == 0 {
		return nil
	}
	var parts []string
	add := func(method, words string, rules cluster.Rules) error {
		tally, err := c.replayRuled(ctx, rules, len(m.log.Jobs), len(c.log.Jobs))
		if err != nil {
			return err
		}
		wait := tally.System.All.Wait.Mean()
		row := FitRow(result.All, "wait_mean", wait, math.NaN(), math.NaN())
		row.Method = method
		t.rows, parts = append(t.rows, row), append(parts, Change(wait/recorded)+" "+words)
		return nil
	}
	err := add("scheduler", "under "+m.plain.Admission+" alone", m.plain)
	for _, step := range m.found {
		if err == nil && step.Kind != cluster.Outages {
			err = add("rule-"+step.Kind.String(), "if also "+step.Describe(), step.Rules.WithoutOutages())
		}
	}
	if rules, had := m.rules.WithOutagesOf(*c.cluster); err == nil && had {
		err = add("known-outages", "if also the outages were known beforehand", rules)
	}
	t.notes = slices.Insert(t.notes, 0, "replayed by rules from the first half, the held-out mean wait is off by "+strings.Join(parts, "; by "))
	return err
}

// describeRules words those of the model, and how much of the whole log's wait they give.
func (c *calibration) describeRules(ctx context.Context, m *model) (about []string, err error) {
	for _, step := range m.found {
		switch text := step.Describe(); {
		case step.Kind == cluster.Queues || step.Kind == cluster.Order && step.Rules.Admission == "priority":
			about = append(about, text+"; that holds only in a replay, since drawn jobs have no queue")
		case step.Kind != cluster.Capacity && step.Kind != cluster.Order:
			about = append(about, text)
		}
	}
	var recorded network.Totals
	for _, job := range c.log.Jobs {
		if job.Wait >= 0 {
			enter(&recorded, job.Wait, job.Wait+job.Service)
		}
	}
	if !(recorded.Wait.Mean() > 0) {
		return about, nil
	}
	var shares [2]float64
	for i, rules := range []cluster.Rules{m.plain, m.rules} {
		tally, err := c.replayRuled(ctx, rules, 0, len(c.log.Jobs))
		if err != nil {
			return nil, err
		}
		shares[i] = 100 * tally.System.All.Wait.Mean() / recorded.Wait.Mean()
	}
	text := fmt.Sprintf("a replay of the whole log under %s alone gives %.0f%% of its recorded wait", m.plain.Admission, shares[0])
	if len(m.found) > 0 {
		text += fmt.Sprintf(", and under these rules %.0f%%", shares[1])
	}
	return append(about, text), nil
}
