package digest

import (
	"slices"
	"strings"
)

// A measure is the dimension of a metric.
type measure int

const (
	plain measure = iota
	duration
	rate
	share
)

// split cuts a metric at its last underscore.
func split(metric string) (stem, statistic string) {
	i := strings.LastIndexByte(metric, '_')
	return metric[:max(i, 0)], metric[i+1:]
}

func measureOf(metric string) measure {
	stem, statistic := split(metric)
	switch {
	case metric == "throughput" || metric == "arrival_rate" || metric == "arrival_function":
		return rate
	case metric == "utilization" || metric == "flow_imbalance" ||
		slices.Contains([]string{"ratio", "share", "pmf", "cdf", "inhomogeneity"}, statistic):
		return share
	case metric == "arrival_span" || slices.Contains([]string{"wait", "response", "service", "overhead", "seek", "rotation", "transfer", "bus_wait", "cycle"}, stem) &&
		slices.Contains([]string{"mean", "max", "p50", "p90", "p95", "p99"}, statistic):
		return duration
	}
	return plain
}

func isDistribution(metric string) bool {
	_, statistic := split(metric)
	return statistic == "cdf" || statistic == "pmf"
}

// IsUsual reports whether a metric is one that any network may have.
func IsUsual(metric string) bool { return slices.Contains(leading(), metric) }

// IsShare reports whether a metric is shown in per cent.
func IsShare(metric string) bool { return measureOf(metric) == share }

// leading lists the metrics of the whole system in the order that they are shown.
func leading() []string {
	return []string{
		"wait_mean", "wait_p50", "wait_p90", "wait_p95", "wait_p99", "wait_max", "wait_cdf",
		"response_mean", "response_p50", "response_p90", "response_p95", "response_p99", "response_max",
		"service_mean", "slowdown_mean", "throughput", "utilization", "jobs_mean", "queue_mean",
		"miss_ratio", "loss_ratio", "completions",
	}
}

// minor reports whether a metric is shown only when a check has something to say of it.
func minor(metric string) bool {
	return slices.Contains([]string{"wait_p90", "response_p50", "response_p90", "response_p99", "response_max", "slowdown_mean"}, metric)
}

// Label returns the name of a metric in words.
func Label(metric string) string {
	if words, ok := map[string]string{
		"jobs_mean": "jobs present", "queue_mean": "jobs waiting", "jobs_max": "most jobs present", "busy_mean": "busy servers",
		"jobs_seen_mean": "jobs found by an arrival", "jobs_pmf": "distribution of jobs", "jobs_seen_pmf": "distribution of jobs found",
		"gap_scv": "SCV of gaps between arrivals", "service_scv": "SCV of service", "service_tail_index": "tail index of service",
	}[metric]; ok {
		return words
	}
	stem, statistic := split(metric)
	stem = strings.ReplaceAll(stem, "_", " ")
	switch statistic {
	case "mean":
		return "mean " + stem
	case "p50":
		return "median " + stem
	case "p90", "p95", "p99", "max":
		return statistic + " " + stem
	case "cdf", "pmf":
		return stem + " distribution"
	}
	return strings.ReplaceAll(metric, "_", " ")
}

// Heading is [Label] with the metric's unit, given the unit of time.
func Heading(metric, unit string) string {
	switch measureOf(metric) {
	case duration:
		return Label(metric) + " (" + unit + ")"
	case rate:
		return Label(metric) + " (/" + unit + ")"
	}
	return Label(metric)
}
