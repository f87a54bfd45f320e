package calibrate

import (
	"fmt"
	"math"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/study/internal/arrivals"
	"github.com/lindley-sim/lindley/study/internal/replay"
)

// text writes the model as a scenario.
func (m *model) text() string {
	var text string
	if m.cluster != nil {
		text = m.cluster.Scenario(m.rules, m.workload())
	} else {
		text = fmt.Sprintf("version: 1\ntime_unit: s\nparams:\n  servers: %d\n  speed: 1  # divides every service time\n  %s\n"+
			"stations:\n  server: {servers: servers, speed: speed, discipline: %s}\nclasses:\n%s",
			m.queue.servers, strings.Join(m.params(), "\n  "), m.queue.discipline, m.classes())
	}
	if period := m.period(); period > 0 {
		// Whole cycles, so that no part of one counts twice.
		cycles := math.Ceil(20_000 / (m.rate * period))
		text += "run: {warmup: period, duration: " + Number(cycles) + " * period}\n"
	} else if m.cluster != nil || m.dispersion() > 10 {
		text += "run: {jobs: 50000}  # such waits vary too much for the default precision\n"
	}
	return fold(text)
}

// params writes those of the workload.
func (m *model) params() []string {
	lines := []string{"load: 1   # multiplies the " + map[bool]string{false: "rate of arrivals", true: "users"}[m.closed()]}
	for _, p := range m.parameters() {
		lines = append(lines, p.name+": "+Number(p.value))
	}
	return lines
}

func (m *model) shares() []string {
	probs := make([]float64, len(m.groups))
	for i, g := range m.groups {
		probs[i] = g.share
	}
	return shares(probs)
}

// classes writes those of one queue. Unless arrivals are Poisson, the jobs come
// in one stream and then take their classes, so that all have their bursts together.
func (m *model) classes() string {
	const next = "\n      "
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	prioritised := strings.HasPrefix(m.queue.discipline, "priority")
	if _, poisson := m.process.(arrivals.Poisson); poisson && m.batch == nil || len(m.groups) == 1 {
		for _, g := range m.groups {
			line("  %s:\n    %s", g.name, m.source(g.share, next))
			if prioritised {
				line("    priority: %d", g.rank)
			}
			line("    steps:\n      - use: server\n        service: %s", g.service)
		}
		return b.String()
	}
	line("  %s:\n    %s\n    steps:\n      - choose:", Name("jobs", m.log.Classes), m.source(1, next))
	for i, share := range m.shares() {
		const step = next + "        "
		line("          - p: %s\n            steps:"+step+"- become: %s"+step+"- use: server"+step+"  service: %s", share, m.groups[i].name, m.groups[i].service)
	}
	for _, g := range m.groups {
		if prioritised {
			line("  %s: {priority: %d}", g.name, g.rank)
		} else {
			line("  %s: {}", g.name)
		}
	}
	return b.String()
}

// A parameter is one of the arrival process, with the standard error of its logarithm.
type parameter struct {
	name         string
	value, error float64
}

func (m *model) parameters() []parameter {
	switch p := m.process.(type) {
	case arrivals.Poisson:
		if m.batch != nil {
			return []parameter{{"rate", m.rate / dist.Mean(m.batch), m.rateError()}}
		}
		return []parameter{{"rate", m.rate, m.rateError()}}
	case arrivals.Closed:
		return []parameter{{"users", float64(p.Users), p.UsersError}, {"think", p.Think, p.ThinkError}}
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
	return math.Sqrt(m.dispersion() / float64(len(m.log.Jobs)))
}

// source writes where the jobs of a class come from. Each further line starts with next.
func (m *model) source(share float64, next string) string {
	if m.closed() {
		return "terminals:" + next + "count: max(1, round(load * users))" + next + "think: {dist: exp, mean: think}"
	}
	text := "arrivals:" + m.arrivals(share, next)
	if m.batch != nil {
		text += next + "batch: " + distributionText(m.batch)
	}
	return text
}

// arrivals writes what follows the key of that name. Only Poisson arrivals are shared out.
func (m *model) arrivals(share float64, next string) string {
	switch p := m.process.(type) {
	case arrivals.Renewal:
		return next + "every: " + m.gap.over(" / load")
	case arrivals.Modulated:
		return next + "phases:" + next + "  - {rate: load * calm_rate, stay: calm_time}" + next + "  - {rate: load * burst_rate, stay: burst_time}"
	case arrivals.Steps:
		steps := make([]string, len(p.Rates))
		for i, rate := range p.Rates {
			steps[i] = moment(p.Starts[i]) + ": load * " + rounded(rate, 4)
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
		return next + "rate: load * rate"
	}
	return next + "rate: load * rate * " + Number(share)
}

// moment writes a time in hours, if those are whole.
func moment(seconds float64) string {
	if seconds > 0 && math.Mod(seconds, 3600) == 0 {
		return Number(seconds/3600) + "h"
	}
	return Number(seconds)
}

// describe words what the model is made of.
func (m *model) describe() []string {
	var process string
	switch p := m.process.(type) {
	case arrivals.Poisson:
		process = "Poisson"
	case arrivals.Closed:
		process = "those of " + replay.Count(p.Users, "user") + " who wait for one job and think before the next"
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
	if m.batch != nil {
		process += "; jobs come in batches, of " + rounded(dist.Mean(m.batch), 3) + " on average"
	}
	if m.cluster != nil {
		return []string{"arrivals are " + process}
	}
	services := make([]string, len(m.groups))
	for i, g := range m.groups {
		if services[i] = g.service.Name(); len(m.groups) > 1 {
			services[i] += " for " + g.name
		}
	}
	return []string{"arrivals are " + process, "service is " + strings.Join(services, ", ")}
}
