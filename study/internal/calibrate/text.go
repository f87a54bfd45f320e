package calibrate

import (
	"fmt"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/study/internal/arrivals"
)

// text writes the model as a scenario.
func (m *model) text() string {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	line("version: 1\ntime_unit: s\nparams:")
	line("  servers: %d", m.queue.servers)
	line("  load: 1   # multiplies the rate of arrivals")
	line("  speed: 1  # divides every service time")
	for _, p := range m.parameters() {
		line("  %s: %s", p.name, Number(p.value))
	}
	if m.groups[0].sizes != nil {
		line("stations:\n  work: {servers: inf, speed: speed}")
		rules := m.rules.WithoutOutages()
		rules.Admission = m.queue.discipline
		line("pools:\n  %s", strings.Join(rules.Pools(), "\n  "))
	} else {
		line("stations:\n  server: {servers: servers, speed: speed, discipline: %s}", m.queue.discipline)
	}
	line("classes:")
	if _, poisson := m.process.(arrivals.Poisson); poisson && m.groups[0].sizes == nil || len(m.groups) == 1 {
		for _, g := range m.groups {
			line("  %s:\n    arrivals:%s", g.name, m.arrivals(g.share))
			if m.prioritised() {
				line("    priority: %d", g.rank)
			}
			line("    steps:\n%s%s", m.steps(g, "      "), m.lastSteps(g))
		}
	} else {
		m.writeStream(line)
	}
	if period := m.period(); period > 0 {
		// Whole cycles, so that no part of one counts twice.
		cycles := math.Ceil(20_000 / (m.rate * period))
		line("run: {warmup: period, duration: %s * period}", Number(cycles))
	} else if m.groups[0].sizes != nil || m.process.Dispersion() > 10 {
		line("run: {jobs: 50000}  # such waits vary too much for the default precision")
	}
	return Fold(b.String())
}

func (m *model) prioritised() bool { return strings.HasPrefix(m.queue.discipline, "priority") }

// writeStream writes one stream of arrivals whose jobs then take their classes,
// so that all classes have their bursts and their lulls together.
func (m *model) writeStream(line func(format string, args ...any)) {
	probs := make([]float64, len(m.groups))
	for i, g := range m.groups {
		probs[i] = g.share
	}
	line("  %s:\n    arrivals:%s\n    steps:\n      - choose:", Name("jobs", m.log.Classes), m.arrivals(1))
	for i, share := range Shares(probs) {
		const indent = "              "
		line("          - p: %s\n            steps:\n%s- become: %s\n%s", share, indent, m.groups[i].name, m.steps(m.groups[i], indent))
	}
	if last := m.lastSteps(m.groups[0]); last != "" {
		line("%s", last[1:])
	}
	for _, g := range m.groups {
		if m.prioritised() {
			line("  %s: {priority: %d}", g.name, g.rank)
		} else {
			line("  %s: {}", g.name)
		}
	}
}

func (m *model) steps(g group, indent string) string {
	service := g.service.String()
	lines := []string{"- use: server", "  service: " + service}
	if g.sizes != nil {
		lines = []string{
			"- set:", "    job.service: " + service, "    job.estimate: " + Number(max(1, m.caution)) + " * job.service",
			"    job.size: " + Distribution(g.sizes),
		}
	}
	return indent + strings.Join(lines, "\n"+indent)
}

// lastSteps writes, each after a line break, those that all jobs with sizes have alike.
func (m *model) lastSteps(g group) string {
	if g.sizes == nil {
		return ""
	}
	steps := append(m.rules.Steps("job.estimate"), "- hold: cluster", "  units: min(job.size, servers)", "  steps: [{use: work, service: job.service}]")
	return "\n      " + strings.Join(steps, "\n      ")
}

// A parameter is one of the arrival process, with the standard error of its logarithm.
type parameter struct {
	name         string
	value, error float64
}

func (m *model) parameters() []parameter {
	switch p := m.process.(type) {
	case arrivals.Poisson:
		return []parameter{{"rate", m.rate, m.rateError()}}
	case arrivals.Modulated:
		return []parameter{
			{"calm_rate", p.Rates[0], p.RateErrors[0]}, {"calm_time", p.Stays[0], p.StayErrors[0]},
			{"burst_rate", p.Rates[1], p.RateErrors[1]}, {"burst_time", p.Stays[1], p.StayErrors[1]},
		}
	case arrivals.Steps, arrivals.Smooth:
		return []parameter{{"period", m.period(), math.NaN()}}
	}
	return nil
}

func (m *model) rateError() float64 {
	return math.Sqrt(m.process.Dispersion() / float64(len(m.log.Jobs)))
}

// arrivals writes what follows the key of that name. Only Poisson arrivals are shared out.
func (m *model) arrivals(share float64) string {
	const next = "\n      "
	switch p := m.process.(type) {
	case arrivals.Renewal:
		return next + "every: " + m.gap.over(" / load")
	case arrivals.Modulated:
		return next + "phases:" + next + "  - {rate: load * calm_rate, stay: calm_time}" + next + "  - {rate: load * burst_rate, stay: burst_time}"
	case arrivals.Steps:
		steps := make([]string, len(p.Rates))
		for i, rate := range p.Rates {
			steps[i] = Number(p.Starts[i]) + ": load * " + Number(rate)
		}
		return next + "rate:" + next + "  period: period" + next + "  table: {" + strings.Join(steps, ", ") + "}"
	case arrivals.Smooth:
		sum := Number(p.Coefficients[0])
		for i, a := range p.Coefficients[1:] {
			sum += fmt.Sprintf(" %s %s * (time %% period / period)", map[bool]string{true: "-", false: "+"}[a < 0], Number(math.Abs(a)))
			if i > 0 {
				sum += fmt.Sprintf("^%d", i+1)
			}
		}
		// The peak changes no rate, but lets the engine enclose the curve closely.
		return next + "rate: load * min(" + Number(p.Peak()) + ", exp(" + sum + "))"
	}
	if share == 1 {
		return " {rate: load * rate}"
	}
	return " {rate: load * rate * " + Number(share) + "}"
}

// describe words what the model is made of.
func (m *model) describe() []string {
	var process string
	switch p := m.process.(type) {
	case arrivals.Poisson:
		process = "Poisson"
	case arrivals.Renewal:
		process = "a renewal process, whose gaps are " + m.gap.Name()
	case arrivals.Modulated:
		process = "bursty: a Markov-modulated Poisson process"
	case arrivals.Smooth:
		process = "Poisson at a rate that changes smoothly; the model repeats the log's course"
	case arrivals.Steps:
		if process = "Poisson at a rate that changes in steps; the model repeats the log's course"; p.Cyclic {
			process = "Poisson at a rate that follows a cycle of " + Number(p.Period) + " s, counted from the first arrival"
		}
	}
	services := make([]string, len(m.groups))
	for i, g := range m.groups {
		if services[i] = g.service.Name(); len(m.groups) > 1 {
			services[i] += " for " + g.name
		}
	}
	return []string{"arrivals are " + process, "service is " + strings.Join(services, ", ")}
}
