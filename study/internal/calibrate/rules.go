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
)

// maxRuled is the most jobs of a log that rules are looked for in.
const maxRuled = 100_000

// findRules looks for what makes a cluster's first n jobs wait longer than its
// queue alone would. The whole log gets only those that its first half had.
func (c *calibration) findRules(ctx context.Context, m *model, n int) (err error) {
	if c.cluster.Stretch == nil {
		return nil
	}
	m.plain = cluster.Rules{Servers: m.queue.servers, Admission: m.queue.discipline}
	m.rules = m.plain
	fixed := cluster.Fixed{Servers: c.Servers > 0, Admission: c.Discipline != "", Only: c.ruled}
	if m.found, err = c.cluster.Fit(ctx, m.plain, min(n, maxRuled), fixed); err != nil {
		return err
	}
	c.ruled = []string{}
	for _, step := range m.found {
		m.rules, c.ruled = step.Rules, append(c.ruled, step.Name)
	}
	if m.rules.Servers != m.queue.servers {
		m.queue.source = fmt.Sprintf("which are those really in use, of %d", m.queue.servers)
	}
	if m.queue.servers = m.rules.Servers; m.rules.Admission != "priority" { // the model's classes are not the log's queues
		m.queue.discipline = m.rules.Admission
	}
	if len(m.found) > 0 {
		m.queue.misfit = math.NaN() // it was that of the queue alone
	}
	return nil
}

// replayRuled returns the times of the log's jobs from one to another, under some rules.
func (c *calibration) replayRuled(ctx context.Context, rules cluster.Rules, from, until int) (*network.Tally, error) {
	waits, err := c.cluster.Waits(ctx, rules)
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
	m := t.model
	if recorded := t.truth.Total().System.All.Wait.Mean(); c.cluster.Stretch != nil && recorded > 0 {
		t.remark = "; a replay of the held-out jobs under the cluster's rules is off by " + Change(t.replayed.System.All.Wait.Mean()/recorded) + " in the mean wait"
	}
	if len(m.found) == 0 || t.remark == "" {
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
		t.rows, parts = append(t.rows, row), append(parts, Change(wait/t.truth.Total().System.All.Wait.Mean())+" "+words)
		return nil
	}
	err := add("scheduler", "under "+m.plain.Admission+" alone", m.plain)
	for _, step := range m.found {
		if err == nil && step.Name != "outages" {
			err = add("rule-"+step.Name, "if also "+step.Describe(), step.Rules.WithoutOutages())
		}
	}
	if err == nil && m.rules.HasOutages() {
		err = add("explained", "if also the outages that the second half had were known", m.rules.WithOutagesOf(c.cluster))
	}
	t.notes = slices.Insert(t.notes, 0, "replayed by rules from the first half, the held-out mean wait is off by "+strings.Join(parts, "; by "))
	return err
}

// describeRules words those of the model, and says which a scenario that draws its jobs cannot have.
func (m *model) describeRules(traced bool) (about []string) {
	for _, step := range m.found {
		text := step.Describe()
		if !traced && (slices.Contains([]string{"users", "queues", "holds", "outages"}, step.Name) || step.Name == "order" && step.Rules.Admission == "priority") {
			text += ", which needs the log's own jobs; --traced writes a scenario that has it"
		}
		if step.Name != "capacity" {
			about = append(about, text)
		}
	}
	return about
}
