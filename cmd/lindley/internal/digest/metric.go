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

func measureOf(metric string) measure {
	stem, statistic, _ := strings.Cut(metric, "_")
	switch {
	case metric == "throughput" || metric == "arrival_rate":
		return rate
	case metric == "utilization" || metric == "miss_ratio" || metric == "loss_ratio":
		return share
	case slices.Contains([]string{"wait", "response", "service"}, stem) &&
		slices.Contains([]string{"mean", "max", "p50", "p90", "p95", "p99"}, statistic):
		return duration
	}
	return plain
}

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
	switch metric {
	case "jobs_mean":
		return "jobs present"
	case "queue_mean":
		return "jobs waiting"
	case "jobs_pmf":
		return "distribution of jobs"
	}
	stem, statistic, _ := strings.Cut(metric, "_")
	switch statistic {
	case "mean":
		return "mean " + stem
	case "p50":
		return "median " + stem
	case "p90", "p95", "p99", "max":
		return statistic + " " + stem
	case "cdf":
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
