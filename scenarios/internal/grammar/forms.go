package grammar

import (
	"maps"
	"slices"
	"sync"

	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/scenarios/internal/models"
	"github.com/lindley-sim/lindley/sim/discipline"
)

var forms = sync.OnceValue(func() map[string]*form {
	all := map[string]*form{}
	for _, part := range []map[string]*form{basicForms(), fileForms(), aboutForms(), resourceForms(), classForms(), stepForms(), distributionForms()} {
		maps.Copy(all, part)
	}
	return all
})

// Metrics lists the metrics that a network can be expected to have.
func Metrics() []string {
	return []string{
		"completions", "throughput", "utilization", "jobs_mean", "queue_mean", "service_mean",
		"wait_mean", "wait_p50", "wait_p90", "wait_p95", "wait_p99", "wait_max",
		"response_mean", "response_p50", "response_p90", "response_p95", "response_p99", "response_max",
		"response_variance", "slowdown_mean", "miss_ratio", "loss_ratio", "wait_cdf", "jobs_pmf", "jobs_seen_pmf",
		"overhead_mean", "seek_mean", "rotation_mean", "transfer_mean", "bus_wait_mean", "switches_mean", "level_pmf", "service_fitted",
	}
}

// Kinds lists the kinds of row that can be expected.
func Kinds() []string {
	return []string{"estimate", "measured", "exact", "lower_bound", "upper_bound", "approximation"}
}

// Picks lists the ways to pick among stations.
func Picks() []string {
	return []string{"random", "in_turn", "shortest_queue", "idle_first", "fastest_first", "in_order"}
}

// Orders lists the orders in which a disk can serve.
func Orders() []string { return []string{"fcfs", "sstf", "scan", "look", "clook"} }

// Admissions lists the ways in which a pool can admit jobs.
func Admissions() []string {
	names := []string{"fcfs", "first_fit", "easy", "loss"}
	for _, name := range discipline.Names() {
		if rule := (discipline.Rule{Name: name}); !slices.Contains(names, name) && rule.Check() == nil && !rule.Preemptive() {
			names = append(names, name)
		}
	}
	return names
}

func basicForms() map[string]*form {
	return map[string]*form{
		"number":  {what: "a number or an expression", scalar: true},
		"numbers": {what: "a list of numbers", example: "[1, 2]", items: "number"},
		"matrix":  {what: "a list of rows of numbers", example: "[[-2, 1], [0, -1]]", items: "numbers"},
		"varying": {what: "a number, an expression or a table", scalar: true, keys: []key{
			{"table", "table!", "the value from each point on, up to the next"},
			{"of", "number", "what to look up in the table; time unless given"},
			{"period", "number", "after which the table starts again"},
		}},
		"table": {what: "a mapping of rising points to values", example: "{0: 1, 8h: 5}", values: "number"},
		"flag":  {what: "true or false", scalar: true, words: []string{"true", "false"}},
		"names": {what: "a name or a list of names", items: "name"},
		"name":  {what: "a name", scalar: true},
		"text":  {what: "text", scalar: true},
	}
}

func fileForms() map[string]*form {
	return map[string]*form{
		"scenario": {what: "a scenario", example: "version: 1 and classes", keys: []key{
			{"version", "number!", "the version of the file format, which is 1"},
			{"name", "text", "what results call the scenario; the file's name unless given"},
			{"time_unit", "time_unit", "what a bare number means where a time is due; s unless given"},
			{"params", "params", "named numbers and words, which --set and --vary change"},
			{"stations", "stations", "the servers and their queues, by name"},
			{"pools", "pools", "stocks of units that jobs hold across steps, by name"},
			{"classes", "classes", "the kinds of job, by name: where they come from and what they do"},
			{"controllers", "controllers", "rules that change parameters now and then, by name"},
			{"model", "model", "a system that is no network, in place of stations, pools and classes"},
			{"tables", "tables", "the lists and matrices that a model reads, by name"},
			{"trace", "text", "the file of measured jobs, relative to the scenario, or the lines of such a file"},
			{"run", "run", "how long to simulate"},
			{"expect", "expects", "known values, which validate checks"},
			{"about", "about", "what the scenario is for, and where it comes from"},
		}},
		"model":     {what: "the name of a model", example: "cache", scalar: true, words: models.Names()},
		"tables":    {what: "a mapping of names to tables", example: "{weights: [4, 3, 2, 1]}", values: "matrix", optional: true},
		"time_unit": {what: "a time unit", example: "ms", scalar: true, words: units.Names()},
		"params":    {what: "a mapping of names to values", example: "{users: 100}", values: "param", optional: true},
		"param":     {what: "a number, an expression or a word", scalar: true},
		"run": {what: "the run settings", example: "{jobs: 100000}", optional: true, keys: []key{
			{"seed", "number", "chooses the random numbers; 1 unless given"},
			{"replications", "number", "how many independent runs to make"},
			{"jobs", "number", "the completions in each replication, after warm-up"},
			{"duration", "number", "the simulated time of each replication, after warm-up"},
			{"precision", "number", "without jobs or duration, run until the intervals are this narrow; 0.01 unless given"},
			{"warmup", "number", "the simulated time to discard at the start; found automatically unless given"},
			{"warmup_jobs", "number", "the completions to discard at the start, in place of warmup"},
		}},
		"expects": {what: "a list of known values", items: "expect", optional: true},
		"expect": {what: "a known value", example: "{metric: throughput, value: 5.17}", keys: []key{
			{"metric", "metric", "the metric that has the value"},
			{"value", "number", "the value, which may end in an absolute tolerance: 3.55 ± 0.01"},
			{"values", "values", "several metrics with their values, in place of metric and value"},
			{"class", "name", "the class; all unless given"},
			{"resource", "name", "the station or pool; system unless given"},
			{"at", "number", "the argument, for a distribution such as wait_cdf"},
			{"method", "name", "judge only the rows of this method"},
			{"kind", "kind", "judge only the rows of this kind"},
			{"tolerance", "number", "relative; half a unit of the value's last digit unless given"},
			{"params", "params", "the parameters of another case, which validate runs as a side experiment"},
		}},
		"metric": {what: "a metric", example: "throughput", scalar: true, words: Metrics()},
		"kind":   {what: "a kind of row", example: "exact", scalar: true, words: Kinds()},
		"values": {what: "a mapping of metrics to values", example: "{throughput: 5.17}", values: "number"},
	}
}

func aboutForms() map[string]*form {
	return map[string]*form{
		"about": {what: "the description", example: "{question: How many users fit}", keys: []key{
			{"question", "text", "the question that the scenario answers, in one line"},
			{"subject", "text", "the heading to list it under"},
			{"source", "source", "the publication that it comes from"},
			{"command", "text", "the command that shows it, if that is not validate"},
			{"corrections", "corrections", "where the source prints another value or formula than the right one"},
		}},
		"source": {what: "a source", keys: []key{
			{"authors", "text!", "who wrote it"},
			{"title", "text!", "its title"},
			{"year", "number", "when it appeared"},
		}},
		"corrections": {what: "a list of corrections", items: "correction"},
		"correction": {what: "a correction", keys: []key{
			{"what", "text!", "the quantity or formula"},
			{"printed", "text!", "what the source prints"},
			{"correct", "text!", "what is right"},
		}},
	}
}
