// Package calibrate fits one queue and its workload to a log, tests the fit on
// jobs that it has not seen, and writes it as a scenario.
package calibrate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/cluster"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// A fit needs MinJobs. Of a log longer than MaxJobs it takes the latest, which bounds its memory.
const (
	MinJobs = 40
	MaxJobs = 500_000
)

// A Setup is what the user knows of the queue, and the settings of the work.
type Setup struct {
	Servers    int    // found unless given
	Discipline string // likewise
	Workers    int
	Progress   func(stage string, done float64)
}

// A calibration is the work of one call of [Run].
type calibration struct {
	Setup
	trace   *trace.Trace
	table   *result.Table
	log     *replay.Stretch
	implied int // servers

	cluster *cluster.Log // the jobs with all their fields, if they have sizes
}

// latest returns the jobs of a trace that a fit takes, and adds a warning if those are not all.
func latest(ctx context.Context, t *trace.Trace, table *result.Table) (*replay.Stretch, error) {
	if t.Count > MaxJobs {
		table.Warnings = append(table.Warnings, fmt.Sprintf("the fit takes the latest %d of the %d jobs", MaxJobs, t.Count))
	}
	return replay.Feed{Trace: t}.Stretch(ctx, t.Count-MaxJobs, MaxJobs)
}

// Run fills in a table that has its heading and its seed, and returns the scenario.
func Run(ctx context.Context, t *trace.Trace, setup Setup, table *result.Table) (string, error) {
	c := &calibration{Setup: setup, trace: t, table: table}
	read, warnings := replay.Account(t)
	table.Warnings = warnings
	basis, err := c.read(ctx)
	if err != nil {
		return "", err
	}
	trial, err := c.test(ctx)
	if err != nil {
		return "", err
	}
	c.Progress("calibrating", 0.7)
	m, err := c.fit(ctx, c.log)
	if err != nil {
		return "", err
	}
	conclusion := Conclude(table, trial.checks, trial.causes()) + trial.remark
	if trial.lead != "" {
		conclusion = trial.lead + strings.TrimPrefix(conclusion, firstHalf)
		if Worst(trial.checks) != result.Pass && !trial.otherQueue() {
			table.Warnings = append(table.Warnings, "the cluster's rules predict better than its drawn jobs do, so put your questions to a replay: lindley replay LOG --scenario FILE --set load=1.2")
		}
	}
	about := []string{m.queue.describe()}
	if c.cluster != nil {
		rules, err := c.describeRules(ctx, m)
		if err != nil {
			return "", err
		}
		about = append(about, rules...)
	}
	if about = append(about, m.describe()...); len(m.groups) > 1 {
		about = append(about, fmt.Sprintf("the jobs are in %d classes, %s", len(m.groups), basis))
	}
	table.Params, table.Rows, table.Checks = m.scenario.Params, slices.Concat(trial.rows, m.rows()), trial.checks
	table.Notes = slices.Concat([]string{conclusion}, trial.notes, read, about, []string{"the scenario and its parameters are fitted to the whole log"})
	if trial.truth.Method != replay.Recorded {
		table.Warnings = append(table.Warnings, "the log records no waits, so the model is tested only against a replay of the held-out jobs")
	}
	if c.trace.HasWait && !c.waited() && c.Servers+c.trace.Servers == 0 {
		table.Warnings = append(table.Warnings, "no job waited, so the log shows only the least number of servers; give the real one with --servers")
	}
	if load := offered(c.log.Jobs) / float64(m.queue.servers); load >= 1 && !m.closed() {
		table.Warnings = append(table.Warnings, "the fitted queue is overloaded: the log asks for "+replay.Figure(load)+" times its capacity")
	}
	return c.heading(about, conclusion, trial.checks) + m.scenario.Text(), nil
}

// read loads the jobs, sees that they can be fitted, and says what their classes go by.
func (c *calibration) read(ctx context.Context) (basis string, err error) {
	if c.log, err = latest(ctx, c.trace, c.table); err != nil {
		return "", err
	}
	if c.implied, err = c.trace.ImpliedServers(ctx); err != nil {
		return "", err
	}
	jobs, name := c.log.Jobs, c.trace.Name
	switch {
	case len(jobs) < MinJobs:
		return "", fmt.Errorf("%s has %s, and a fit with a test needs at least %d; replay it instead, or record for longer", name, replay.Count(len(jobs), "job"), MinJobs)
	case span(jobs[:len(jobs)/2]) == 0 || span(jobs[len(jobs)/2:]) == 0:
		return "", fmt.Errorf("%s: half of the jobs arrive at one instant, so they have no rate; see that --column arrival=… names their time", name)
	case !slices.ContainsFunc(jobs[:len(jobs)/2], func(job trace.Record) bool { return job.Service > 0 }):
		return "", fmt.Errorf("%s: no job in the first half takes any time; see that --column service=… names their duration", name)
	}
	whole := c.log
	c.log, basis = regroup(c.log)
	widest := 0.0
	for _, job := range c.log.Jobs {
		widest = max(widest, size(&job))
	}
	rule, sized := discipline.Rule{Name: c.Discipline}, len(c.log.Fields) > 0
	if sized {
		c.cluster = cluster.NewLog(whole, c.Workers)
	}
	switch {
	case c.Servers > 0 && widest > float64(c.Servers):
		return "", fmt.Errorf("%s: a job has a size of %s, and can never fit on %s; give more with --servers", name, Number(widest), replay.Count(c.Servers, "server"))
	case c.Discipline == "easy" || c.Discipline == "first_fit":
		if !sized {
			c.Discipline = "fcfs" // which is the same, when each job takes one server
		}
	case rule.Check() != nil:
		return "", fmt.Errorf("--discipline: %w; or write a scenario, and tune it with --fit", rule.Check())
	case sized && rule.Preemptive():
		return "", fmt.Errorf("%s: its jobs have sizes, and %s cannot interrupt those; use another discipline, or say --column size=1", name, rule)
	}
	return basis, nil
}

func (q *queue) describe() string {
	text := fmt.Sprintf("the queue is %s with %s, %s", q.discipline, replay.Count(q.servers, "server"), q.source)
	switch {
	case q.misfit < 0.001:
		text += "; it gives every job its recorded wait"
	case q.misfit < 1:
		text += fmt.Sprintf("; on it a job's wait is off by %.2g%% of the mean, on average", min(99, 100*q.misfit))
	case q.misfit >= 1:
		text += "; it does not give single jobs their recorded waits"
	}
	return text
}

// heading returns the comments that say where a scenario comes from, and how it was tested.
func (c *calibration) heading(about []string, conclusion string, checks []result.Check) string {
	jobs := c.log.Jobs
	text := Comment(fmt.Sprintf("Fitted by lindley calibrate %s to %d jobs of %s (%s), which arrived over %s s.",
		c.table.Version, len(jobs), c.trace.Name, c.trace.Format, Number(span(jobs))))
	for _, line := range about {
		text += Comment("- " + line)
	}
	return text + TestComments(conclusion, checks)
}

// TestComments writes the outcome of a held-out test as comment lines.
func TestComments(conclusion string, checks []result.Check) string {
	text := Comment("Test: " + conclusion + ".")
	for _, check := range checks {
		text += Comment(fmt.Sprintf("- %s, %s: %s", check.Metric, check.Verdict, check.Reason))
	}
	return text
}
