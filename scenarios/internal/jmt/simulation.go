package jmt

import (
	"slices"
	"strings"
)

// A simulation is a model of JSIM.
type simulation struct {
	*document
	classes  []*element
	nodes    map[string]*node
	weights  map[string]string // by class
	ranked   bool              // some station serves by priority
	work     int
	switches bool // jobs can change class
}

// A node is a station, or a source, a sink, a router, a fork, a join or a class switch.
type node struct {
	*element
	name    string
	targets []string
	region  string            // the finite capacity region that it is in
	service map[string]string // by class; nil if it is no station
	shared  string            // the service, if it is the same for every class
	keys    []string          // of the station
	used    bool
}

func (n *node) section(names ...string) *element {
	for _, name := range names {
		if s := n.with("className", name); s != nil {
			return s
		}
	}
	return nil
}

func (d *document) simulation(sim *element) {
	s := &simulation{document: d, classes: sim.all("userClass"), nodes: map[string]*node{}, weights: map[string]string{}}
	var order []*node
	for _, e := range sim.all("node") {
		n := &node{element: e, name: e.attr("name")}
		s.nodes[n.name], order = n, append(order, n)
		s.switches = s.switches || n.section("ClassSwitch") != nil
		s.survey(n)
		if n.section("Server", "PSServer", "Delay", "PreemptiveServer") != nil {
			s.station(n)
		}
	}
	for _, c := range sim.all("connection") {
		if from := s.nodes[c.attr("source")]; from != nil && s.nodes[c.attr("target")] != nil {
			from.targets = append(from.targets, c.attr("target"))
		} else {
			d.refuse("the connection from %q to %q, one of which is not in the model", c.attr("source"), c.attr("target"))
		}
	}
	for _, region := range sim.all("blockingRegion") {
		s.region(region)
	}
	if len(d.refused) > 0 {
		return
	}
	for _, class := range s.classes {
		s.class(class)
	}
	for _, n := range order {
		if n.used {
			d.stations = append(d.stations, label(n.name)+": "+braces(n.keys...))
		}
	}
	if len(s.classes) == 0 {
		d.refuse("a model without classes")
	}
}

// understood lists the parameters of each section that are read, or make no difference.
func understood(section string) (names string, ok bool) {
	const server = "maxJobs numberOfVisits ServiceStrategy classParallelism serverNames serversPerServerType serverCompatibilities schedulingPolicy"
	names, ok = map[string]string{
		"RandomSource":     "ServiceStrategy",
		"Queue":            "size dropStrategies FCFSstrategy QueuePutStrategy Impatience",
		"Server":           server,
		"PreemptiveServer": server,
		"PSServer":         server + " PSStrategy serviceWeights maxRunning",
		"Delay":            "ServiceStrategy",
		"Router":           "RoutingStrategy",
		"ClassSwitch":      "matrix",
		"Fork":             "jobsPerLink block isSimplifiedFork ForkStrategy",
		"Join":             "JoinStrategy",
		"ServiceTunnel":    "",
		"JobSink":          "",
	}[section]
	return names, ok
}

// survey names whatever a node has that nothing here reads.
func (s *simulation) survey(n *node) {
	for _, section := range n.all("section") {
		kind := section.attr("className")
		names, ok := understood(kind)
		switch {
		case kind == "LogTunnel":
			s.warn("the logger %q; use --jobs-out", n.name)
			continue
		case !ok:
			s.refuse("the %s section of %q", kind, n.name)
			continue
		}
		for _, p := range section.all("parameter") {
			if name := p.attr("name"); !slices.Contains(strings.Fields(names), name) && matters(p) {
				s.warn("%s at %q, which is left out", name, n.name)
			}
		}
	}
}

// matters reports whether a parameter is anything but unset.
func matters(e *element) bool {
	if parts := e.all("subParameter"); len(parts) > 0 {
		return slices.ContainsFunc(parts, matters)
	}
	unset := []string{"null", "false", "0", "0.0", "-1"}
	return !slices.Contains(unset, e.value()) && e.kind() != "ZeroServiceTimeStrategy" && e.attr("array") != "true"
}

func (s *simulation) class(class *element) {
	name, reference := class.attr("name"), s.nodes[class.attr("referenceSource")]
	lines, at := []string(nil), stop{reference, name}
	var steps []string
	switch closed := class.attr("type") == "closed"; {
	case reference == nil: // it comes about only by a change of class
	case closed:
		users := s.number(class.attr("customers"), "the customers of "+name)
		if users == 0 && s.switches {
			break
		}
		think := ""
		if reference.section("Delay") != nil && reference.region == "" {
			think = reference.service[name]
			s.remark("The delay at %s is the think time, and so no part of the response.", reference.name)
		}
		lines = []string{terminals(s.param("users", name, len(s.classes) == 1, users), think)}
		steps = s.journey(trip{home: at, closed: true}, at, think != "")
	case reference.section("RandomSource") != nil:
		strategy := reference.section("RandomSource").named("ServiceStrategy").forClass(name)
		if arrivals := s.arrivals(strategy, name, reference.name, len(s.classes) == 1); arrivals != "" {
			lines, steps = []string{arrivals}, s.journey(trip{}, at, true)
		}
	}
	if s.ranked {
		lines = append(lines, "priority: "+figure(0-s.number(class.attr("priority"), "the priority of "+name)))
		s.remark("Priorities are negated, since here the lowest goes first.")
	}
	if weight := s.weights[name]; weight != "" {
		lines = append(lines, "weight: "+weight)
	}
	if lines = append(lines, under("steps:", steps)...); len(lines) == 0 {
		s.document.classes = append(s.document.classes, label(name)+": {}")
	}
	s.document.classes = append(s.document.classes, under(label(name)+":", lines)...)
}

// region declares a finite capacity region as a pool.
func (s *simulation) region(region *element) {
	name := region.attr("name")
	for _, limit := range [][2]string{
		{"classConstraint", "maxJobsPerClass"}, {"globalMemoryConstraint", "maxMemory"}, {"classMemoryConstraint", "maxMemoryPerClass"},
		{"groupConstraint", "maxJobsPerGroup"}, {"groupMemoryConstraint", "maxMemoryPerGroup"},
	} {
		if slices.ContainsFunc(region.all(limit[0]), func(e *element) bool { return e.attr(limit[1]) != "-1" }) {
			s.warn("%s of the region %q, which is left out", limit[1], name)
		}
	}
	if slices.ContainsFunc(region.all("classWeight"), func(e *element) bool { return e.attr("weight") != "1" }) {
		s.warn("the class weights of the region %q; every job counts as 1", name)
	}
	size := s.number(region.child("globalConstraint").attr("maxJobs"), "the capacity of "+name)
	if size < 0 {
		return
	}
	keys := []string{"size: " + figure(size)}
	var drops []string
	for _, rule := range region.all("dropRules") {
		drops = append(drops, rule.attr("dropThisClass"))
	}
	if common(drops) == "true" {
		keys = append(keys, "admission: loss")
	} else if slices.Contains(drops, "true") {
		s.warn("dropping only some classes at the region %q; all of them wait", name)
	}
	s.pools = append(s.pools, label(name)+": "+braces(keys...))
	for _, member := range region.all("regionNode") {
		if n := s.nodes[member.attr("nodeName")]; n != nil && n.region == "" {
			n.region = name
		} else {
			s.refuse("the region %q, which overlaps another", name)
		}
	}
}
