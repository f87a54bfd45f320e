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

const inResponse = "; it counts in the response, not in the wait"

func number(x float64) string { return result.Of(x).String() }

// Ranks orders the classes by their recorded mean wait, which is how priorities show.
func Ranks(log *replay.Stretch) []int {
	waits, counts := make([]float64, len(log.Classes)), make([]float64, len(log.Classes))
	for _, job := range log.Jobs {
		wait, _, _ := job.Times()
		waits[job.Class] += wait
		counts[job.Class]++
	}
	ranks := make([]int, len(waits))
	for i := range ranks {
		for j := range ranks {
			if waits[j]/counts[j] < waits[i]/counts[i] {
				ranks[i]++
			}
		}
	}
	return ranks
}

// Scenario writes the rules as a scenario that takes its jobs from a log like this one.
func (l Log) Scenario(r Rules) string {
	lines := []string{"version: 1", "time_unit: s", "params:", "  servers: " + strconv.Itoa(r.Servers), "  speed: 1  # divides every service time"}
	pools := r.Pools()
	work := []string{"hold: cluster", "units: min(job.size, servers)", "steps: [{use: work}]"}
	around := func(pool, units string) {
		work = append([]string{"hold: " + pool, "units: " + units, "steps:"}, indented(item(work), "  ")...)
	}
	if r.queueServers != nil {
		pools = append(pools, "queues: {size: 1, per: class, admission: first_fit}  # a weight is the limit of its class")
		around("queues", "min(1, job.size / job.weight)")
	}
	switch {
	case r.userJobs > 0:
		lines, pools = append(lines, "  user_jobs: "+number(r.userJobs)), append(pools, "users: {size: user_jobs, per: user}")
		around("users", "1")
	case r.userServers > 0:
		lines, pools = append(lines, "  user_servers: "+number(r.userServers)), append(pools, "users: {size: user_servers, per: user}")
		around("users", "min(job.size, user_servers)")
	}
	var steps []string
	if r.held {
		steps = item([]string{"delay: job.held  # until it is eligible" + inResponse})
	}
	steps = slices.Concat(steps, r.Steps("job."+l.lengthField()), item(work))
	lines = slices.Concat(lines, []string{"stations:", "  work: {servers: inf, speed: speed}", "pools:"}, indented(pools, "  "),
		[]string{"classes:", "  logged-jobs:", "    steps:"}, indented(steps, "      "))
	for i, name := range l.Classes {
		var traits []string
		if r.Admission == "priority" && r.ranks != nil {
			traits = append(traits, "priority: "+strconv.Itoa(r.ranks[i]))
		}
		if r.queueServers != nil {
			traits = append(traits, "weight: "+number(r.queueServers[i]))
		}
		if traits != nil {
			lines = append(lines, fmt.Sprintf("  %q: {%s}", name, strings.Join(traits, ", ")))
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// Pools writes the cluster itself and its gates, as lines under the key pools.
func (r Rules) Pools() []string {
	pools := []string{fmt.Sprintf("cluster: {size: servers, admission: %s}", r.Admission)}
	if len(r.outages.spells) > 0 {
		var table []string
		for i, spell := range r.outages.spells {
			if i == 0 && spell[0] > 0 {
				table = append(table, "0: servers")
			}
			if i > 0 && spell[0] <= r.outages.spells[i-1][1] {
				table = table[:len(table)-1] // it goes on from the one before
			} else {
				table = append(table, number(spell[0])+": 0")
			}
			table = append(table, number(spell[1])+": servers")
		}
		pools = []string{
			"cluster:", "  admission: " + r.Admission, "  size:  # nothing starts in an outage",
			"    period: " + number(r.outages.period), "    table: {" + strings.Join(table, ", ") + "}",
		}
	}
	for i, w := range r.windows {
		var table []string
		for h, open := range w.open {
			if h == 0 || open != w.open[h-1] {
				table = append(table, fmt.Sprintf("%dh: %d", h, map[bool]int{true: 1}[open]))
			}
		}
		pools = append(pools, fmt.Sprintf("gate%d:", i+1), "  size:  # open or shut, by the hour of the week from the first arrival",
			"    period: 7d", "    table: {"+strings.Join(table, ", ")+"}")
	}
	return pools
}

// Steps writes what a job goes through before it joins the queue of the cluster,
// given the expression for its length.
func (r Rules) Steps(length string) (steps []string) {
	if r.latency > 0 {
		steps = item([]string{"delay: " + number(r.latency) + "  # the scheduler's cycle" + inResponse})
	}
	for i, w := range r.windows {
		conditions := []string{length + " > " + number(w.above), length + " <= " + number(w.upTo)}
		if w.above < 0 {
			conditions[0] = length + " >= 0"
		}
		if math.IsInf(w.upTo, 1) {
			conditions = conditions[:1]
		}
		condition := strings.Join(conditions, " and ")
		steps = append(steps, item([]string{"if: " + condition, fmt.Sprintf("steps: [{hold: gate%d, steps: []}]", i+1)})...)
	}
	return steps
}

// item makes lines one item of a list.
func item(lines []string) []string {
	return append([]string{"- " + lines[0]}, indented(lines[1:], "  ")...)
}

func indented(lines []string, indent string) []string {
	more := make([]string, len(lines))
	for i, line := range lines {
		more[i] = indent + line
	}
	return more
}

// Describe words the rule that a step added.
func (s Step) Describe() string {
	r := s.Rules
	switch s.Name {
	case "order":
		return "jobs are admitted by " + r.Admission
	case "capacity":
		return "only " + replay.Count(r.Servers, "server") + " are really in use"
	case "holds":
		return "jobs are held until they are eligible"
	case "latency":
		return "no job starts in less than " + number(r.latency) + " s"
	case "outages":
		return "nothing starts in " + replay.Count(len(r.outages.spells), "outage")
	case "hours":
		if r.windows[0].above <= 0 {
			return "some hours of the week are closed to jobs, by their length"
		}
		return "some hours of the week are closed to jobs longer than " + replay.Figure(r.windows[0].above/hour) + " h"
	case "queues":
		return "each queue has a limit on its servers"
	}
	if r.userJobs > 0 {
		return "a user has at most " + replay.Count(r.userJobs, "job") + " running or queued"
	}
	return "a user has at most " + replay.Count(r.userServers, "server") + " in use or asked for"
}
