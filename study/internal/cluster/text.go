package cluster

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
)

const (
	inResponse = "; it counts in the response, not in the wait"
	unlimited  = "1e9"
)

func number(x float64) string { return result.Of(x).String() }

// A Workload is the lines of a scenario that make its jobs. With none, they come from a log.
type Workload struct {
	Params []string
	Source string   // the key arrivals, and what follows it
	Draws  []string // steps that give a job its service, its size and its estimate
}

// Scenario writes the rules as a scenario.
func (l Log) Scenario(r Rules, w Workload) string {
	class := "jobs"
	for slices.Contains(l.Classes, class) {
		class += "_"
	}
	var head []string
	if w.Source != "" {
		head = strings.Split(w.Source, "\n")
	}
	if r.queueServers != nil {
		head = append(head, "weight: "+unlimited)
	}
	steps := w.Draws
	if steps != nil {
		steps = slices.Concat(steps, l.ownDraws(r))
	}
	classes := section(class, slices.Concat(head, section("steps", slices.Concat(steps, l.steps(r)))))
	return strings.Join(slices.Concat(
		[]string{"version: 1", "time_unit: s"},
		section("params", slices.Concat([]string{"servers: " + strconv.Itoa(r.Servers), "speed: 1  # divides every service time"}, w.Params, r.params())),
		section("stations", []string{"work: {servers: inf, speed: speed}"}),
		section("pools", r.pools()),
		section("classes", append(classes, l.queues(r)...)),
	), "\n") + "\n"
}

func (r Rules) params() (params []string) {
	switch {
	case r.userJobs > 0:
		params = append(params, "user_jobs: "+number(r.userJobs))
	case r.userServers > 0:
		params = append(params, "user_servers: "+number(r.userServers))
	}
	if len(r.outages) > 0 {
		params = append(params, "in_outage: servers  # 0 brings back the outages that the log had")
	}
	return params
}

func (r Rules) pools() []string {
	pools := []string{fmt.Sprintf("cluster: {size: servers, admission: %s}", r.Admission)}
	if len(r.outages) > 0 {
		var table []string
		for i, spell := range r.outages {
			if i == 0 && spell[0] > 0 {
				table = append(table, "0: servers")
			}
			if i > 0 && spell[0] <= r.outages[i-1][1] {
				table = table[:len(table)-1] // it goes on from the one before
			} else {
				table = append(table, number(spell[0])+": in_outage")
			}
			table = append(table, number(spell[1])+": servers")
		}
		pools = section("cluster", []string{"admission: " + r.Admission, "size: {table: {" + strings.Join(table, ", ") + "}}"})
	}
	switch {
	case r.userJobs > 0:
		pools = append(pools, "users: {size: user_jobs, per: user}")
	case r.userServers > 0:
		pools = append(pools, "users: {size: user_servers, per: user}")
	}
	if r.queueServers != nil {
		pools = append(pools, "queues: {size: 1, per: class, admission: first_fit}  # a weight is the limit of its class")
	}
	for _, w := range r.windows {
		hours, table := w.open[:], []string{}
		if w.daily() {
			hours = hours[:24]
		}
		for h, open := range hours {
			if h == 0 || open != hours[h-1] {
				table = append(table, fmt.Sprintf("%dh: %d", h, map[bool]int{true: 1}[open]))
			}
		}
		pools = append(pools, w.name()+":  # open or shut, by the hour from the first arrival",
			fmt.Sprintf("  size: {period: %dd, table: {%s}}", len(hours)/24, strings.Join(table, ", ")))
	}
	return pools
}

func (w *window) daily() bool { return slices.Equal(w.open[24:], w.open[:hoursInWeek-24]) }

func (w *window) name() string {
	switch {
	case w.above > 0:
		return "hours_over_" + duration(w.above)
	case !math.IsInf(w.upTo, 1):
		return "hours_up_to_" + duration(w.upTo)
	}
	return "hours"
}

func duration(seconds float64) string {
	if seconds < hour {
		return number(seconds/60) + "min"
	}
	return number(seconds/hour) + "h"
}

// ownDraws writes the steps that give a drawn job what the rules ask of it.
func (l Log) ownDraws(r Rules) (steps []string) {
	if r.userJobs > 0 || r.userServers > 0 {
		// Two jobs are then of one user as often as they are in the log.
		counts, user, pairs := map[float64]float64{}, l.field("user", 0), 0.0
		for i := range l.Jobs {
			pairs += 2*counts[user(&l.Jobs[i])] + 1
			counts[user(&l.Jobs[i])]++
		}
		n := float64(len(l.Jobs))
		steps = append(steps, fmt.Sprintf("- set: {job.user: {dist: geometric, mean: %.3f}}", (n*n/pairs+1)/2))
	}
	if r.held {
		held, sum := l.field("held", 0), 0.0
		for i := range l.Jobs {
			sum += held(&l.Jobs[i])
		}
		steps = append(steps, fmt.Sprintf("- set: {job.held: %.4g}  # the mean", sum/float64(len(l.Jobs))))
	}
	return steps
}

// steps writes what every job goes through.
func (l Log) steps(r Rules) (steps []string) {
	if r.held {
		steps = append(steps, "- delay: job.held  # until it is eligible"+inResponse)
	}
	if r.latency > 0 {
		steps = append(steps, "- delay: "+number(r.latency)+"  # the scheduler's cycle"+inResponse)
	}
	length := map[bool]string{true: "job.estimate", false: "job.service"}[l.estimates]
	for _, w := range r.windows {
		var conditions []string
		if w.above > 0 {
			conditions = append(conditions, length+" > "+duration(w.above))
		}
		if !math.IsInf(w.upTo, 1) {
			conditions = append(conditions, length+" <= "+duration(w.upTo))
		}
		if pass := "{hold: " + w.name() + ", steps: []}"; conditions == nil {
			steps = append(steps, "- "+pass)
		} else {
			steps = append(steps, "- if: "+strings.Join(conditions, " and "), "  steps: ["+pass+"]")
		}
	}
	work := []string{"- hold: cluster", "  units: min(job.size, servers)", "  steps: [{use: work, service: job.service}]"}
	around := func(pool, units string) {
		work = append([]string{"- hold: " + pool, "  units: " + units}, indented(section("steps", work))...)
	}
	if r.queueServers != nil {
		around("queues", "min(1, job.size / job.weight)")
	}
	switch {
	case r.userJobs > 0:
		around("users", "1")
	case r.userServers > 0:
		around("users", "min(job.size, user_servers)")
	}
	return append(steps, work...)
}

// queues writes the classes of the log that have a priority or a limit.
func (l Log) queues(r Rules) (classes []string) {
	ranks := r.ranks
	if r.Admission == "priority" && ranks == nil && len(l.Classes) > 0 {
		ranks = Ranks(l.Stretch)
	}
	for i, name := range l.Classes {
		var traits []string
		if ranks != nil {
			traits = append(traits, "priority: "+strconv.Itoa(ranks[i]))
		}
		switch {
		case r.queueServers != nil && r.queueServers[i] > 0:
			traits = append(traits, "weight: "+number(r.queueServers[i]))
		case r.queueServers != nil && traits != nil:
			traits = append(traits, "weight: "+unlimited)
		}
		if traits != nil && !slices.Contains([]string{"system", "done"}, name) {
			classes = append(classes, fmt.Sprintf("%q: {%s}", name, strings.Join(traits, ", ")))
		}
	}
	return classes
}

func section(key string, lines []string) []string {
	return append([]string{key + ":"}, indented(lines)...)
}

func indented(lines []string) []string {
	more := make([]string, len(lines))
	for i, line := range lines {
		more[i] = "  " + line
	}
	return more
}

// Describe words the rule that a step added.
func (s Step) Describe() string {
	r := s.Rules
	switch s.Kind {
	case Holds:
		return "jobs are held until they are eligible"
	case Latency:
		return "the scheduler takes " + number(r.latency) + " s to start a job"
	case Outages:
		return "nothing starts in " + replay.Count(len(r.outages), "outage")
	case Order:
		return "jobs are admitted by " + r.Admission
	case Hours:
		var parts []string
		for _, w := range r.windows {
			parts = append(parts, w.describe())
		}
		return strings.Join(parts, ", and ")
	case Queues:
		return "queues have limits on their servers"
	case Capacity:
		return "only " + replay.Count(r.Servers, "server") + " are really in use"
	}
	if r.userJobs > 0 {
		return "a user has at most " + replay.Count(r.userJobs, "job") + " running or queued"
	}
	return "a user has at most " + replay.Count(r.userServers, "server") + " in use or asked for"
}

func (w *window) describe() string {
	jobs := "jobs"
	switch bounded := !math.IsInf(w.upTo, 1); {
	case w.above > 0 && bounded:
		jobs += " of " + duration(w.above) + " to " + duration(w.upTo)
	case w.above > 0:
		jobs += " of over " + duration(w.above)
	case bounded:
		jobs += " of up to " + duration(w.upTo)
	}
	open := len(slices.DeleteFunc(slices.Clone(w.open[:]), func(open bool) bool { return !open }))
	if w.daily() {
		return fmt.Sprintf("%s are let in for %s a day", jobs, replay.Count(open/7, "hour"))
	}
	return fmt.Sprintf("%s are let in for %s a week", jobs, replay.Count(open, "hour"))
}
