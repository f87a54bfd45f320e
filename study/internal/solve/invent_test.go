package solve_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// An inventor writes random small scenarios.
type inventor struct {
	*rand.Rand
	stations, pools, classes []string
}

// invent returns the scenario of a seed. The seeds go through the kinds of model in turn.
func invent(seed int) string {
	v := &inventor{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
	kinds := []func(){v.productForm, v.oneQueue, v.anything, v.memoryLimited, v.oneQueue, v.sideBySide, v.anything, v.forking, v.productForm, v.oneQueue}
	kinds[seed%len(kinds)]()
	var text strings.Builder
	for i, part := range [][]string{v.stations, v.pools, v.classes} {
		if len(part) > 0 {
			fmt.Fprintf(&text, "%s:\n", []string{"stations", "pools", "classes"}[i])
		}
		for k, line := range part {
			fmt.Fprintf(&text, "  %c%d: {%s}\n", "spc"[i], k, line)
		}
	}
	return text.String()
}

func (v *inventor) oneOf(choices ...string) string { return choices[v.IntN(len(choices))] }
func (v *inventor) upTo(n int) int                 { return 1 + v.IntN(n) }
func (v *inventor) between(low, high float64) float64 {
	return float64(int(100*(low+(high-low)*v.Float64()))) / 100
}

// sometimes returns the text once in so many times.
func (v *inventor) sometimes(times int, format string, args ...any) string {
	if v.IntN(times) > 0 {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func (v *inventor) station(format string, args ...any) string {
	v.stations = append(v.stations, fmt.Sprintf(format, args...))
	return fmt.Sprint("s", len(v.stations)-1)
}

func (v *inventor) class(format string, args ...any) {
	v.classes = append(v.classes, fmt.Sprintf(format, args...))
}

func (v *inventor) exp() string { return fmt.Sprintf("{dist: exp, mean: %v}", v.between(0.3, 1.5)) }

// phases returns a time with a mean of 1.5 at most.
func (v *inventor) phases() string {
	m := v.between(0.3, 1.5)
	return v.oneOf(
		v.exp(), v.exp(), v.exp(),
		fmt.Sprintf("{dist: erlang, k: 2, mean: %v}", m),
		fmt.Sprintf("{dist: hyperexp, mean: %v, scv: %v}", m, v.between(1.2, 3)),
		fmt.Sprintf("{dist: coxian, means: [%v, %v], continue: [0.4]}", m/2, m),
		fmt.Sprintf("{dist: phase_type, initial: [0.6, 0.4], rates: [[-3, 1], [%v, -2]]}", m),
	)
}

func (v *inventor) terminals(most int) string {
	return fmt.Sprintf("terminals: {count: %d%s}", v.upTo(most), v.oneOf("", ", think: "+v.exp(), ", think: "+v.phases()))
}

// walk returns a step that wanders among the given ones.
func (v *inventor) walk(steps []string) string {
	var nodes, routes []string
	for k, step := range steps {
		next, other := v.between(0.1, 0.7), v.between(0, 0.2)
		nodes = append(nodes, fmt.Sprintf("n%d: [%s]", k, step))
		route := fmt.Sprintf("n%d: %v, done: 1 - %v", k, other, other)
		if len(steps) > 1 {
			route = fmt.Sprintf("n%d: %v, n%d: %v, done: 1 - %v - %v", (k+1)%len(steps), next, k, other, next, other)
		}
		routes = append(routes, fmt.Sprintf("n%d: {%s}", k, route))
	}
	return fmt.Sprintf("{walk: {start: n0, nodes: {%s}, routes: {%s}}}", strings.Join(nodes, ", "), strings.Join(routes, ", "))
}

// productForm has closed and open classes at the stations that Baskett, Chandy, Muntz and Palacios allow.
func (v *inventor) productForm() {
	open := v.IntN(4) == 0
	var own []bool // whether each class can have a service of its own there
	for range v.upTo(3) {
		kind := v.oneOf("", "", "servers: 2, ", "discipline: ps, ", "discipline: ps, servers: 2, ", "servers: inf, ", "discipline: lcfs_preemptive, ", "discipline: random, ")
		if own = append(own, strings.Contains(kind, "ps") || strings.Contains(kind, "inf") || strings.Contains(kind, "lcfs")); kind == "" {
			kind = v.sometimes(3, `speed: '1 + jobs("s%d")/2', `, len(v.stations))
		}
		v.station("%sservice: %s", kind, v.exp())
	}
	classes := v.upTo(2)
	for c := range classes {
		var visits []string
		for k, free := range own {
			if visits = append(visits, fmt.Sprintf("{use: s%d}", k)); free && !open {
				visits[k] = fmt.Sprintf("{use: s%d, service: %s}", k, v.phases())
			}
		}
		steps := v.oneOf(v.walk(visits), strings.Join(visits, v.oneOf(", ", fmt.Sprintf(", {become: c%d}, ", v.IntN(classes)))))
		if open && c == 0 {
			v.class("arrivals: {rate: %v}, steps: [%s]", v.between(0.02, 0.08), v.walk(visits))
		} else {
			v.class("%s, steps: [%s]", v.terminals(4-classes), steps)
		}
	}
}

// oneQueue has the models of the classic formulas, and their near misses.
func (v *inventor) oneQueue() {
	rate := func() string { return fmt.Sprintf("arrivals: {rate: %v}", v.between(0.05, 0.25)) }
	switch v.IntN(8) {
	case 0, 6, 7:
		v.station("servers: %s, %sservice: %s", v.oneOf("1", "1", "2", "3"), v.sometimes(2, "capacity: %d, ", 2+v.upTo(4)), v.phases())
		v.class("arrivals: {rate: %v}, steps: [{use: s0}]", v.between(0.2, 0.5))
	case 1:
		v.station("servers: %s, discipline: %s, service: %s", v.oneOf("1", "1", "2"), v.oneOf("priority", "priority_preemptive", "ps"), v.exp())
		v.class("%s, priority: 1, steps: [{use: s0%s}]", rate(), v.sometimes(2, ", service: %s", v.phases()))
		v.class("%s, priority: 2, steps: [{use: s0}]", rate())
	case 2:
		v.pools = []string{fmt.Sprintf("size: %d, admission: loss", 2+v.upTo(4))}
		for range v.upTo(2) {
			v.class("arrivals: {rate: %v}, steps: [{hold: p0, units: %d, steps: [{delay: %s}]}]", v.between(0.5, 2), v.upTo(3), v.phases())
		}
	case 3:
		v.station("servers: %d, service: %s", v.upTo(2), v.phases())
		v.class("terminals: {count: %d, think: %s}, steps: [{use: s0}]", 1+v.upTo(5), v.phases())
	case 4:
		v.station("servers: %d, service: %s", v.upTo(2), v.phases())
		v.class("arrivals: {every: {dist: %s, mean: 2.5}}, steps: [{use: s0}]", v.oneOf("erlang, k: 3", "hyperexp, scv: 2"))
	default:
		v.station("service: %s", v.exp())
		v.station("service: {dist: mixture, probs: [0.6, 0.4], parts: [0, %s]}", v.exp())
		v.class("terminals: {count: %d}, steps: [{use: s0}, {use: s1}]", v.upTo(5))
	}
}

// memoryLimited is what the bounds of Arthurs and Stuck are for.
func (v *inventor) memoryLimited() {
	var visits []string
	for range v.upTo(3) {
		visits = append(visits, fmt.Sprintf("{use: %s}", v.station("servers: %d, discipline: %s, service: %s", v.upTo(2), v.oneOf("fcfs", "fcfs", "ps", "lcfs"), v.phases())))
	}
	v.pools = []string{fmt.Sprintf("size: %d", v.upTo(3))}
	v.class("%s, steps: [{hold: p0, steps: [%s]}]", v.terminals(6), v.oneOf(v.walk(visits), strings.Join(visits, ", ")))
}

func (v *inventor) sideBySide() {
	speed := func() float64 { return v.between(1, 2.5) }
	const unit = "service: {dist: exp, mean: 1}"
	source := fmt.Sprintf("arrivals: {rate: %v}", v.between(0.2, 0.7))
	switch kind := v.IntN(4); kind {
	case 0:
		v.station(`speed: 'jobs("s0") > %d ? %v : %v', %s`, v.upTo(4), speed(), v.between(0.3, 2), unit)
		v.class("%s, steps: [{use: s0}]", source)
	case 1:
		for k := range 2 {
			v.station(`speed: 'busy("s%d") ? %v : %v', %s`, 1-k, speed(), speed(), unit)
			v.class("arrivals: {rate: %v}, steps: [{use: s%d}]", v.between(0.2, 0.5), k)
		}
	default:
		v.station("speed: %v, %s", speed(), unit)
		v.station("speed: %v, service: %s", speed(), v.exp())
		step := fmt.Sprintf("{use: %s, pick: %s}", v.oneOf("[s0, s1]", "[s1, s0]"), v.oneOf("shortest_queue", "idle_first", "fastest_first", "in_order"))
		if kind == 2 {
			v.pools, step = []string{"size: 2"}, "{hold: p0, steps: ["+step+"]}"
		}
		v.class("%s, steps: [%s]", source, step)
	}
}

func (v *inventor) forking() {
	v.station("%sservice: %s", v.sometimes(3, "discipline: ps, "), v.oneOf(v.exp(), v.exp(), v.phases()))
	v.station("servers: %s, service: %s", v.oneOf("inf", "inf", "8", "2"), v.phases())
	for range v.upTo(2) {
		branch := v.oneOf("{use: s1}", "{delay: "+v.phases()+"}", "{choose: [{p: 0.3, steps: []}, {p: 0.7, steps: [{use: s1}]}]}")
		fork := v.oneOf("{fork: [[{use: s1}], ["+branch+"]]}", "{fork: [["+branch+"]], copies: {dist: empirical, values: [0, 1, 3]}}")
		v.class("%s, steps: [{use: s0}, %s]", v.terminals(3-len(v.classes)-1), v.oneOf(fork, "{repeat: 1.5, steps: ["+fork+"]}"))
	}
}

// anything mixes all that the Markov chain knows.
func (v *inventor) anything() {
	open := v.IntN(3) == 0
	for k := range 2 {
		rule := v.oneOf("fcfs", "fcfs", "fcfs", "ps", "priority", "priority_preemptive", "lcfs", "lcfs_preemptive", "random")
		keys := v.oneOf("", "", "servers: 2, ", "speed: 1.5, ", fmt.Sprintf(`speed: '1 + jobs("s%d")/2', `, 1-k))
		if rule == "fcfs" || rule == "ps" || strings.HasSuffix(rule, "preemptive") {
			keys = v.oneOf(keys, keys, keys, fmt.Sprintf(`servers: '1 + (jobs("s%d") > 1)', `, k),
				fmt.Sprintf("servers: %d, failures: {up: {dist: exp, mean: 4}, down: %s}, ", v.upTo(2), v.phases()))
		}
		if open || v.IntN(4) == 0 {
			keys += "capacity: 2, "
		}
		v.station("%sdiscipline: %s, service: %s", keys, rule, v.phases())
	}
	v.pools = []string{fmt.Sprintf("size: %d, admission: %s", 1+v.upTo(2), v.oneOf("fcfs", "first_fit", "priority", "lcfs", "loss"))}
	for c := range 2 {
		source := fmt.Sprintf("terminals: {count: %d, think: %s}", v.upTo(2), v.phases())
		step := v.step(2) + ", " + v.visit()
		if open && c == 0 {
			source, step = "arrivals: {"+v.oneOf("rate: 0.6", "rate: 0.3, batch: 1.5", "every: "+v.phases(), `rate: '1/(1 + jobs("s0"))'`,
				"phases: [{rate: 1.5, stay: 1}, {rate: 0.1, stay: 3}]")+"}", v.visit()
		} else if v.IntN(2) == 0 {
			step = fmt.Sprintf("{hold: p0, units: %s, %ssteps: [%s]}", v.oneOf("1", "2", "{dist: empirical, values: [1, 2]}"), v.sometimes(4, "patience: %s, ", v.exp()), step)
		}
		v.class("%s, priority: %d, weight: %d, steps: [%s]", source, v.upTo(2), v.upTo(3), step)
	}
}

func (v *inventor) visit() string {
	return v.oneOf("{use: s0}", "{use: s1}", "{use: s0, service: "+v.exp()+"}", "{use: s1"+v.sometimes(2, ", patience: %s", v.exp())+"}",
		"{use: [s0, s1], pick: "+v.oneOf("shortest_queue", "idle_first", "in_order", "in_turn")+"}")
}

func (v *inventor) step(depth int) string {
	if depth == 0 {
		return v.visit()
	}
	inner := v.step(depth - 1)
	return v.oneOf(inner, inner, inner,
		"{delay: "+v.phases()+"}",
		fmt.Sprintf("{become: c%d}, %s", v.IntN(2), inner),
		fmt.Sprintf("{repeat: %s, steps: [%s]}", v.oneOf("0.5", "2", "{dist: geometric, mean: 1.5}"), inner),
		fmt.Sprintf("{choose: [{p: 0.4, steps: [%s]}, {p: 0.6, steps: []}]}", inner),
		fmt.Sprintf(`{choose: [{p: '1/(1 + jobs("s0"))', steps: [{use: s0}]}, {p: '1 - 1/(1 + jobs("s0"))', steps: [%s]}]}`, inner),
		fmt.Sprintf("{fork: [[%s], [{delay: %s}]]}", inner, v.exp()),
	)
}
